#include <boost/unordered/unordered_flat_set.hpp>
#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/output/diagram.hpp"
#include "gradus/output/phrases.hpp"
#include "labels.hpp"
#include "levels.hpp"
#include "marks.hpp"

namespace gradus::exports {
namespace {

class HierarchyPainter {
 public:
  explicit HierarchyPainter(const checker::System& system)
      : system_(system),
        model_(system.model()),
        firstNode_(model_.machines.size()),
        firstEdge_(model_.machines.size()) {}

  Diagram paint(const std::optional<ChosenTrace>& chosen) && {
    const Levels levels(model_, system_.program()[system_.root()].machine);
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
      if (!vertex.props.empty()) node.label.push_back(checker::printProps(model_, vertex.props));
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

  [[nodiscard]] std::size_t edgeOf(const checker::Transition& transition) const {
    return firstEdge_[transition.machine] + transition.definition;
  }

  /// Those of the transitions that the step takes.
  [[nodiscard]] std::vector<std::size_t> edgesOf(const checker::Step& step) const {
    std::vector<std::size_t> edges;
    if (!step.move) return edges;
    for (const checker::Firing& firing : step.move->firings)
      edges.push_back(edgeOf(*firing.transition));
    return edges;
  }

  void mark(const ChosenTrace& chosen) {
    const checker::Storyline story = storylineOf(model_, *chosen.evidence, chosen.trace);
    diagram_.caption = captionOf(model_, chosen, story);
    StepNumbers numbers;
    // A timed trace has chosen among parallel transitions, so it is read step by step to its end.
    const bool timed = !story.parts[0].trace->schedule.empty();
    const std::size_t window = timed ? checker::kMaxTimedSteps : kMaxNumberedSteps;
    const std::vector<checker::Step> steps = stepsOf(story, 0, window);
    for (std::size_t offset = 0; offset < steps.size(); ++offset) {
      for (const std::size_t edge : edgesOf(steps[offset])) numbers.add(edge, offset);
    }
    if (const auto& closing = story.parts.back().trace->closing) {
      for (const std::size_t edge : edgesOf(*closing)) numbers.closeLoop(edge);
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
      const checker::Instance& instance = system_.program()[fold->instance];
      for (std::size_t i = 0; i < fold->items.size(); ++i) {
        const checker::Fold::Item& item = fold->items[i];
        diagram_.nodes[firstNode_[instance.machine] + instance.vertices[item.vertex].definition]
            .marked = true;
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
    const checker::Instance& instance = system_.program()[fold.instance];
    std::vector<std::size_t> fitting;
    for (const std::uint32_t id : instance.leaving[from.vertex]) {
      const checker::Transition& t = instance.transitions[id];
      if (t.target == fold.items[item].vertex &&
          (t.kind != ir::SourceKind::Exit || t.exit == from.inner->items.back().vertex)) {
        fitting.push_back(edgeOf(t));
      }
    }
    if (fitting.size() != 1) fitting = edgesOf(stepsOf(trace, offset, 1)[0]);
    for (const std::size_t edge : fitting) diagram_.edges[edge].marked = true;
  }

  const checker::System& system_;
  const ir::Model& model_;
  std::vector<std::size_t> firstNode_;  ///< By machine.
  std::vector<std::size_t> firstEdge_;  ///< By machine.
  Diagram diagram_;
};

}  // namespace

Diagram drawHierarchy(const checker::System& system, const std::optional<ChosenTrace>& chosen) {
  return HierarchyPainter(system).paint(chosen);
}

}  // namespace gradus::exports
