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
    std::vector<std::vector<ir::MachineId>> below;
    for (const ir::Machine& machine : model_.machines) {
      below.emplace_back();
      for (const ir::Vertex& vertex : machine.vertices) {
        if (vertex.isBox()) below.back().push_back(vertex.machine);
      }
    }
    for (const auto& level : sortIntoLevels(below, system_.program()[system_.root()].machine)) {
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
    Diagram::Group group{(machine.isParallel ? "parallel " : "") + titleOf(model_, machine), base,
                         base + machine.vertices.size()};
    if (!machine.isParallel) group.entry = base + machine.entry;
    // The file's variables stand with the root.
    for (ir::VariableId v = 0; base == 0 && v < model_.variables.size(); ++v) {
      if (model_.variables[v].owner == ir::kNone)
        group.declarations.push_back(ir::printVariable(model_, v));
    }
    for (const ir::VariableId v : machine.variables)
      group.declarations.push_back(ir::printVariable(model_, v));
    diagram_.groups.push_back(std::move(group));

    for (const ir::Vertex& vertex : machine.vertices) {
      std::string name = (vertex.isFair ? "fair " : "") + ir::printName(vertex.name);
      if (vertex.binder != ir::kNone) name += "[" + ir::printBinder(model_, vertex.binder) + "]";
      if (vertex.isBox()) name += " : " + ir::printFilling(model_, vertex);
      Diagram::Node node{{std::move(name)}, shapeOf(vertex)};
      if (!vertex.props.empty()) node.label.push_back(checker::printProps(model_, vertex.props));
      for (std::string& line : actionsOf(model_, machine, vertex))
        node.label.push_back(std::move(line));
      diagram_.nodes.push_back(std::move(node));
    }
    for (const ir::Transition& t : machine.transitions) {
      const auto past = [&](const std::string& path, ir::VertexId first) {
        return path.substr(ir::printName(machine.vertices[first].name).size());
      };
      Diagram::Edge edge{base + t.source, base + t.target, ir::clausesOf(model_, t),
                         t.kind == ir::SourceKind::Anywhere};
      if (t.kind != ir::SourceKind::Node) {
        edge.label.insert(edge.label.begin(), past(ir::printSource(model_, machine, t), t.source));
      }
      if (!t.into.empty())
        edge.label.push_back("into " + past(ir::printTarget(model_, machine, t), t.target));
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
        if (instance.isParallel) {
          markStep(stepsOf(trace, offset, 1)[0], edgesToo);
          offset += 1;
          continue;
        }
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

  void markStep(const checker::Step& step, bool edgesToo) {
    for (const checker::Place& node : system_.activeNodes(step.state)) {
      for (const checker::Site& site : system_.sites(node))
        diagram_.nodes[firstNode_[site.machine] + site.vertex].marked = true;
    }
    if (!edgesToo) return;
    for (const std::size_t edge : edgesOf(step)) diagram_.edges[edge].marked = true;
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
          (t.kind != ir::SourceKind::Exit || !t.clauses->through.empty() ||
           t.exit == from.inner->items.back().vertex)) {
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
