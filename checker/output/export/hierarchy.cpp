#include <boost/unordered/unordered_flat_set.hpp>
#include <utility>

#include "gradus/output/diagram.hpp"
#include "gradus/ir/print.hpp"
#include "labels.hpp"
#include "levels.hpp"
#include "marks.hpp"

namespace gradus::exports {
namespace {

class HierarchyPainter {
 public:
  explicit HierarchyPainter(const checker::Stepper& stepper)
      : stepper_(stepper),
        model_(stepper.model()),
        firstNode_(model_.machines.size()),
        firstEdge_(model_.machines.size()) {}

  Diagram paint(const std::optional<ChosenTrace>& chosen) && {
    const Levels levels(model_, stepper_.root());
    for (const std::vector<ir::MachineId>& level : levels.machines) {
      for (const ir::MachineId machine : level) addMachine(machine);
    }
    if (chosen) mark(*chosen);
    return std::move(diagram_);
  }

 private:
  void addMachine(ir::MachineId id) {
    const ir::Machine& machine = model_.machines[id];
    const std::size_t base = diagram_.nodes.size();
    firstNode_[id] = base;
    firstEdge_[id] = diagram_.edges.size();
    diagram_.groups.push_back(
        {ir::printName(machine.name), base, base + machine.vertices.size(), base + machine.entry});
    for (const ir::Vertex& vertex : machine.vertices) {
      Diagram::Node node{{ir::printName(vertex.name)}, shapeOf(vertex)};
      if (vertex.isBox())
        node.label[0] += " : " + ir::printName(model_.machines[vertex.machine].name);
      if (!vertex.props.empty()) node.label.push_back(printProps(model_, vertex.props));
      diagram_.nodes.push_back(std::move(node));
    }
    for (const ir::Transition& t : machine.transitions) {
      const bool anywhere = t.kind == ir::SourceKind::Anywhere;
      Diagram::Edge edge{base + t.source, base + t.target, ir::clausesOf(model_, t), anywhere};
      if (t.kind != ir::SourceKind::Node) {
        const ir::Machine& inner = model_.machines[machine.vertices[t.source].machine];
        edge.label.insert(edge.label.begin(),
                          anywhere ? ".*" : "." + ir::printName(inner.vertices[t.exit].name));
      }
      diagram_.edges.push_back(std::move(edge));
    }
  }

  [[nodiscard]] std::size_t edgeOf(const checker::TransitionRef& via) const {
    return firstEdge_[via.machine] + via.transition;
  }

  void mark(const ChosenTrace& chosen) {
    const checker::Storyline story = storylineOf(model_, *chosen.evidence, chosen.trace);
    diagram_.caption = captionOf(model_, chosen, story);
    StepNumbers numbers;
    // A timed trace has chosen among parallel transitions, so it is read step by step to its end.
    const bool timed = !story.parts[0].trace->schedule.empty();
    const std::size_t window = timed ? checker::kMaxTimedSteps : kMaxNumberedSteps;
    const std::vector<checker::Step> steps = stepsOf(stepper_, story, 0, window);
    for (std::size_t offset = 0; offset < steps.size(); ++offset) {
      if (const auto& via = steps[offset].via) numbers.add(edgeOf(*via), offset);
    }
    if (const auto via = closingTransition(stepper_, *story.parts.back().trace)) {
      numbers.closeLoop(edgeOf(*via));
    }
    numbers.writeOn(diagram_);
    for (const checker::Storyline::Part& part : story.parts) {
      markFolds(*part.trace, story.length > window);
    }
  }

  /// Visits each fold once, so that the cost does not follow the length of the trace.
  void markFolds(const checker::Trace& trace, bool edgesToo) {
    boost::unordered_flat_set<const checker::Fold*> seen;
    std::vector<std::pair<const checker::Fold*, checker::Natural>> pending{{&trace.path.root(), 0}};
    while (!pending.empty()) {
      auto [fold, offset] = std::move(pending.back());
      pending.pop_back();
      for (std::size_t i = 0; i < fold->items.size(); ++i) {
        const checker::Fold::Item& item = fold->items[i];
        diagram_.nodes[firstNode_[fold->machine] + item.vertex].marked = true;
        if (edgesToo && i > 0) markStepInto(trace, *fold, i, offset);
        if (item.inner != nullptr && seen.insert(item.inner).second) {
          pending.emplace_back(item.inner, offset);
        }
        offset += item.length();
      }
    }
  }

  /// Unfolds the two states only if the fold leaves the transition between its items open.
  void markStepInto(const checker::Trace& trace, const checker::Fold& fold, std::size_t item,
                    const checker::Natural& offset) {
    const checker::Fold::Item& from = fold.items[item - 1];
    std::vector<checker::TransitionRef> fitting;
    for (const ir::TransitionId id : stepper_.leaving(fold.machine, from.vertex)) {
      const ir::Transition& t = model_.machines[fold.machine].transitions[id];
      if (t.target == fold.items[item].vertex &&
          (t.kind != ir::SourceKind::Exit || t.exit == from.inner->items.back().vertex)) {
        fitting.push_back({fold.machine, id});
      }
    }
    const std::optional<checker::TransitionRef> via =
        fitting.size() == 1 ? fitting[0] : stepsOf(stepper_, trace, offset, 1)[0].via;
    if (via) diagram_.edges[edgeOf(*via)].marked = true;
  }

  const checker::Stepper& stepper_;
  const ir::Model& model_;
  std::vector<std::size_t> firstNode_;  ///< By machine.
  std::vector<std::size_t> firstEdge_;  ///< By machine.
  Diagram diagram_;
};

}  // namespace

Diagram drawHierarchy(const checker::Stepper& stepper, const std::optional<ChosenTrace>& chosen) {
  return HierarchyPainter(stepper).paint(chosen);
}

}  // namespace gradus::exports
