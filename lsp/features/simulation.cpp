#include "features/simulation.hpp"

#include <algorithm>
#include <utility>

#include "features/history.hpp"
#include "request_error.hpp"

namespace gradus::lsp {

SimulationInfo simulate(const View& view, const SimulateParams& params) {
  const std::shared_ptr<const ValidModel> source = view.newestModel();
  SimulationInfo info;
  std::optional<std::string> root = params.root;
  if (params.from) {
    const Walk walk(view, params.from->trace);
    root = rootLabelOf(*walk.decision().source, walk.system());
    if (!walk.runTo(walk.parseOffset(params.from->offset), &info.history)) {
      throw RequestError(ErrorCode::RequestFailed,
                         "A simulation cannot start at that step: it is too far, or the clocks do "
                         "not allow the way there.");
    }
  }
  const std::size_t lead = info.history.size();
  info.history.insert(info.history.end(), params.history.begin(), params.history.end());

  const checker::System system = systemNamed(*source, root);
  simulation::Simulator simulator(system);
  Applied applied = applyHistory(simulator, info.history);
  info.history.resize(applied.count);
  info.applied = applied.count - std::min(lead, applied.count);
  info.problem = unlessEmpty(std::move(applied.problem));
  info.trace = {.uri = view.snapshot().uri(),
                .simulation = SimulationRef{rootLabelOf(*source, system), info.history}};
  const Walk walk(view, info.trace);
  info.step = describeStep(walk, walk.length() - 1);
  if (simulator.isTimed()) info.time = simulator.now().str();
  if (const auto& longest = simulator.longestWait()) info.maxWait = longest->str();

  const std::vector<std::string> ids = choiceIds(simulator);
  for (const simulation::Choice& choice : simulator.choices()) {
    ChoiceInfo shown{
        .id = ids[info.choices.size()],
        .label = labelOf(system, choice.move),
        .transitions = describeFirings(walk.locator(), system, choice.move),
        .target = describeState(walk.locator(), system, choice.move.target, &simulator.state()),
        .possible = choice.isPossibleNow(),
        .when = unlessEmpty(simulation::describeWhen(simulator, choice))};
    if (!shown.possible && choice.delay) shown.wait = choice.delay->str();
    info.choices.push_back(std::move(shown));
  }
  for (const checker::FaultyMove& faulty : simulator.faults()) {
    ir::Diagnostic error = system.diagnose(faulty.fault);
    info.faults.push_back({std::move(error.message), walk.locator()(error.span)});
  }
  return info;
}

}  // namespace gradus::lsp
