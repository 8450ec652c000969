#include "sets/waiting.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"
#include "gradus/base/sorted.hpp"

namespace gradus::checker {

SetId waitingStates(const System& system, UnitId root, const Units& units, SetStore& sets,
                    Budget& budget) {
  // A context is a unit, the number of exits that its box leaves without an input, and those exits.
  constexpr Word kNeverWaits = ir::kNone;
  const Layout layout(system.program());
  WordTable contexts(budget);
  boost::unordered_flat_map<Word, SetId> done;
  Expander expander;
  BitStack bits;
  State state;
  std::vector<Word> key{root, 0};
  const auto known = [&](Word context) {
    return context == kNeverWaits ? std::optional(kEmpty) : lookUp(done, context);
  };
  const auto open = [&](Word context, std::vector<Word>& below) {
    const Unit& unit = units[contexts[context][0]];
    const Words exits(contexts[context] + 2, contexts[context][1]);
    const System part = system.withRoot(unit.instance);
    budget.charge(unit.firstReturn);
    const auto leavesByExit = [&](Local node) {
      state.assign(unit.limbs(node));
      VertexId exit = layout.activeVertex(state, layout.root(unit.instance));
      if (exit == ir::kNone) {
        expander.survey(part, state);
        exit = expander.exit();
      }
      return std::binary_search(exits.begin(), exits.end(), exit);
    };
    Word* words = bits.push(unit);
    for (Local node = 0; node < unit.nodes(); ++node) {
      if (unit.waits[node] && (exits.empty() || !leavesByExit(node))) setBit(words, node);
    }
    for (Local box = unit.firstBox; box < unit.firstReturn; ++box) {
      state.assign(unit.limbs(box));
      expander.survey(part, state, {unit.childDepth(box), ClosedBox::kEveryExit});
      key.clear();
      for (const auto candidates : {expander.ready(), expander.blocked()}) {
        for (const Expander::Candidate& candidate : candidates) {
          if (candidate.transition->input == ir::kNone) key.push_back(candidate.transition->exit);
        }
      }
      sortUnique(key);
      const bool hasStar = !key.empty() && key.back() == ir::kNone;
      key.insert(key.begin(), {unit.children[box - unit.firstBox], static_cast<Word>(key.size())});
      below.push_back(hasStar ? kNeverWaits : contexts.intern(key));
    }
  };
  const auto close = [&](Word context, std::span<const SetId> children) {
    return done[context] = bits.pop(sets, contexts[context][0], children);
  };
  return descend<SetId>(contexts.intern(key), budget, known, open, close).value_or(kEmpty);
}

}  // namespace gradus::checker
