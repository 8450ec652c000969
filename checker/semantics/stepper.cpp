#include "gradus/semantics/stepper.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

#include "gradus/base/sorted.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::checker {

Stepper::Stepper(const ir::Model& model, ir::MachineId root) : model_(&model), root_(root) {
  auto outgoing = std::make_shared<std::vector<Rows>>();
  outgoing->reserve(model.machines.size());
  for (const ir::Machine& machine : model.machines) {
    const auto sourceOf = [&](ir::TransitionId id) { return machine.transitions[id].source; };
    outgoing->push_back(
        Rows::grouping(machine.vertices.size(), machine.transitions.size(), sourceOf));
  }
  outgoing_ = std::move(outgoing);
}

Stepper Stepper::withRoot(ir::MachineId root) const {
  Stepper other = *this;
  other.root_ = root;
  return other;
}

std::span<const ir::TransitionId> Stepper::leaving(ir::MachineId machine,
                                                   ir::VertexId vertex) const {
  return (*outgoing_)[machine][vertex];
}

std::vector<TransitionRef> Stepper::offered(const State& state) const {
  const std::vector<ir::MachineId> machines = owners(state);
  const auto last = static_cast<std::uint32_t>(state.size() - 1);
  std::vector<TransitionRef> result;
  boost::unordered_flat_set<ir::EventId> hidden;
  const auto offer = [&](std::uint32_t depth, ir::SourceKind kind) {
    for (const ir::TransitionId id : leaving(machines[depth], state[depth])) {
      const TransitionRef ref{machines[depth], id, depth};
      const ir::Transition& t = transition(ref);
      if (t.kind != kind || (kind == ir::SourceKind::Exit && t.exit != state[last])) continue;
      if (!hidden.contains(t.event)) result.push_back(ref);
    }
  };
  offer(last, ir::SourceKind::Node);
  if (last > 0) offer(last - 1, ir::SourceKind::Exit);
  std::size_t seen = 0;
  for (std::uint32_t depth = last; depth-- > 0;) {
    for (; seen < result.size(); ++seen) {
      const ir::Transition& nearer = transition(result[seen]);
      if (nearer.event != ir::kNone && nearer.guard.empty()) hidden.insert(nearer.event);
    }
    offer(depth, ir::SourceKind::Anywhere);
  }
  return result;
}

State Stepper::target(const State& state, const TransitionRef& via) const {
  State next(state.begin(), state.begin() + via.depth);
  next.push_back(transition(via).target);
  const ir::Vertex& vertex = model_->machines[via.machine].vertices[next.back()];
  if (vertex.isBox()) next.push_back(model_->machines[vertex.machine].entry);
  return next;
}

std::vector<Move> Stepper::moves(const State& state) const {
  std::vector<Move> result;
  for (const TransitionRef& via : offered(state)) result.push_back({via, target(state, via)});
  return result;
}

std::vector<TransitionRef> Stepper::between(const State& from, const State& to) const {
  std::vector<TransitionRef> result = offered(from);
  std::erase_if(result, [&](const TransitionRef& via) {
    const bool mayFit = via.depth < to.size() && via.depth + 2 >= to.size() &&
                        transition(via).target == to[via.depth];
    return !mayFit || target(from, via) != to;
  });
  return result;
}

std::vector<TransitionRef> Stepper::rivals(const State& state, const TransitionRef& via) const {
  const ir::Transition& taken = transition(via);
  if (taken.kind != ir::SourceKind::Anywhere || taken.event == ir::kNone) return {};
  std::vector<TransitionRef> result = offered(state);
  std::erase_if(result, [&](const TransitionRef& other) {
    const ir::Transition& t = transition(other);
    const bool nearer = t.kind != ir::SourceKind::Anywhere || other.depth > via.depth;
    return !nearer || t.event != taken.event;
  });
  return result;
}

bool Stepper::isUnguarded(const State& state, const TransitionRef& via) const {
  return transition(via).guard.empty() && rivals(state, via).empty();
}

bool Stepper::isDeadlock(const State& state) const {
  const ir::Vertex& last = node(state);
  return !last.isFinal && !(last.isExit && state.size() == 1) && offered(state).empty();
}

std::vector<ir::MachineId> Stepper::owners(const State& state) const {
  std::vector<ir::MachineId> machines;
  machines.reserve(state.size());
  ir::MachineId machine = root_;
  for (const ir::VertexId vertex : state) {
    machines.push_back(machine);
    machine = model_->machines[machine].vertices[vertex].machine;
  }
  return machines;
}

const ir::Vertex& Stepper::node(const State& state) const {
  return model_->machines[owners(state).back()].vertices[state.back()];
}

std::vector<ir::PropId> Stepper::props(const State& state) const {
  const std::vector<ir::MachineId> machines = owners(state);
  std::vector<ir::PropId> result;
  for (std::size_t depth = 0; depth < state.size(); ++depth) {
    const auto& own = model_->machines[machines[depth]].vertices[state[depth]].props;
    result.insert(result.end(), own.begin(), own.end());
  }
  sortUnique(result);
  return result;
}

std::vector<std::string> Stepper::names(const State& state) const {
  const std::vector<ir::MachineId> machines = owners(state);
  std::vector<std::string> result;
  result.reserve(state.size());
  for (std::size_t depth = 0; depth < state.size(); ++depth) {
    result.push_back(model_->machines[machines[depth]].vertices[state[depth]].name);
  }
  return result;
}

std::string Stepper::print(const State& state) const {
  std::string text;
  for (const std::string& name : names(state)) {
    if (!text.empty()) text += '.';
    text += ir::printName(name);
  }
  return text;
}

State Stepper::resolve(const std::vector<std::string>& path) const {
  State state;
  ir::MachineId machine = root_;
  for (const std::string& name : path) {
    if (machine == ir::kNone) break;
    const auto& vertices = model_->machines[machine].vertices;
    const auto found = std::find_if(vertices.begin(), vertices.end(),
                                    [&](const ir::Vertex& vertex) { return vertex.name == name; });
    if (found == vertices.end()) break;
    state.push_back(static_cast<ir::VertexId>(found - vertices.begin()));
    machine = found->machine;
  }
  return state;
}

bool Stepper::isState(const State& state) const {
  ir::MachineId machine = root_;
  for (const ir::VertexId vertex : state) {
    if (machine == ir::kNone || vertex >= model_->machines[machine].vertices.size()) return false;
    machine = model_->machines[machine].vertices[vertex].machine;
  }
  return machine == ir::kNone;
}

}  // namespace gradus::checker
