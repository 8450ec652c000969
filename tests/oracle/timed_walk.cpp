#include "gradus/oracle/timed_walk.hpp"

#include <algorithm>

namespace gradus::oracle {
namespace {

/// Times in units of 10^-kDecimals, which holds them exactly up to 10^18.
__extension__ using Ticks = __int128;  // NOLINT(modernize-use-using)
constexpr std::size_t kDecimals = 20;

Ticks scaled(Ticks digits, std::size_t decimals) {
  for (; decimals < kDecimals; ++decimals) digits *= 10;
  return digits;
}

std::optional<Ticks> parseTime(std::string text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  text.erase(point, 1);
  const std::size_t decimals = text.size() - point;
  if (point == 0 || point > 18 || decimals > kDecimals) return std::nullopt;
  Ticks digits = 0;
  for (const char c : text) {
    if (c < '0' || c > '9') return std::nullopt;
    digits = digits * 10 + (c - '0');
  }
  return scaled(digits, decimals);
}

/// No machine contains itself, so at most one copy of each clock is running.
class Clocks {
 public:
  explicit Clocks(const ir::Model& model) : model_(&model), resetAt_(model.clocks.size()) {}

  /// False if that would be going back.
  bool advanceTo(Ticks time) {
    if (time < now_) return false;
    now_ = time;
    return true;
  }

  [[nodiscard]] bool allow(const Edge& edge) const {
    const auto& guard = model_->machines[edge.machine].transitions[edge.transition].guard;
    return std::all_of(guard.begin(), guard.end(), [&](const auto& c) { return meets(c); });
  }

  void take(const Edge& edge) {
    const ir::Machine& machine = model_->machines[edge.machine];
    const ir::Transition& transition = machine.transitions[edge.transition];
    for (const ir::ClockId clock : transition.resets) resetAt_[clock] = now_;
    const ir::Vertex& target = machine.vertices[transition.target];
    if (!target.isBox()) return;
    for (const ir::ClockId clock : model_->machines[target.machine].clocks) resetAt_[clock] = now_;
  }

 private:
  [[nodiscard]] bool meets(const ir::Comparison& comparison) const {
    const Ticks value = now_ - resetAt_[comparison.clock];
    const Ticks bound = scaled(comparison.bound.digits, comparison.bound.scale);
    return compare(value, comparison.relation, bound);
  }

  const ir::Model* model_;
  std::vector<Ticks> resetAt_;
  Ticks now_ = 0;
};

std::string stepProblem(const std::vector<Move>& moves, const State& from, const WalkStep& step,
                        Clocks& clocks) {
  const std::optional<Ticks> time = parseTime(step.time);
  if (!time) return "its time is not a decimal";
  if (!clocks.advanceTo(*time)) return "time goes back";
  if (!step.via) return moves.empty() && step.state == from ? "" : "it has no transition";
  const auto move =
      std::find_if(moves.begin(), moves.end(), [&](const Move& m) { return m.edge == *step.via; });
  if (move == moves.end()) return "its transition is not offered";
  if (move->target != step.state) return "its transition leads elsewhere";
  if (!clocks.allow(move->edge)) return "its guard is false";
  for (const Edge& nearer : move->nearer) {
    if (clocks.allow(nearer)) return "a nearer transition takes its event";
  }
  clocks.take(move->edge);
  return "";
}

}  // namespace

std::string timedWalkProblem(const ir::Model& model, ir::MachineId root,
                             const std::vector<WalkStep>& walk) {
  if (walk.empty() || walk[0].state != State{model.machines[root].entry} || walk[0].via ||
      parseTime(walk[0].time) != Ticks{0}) {
    return "the walk does not start in the initial state at time 0";
  }
  Clocks clocks(model);
  for (std::size_t i = 1; i < walk.size(); ++i) {
    const State& from = walk[i - 1].state;
    const std::string problem = stepProblem(movesOf(model, root, from), from, walk[i], clocks);
    if (!problem.empty()) {
      return "step " + std::to_string(i) + ", from " + printState(model, root, from) + " at '" +
             walk[i].time + "': " + problem;
    }
  }
  return "";
}

}  // namespace gradus::oracle
