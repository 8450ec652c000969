#include "units/wiring.hpp"

#include <algorithm>
#include <map>

#include "gradus/base/descend.hpp"
#include "gradus/base/sorted.hpp"

namespace gradus::checker {
namespace {

bool hides(const ir::Transition& t) { return t.event != ir::kNone && t.guard.empty(); }

bool isEventTrigger(Trigger trigger) {
  return trigger != kEverywhere && trigger < kFirstExitTrigger;
}

/// The triggers of the target that starts at `at` in sorted (target, trigger) pairs, and moves on.
std::vector<Trigger> takeTriggers(const std::vector<std::pair<Word, Trigger>>& pairs,
                                  std::size_t& at) {
  std::vector<Trigger> triggers;
  for (const Word target = pairs[at].first; at < pairs.size() && pairs[at].first == target; ++at) {
    if (triggers.empty() || triggers[0] != kEverywhere) triggers.push_back(pairs[at].second);
  }
  return triggers;
}

}  // namespace

std::vector<Word> Wiring::key() const {
  std::vector<Word> words{machine, isRoot ? 1U : 0U, static_cast<Word>(offers.size())};
  for (const auto& [trigger, target] : offers) words.insert(words.end(), {trigger, target});
  for (const auto& [exit, trigger] : hidden) words.insert(words.end(), {exit, trigger});
  return words;
}

Wirer::Wirer(const Stepper& stepper, Budget& budget)
    : stepper_(stepper),
      budget_(budget),
      arena_(budget),
      bitOfEvent_(stepper.model().events.size(), ir::kNone),
      hiddenWithin_(stepper.model().machines.size()) {
  std::vector<Word> uses(bitOfEvent_.size());
  std::vector<bool> onStar(bitOfEvent_.size());
  for (const ir::Machine& machine : stepper.model().machines) {
    for (const ir::Transition& t : machine.transitions) {
      if (t.event == ir::kNone) continue;
      ++uses[t.event];
      if (t.kind == ir::SourceKind::Anywhere) onStar[t.event] = true;
    }
  }
  for (std::size_t event = 0; event < uses.size(); ++event) {
    if (onStar[event] && uses[event] > 1) bitOfEvent_[event] = contested_++;
  }
}

bool Wirer::mayHide(ir::MachineId machine, ir::EventId event) {
  if (bitOfEvent_[event] == ir::kNone) return false;
  const auto& machines = stepper_.model().machines;
  const auto bits = descend<const Word*>(
      machine, budget_,
      [&](ir::MachineId m) {
        return hiddenWithin_[m] != nullptr ? std::optional(hiddenWithin_[m]) : std::nullopt;
      },
      [&](ir::MachineId m, std::vector<ir::MachineId>& below) {
        for (const ir::Vertex& vertex : machines[m].vertices) {
          if (vertex.isBox()) below.push_back(vertex.machine);
        }
      },
      [&](ir::MachineId m, std::span<const Word* const> children) {
        std::vector<Word> all(wordsForBits(contested_));
        for (const Word* child : children) {
          for (std::size_t i = 0; i < all.size(); ++i) all[i] |= child[i];
        }
        for (const ir::Transition& t : machines[m].transitions) {
          if (hides(t) && bitOfEvent_[t.event] != ir::kNone) {
            setBit(all.data(), bitOfEvent_[t.event]);
          }
        }
        return hiddenWithin_[m] = arena_.keep(all);
      });
  // Keeping an event in the wiring is never wrong.
  return !bits || bitAt(*bits, bitOfEvent_[event]);
}

WiredBox Wirer::wire(const Wiring& outer, ir::VertexId box) {
  const ir::Machine& owner = stepper_.model().machines[outer.machine];
  WiredBox result;
  Wiring& wiring = result.wiring;
  wiring.machine = owner.vertices[box].machine;
  const ir::Machine& inner = stepper_.model().machines[wiring.machine];

  std::vector<std::pair<Word, Trigger>> pairs;
  std::vector<Trigger> hiddenByStar;
  std::vector<Trigger> hiddenByExit;
  for (const ir::TransitionId id : stepper_.leaving(outer.machine, box)) {
    const ir::Transition& t = owner.transitions[id];
    const Trigger onEvent = t.event == ir::kNone ? kEverywhere : eventTrigger(t.event);
    const bool byExit = t.kind == ir::SourceKind::Exit;
    pairs.emplace_back(t.target, byExit ? exitTrigger(t.exit) : onEvent);
    if (hides(t)) (byExit ? hiddenByExit : hiddenByStar).push_back(onEvent);
    if (hides(t) && byExit) wiring.hidden.emplace_back(t.exit, onEvent);
  }
  sortUnique(hiddenByStar);
  sortUnique(hiddenByExit);
  for (const auto& [trigger, target] : outer.offers) {
    if (trigger >= kFirstExitTrigger) break;
    if (!inSorted(hiddenByStar, trigger)) pairs.emplace_back(target, trigger);
  }
  for (auto& [target, trigger] : pairs) {
    if (isEventTrigger(trigger) && !inSorted(hiddenByExit, trigger) &&
        !mayHide(wiring.machine, trigger - 1)) {
      trigger = kEverywhere;
    }
  }
  sortUnique(pairs);
  budget_.charge(pairs.size());

  std::map<std::vector<Trigger>, std::vector<Word>> alike;
  for (std::size_t at = 0; at < pairs.size();) {
    const Word target = pairs[at].first;
    std::vector<Trigger> triggers = takeTriggers(pairs, at);
    if (target != box) {
      alike[std::move(triggers)].push_back(target);
    } else {
      for (const Trigger trigger : triggers) wiring.offers.emplace_back(trigger, inner.entry);
    }
  }
  for (auto& [triggers, targets] : alike) {
    const Word port = static_cast<Word>(inner.vertices.size()) + wiring.ports++;
    for (const Trigger trigger : triggers) wiring.offers.emplace_back(trigger, port);
    result.bindings.push_back(std::move(targets));
  }
  sortUnique(wiring.offers);
  std::erase_if(wiring.hidden, [&](const auto& hidden) {
    const auto offer = std::lower_bound(wiring.offers.begin(), wiring.offers.end(),
                                        std::pair(hidden.second, Word{0}));
    return offer == wiring.offers.end() || offer->first != hidden.second;
  });
  sortUnique(wiring.hidden);
  return result;
}

void Wirer::addTargets(const Wiring& wiring, ir::VertexId node, std::vector<Word>& targets) const {
  const ir::Machine& machine = stepper_.model().machines[wiring.machine];
  const auto& offers = wiring.offers;
  const bool hasStars = !offers.empty() && offers[0].first < kFirstExitTrigger;
  std::vector<Trigger> hiddenByOwn;
  for (const ir::TransitionId id : stepper_.leaving(wiring.machine, node)) {
    const ir::Transition& t = machine.transitions[id];
    targets.push_back(t.target);
    if (hasStars && hides(t)) hiddenByOwn.push_back(eventTrigger(t.event));
  }
  sortUnique(hiddenByOwn);
  auto offer =
      std::lower_bound(offers.begin(), offers.end(), std::pair(exitTrigger(node), Word{0}));
  for (; offer != offers.end() && offer->first == exitTrigger(node); ++offer) {
    targets.push_back(offer->second);
  }
  for (const auto& [trigger, target] : offers) {
    if (trigger >= kFirstExitTrigger) break;
    if (!inSorted(hiddenByOwn, trigger) && !inSorted(wiring.hidden, {node, trigger})) {
      targets.push_back(target);
    }
  }
}

}  // namespace gradus::checker
