// The order in which a step changes the data. Its effects are laid out in one fixed sequence, each
// under the condition that the step has it.
#include <algorithm>
#include <optional>

#include "control.hpp"

namespace gradus::exports {
namespace {

/// A module, and the level of a thread at which it or the parallel machine around it stands.
struct Placed {
  const Module* module = nullptr;
  std::uint32_t level = 0;
};

/// The modules of a thread and its regions that have actions or variables, in the order of
/// entering.
void collectActing(const Thread& thread, std::optional<std::uint32_t> level,
                   std::vector<Placed>& found) {
  for (const std::vector<const Module*>& modules : thread.levels) {
    for (const Module* module : modules) {
      const std::uint32_t outer = level.value_or(module->level);
      if (!module->machine->actions.empty() || !module->machine->variables.empty()) {
        found.push_back({module, outer});
      }
      for (const Module::Region& region : module->regions)
        collectActing(*region.thread, outer, found);
    }
  }
}

class Updater {
 public:
  Updater(const Layout& layout, Control& control, Data& data, Terms& terms)
      : layout_(layout), control_(control), data_(data), terms_(terms) {}

  void enterRoot() {
    for (std::vector<Spot> pending = firstSpots(layout_.root().top()); !pending.empty();) {
      const Spot spot = pending.back();
      pending.pop_back();
      perform(*spot.module, spot.vertex().enter);
      if (spot.inner() == nullptr) continue;
      for (const Spot& inner : firstSpots(*spot.inner())) pending.push_back(inner);
    }
  }

  /// If it takes a transition, its regions take none.
  void step(const Thread& thread) {
    std::vector<Placed> acting;
    if (!control_.choicesOf(thread).empty()) collectActing(thread, std::nullopt, acting);
    forEachChoice(thread, [this](const Choice& choice) {
      const ir::Transition& transition = *choice.transition;
      if (transition.event != ir::kNone) data_.noteInput(choice.input);
      if (transition.receive.channel != ir::kNone) data_.receive(transition.receive, choice.scope);
    });
    for (auto placed = acting.rbegin(); placed != acting.rend(); ++placed) {
      act(thread, *placed, &ir::Vertex::leave);
      if (placed->level == 0) continue;
      data_.branch(
          {{control_.leaves(thread, placed->level - 1), [&] { data_.forget(*placed->module); }}});
    }
    forEachChoice(thread,
                  [this](const Choice& choice) { data_.apply(*choice.transition, choice.scope); });
    for (const Placed& placed : acting) act(thread, placed, &ir::Vertex::enter);
  }

 private:
  /// Those that entering the module activates, the last first.
  static std::vector<Spot> firstSpots(const Module& module) {
    if (!module.machine->isParallel) return {{&module, module.machine->entry}};
    std::vector<Spot> spots = Layout::spotsOf(module);
    std::reverse(spots.begin(), spots.end());
    return spots;
  }

  void perform(const Module& module, ir::ActionId action) {
    if (action == ir::kNone) return;
    data_.apply(module.machine->actions[action], {&module, module.bindings()});
  }

  void forEachChoice(const Thread& thread, const std::function<void(const Choice&)>& run) {
    std::vector<Data::Branch> branches;
    for (const Choice& choice : control_.choicesOf(thread)) {
      branches.emplace_back(control_.takes(thread, branches.size()), [&] { run(choice); });
    }
    data_.branch(branches);
  }

  void act(const Thread& thread, const Placed& placed, ir::ActionId ir::Vertex::*kind) {
    std::vector<Data::Branch> branches;
    const Term moves = control_.leaves(thread, placed.level);
    for (const Spot& spot : Layout::spotsOf(*placed.module)) {
      const ir::ActionId action = spot.vertex().*kind;
      if (action == ir::kNone) continue;
      const Term there =
          kind == &ir::Vertex::enter ? Terms::next(layout_.at(spot)) : layout_.at(spot);
      branches.emplace_back(terms_.all({moves, there}),
                            [&, action] { perform(*placed.module, action); });
    }
    data_.branch(branches);
  }

  const Layout& layout_;
  Control& control_;
  Data& data_;
  Terms& terms_;
};

}  // namespace

void applySteps(const Layout& layout, Control& control, Data& data, Terms& terms) {
  if (!data.isUsed()) return;
  Updater updater(layout, control, data, terms);
  data.initialise([&] { updater.enterRoot(); });
  // The threads stand in the order of declaration, in which regions take an input.
  for (const Thread& thread : layout.threads()) updater.step(thread);
}

}  // namespace gradus::exports
