#include "audit.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

#include "gradus/engine/steps.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/oracle/fairness.hpp"
#include "gradus/support/walks.hpp"

namespace gradus::differential {
namespace {

using checker::Evidence;
using checker::Feasibility;
using checker::Trace;
using ir::Op;
using ir::Temporal;

void require(bool condition, const char* otherwise) {
  if (!condition) throw std::domain_error(otherwise);
}

/// A trace as numbers of flat states.
struct FlatPath {
  std::vector<std::size_t> states;
  std::optional<std::size_t> loopAt;

  [[nodiscard]] std::size_t at(std::size_t offset) const {
    if (offset < states.size()) return states[offset];
    return states[*loopAt + (offset - *loopAt) % (states.size() - *loopAt)];
  }
};

/// Two lassos that agree for the sum of their lengths agree for ever.
bool areDistinct(const FlatPath& a, const FlatPath& b) {
  std::size_t horizon = 2 * (a.states.size() + b.states.size());
  if (!a.loopAt) horizon = std::min(horizon, a.states.size());
  if (!b.loopAt) horizon = std::min(horizon, b.states.size());
  for (std::size_t i = 0; i < horizon; ++i) {
    if (a.at(i) != b.at(i)) return true;
  }
  return false;
}

bool hasShape(const FlatPath& path, const oracle::Shape& shape) {
  const auto inWay = [&](std::size_t state) -> bool { return shape.way[state]; };
  const auto& states = path.states;
  if (shape.kind == Temporal::Globally) {
    return path.loopAt && std::all_of(states.begin(), states.end(), inWay);
  }
  if (path.loopAt || !shape.goal[states.back()]) return false;
  if (shape.kind == Temporal::Next) return states.size() == 2;
  return std::all_of(states.begin(), states.end() - 1, inWay);
}

/// In states. There must be a path.
std::size_t shortestLength(const oracle::Flat& flat, std::size_t from, const oracle::Shape& until) {
  std::set<std::size_t> frontier{from};
  for (std::size_t length = 1;; ++length) {
    std::set<std::size_t> next;
    for (const std::size_t s : frontier) {
      if (until.goal[s]) return length;
      if (until.way[s]) next.insert(flat.successors[s].begin(), flat.successors[s].end());
    }
    frontier = std::move(next);
  }
}

using Operands = std::vector<ir::FormulaId>;
/// The timed steps from the initial state to where a trace starts; empty if they have no times.
using Walk = std::vector<oracle::WalkStep>;

class Auditor {
 public:
  Auditor(oracle::Evaluator& oracle, bool cut)
      : oracle_(oracle), flat_(oracle.flat()), model_(flat_.model()), cut_(cut) {
    for (const ir::Machine& machine : model_.machines) {
      for (const ir::Transition& t : machine.transitions) {
        guarded_ = guarded_ || !t.guard.empty() || t.latest != ir::kNone || t.isUrgent;
      }
    }
  }

  /// Where the audit was when it stopped.
  [[nodiscard]] std::string place() const {
    std::string text;
    for (const Place& place : places_) {
      text += "\n  in " + ir::printFormula(model_, place.formula) + " at " + nameOf(place.state);
      if (place.trace == nullptr) continue;
      text += ", trace";
      const checker::Path& path = place.trace->path;
      for (const checker::State& state : path.states(0, 100)) {
        text += "\n    " + support::describe(path.system(), state);
      }
      if (const auto& loopAt = place.trace->path.loopAt()) text += ", loop at " + loopAt->str();
    }
    return text;
  }

