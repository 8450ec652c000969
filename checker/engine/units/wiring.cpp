#include "units/wiring.hpp"

#include <algorithm>
#include <compare>

#include "gradus/base/descend.hpp"
#include "gradus/base/sorted.hpp"

namespace gradus::checker {
namespace {

bool isInputTrigger(Trigger trigger) {
  return trigger != kEverywhere && trigger < kFirstExitTrigger;
}

}  // namespace

void appendKey(std::vector<Word>& key, const State& state) {
  const std::span<const State::Limb> limbs = state.significant();
  key.push_back(static_cast<Word>(limbs.size()));
  for (const State::Limb limb : limbs) {
    key.push_back(static_cast<Word>(limb >> 32U));
    key.push_back(static_cast<Word>(limb));
  }
}

void Wiring::appendKey(std::vector<Word>& key) const {
  key.push_back(static_cast<Word>(offers.size()));
  for (const auto& [trigger, target] : offers) {
    key.insert(key.end(), {trigger, target.rank});
    if (!target.isPort()) checker::appendKey(key, target.state);
  }
  for (const auto& [exit, trigger] : hidden) key.insert(key.end(), {exit, trigger});
}

Wirer::Wirer(const Program& program, Budget& budget)
    : program_(program),
      budget_(budget),
      arena_(budget),
      bitOfInput_(program.endOfInputs(), ir::kNone),
      hiddenWithin_(program.instances().size()) {
  std::vector<Word> uses(bitOfInput_.size());
  std::vector<bool> onStar(bitOfInput_.size());
  for (const Instance& instance : program.instances()) {
    for (const Transition& t : instance.transitions) {
      if (t.input == ir::kNone) continue;
      ++uses[t.input];
      if (t.kind == ir::SourceKind::Anywhere) onStar[t.input] = true;
    }
  }
  for (std::size_t input = 0; input < uses.size(); ++input) {
    if (onStar[input] && uses[input] > 1) bitOfInput_[input] = contested_++;
  }
}

bool Wirer::mayHide(InstanceId instance, EventId input) {
  if (bitOfInput_[input] == ir::kNone) return false;
  const auto bits = descend<const Word*>(
      instance, budget_,
      [&](InstanceId id) {
        return hiddenWithin_[id] != nullptr ? std::optional(hiddenWithin_[id]) : std::nullopt;
      },
      [&](InstanceId id, std::vector<InstanceId>& below) {
        for (const Vertex& vertex : program_[id].vertices) {
          if (vertex.isBox()) below.push_back(vertex.inner);
        }
      },
      [&](InstanceId id, std::span<const Word* const> children) {
        std::vector<Word> all(wordsForBits(contested_));
        for (const Word* child : children) {
          for (std::size_t i = 0; i < all.size(); ++i) all[i] |= child[i];
        }
        for (const Transition& t : program_[id].transitions) {
          if (claimsInput(t) && bitOfInput_[t.input] != ir::kNone) {
            setBit(all.data(), bitOfInput_[t.input]);
          }
        }
        return hiddenWithin_[id] = arena_.keep(all);
      });
  // Keeping an input in the wiring is never wrong.
  return !bits || bitAt(*bits, bitOfInput_[input]);
}

void Wirer::addPorts(Wiring& wiring, std::vector<std::vector<Target>>& bindings) {
  const auto compare = [](std::span<const Pair> a, std::span<const Pair> b) {
    return std::lexicographical_compare_three_way(
        a.begin(), a.end(), b.begin(), b.end(),
        [](const Pair& x, const Pair& y) { return x.second <=> y.second; });
  };
  std::sort(runs_.begin(), runs_.end(), [&](std::span<const Pair> a, std::span<const Pair> b) {
    const std::strong_ordering order = compare(a, b);
    return std::is_eq(order) ? a.data() < b.data() : std::is_lt(order);
  });
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    if (i == 0 || std::is_neq(compare(runs_[i - 1], runs_[i]))) {
      const Word port = Target::kFirstPort + static_cast<Word>(bindings.size()) - wiring.firstPort;
      for (const Pair& pair : runs_[i]) wiring.offers.emplace_back(pair.second, Target{port});
      bindings.emplace_back();
    }
    bindings.back().push_back(runs_[i][0].first);
  }
}

Wiring Wirer::wire(const System& owner, const State& state, const Copy& box, const Wiring& outer,
                   std::vector<std::vector<Target>>& bindings) {
  const Layout layout(program_);
  const Copy root = layout.root(owner.root());
  Wiring wiring{static_cast<Word>(bindings.size())};
  std::vector<Trigger> hiddenAtExits;
  pairs_.clear();
  expander_.survey(owner, state, {box.depth, ClosedBox::kEveryExit});
  for (const Offer& offer : expander_.offers()) {
    const Transition& t = *expander_.firingOf(offer).transition;
    Trigger trigger = offer.input == ir::kNone ? kEverywhere : inputTrigger(offer.input);
    if (t.kind != ir::SourceKind::Anywhere) {
      if (claimsInput(t) && !offer.isFaulty) {
        hiddenAtExits.push_back(trigger);
        wiring.hidden.emplace_back(t.exit, trigger);
      }
      trigger = exitTrigger(t.exit);
    }
    Target& target = pairs_.emplace_back(Target{}, trigger).first;
    if (expander_.fire(offer, target.state)) {
      target.rank = layout.activeVertex(target.state, root);
    } else {
      target = {Target::kFault};
    }
  }
  sortUnique(hiddenAtExits);
  for (const auto& [trigger, target] : outer.offers) {
    if (trigger >= kFirstExitTrigger) break;
    if (trigger != kEverywhere && expander_.hides(trigger - 1)) continue;
    pairs_.emplace_back(target, trigger).first.rank += target.isPort() ? outer.firstPort : 0;
  }
  for (auto& [target, trigger] : pairs_) {
    if (isInputTrigger(trigger) && !inSorted(hiddenAtExits, trigger) &&
        !mayHide(box.instance, trigger - 1)) {
      trigger = kEverywhere;
    }
  }
  sortUnique(pairs_);
  budget_.charge(pairs_.size());

  const VertexId vertex = layout.activeVertex(state, root);
  runs_.clear();
  for (std::size_t at = 0; at < pairs_.size();) {
    const Target& target = pairs_[at].first;
    std::span<const Pair> run(&pairs_[at], 0);
    for (; at < pairs_.size() && pairs_[at].first == target; ++at) {
      if (run.empty() || run[0].second != kEverywhere) run = {run.data(), run.size() + 1};
    }
    const bool isFault = target.rank == Target::kFault;
    if (!isFault && (target.rank != vertex ||
                     layout.around(target.state, root, box) != layout.around(state, root, box))) {
      runs_.push_back(run);
      continue;
    }
    const VertexId first =
        program_[box.instance].isParallel ? 0 : layout.activeVertex(target.state, box);
    const Target inside = isFault ? target : Target{first, layout.within(target.state, box)};
    for (const Pair& pair : run) wiring.offers.emplace_back(pair.second, inside);
  }
  addPorts(wiring, bindings);
  sortUnique(wiring.offers);
  std::erase_if(wiring.hidden, [&](const auto& hidden) {
    const auto offer = std::lower_bound(wiring.offers.begin(), wiring.offers.end(),
                                        std::pair(hidden.second, Target{}));
    return offer == wiring.offers.end() || offer->first != hidden.second;
  });
  sortUnique(wiring.hidden);
  return wiring;
}

}  // namespace gradus::checker
