#include <fmt/format.h>

#include <map>
#include <utility>

#include "gradus/base/sorted.hpp"
#include "gradus/output/diagram.hpp"
#include "gradus/output/phrases.hpp"
#include "labels.hpp"
#include "marks.hpp"

namespace gradus::exports {
namespace {

class FlatPainter {
 public:
  explicit FlatPainter(const checker::System& system)
      : system_(system.sharedProgram(), system.root()), model_(system.model()) {}

  Diagram paint(const std::optional<ChosenTrace>& chosen) && {
    nodeOf(system_.initial());
    for (std::size_t node = 0; node < states_.size(); ++node) addSteps(node);
    const std::string title = fmt::format("{}: {}", system_.program().printInstance(system_.root()),
                                          checker::countOf(states_.size(), "state"));
    diagram_.groups.push_back({title, 0, states_.size(), 0});
    if (chosen) mark(*chosen);
    return std::move(diagram_);
  }

 private:
  std::size_t nodeOf(const checker::State& state) {
    const auto [found, isNew] = nodes_.try_emplace(state, states_.size());
    if (!isNew) return found->second;
    states_.push_back(&found->first);
    const checker::StateView view = system_.view(state);
    Diagram::Node node{{checker::printBriefly(system_, state)}};
    if (view.active.size() == 1) {
      const ir::Vertex& vertex = system_.vertexAt(view.common);
      if (!vertex.isExit || view.common.size() == 1) node.shape = shapeOf(vertex);
    }
    if (!view.values.empty()) node.label.push_back(checker::printChanges(model_, {}, view.values));
    const std::vector<ir::PropId> props = system_.props(state);
    if (!props.empty()) node.label.push_back(checker::printProps(model_, props));
    diagram_.nodes.push_back(std::move(node));
    return found->second;
  }

  /// Transitions between the same two states are one step, with all their events.
  void addSteps(std::size_t from) {
    std::map<std::size_t, std::vector<std::string>> events;
    for (const checker::Move& move : system_.moves(*states_[from])) {
      std::vector<std::string>& names = events[nodeOf(move.target)];
      if (move.input != ir::kNone) names.push_back(system_.program().print(move.input));
    }
    for (auto& [to, names] : events) {
      checker::sortUnique(names);
      Diagram::Edge& edge = addEdge(from, to);
      if (!names.empty()) edge.label.push_back(fmt::to_string(fmt::join(names, ", ")));
    }
    if (events.empty()) {
      Diagram::Edge& repeat = addEdge(from, from);
      repeat.dashed = true;
      if (system_.isDeadlock(*states_[from])) repeat.label.emplace_back("deadlock");
    }
  }

  Diagram::Edge& addEdge(std::size_t from, std::size_t to) {
    edges_[{from, to}] = diagram_.edges.size();
    return diagram_.edges.emplace_back(Diagram::Edge{from, to});
  }

  void mark(const ChosenTrace& chosen) {
    const checker::Storyline story = storylineOf(model_, *chosen.evidence, chosen.trace);
    diagram_.caption = captionOf(model_, chosen, story);
    std::vector<std::size_t> walk;
    for (const checker::State& state : statesOf(story, 0, story.length.atMost(SIZE_MAX))) {
      walk.push_back(nodes_.at(system_.observing(state, ir::kNone, {})));
      diagram_.nodes[walk.back()].marked = true;
    }
    StepNumbers numbers;
    for (std::size_t i = 1; i < walk.size(); ++i) numbers.add(edges_.at({walk[i - 1], walk[i]}), i);
    if (story.loopAt) {
      numbers.closeLoop(edges_.at({walk.back(), walk[story.loopAt->atMost(walk.size())]}));
    }
    numbers.writeOn(diagram_);
  }

  checker::System system_;  ///< Without the event atoms of a spec.
  const ir::Model& model_;
  std::map<checker::State, std::size_t> nodes_;
  std::vector<const checker::State*> states_;  ///< By node; they point into nodes_.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> edges_;
  Diagram diagram_;
};

}  // namespace

Diagram drawFlat(const checker::System& system, const std::optional<ChosenTrace>& chosen) {
  return FlatPainter(system).paint(chosen);
}

}  // namespace gradus::exports