  void auditSpec(const ir::Spec& spec, const checker::SpecResult& result,
                 std::optional<std::size_t> traces) {
    const bool holds = oracle_.holds(spec.formula)[0];
    require(result.verdict == (holds ? checker::Verdict::Holds : checker::Verdict::Fails),
            holds ? "the verdict should be holds" : "the verdict should be fails");
    const Walk start{{nameOf(0), "", "0"}};
    const ir::Formula* top = &ir::pastDefines(model_, spec.formula);
    const bool isNegated = top->op == Op::Not;
    while (top->op == Op::Not) top = &ir::pastDefines(model_, top->operands[0]);
    if (!top->isQuantified()) return auditReasons({spec.formula}, 0, result.evidence, start);
    require(result.evidence.size() == 1, "a quantified spec has exactly one evidence entry");
    require(&ir::pastDefines(model_, result.evidence[0].formula) == top,
            "the evidence is about another formula");
    const std::uint64_t deciding = std::min<std::uint64_t>(top->grade + 1, 100);
    std::uint64_t wanted = traces.value_or(std::max<std::uint64_t>(deciding, 3));
    if (isNegated) wanted = std::max(wanted, deciding);
    auditEvidence(result.evidence[0], 0, wanted, start);
  }

 private:
  struct Place {
    ir::FormulaId formula;
    std::size_t state;
    const Trace* trace = nullptr;
  };

  [[nodiscard]] std::string nameOf(std::size_t state) const {
    return describe(flat_.states[state]);
  }

  void auditEvidence(const Evidence& evidence, std::size_t state, std::uint64_t wanted,
                     const Walk& before) {
    places_.push_back({evidence.formula, state});
    const oracle::Tally count = oracle_.counts(evidence.formula)[state];
    if (evidence.count.str() != oracle::printTally(count)) {
      throw std::domain_error("the count is " + evidence.count.str() + " and should be " +
                              oracle::printTally(count));
    }
    require(evidence.holds == oracle_.holds(evidence.formula)[state], "`holds` is wrong");
    require(evidence.traces.size() <= std::min(wanted, count), "too many traces");
    require(cut_ || evidence.traces.size() == std::min(wanted, count), "too few traces");

    const std::vector<oracle::Shape> shapes = oracle_.shapes(evidence.formula);
    std::vector<FlatPath> paths;
    for (const Trace& trace : evidence.traces) {
      places_.back().trace = &trace;
      FlatPath path = followPath(trace, state);
      require(std::any_of(shapes.begin(), shapes.end(), [&](auto& s) { return hasShape(path, s); }),
              "the trace is no evidence for its formula");
      for (const FlatPath& other : paths) {
        require(areDistinct(path, other), "the trace is not distinct from an earlier one");
      }
      if (!path.loopAt) auditShownAt(trace, path, shapes.back());
      const Walk walk = auditTiming(trace, path, before);
      require(!path.loopAt || trace.then.empty(), "a lasso has no last state to explain");
      if (!path.loopAt) auditReasons(endOf(evidence.formula), path.states.back(), trace.then, walk);
      for (const Trace& part : trace.timedPart) {
        const FlatPath start = followPath(part, state);
        require(hasShape(start, shapes.back()) && !areDistinct(start, path),
                "the timed part is no evidence, or no part of its trace");
        require(trace.timing == Feasibility::Infeasible && part.timing != trace.timing,
                "only an infeasible trace has a timed part");
        auditReasons(endOf(evidence.formula), start.states.back(), part.then,
                     auditTiming(part, start, before));
      }
      paths.push_back(std::move(path));
    }
    if (!guarded_ && !paths.empty() && shapes.size() == 1 && shapes[0].kind == Temporal::Until) {
      places_.back().trace = evidence.traces.data();
      auditShortestFirst(paths, shapes[0]);
    }
    places_.pop_back();
  }

  /// Its steps, and for a lasso the one that closes the loop.
  static Walk recordedWalk(const Trace& trace) {
    std::vector<checker::Step> steps = checker::stepsOf(trace, 0, SIZE_MAX);
    if (trace.closing) steps.push_back(*trace.closing);
    return support::walkOf(trace.path.system(), steps);
  }

