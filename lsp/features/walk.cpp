#include "features/walk.hpp"

#include <utility>

#include "features/history.hpp"
#include "features/states.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

/// More than the length of any trace of a model within the limits has.
constexpr std::size_t kMaxOffsetDigits = 200'000;

std::shared_ptr<const Decision> decisionOf(std::shared_ptr<const ValidModel> source,
                                           const simulation::Simulator& simulator) {
  std::vector<checker::Step> steps = simulator.steps();
  std::vector<checker::State> states;
  states.reserve(steps.size());
  for (const checker::Step& step : steps) states.push_back(step.state);
  checker::Trace trace{checker::Path(simulator.system(), states)};
  if (simulator.isTimed()) trace.timing = checker::Feasibility::Feasible;
  trace.shownAt = steps.size() - 1;
  trace.schedule = std::move(steps);
  Decision decision{{std::move(source), 0, {}}};
  decision.result.evidence.emplace_back().traces.push_back(std::move(trace));
  return std::make_shared<const Decision>(std::move(decision));
}

}  // namespace

Walk::Walk(const View& view, const TraceRef& ref) {
  if (ref.simulation) {
    const std::shared_ptr<const ValidModel> source = view.newestModel();
    auto simulator =
        std::make_unique<simulation::Simulator>(systemNamed(*source, ref.simulation->root));
    if (!applyHistory(*simulator, ref.simulation->history).problem.empty()) {
      throw RequestError(ErrorCode::ContentModified, "the model no longer allows this simulation");
    }
    decision_ = decisionOf(source, *simulator);
    locator_ = view.locator(*source);
    story_.emplace(decision_->result.evidence[0], 0);
    simulator_ = std::move(simulator);
    return;
  }
  decision_ = view.decision(ref.spec, ref.resultId);
  locator_ = view.locator(view.outcome(ref.spec));
  if (const auto& error = decision_->result.error; !error) {
    story_ = checker::Story::find(decision_->result.evidence, ref.path);
  } else if (ref.path == std::vector<std::uint32_t>{0, 0}) {
    story_.emplace(*error);
  }
  if (!story_) {
    throw RequestError(ErrorCode::InvalidParams, "spec '" + ref.spec + "' has no such trace");
  }
}

std::optional<simulation::Simulator> Walk::runTo(const checker::Natural& offset,
                                                 std::vector<Action>* history) const {
  if (isSimulation() && offset + 1 == length() && history == nullptr) return *simulator_;
  if (offset >= kMaxHistory / 2) return std::nullopt;
  simulation::Simulator simulator(system());
  for (const checker::Step& step : story_->steps(0, offset.atMost(kMaxHistory) + 1)) {
    if (!step.move) continue;
    if (step.time && *step.time > simulator.now()) {
      const checker::Time delay = *step.time - simulator.now();
      if (!simulator.wait(delay)) return std::nullopt;
      if (history != nullptr) history->push_back({.wait = delay.str()});
    }
    const std::vector<simulation::Choice>& choices = simulator.choices();
    std::size_t choice = 0;
    while (choice < choices.size() && !(choices[choice].move == *step.move)) ++choice;
    if (choice == choices.size()) return std::nullopt;
    if (history != nullptr) history->push_back({.move = choiceIds(simulator)[choice]});
    if (!simulator.take(choice)) return std::nullopt;
  }
  const std::optional<checker::Time>& end = story_->own().trace->endTime;
  if (end && *end > simulator.now() && offset + 1 == length()) {
    const checker::Time delay = *end - simulator.now();
    if (simulator.wait(delay) && history != nullptr) history->push_back({.wait = delay.str()});
  }
  return simulator;
}

checker::Natural Walk::parseOffset(const std::string& text) const {
  std::optional<checker::Natural> offset;
  if (text.size() <= kMaxOffsetDigits) offset = checker::Natural::parse(text);
  if (offset && *offset < length()) return std::move(*offset);
  throw RequestError(ErrorCode::InvalidParams,
                     "the offset must be a decimal below " + length().readable());
}

std::optional<simulation::Simulator> Walk::clocksAt(const checker::Natural& offset) const {
  if (!system().program().isTimed() && system().model().clocks.empty()) return std::nullopt;
  // The steps of a walk on which no guard bears have no times, and may all happen at once.
  const bool isUntimed = story_->own().trace->timing == checker::Feasibility::Untimed;
  return isUntimed || stepAt(offset).time ? runTo(offset) : std::nullopt;
}

std::optional<Location> Walk::locate(const checker::Step& step) const {
  if (auto place = locator_(checker::placeOf(system(), step))) return place;
  return locator_(checker::nodeOf(system(), step));
}

}  // namespace gradus::lsp
