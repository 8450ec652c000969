// A trace as people read it: the content that the terminal, the reports and the editor lay out.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gradus/output/remarks.hpp"
#include "gradus/output/story.hpp"

namespace gradus::checker {

/// One step.
struct Row {
  Natural offset;
  Natural skipped;  ///< How many steps just before this one have no row.
  /// Of the regions that move; in the first row and after a gap, of all.
  std::string state;
  std::string wholeState;
  /// By Walkthrough::regions: where each is, or empty if `state` leaves it out.
  std::vector<std::string> cells;
  std::string values;   ///< `tries = 1`: those that differ from the row before.
  std::string props;    ///< `{busy, failed}`: those of the spec that hold there. May be empty.
  std::string clauses;  ///< Of the move that led there: `on ack emit done`.
  std::string event;
  std::string effects;  ///< `receive link(ack) emit done`: the clauses that others can see.
  std::optional<Time> time;
  std::optional<Time>
      waited;      ///< For a timed spec: how long passes just before it, if any time does.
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
  std::vector<std::string> regions;  ///< Empty unless there are several.
  std::vector<Row> rows;
  std::string
      closing;  ///< How it goes on after the last row: round its loop, by waiting, or out of range.
  ir::Span closingPlace;
  std::vector<Remark> remarks;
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
  /// For the way to an error.
  explicit Narrator(const ir::Model& model);

  /// For a table.
  [[nodiscard]] Walkthrough tell(const Story& story, const WalkthroughOptions& options) const;
  /// The same as a list: about `maxRows` steps, the closing of a loop, then any timing conflicts
  /// and remarks.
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

/// "breaks here" or "met here": for the step that is the story's focus.
const char* focusLabelOf(const ir::Model& model, const ir::Spec& spec, const Story& story);

/// "waits 2.1 more, until time 5.1: ...": how the trace of a timed spec ends. Empty for other
/// specs, and if its last step says it all.
std::string describeWait(const ir::Spec& spec, const Story& story);

/// The declaration of the step's first transition; without a move, that of its node.
ir::Span placeOf(const System& system, const Step& step);
/// The declaration of the node that the step leads to.
ir::Span nodeOf(const System& system, const Step& step);

}  // namespace gradus::checker