  /// Every recorded move must be offered where it is taken, and lead to the next state.
  FlatPath followPath(const Trace& trace, std::size_t from) {
    const checker::Path& folded = trace.path;
    require(trace.closing.has_value() == folded.loopAt().has_value(),
            "exactly the lassos have a closing step");
    FlatPath path;
    for (const oracle::Arrival& arrival :
         oracle::follow(*flat_.system, flat_.states[from], recordedWalk(trace))) {
      path.states.push_back(flat_.numbers.at(arrival.state));
    }
    if (folded.loopAt()) {
      require(*folded.loopAt() < folded.length(), "the loop starts past the end");
      path.loopAt = folded.loopAt()->small();
      require(path.states.back() == path.states.at(*path.loopAt), "the loop does not close");
      path.states.pop_back();
      const auto lap = path.states.begin() + static_cast<std::ptrdiff_t>(*path.loopAt);
      require(oracle::isFairLoop(flat_, {lap, path.states.end()}), "the loop is not fair");
    }
    require(folded.length() == path.states.size(), "the length disagrees with the steps");
    const std::vector<checker::State> states = folded.states(0, SIZE_MAX);
    for (std::size_t i = 0; i < path.states.size(); ++i) {
      require(support::describe(folded.system(), states.at(i)) == nameOf(path.states[i]),
              "the steps disagree with the path");
    }
    return path;
  }

  static void auditShownAt(const Trace& trace, const FlatPath& path, const oracle::Shape& shape) {
    std::size_t first = shape.kind == Temporal::Next ? 1 : 0;
    while (!shape.goal[path.states[first]]) ++first;
    require(trace.shownAt == first, "`shownAt` is not where the trace could first have ended");
  }

  /// Some trace reaches its goal as early as any can, and passes it only if it has company. Another
  /// may then be shorter, and the shortest comes first.
  void auditShortestFirst(const std::vector<FlatPath>& paths, const oracle::Shape& until) {
    const auto& states = paths[0].states;
    const std::size_t best = shortestLength(flat_, states[0], until);
    const auto isEarliest = [&](const FlatPath& p) -> bool {
      return until.goal[p.states.at(best - 1)];
    };
    const auto isShorter = [&](const FlatPath& p) { return p.states.size() < states.size(); };
    require(std::any_of(paths.begin(), paths.end(), isEarliest), "no trace takes a shortest way");
    require(std::none_of(paths.begin(), paths.end(), isShorter), "the shortest trace is not first");
    require(paths.size() > 1 || states.size() == best, "a lone trace goes on past its goal");
  }

  /// Returns the walk on to the trace's last state.
  Walk auditTiming(const Trace& trace, const FlatPath& path, Walk walk) {
    require(guarded_ || trace.timing == Feasibility::Untimed, "no guard, yet the trace is timed");
    require((trace.timing == Feasibility::Infeasible) != trace.conflicts.empty(),
            "exactly the infeasible traces name conflicts");
    const Walk own = recordedWalk(trace);
    if (trace.timing == Feasibility::Untimed) {
      for (const oracle::Arrival& arrival :
           oracle::follow(*flat_.system, flat_.states[path.states[0]], own)) {
        require(!arrival.move || !arrival.move->isGuarded, "untimed, yet a guard bears on it");
      }
    }
    if (guarded_ && places_.size() == 1) auditFeasibility(trace, path);
    if (trace.timing != Feasibility::Feasible) return {};
    require(trace.schedule.size() == path.states.size(), "a feasible trace times every step");
    if (!trace.approach.empty()) walk = support::walkOf(trace.path.system(), trace.approach);
    if (walk.empty()) return {};
    require(own[0].time == walk.back().time, "it starts at another time than is due");
    walk.insert(walk.end(), own.begin() + 1, own.end());
    const std::string problem = oracle::timedWalkProblem(*flat_.system, walk);
    require(problem.empty(), problem.c_str());
    return walk;
  }

