// What a TraceRef names: a walk from the initial state, through a trace and its explanation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "features/results.hpp"
#include "gradus/engine/steps.hpp"

namespace gradus::lsp {

/// The view must outlive it.
class Walk {
 public:
  /// Throws a RequestError if the view has no such trace.
  Walk(const View& view, const TraceRef& ref);

  [[nodiscard]] const Outcome& outcome() const { return *outcome_; }
  [[nodiscard]] const checker::Storyline& story() const { return story_; }
  /// The part that is the named trace itself.
  [[nodiscard]] const checker::Storyline::Part& own() const { return story_.parts[own_]; }
  /// The step where the property breaks or is met.
  [[nodiscard]] checker::Natural focus() const;
  /// A step that two parts share counts for the earlier.
  [[nodiscard]] std::size_t partAt(const checker::Natural& offset) const;
  [[nodiscard]] std::vector<checker::Step> steps(const checker::Natural& offset,
                                                 std::size_t limit) const;
  /// Throws a RequestError unless the text is the offset of a step.
  [[nodiscard]] checker::Natural parseOffset(const std::string& text) const;
  /// The step's transition or, failing that, its node.
  [[nodiscard]] std::optional<Location> locate(const checker::Step& step) const;
  [[nodiscard]] std::optional<Location> locate(const checker::Conflict& conflict) const;

 private:
  const View* view_;
  const Outcome* outcome_;
  checker::Storyline story_;
  std::size_t own_ = 0;
};

/// The offset of a part's last step.
checker::Natural lastOffsetOf(const checker::Storyline::Part& part);

}  // namespace gradus::lsp
