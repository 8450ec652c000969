// What checking a spec gives: plain data that outlives the checker.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/base/count.hpp"
#include "gradus/clocks/timing.hpp"
#include "gradus/semantics/path.hpp"

namespace gradus::checker {

struct Evidence;

/// A transition that looks like a timeout, and that a timed counterexample waits beside, since
/// nothing forces it.
struct IdleTimeout {
  std::size_t step = 0;  ///< The offset of the state in which it waits.
  Firing firing;
  /// The bound for an `after`, from its guard. Without one, a transition that has no input could
  /// be `urgent`, and one whose input is named like a timeout could be an `after` instead.
  std::optional<Time> after;
};

struct Trace {
  Path path;
  /// Of the whole walk: from the initial state, along this trace, and on along its storyline.
  Feasibility timing = Feasibility::Untimed;
  /// If feasible or infeasible: one for each state of `path`. The first has no move. Read any
  /// trace through `stepsOf`.
  std::vector<Step> schedule;
  /// For a lasso: the step from its last state back to the start of its loop.
  std::optional<Step> closing;
  /// For a finite trace: the offset of the first state at which it could have ended. Any steps
  /// after that only keep it distinct from the other traces.
  Natural shownAt;
  /// If infeasible. Their steps count from the initial state.
  std::vector<Conflict> conflicts;
  /// Why the operand has its value in the last state of a finite path. Its traces start there.
  std::vector<Evidence> then;
  /// Nearly always empty. A nested trace that is feasible, but not with the times of the trace that
  /// it explains, has its own here: one for each state from the initial one to its first.
  std::vector<Step> approach;
  /// Nearly always empty. An infeasible trace that goes on past an earlier end, to be distinct from
  /// others, has the part up to that end here if that part can be timed.
  std::vector<Trace> timedPart;

  /// For a timed spec: the moment, at or after the last step, at which it shows.
  std::optional<Time> endTime;
  /// For a `within`: the offset of the state in which the response became due.
  std::optional<std::size_t> dueFrom;
  std::optional<IdleTimeout> idleTimeout;
};

inline bool isInfeasible(const Trace& trace) { return trace.timing == Feasibility::Infeasible; }

/// The part of an infeasible trace that can be timed, if it has one; else the whole trace.
inline const Trace& runnablePartOf(const Trace& trace) {
  return trace.timedPart.empty() ? trace : trace.timedPart[0];
}

/// Whether it is infeasible, and has no part that can be timed.
inline bool isLost(const Trace& trace) { return isInfeasible(trace) && trace.timedPart.empty(); }

/// What the guards make of some evidence.
enum class Standing : std::uint8_t {
  Sound,
  InDoubt,  ///< Its value rests on traces, and too few of those found can be timed.
  Aside,    ///< It cannot be timed, and what it explains has its value without it.
};

/// The witnesses of an `E` formula, or the counterexamples of an `A` formula, in one state.
struct Evidence {
  ir::FormulaId formula = ir::kNone;  ///< A quantified formula, or a define that stands for one.
  bool holds = false;
  Count count;
  std::vector<Trace> traces;  ///< Pairwise distinct.
  Standing standing = Standing::Sound;
  /// False if the budget ran out once the verdict was certain. Then `count` is only a lower bound.
  bool isCounted = true;
};

/// A reachable step, or a part of a spec, that is out of range.
struct RangeError {
  ir::Diagnostic diagnostic;
  /// It has no formula, and one trace: a shortest one to the state in which the fault shows.
  Evidence evidence;
  std::optional<Move> move;  ///< The step from there, without a target. None for a spec's fault.
};

/// A wait that a spec takes to end, though nothing forces an input to come.
struct AssumedInput {
  Place node;
  std::vector<EventId> inputs;  ///< Any one of them ends it.
};

/// How far an exploration got before the budget ran out.
struct Reached {
  std::size_t states = 0;
  /// The variables that vary most in a sample of those, each with the number of its values there,
  /// the largest first. An array counts as one, and the empty name stands for the active nodes.
  std::vector<std::pair<std::string, std::size_t>> distinctValues;
};

enum class Verdict : std::uint8_t { Holds, Fails, Unknown };

/// As the JSON report spells it: `holds`, `fails` or `unknown`.
const char* nameOf(Verdict verdict);

struct PhaseTimes {
  std::chrono::nanoseconds elaborate{};
  std::chrono::nanoseconds check{};
  std::chrono::nanoseconds evidence{};
};

struct SpecResult {
  Verdict verdict = Verdict::Unknown;
  Exhaustion exhaustion = Exhaustion::None;  ///< Why it is unknown, or why it is cut.
  /// One entry if the spec is a quantified formula; else those that account for its value.
  std::vector<Evidence> evidence;
  bool cut = false;  ///< Some traces or explanations are left out.
  /// If it holds: subformulas that it would hold without.
  std::vector<ir::FormulaId> vacuous;
  PhaseTimes times;

  std::optional<RangeError> error;  ///< Then there is no verdict: it is `Unknown`.
  std::optional<Reached> reached;   ///< If the budget ran out while states were being explored.
  /// If it holds only because these waits cannot last for ever. There may be more.
  std::vector<AssumedInput> assumedInputs;
  /// If it holds only because these fair transitions, which compare a clock, are taken to be
  /// allowed again and again.
  std::vector<const Transition*> fairWithClock;

  /// For a `within` that holds: the least bound for which it would. Nothing if the condition never
  /// holds.
  std::optional<Time> tightestBound;
  /// For a timed `AG` or `within` that holds: a lasso whose loop stops time for ever, and so may
  /// have let it pass. Likewise for `timedVerdict`.
  std::optional<Trace> timeStop;
  /// For a plain `AG p` or `EF p` whose traces cannot be timed: its verdict as a timed spec, if
  /// that was quick to decide.
  std::optional<Verdict> timedVerdict;
  /// How many zones a timed search kept; 0 if none was needed.
  std::size_t zones = 0;
};

}  // namespace gradus::checker
