// A trace as people read it: the content that the text, HTML and SARIF reports each lay out.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gradus/engine/steps.hpp"

namespace gradus::report {

struct Row {
  checker::Natural offset;
  checker::Natural skipped;  ///< How many steps just before this one have no row.
  std::string state;
  std::string props;    ///< `{busy, failed}`: those of the spec that hold there. May be empty.
  std::string clauses;  ///< Of the transition that led there: `on ack emit done`.
  std::string event;
  std::string time;
  ir::Span place;  ///< The transition, or else the node.
  std::size_t depth = 0;
  bool inLoop = false;
  bool parts = false;      ///< It differs here from the trace before.
  bool conflicts = false;  ///< A guard of this step keeps the trace from being timed.
  std::vector<std::string> remarks;
};

struct Walkthrough {
  std::string title;    ///< "Counterexample 2"
  std::string outline;  ///< "9 steps; parts from counterexample 1 at step 4"
  std::string folded;
  std::string events;  ///< The inputs of its rows, with `...` for steps that have no row.
  std::string timing;  ///< Empty if it is untimed.
  bool infeasible = false;
  std::vector<Row> rows;
  std::string closing;  ///< For a lasso: how it goes on after the last row.
  ir::Span closingPlace;
};

struct WalkthroughOptions {
  /// A longer trace keeps about this many rows, around its ends and the steps that matter.
  std::size_t maxRows = 0;
  /// Whether the rows start only just before the step where it parts from the trace before.
  bool skipSharedStart = false;
};

/// Tells the traces of one spec.
class Narrator {
 public:
  /// The stepper, which is of the spec's root, must outlive it.
  Narrator(const checker::Stepper& stepper, const ir::Spec& spec);

  [[nodiscard]] Walkthrough tell(const checker::Evidence& evidence, std::size_t trace,
                                 const WalkthroughOptions& options) const;

 private:
  [[nodiscard]] Row rowOf(const checker::Step& step, const checker::Natural& offset) const;

  const checker::Stepper* stepper_;
  std::vector<ir::PropId> mentioned_;  ///< In order of id.
};

/// A step's number, counted from 1: `1,820`, or `~4.3e301`.
std::string stepNumber(const checker::Natural& offset);

}  // namespace gradus::report
