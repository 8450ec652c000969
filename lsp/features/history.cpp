#include "features/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "features/states.hpp"
#include "gradus/ir/print.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

/// `seat[0]: Think -> Eat`, for each transition.
std::string arrowsOf(const checker::System& system, const checker::Move& move) {
  std::vector<std::string> arrows;
  for (const checker::Firing& firing : move.firings) {
    const ir::Machine& machine = system.model().machines[firing.transition->machine];
    const ir::Transition& transition = system.program().definitionOf(*firing.transition);
    const std::string region = regionOf(system, system.placeOf(move.target, firing.copy));
    arrows.push_back(fmt::format("{}{}{} -> {}", region, region.empty() ? "" : ": ",
                                 ir::printSource(system.model(), machine, transition),
                                 ir::printTarget(system.model(), machine, transition)));
  }
  return fmt::format("{}", fmt::join(arrows, ", "));
}

/// Why it cannot be done; empty if it has been.
std::string apply(simulation::Simulator& simulator, const Action& action) {
  if (action.move) {
    const std::vector<std::string> ids = choiceIds(simulator);
    const auto choice =
        static_cast<std::size_t>(std::find(ids.begin(), ids.end(), *action.move) - ids.begin());
    if (choice == ids.size()) return *action.move + " is not offered here";
    return simulator.take(choice) ? "" : "the clocks do not allow " + *action.move;
  }
  const std::optional<checker::Time> delay = checker::Time::parse(action.wait.value_or(""));
  if (!delay) {
    throw RequestError(ErrorCode::InvalidParams,
                       "an action is a move, or a wait for a decimal time such as 2.5");
  }
  if (simulator.wait(*delay)) return {};
  const std::optional<checker::Time>& longest = simulator.longestWait();
  return longest ? "a deadline stops time after " + longest->str()
                 : "time cannot pass by " + delay->str();
}

}  // namespace

std::string labelOf(const checker::System& system, const checker::Move& move) {
  const std::string clauses = checker::printClauses(system, move);
  return arrowsOf(system, move) + (clauses.empty() ? "" : " " + clauses);
}

std::vector<std::string> choiceIds(const simulation::Simulator& simulator) {
  std::vector<std::string> ids;
  std::map<std::string, std::size_t> namesakes;
  for (const simulation::Choice& choice : simulator.choices()) {
    std::string id = arrowsOf(simulator.system(), choice.move);
    if (choice.move.input != ir::kNone)
      id += " on " + simulator.system().program().print(choice.move.input);
    for (const checker::Firing& firing : choice.move.firings) {
      const std::string values =
          checker::printBoundValues(simulator.system().program(), *firing.transition);
      if (!values.empty()) id += " for " + values;
    }
    const std::size_t number = ++namesakes[id];
    ids.push_back(number == 1 ? id : fmt::format("{} ({})", id, number));
  }
  return ids;
}

Applied applyHistory(simulation::Simulator& simulator, const std::vector<Action>& history) {
  Applied applied;
  for (; applied.count < history.size(); ++applied.count) {
    applied.problem = applied.count == kMaxHistory
                          ? fmt::format("a simulation has at most {} actions", kMaxHistory)
                          : apply(simulator, history[applied.count]);
    if (!applied.problem.empty()) break;
  }
  return applied;
}

}  // namespace gradus::lsp
