#include "units/units.hpp"

#include <algorithm>
#include <deque>

namespace gradus::checker {
namespace {

Frontier abandon(std::deque<UnitBuilder>& open, const Budget& budget) {
  Reached reached{budget.states() + 1};
  if (budget.exhausted() && budget.exhaustion() != Exhaustion::Cancelled) {
    const UnitBuilder& largest = *std::max_element(
        open.begin(), open.end(),
        [](const auto& a, const auto& b) { return a.states().size() < b.states().size(); });
    reached.distinctValues = findContributors(largest.system(), largest.states());
  }
  Frontier frontier = open.front().abandon();
  frontier.reached = std::move(reached);
  return frontier;
}

}  // namespace

Units::Units(const Program& program, Budget& budget, Inlining inlining)
    : workshop_(program, budget, inlining), keys_(budget) {}

Word Units::decision() {
  const Word id = keys_.intern(key_);
  if (id == decisions_.size()) decisions_.emplace_back();
  return id;
}

Word Units::firstDecision(const System& system, const State& entry, bool isRoot) {
  key_ = {ir::kNone, system.root(), isRoot ? 1U : 0U};
  appendKey(key_, entry);
  appendKey(key_, system.watched());
  return decision();
}

Word Units::decisionAfter(Word before, const Wiring& answer) {
  key_.assign(1, before);
  answer.appendKey(key_);
  return decision();
}

UnitId Units::findFilling(Word first, UnitBuilder& owner) {
  Word at = first;
  while (decisions_[at].question != ir::kNone) {
    at = decisionAfter(at, owner.wiringAt(State(questions_[decisions_[at].question])));
  }
  return decisions_[at].unit;
}

UnitId Units::keep(Word first, UnitBuilder& builder, const UnitBuilder* owner) {
  const Unit& unit =
      *units_.emplace_back(std::make_unique<const Unit>(builder.finish(outcomes_.emplace_back())));
  workshop_.budget.hold(unit.bytes());
  Word at = first;
  for (Word i = 0; owner != nullptr && i < owner->openBox().wirings.size(); ++i) {
    decisions_[at].question = questions_.intern(State(owner->openBox().questions[i]));
    at = decisionAfter(at, owner->openBox().wirings[i]);
  }
  return decisions_[at].unit = static_cast<UnitId>(units_.size() - 1);
}

std::optional<UnitId> Units::root(const System& system, std::optional<Frontier>& frontier) {
  const std::size_t before = workshop_.budget.held();
  const std::optional<UnitId> unit = elaborate(system, frontier);
  bytes_ += workshop_.budget.held() - before;
  return unit;
}

std::optional<UnitId> Units::elaborate(const System& system, std::optional<Frontier>& frontier) {
  const State initial = system.initial();
  std::vector<Word> firsts{firstDecision(system, initial, true)};
  if (const UnitId known = decisions_[firsts[0]].unit; known != ir::kNone) return known;
  frontier.reset();
  std::deque<UnitBuilder> open;
  open.emplace_back(workshop_, system, initial, nullptr);
  while (true) {
    UnitId filling = ir::kNone;
    if (UnitBuilder& builder = open.back(); builder.explore()) {
      const OpenBox& box = builder.openBox();
      const System inner = system.withRoot(box.copy.instance);
      const State entry = workshop_.layout.within(box.state, box.copy);
      const Word first = firstDecision(inner, entry, false);
      filling = findFilling(first, builder);
      if (filling == ir::kNone) {
        firsts.push_back(first);
        open.emplace_back(workshop_, inner, entry, &builder);
        continue;
      }
    } else {
      if (workshop_.budget.exhausted() || builder.hasStopped()) {
        frontier = abandon(open, workshop_.budget);
        return std::nullopt;
      }
      filling = keep(firsts.back(), builder, open.size() > 1 ? &open[open.size() - 2] : nullptr);
      firsts.pop_back();
      open.pop_back();
      if (open.empty()) return filling;
    }
    open.back().closeBox(filling, outcomes_[filling]);
  }
}

}  // namespace gradus::checker
