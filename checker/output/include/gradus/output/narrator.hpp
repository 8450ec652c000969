// A trace as people read it: the content that the terminal, the reports and the editor lay out.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gradus/output/story.hpp"

namespace gradus::checker {

/// One step.
struct Row {
  Natural offset;
  Natural skipped;  ///< How many steps just before this one have no row.
  std::string state;
  std::string props;    ///< `{busy, failed}`: those of the spec that hold there. May be empty.
  std::string clauses;  ///< Of the move that led there: `on ack emit done`.
  std::string event;
  std::optional<Time> time;
  ir::Span place;  ///< The transition, or else the node.
  ir::Span node;
  std::size_t depth = 0;
  bool inLoop = false;
  bool isFocus = false;    ///< See Story::focus.
  bool isPadding = false;  ///< See Story::isPadding.
  bool parts = false;      ///< It differs here from the trace before.
  bool conflicts = false;  ///< A guard of this step keeps the trace from being timed.
  std::vector<std::string> remarks;
};

struct Walkthrough {
  std::string title;    ///< "Counterexample 2"
  std::string outline;  ///< "9 steps; parts from counterexample 1 at step 4"
  std::string folded;
  std::string events;      ///< The inputs of its rows, with `...` for steps that have no row.
  std::string timing;      ///< Empty if it is untimed.
  std::string focusLabel;  ///< "breaks here" or "met here".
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

/// A sentence at a place in the source.
struct Line {
  std::string text;
  ir::Span place;  ///< In no file for a line that stands for steps left out.
  ir::Span node;   ///< A second choice, for an editor in which `place` has been deleted.
  std::size_t depth = 0;
  bool isKey = false;  ///< It says more than where the trace is.
};

/// Tells the traces of one spec. The model and the spec must outlive it.
class Narrator {
 public:
  Narrator(const ir::Model& model, const ir::Spec& spec);

  /// For a table.
  [[nodiscard]] Walkthrough tell(const Story& story, const WalkthroughOptions& options) const;
  /// The same as a list: about `maxRows` steps, the closing of a loop, then any timing conflicts.
  [[nodiscard]] std::vector<Line> lines(const Story& story, std::size_t maxRows) const;
  /// What one step means for the formulas; for most steps, nothing.
  [[nodiscard]] std::vector<std::string> remarksAt(const Story& story, const Natural& offset) const;

 private:
  [[nodiscard]] Row rowOf(const System& system, const Step& step, const Natural& offset) const;

  const ir::Model* model_;
  const ir::Spec* spec_;
  std::vector<ir::PropId> mentioned_;  ///< In order of id.
};

/// A step's number, counted from 1: `1,820`, or `~4.3e301`.
std::string stepNumber(const Natural& offset);

/// The declaration of the step's first transition; without a move, that of its node.
ir::Span placeOf(const System& system, const Step& step);
/// The declaration of the node that the step leads to.
ir::Span nodeOf(const System& system, const Step& step);

}  // namespace gradus::checker
