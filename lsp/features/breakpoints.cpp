#include "features/breakpoints.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "documents/uri.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

using checker::Natural;

constexpr std::size_t kStepsAtOnce = 32;
/// The most steps that one request looks at, each counted once for each of its levels.
constexpr std::size_t kMaxEffort = 2'000'000;

/// What the breakpoints are on, in the model of a walk.
class Targets {
 public:
  Targets(const Walk& walk, const std::vector<Breakpoint>& breakpoints)
      : walk_(walk), breakpoints_(breakpoints), infos_(breakpoints.size()) {
    const ir::Model& model = walk.system().model();
    for (std::size_t i = 0; i < breakpoints.size(); ++i) byLine_.emplace(breakpoints[i].line, i);
    std::vector<bool> hasOne(model.machines.size());
    for (ir::MachineId id = 0; id < model.machines.size() && !breakpoints.empty(); ++id) {
      const ir::Machine& machine = model.machines[id];
      const std::size_t before = vertices_.size() + transitions_.size();
      for (ir::VertexId v = 0; v < machine.vertices.size(); ++v) {
        const ir::Vertex& vertex = machine.vertices[v];
        match(vertex.span, vertices_, {id, v}, [&] { return ir::printName(vertex.name); });
      }
      for (ir::TransitionId t = 0; t < machine.transitions.size(); ++t) {
        const ir::Transition& transition = machine.transitions[t];
        match(transition.span, transitions_, {id, t}, [&] {
          return ir::printSource(model, machine, transition) + " -> " +
                 ir::printTarget(model, machine, transition);
        });
      }
      hasOne[id] = vertices_.size() + transitions_.size() != before;
    }
    for (const checker::Instance& instance : walk.system().program().instances()) {
      const auto leadsToOne = [&](const checker::Vertex& vertex) {
        return vertex.isBox() && holdsOne_[vertex.inner];
      };
      holdsOne_.push_back(
          hasOne[instance.machine] ||
          std::any_of(instance.vertices.begin(), instance.vertices.end(), leadsToOne));
    }
  }

  [[nodiscard]] const std::vector<BreakpointInfo>& infos() const { return infos_; }
  /// Whether there is one in it, at any depth.
  [[nodiscard]] bool areIn(checker::InstanceId instance) const { return holdsOne_[instance]; }

  [[nodiscard]] std::vector<std::size_t> hitBy(const checker::Step& step, bool isFirst) const {
    const checker::System& system = walk_.system();
    std::set<std::size_t> hit;
    const auto add = [&](const Table& table, const Key& key) {
      for (auto [entry, past] = table.equal_range(key); entry != past; ++entry)
        hit.insert(entry->second);
    };
    // A transition enters all that is active within the copy that takes it.
    std::vector<checker::Place> movers(isFirst ? 1 : 0);
    if (step.move) {
      for (const checker::Firing& firing : step.move->firings) {
        add(transitions_, {firing.transition->machine, firing.transition->definition});
        if (!vertices_.empty()) movers.push_back(system.placeOf(step.state, firing.copy));
      }
    }
    for (const checker::Place& mover : movers) {
      for (const checker::Place& place : system.activeNodes(step.state)) {
        if (!checker::isWithin(place, mover)) continue;
        const std::vector<checker::Site> sites = system.sites(place);
        for (std::size_t i = mover.size(); i < sites.size(); ++i)
          add(vertices_, {sites[i].machine, sites[i].vertex});
      }
    }
    return {hit.begin(), hit.end()};
  }

 private:
  using Key = std::pair<ir::MachineId, std::uint32_t>;
  using Table = std::multimap<Key, std::size_t>;

  template <class Label>
  void match(const ir::Span& span, Table& table, const Key& key, const Label& label) {
    const std::optional<Location> place = walk_.locator()(span);
    if (!place) return;
    const Range& range = place->range;
    for (auto entry = byLine_.lower_bound(range.start.line);
         entry != byLine_.end() && entry->first <= range.end.line; ++entry) {
      const Breakpoint& breakpoint = breakpoints_[entry->second];
      const Position at{breakpoint.line, breakpoint.character.value_or(0)};
      if (breakpoint.character && (at < range.start || range.end < at)) continue;
      if (pathOfUri(breakpoint.uri) != pathOfUri(place->uri)) continue;
      table.emplace(key, entry->second);
      BreakpointInfo& info = infos_[entry->second];
      info = {true, info.label ? *info.label + ", " + label() : label(),
              info.location.value_or(*place)};
    }
  }

  const Walk& walk_;
  const std::vector<Breakpoint>& breakpoints_;
  std::multimap<std::uint32_t, std::size_t> byLine_;
  std::vector<BreakpointInfo> infos_;
  Table vertices_;
  Table transitions_;
  std::vector<bool> holdsOne_;  ///< By instance.
};

/// The steps [first, last] around an offset lie within one visit to a box without breakpoints, and
/// so hit none. The step that enters the box is not among them.
struct Gap {
  Natural first;
  Natural last;
};

std::optional<Gap> gapAround(const Walk& walk, const Targets& targets, const Natural& offset,
                             std::size_t& effort) {
  const std::vector<Visit> visits =
      visitsAt(walk.story().line().parts[walk.story().partAt(offset)], offset);
  effort += visits.size() * kStepsAtOnce;
  for (const Visit& visit : visits) {
    const checker::Fold* inner = visit.fold->items[visit.item].inner;
    if (inner == nullptr || targets.areIn(inner->instance)) continue;
    if (visit.start == offset) break;
    return Gap{visit.start + 1, visit.past() - 1};
  }
  return std::nullopt;
}

}  // namespace

std::vector<BreakpointInfo> verifyBreakpoints(const View& view, const BreakpointsParams& params) {
  const Walk walk(view, params.trace);
  return Targets(walk, params.breakpoints).infos();
}

Stop continueTo(const View& view, const ContinueParams& params, const std::stop_token& stop) {
  const Walk walk(view, params.trace);
  const Targets targets(walk, params.breakpoints);
  const bool backward = params.backward.value_or(false);
  const Natural end = backward ? Natural(0) : walk.length() - 1;
  Natural offset = walk.parseOffset(params.offset);  // No step up to here is a hit.
  if (!targets.areIn(walk.system().root())) offset = end;
  for (std::size_t effort = 0; offset != end;) {
    if (effort > kMaxEffort || stop.stop_requested()) return {describeStep(walk, offset), {}, true};
    if (const auto gap = gapAround(walk, targets, backward ? offset - 1 : offset + 1, effort)) {
      offset = backward ? gap->first : gap->last;
    }
    const std::size_t count = (backward ? offset : end - offset).atMost(kStepsAtOnce);
    if (count == 0) break;
    std::vector<checker::Step> steps =
        walk.story().steps(backward ? offset - count : offset + 1, count);
    if (backward) std::reverse(steps.begin(), steps.end());
    for (const checker::Step& step : steps) {
      offset = backward ? offset - 1 : offset + 1;
      std::vector<std::size_t> hit = targets.hitBy(step, offset == 0);
      if (!hit.empty()) return {describeStep(walk, offset), std::move(hit)};
    }
  }
  return {describeStep(walk, end)};
}

}  // namespace gradus::lsp
