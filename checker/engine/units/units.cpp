#include "units/units.hpp"

#include <deque>

namespace gradus::checker {

Units::Units(const Program& program, Budget& budget) : workshop_(program, budget), keys_(budget) {}

Word Units::decision() {
  const Word id = keys_.intern(key_);
  if (id == decisions_.size()) decisions_.emplace_back();
  return id;
}

Word Units::firstDecision(const System& system, const State& entry, bool isRoot) {
  key_ = {ir::kNone, system.root(), isRoot ? 1U : 0U};
  appendKey(key_, entry);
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
  const Unit& unit = *units_.emplace_back(
      std::make_unique<const Unit>(builder.finish(reachedPorts_.emplace_back())));
  workshop_.budget.hold(unit.bytes());
  Word at = first;
  for (Word i = 0; owner != nullptr && i < owner->openBox().wirings.size(); ++i) {
    decisions_[at].question = questions_.intern(State(owner->openBox().questions[i]));
    at = decisionAfter(at, owner->openBox().wirings[i]);
  }
  return decisions_[at].unit = static_cast<UnitId>(units_.size() - 1);
}

std::optional<UnitId> Units::root(const System& system) {
  const std::size_t before = workshop_.budget.held();
  const std::optional<UnitId> unit = elaborate(system);
  bytes_ += workshop_.budget.held() - before;
  return unit;
}

std::optional<UnitId> Units::elaborate(const System& system) {
  const State initial = system.initial();
  std::vector<Word> firsts{firstDecision(system, initial, true)};
  if (const UnitId known = decisions_[firsts[0]].unit; known != ir::kNone) return known;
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
      if (workshop_.budget.exhausted()) return std::nullopt;
      filling = keep(firsts.back(), builder, open.size() > 1 ? &open[open.size() - 2] : nullptr);
      firsts.pop_back();
      open.pop_back();
      if (open.empty()) return filling;
    }
    open.back().closeBox(filling, reachedPorts_[filling]);
  }
}

}  // namespace gradus::checker