  /// For a trace from the initial state that comes without times, if the regions are few enough.
  void auditFeasibility(const Trace& trace, const FlatPath& path) const {
    const bool isAlone = trace.then.empty() && !path.loopAt;
    const bool isUntimed = trace.timing == Feasibility::Untimed;
    if (!isUntimed && (trace.timing != Feasibility::Infeasible || !isAlone)) return;
    const oracle::Regions regions(*flat_.system);
    if (regions.fineness() > 10) return;
    std::vector<oracle::State> states;
    states.reserve(path.states.size());
    for (const std::size_t state : path.states) states.push_back(flat_.states[state]);
    require(oracle::canBeTimed(*flat_.system, regions, states) == isUntimed,
            isUntimed ? "untimed, yet it cannot be timed" : "infeasible, yet it can be timed");
  }

  /// The operands whose values make a state the end of a finite trace.
  [[nodiscard]] Operands endOf(ir::FormulaId formula) const {
    const ir::Formula& quantified = ir::pastDefines(model_, formula);
    return quantified.op == Op::All ? quantified.operands : Operands{quantified.operands.back()};
  }

  void auditReasons(const Operands& operands, std::size_t state,
                    const std::vector<Evidence>& entries, const Walk& before) {
    std::set<const ir::Formula*> allowed;
    std::set<const ir::Formula*> given;
    for (const ir::FormulaId operand : operands) collectCauses(operand, state, allowed);
    for (const Evidence& entry : entries) {
      const ir::Formula& formula = ir::pastDefines(model_, entry.formula);
      require(allowed.contains(&formula), "an explanation does not account for the value");
      given.insert(&formula);
      auditEvidence(entry, state, std::min<std::uint64_t>(formula.grade + 1, 100), before);
    }
    for (const ir::FormulaId operand : operands) {
      require(cut_ || isExplained(operand, state, given), "an explanation is missing");
    }
  }

  /// The operands of a connective that account for its value, and whether it takes all of them.
  std::pair<Operands, bool> causesOf(ir::FormulaId id, std::size_t state) {
    const ir::Formula& formula = model_.formulas[id];
    const bool value = oracle_.holds(id)[state];
    const bool oneIsEnough = formula.op == Op::And
                                 ? !value
                                 : value && (formula.op == Op::Or || formula.op == Op::Implies);
    if (!oneIsEnough) return {formula.operands, true};
    Operands causes;
    for (const ir::FormulaId operand : formula.operands) {
      const bool negated = formula.op == Op::Implies && operand != formula.operands.back();
      if ((oracle_.holds(operand)[state] != negated) == value) causes.push_back(operand);
    }
    return {causes, false};
  }

  void collectCauses(ir::FormulaId id, std::size_t state, std::set<const ir::Formula*>& into) {
    if (model_.formulas[id].isQuantified()) {
      into.insert(&model_.formulas[id]);
      return;
    }
    for (const ir::FormulaId cause : causesOf(id, state).first) collectCauses(cause, state, into);
  }

  /// Whether the given entries hold every path that some explanation of the value needs.
  bool isExplained(ir::FormulaId id, std::size_t state, const std::set<const ir::Formula*>& given) {
    const ir::Formula& formula = model_.formulas[id];
    if (formula.isQuantified()) {
      const bool restsOnPaths = oracle_.holds(id)[state] == (formula.op == Op::Exists);
      return !restsOnPaths || given.contains(&formula);
    }
    const auto [causes, takesAll] = causesOf(id, state);
    const auto explained = [&](ir::FormulaId cause) { return isExplained(cause, state, given); };
    return takesAll ? std::all_of(causes.begin(), causes.end(), explained)
                    : std::any_of(causes.begin(), causes.end(), explained);
  }

  oracle::Evaluator& oracle_;
  const oracle::Flat& flat_;
  const ir::Model& model_;
  bool cut_;
  bool guarded_ = false;
  std::vector<Place> places_;
};

}  // namespace

std::string resultProblem(oracle::Evaluator& oracle, const ir::Spec& spec,
                          const checker::SpecResult& result, std::optional<std::size_t> traces) {
  Auditor auditor(oracle, result.cut);
  try {
    auditor.auditSpec(spec, result, traces);
  } catch (const std::domain_error& problem) {
    return "spec " + spec.name + ": " + problem.what() + auditor.place();
  }
  return "";
}

}  // namespace gradus::differential
