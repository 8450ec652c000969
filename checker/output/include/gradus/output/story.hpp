// One trace from the initial state on, through its explanation, and the steps of it that matter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "gradus/engine/steps.hpp"

namespace gradus::checker {

/// Offsets count from the initial state. The evidence must outlive it.
class Story {
 public:
  /// A trace of one of a result's own entries.
  Story(const Evidence& evidence, std::size_t trace);
  /// The way to a step that is out of range.
  explicit Story(const RangeError& error);
  /// The trace that `path` leads to: the index of an entry, that of one of its traces, and so on
  /// through `Trace::then`. Nothing if there is none.
  static std::optional<Story> find(const std::vector<Evidence>& entries,
                                   std::span<const std::uint32_t> path);

  [[nodiscard]] const System& system() const { return own().trace->path.system(); }
  /// Null unless it is the way to one.
  [[nodiscard]] const RangeError* error() const { return error_; }
  /// The traces above the chosen one, that trace, and its leading explanations.
  [[nodiscard]] const Storyline& line() const { return line_; }
  /// The part that is the chosen trace itself.
  [[nodiscard]] const Storyline::Part& own() const { return line_.parts[own_]; }
  /// Its index among the traces of its entry.
  [[nodiscard]] std::size_t index() const;
  /// A step that two parts share counts for the earlier.
  [[nodiscard]] std::size_t partAt(const Natural& offset) const;

  /// Up to `limit` steps, with the times of the chosen trace.
  [[nodiscard]] std::vector<Step> steps(const Natural& offset, std::size_t limit) const;
  /// For a lasso, the step back into its loop. It has no move if the last state only repeats.
  [[nodiscard]] const std::optional<Step>& closing() const;

  /// Where the property breaks or is met: the step that completes a finite explanation, the start
  /// of the waiting if the explanation is a lasso, or the start of the trace's own loop.
  [[nodiscard]] Natural focus() const;

  struct Trigger {
    Natural offset;
    ir::FormulaId condition = ir::kNone;
  };
  /// For a counterexample of `AG (condition -> ...)`: the step at which the condition became true.
  [[nodiscard]] std::optional<Trigger> trigger() const;

  /// Whether the trace has shown its point before this step, and takes it only to stay distinct.
  [[nodiscard]] bool isPadding(const Natural& offset) const;
  /// Where it first differs from the trace before it. That may be on a later lap, past the length.
  [[nodiscard]] std::optional<Natural> parting() const;
  /// The offset within the first lap that stands for any offset of a lasso.
  [[nodiscard]] Natural inFirstLap(Natural offset) const;

 private:
  Story() = default;
  void append(const Evidence& evidence, std::size_t trace, const Natural& start);
  [[nodiscard]] std::optional<Trigger> findTrigger() const;

  Storyline line_;
  std::size_t own_ = 0;
  const RangeError* error_ = nullptr;
  mutable std::optional<std::optional<Trigger>> trigger_;  ///< Once it has been looked for.
};

/// The offset of a part's last step.
Natural lastOffsetOf(const Storyline::Part& part);
/// That of the step at which a finite part could have ended.
Natural shownOffsetOf(const Storyline::Part& part);

}  // namespace gradus::checker
