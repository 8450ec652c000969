#include "timed/time_stops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::checker {
namespace {

bool isInstant(const Transition& transition) {
  return transition.isUrgent ||
         (transition.hasAfter && transition.clauses->guard.back().bound == Time());
}

/// Takes away vertices that no instant transition enters, until only cycles are left.
bool hasInstantCycle(const Instance& instance) {
  std::vector<std::uint32_t> entering(instance.vertices.size());
  std::size_t left = 0;
  for (const Transition& transition : instance.transitions) {
    if (!isInstant(transition)) continue;
    ++entering[transition.target];
    ++left;
  }
  std::vector<VertexId> open;
  for (VertexId vertex = 0; left > 0 && vertex < entering.size(); ++vertex) {
    if (entering[vertex] == 0) open.push_back(vertex);
  }
  while (!open.empty()) {
    const VertexId vertex = open.back();
    open.pop_back();
    for (const std::uint32_t index : instance.leaving[vertex]) {
      const Transition& transition = instance.transitions[index];
      if (!isInstant(transition)) continue;
      --left;
      if (--entering[transition.target] == 0) open.push_back(transition.target);
    }
  }
  return left > 0;
}

}  // namespace

bool mayStopTime(const System& system) {
  if (!system.program().hasDeadlines()) return false;
  std::vector<bool> isUsed(std::size_t{system.root()} + 1);
  isUsed.back() = true;
  for (InstanceId id = system.root() + 1; id-- > 0;) {
    if (!isUsed[id]) continue;
    const Instance& instance = system.program()[id];
    if (hasInstantCycle(instance)) return true;
    for (const Vertex& vertex : instance.vertices) {
      if (vertex.isBox()) isUsed[vertex.inner] = true;
    }
  }
  return false;
}

ir::Diagnostic warningOfTimeStop(const Trace& lasso) {
  constexpr std::size_t kMostNamed = 8;
  const Program& program = lasso.path.system().program();
  std::vector<Firing> lap;
  const auto add = [&lap](const Step& step) {
    if (step.move) lap.push_back(step.move->firings[0]);
  };
  const std::size_t start = lasso.path.loopAt().value_or(0).atMost(lasso.schedule.size());
  for (std::size_t i = start + 1; i < lasso.schedule.size(); ++i) add(lasso.schedule[i]);
  if (lasso.closing) add(*lasso.closing);
  // The warning stands at the same transition wherever a run enters the loop.
  const auto placeOf = [&program](const Firing& firing) {
    const ir::Span& span = program.definitionOf(*firing.transition).span;
    return std::pair(span.file, span.begin);
  };
  std::rotate(
      lap.begin(),
      std::min_element(lap.begin(), lap.end(),
                       [&](const auto& a, const auto& b) { return placeOf(a) < placeOf(b); }),
      lap.end());

  ir::Diagnostic warning{ir::Severity::Warning, ir::codes::kTimeStops,
                         "time can stop for ever in a loop whose steps are each due at once:"};
  for (std::size_t i = 0; i < std::min(lap.size(), kMostNamed); ++i) {
    const auto& [copy, transition] = lap[i];
    const ir::Transition& written = program.definitionOf(*transition);
    warning.message +=
        fmt::format("{} `{} -> {}`", i == 0 ? "" : ",",
                    ir::printSource(program.model(), program.definitionOf(copy.instance), written),
                    program.print(copy.instance, transition->target));
    if (i == 0) warning.span = written.span;
  }
  if (lap.size() > kMostNamed)
    warning.message += fmt::format(" and {} more", lap.size() - kMostNamed);
  warning.notes.push_back(
      {"no bound is missed while time stands still; let a step of the loop take time, or give it a "
       "condition that ends the loop"});
  return warning;
}

template <class Value>
std::optional<TimedRun> TimeStopSearch<Value>::from(Locus locus, const BasicZone<Value>& zone) {
  const std::span<const Deadline> deadlines = graph_.deadlinesAt(locus);
  if (std::none_of(deadlines.begin(), deadlines.end(),
                   [](const Deadline& d) { return d.end.bound == Time(); })) {
    return std::nullopt;
  }
  std::vector<Frame> path;
  std::vector<Frame> open;
  open.push_back({locus, zone});
  const auto backTo = [&](std::size_t depth) {
    for (; path.size() > depth; path.pop_back()) {
      Seen& seen = seen_[path.back().locus.index()];
      seen.onPath.pop_back();
      addToUnion(seen.cleared, path.back().zone);
    }
  };
  while (!open.empty() && budget_.spend()) {
    Frame frame = std::move(open.back());
    open.pop_back();
    backTo(frame.depth);
    Seen& seen = seen_[frame.locus.index()];
    budget_.charge(seen.onPath.size() + seen.cleared.size());
    for (const std::size_t depth : seen.onPath) {
      if (path[depth].zone != frame.zone) continue;
      TimedRun run{{}, depth};
      for (Frame& earlier : path) run.steps.push_back(std::move(earlier.step));
      run.steps.push_back(std::move(frame.step));
      return run;
    }
    if (std::any_of(seen.cleared.begin(), seen.cleared.end(),
                    [&](const BasicZone<Value>& old) { return old.includes(frame.zone); })) {
      continue;
    }
    seen.onPath.push_back(path.size());
    budget_.hold(sizeof(Seen) + frame.zone.size() * sizeof(Bound<Value>));
    const Frame& top = path.emplace_back(std::move(frame));
    graph_.visitSuccessors(top.locus, top.zone, [&](const typename ZoneGraph<Value>::Edge& edge) {
      if (!isInstant(*edge.move->firings[0].transition)) return;
      open.push_back({edge.locus, edge.zone, graph_.stepOf(edge), path.size()});
    });
  }
  backTo(0);
  return std::nullopt;
}

template class TimeStopSearch<Time>;
template class TimeStopSearch<Ticks>;

}  // namespace gradus::checker
