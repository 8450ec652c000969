// Results in words, so that every front end says the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/engine/result.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/ir/diagnostic.hpp"

namespace gradus::checker {

/// "1 step", "1,820 steps". The plural adds `es` after an `s`.
std::string countOf(const Natural& number, std::string_view noun);

/// Whether the spec is one quantified formula, past defines and negations.
bool isOneQuantifier(const ir::Model& model, const ir::Spec& spec);

/// `counterexample` for an `A` formula and `witness` for an `E` formula, but the other way round if
/// the spec is its negation, as `!EF p` is. For the way to an error, `trace`.
const char* traceNoun(const ir::Model& model, const ir::Spec& spec, const Evidence& evidence);

/// "2 counterexamples; at most 1 allowed", or "1 witness; at least 3 needed".
std::string describeCount(const ir::Model& model, const ir::Spec& spec, const Evidence& evidence);

/// "the time budget ran out"
std::string describeExhaustion(Exhaustion exhaustion);

/// One line that goes beside the verdict: the count, or what decides a spec that has none, or which
/// budget ran out.
std::string describeResult(const ir::Model& model, const ir::Spec& spec, const SpecResult& result);

/// "AF @Abort is false: 1 counterexample".
std::string describeEvidence(const ir::Model& model, const Evidence& evidence);

/// What makes one of its traces a witness or a counterexample, said at the trace's last state:
/// "bad is true here", or for a lasso "@Abort never holds".
std::string describeEnding(const ir::Model& model, const Evidence& evidence, const Trace& trace,
                           std::string_view where = "here");

/// One line on a trace's timing; empty if it is untimed.
std::string describeTiming(const ir::Model& model, const Trace& trace);

/// "t > 5 (step 2) and t < 2 (step 3) cannot both hold"
std::string describeConflicts(const Program& program, const std::vector<Conflict>& conflicts);

/// A caution if it is in doubt; else empty.
std::string describeInfeasibility(const Evidence& evidence);

/// The formula as source text, cut short with `...` past `maxBytes`.
std::string printBriefly(const ir::Model& model, ir::FormulaId formula, std::size_t maxBytes = 120);

/// The same as the subject of a sentence: in parentheses if its operator is infix.
std::string printSubject(const ir::Model& model, ir::FormulaId formula);

/// `Try1.Wait`, or with regions `Run.(left.Idle | right.Busy)`. Of a very deep state it keeps the
/// two ends, and says how many boxes lie between.
std::string printBriefly(const System& system, const State& state);
/// The elements of a place from `from` on.
std::string printBriefly(const System& system, const Place& place, std::size_t from = 0);
/// The same for only the regions that move in the step: `Run.right.Busy`.
std::string printMovers(const System& system, const Step& step);

/// `t > 2`
std::string printConstraint(const ir::Model& model, const ClockConstraint& constraint);

enum class Detail : std::uint8_t {
  Full,
  Brief,    ///< Without assignments, for a reader who is shown the values.
  Visible,  ///< Only inputs, outputs and messages.
};

/// `on ack when t > 2 emit done`, with the events and messages that the move has in this state.
/// Empty for a move that has no clause.
std::string printClauses(const System& system, const Move& move, Detail detail = Detail::Full);

/// `Wait -> Done on ack`
std::string printTransition(const Program& program, const Transition& transition);

/// `i = 1, j = 0`: the values of its `for`.
std::string printBoundValues(const Program& program, const Transition& transition);

/// `link(syn)`
std::string printMessage(const Program& program, const Message& message);

/// Those of its move or, for the step that starts a run, of the `enter` actions.
std::vector<EventId> outputsOf(const System& system, const Step& step, bool isInitial);

/// `ok, shown[2]`
std::string printEvents(const Program& program, const std::vector<EventId>& events);

/// `tries = 1, link = [syn]`: the first few values that are new or differ.
std::string printChanges(const ir::Model& model, const std::vector<Binding>& before,
                         const std::vector<Binding>& after);

/// `{p, q}`
std::string printProps(const ir::Model& model, const std::vector<ir::PropId>& props);

/// `Start, Try1.(Send, Wait, Ack), Success`. A lasso ends in `loop { a, b }`, or in `a (forever)`.
/// With regions, each step after the first has only those that move.
/// Past about `maxNames` names, it keeps the two ends and says how many steps lie between.
std::string printFolded(const Storyline& story, std::size_t maxNames = 60);

/// The `vacuous-spec` warnings of a result, without the silenced ones.
std::vector<ir::Diagnostic> vacuityWarnings(const ir::Model& model, const ir::Spec& spec,
                                            const SpecResult& result);

}  // namespace gradus::checker
