// What a TraceRef names: a walk from the initial state, through a trace and its explanation or
// through a simulation.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "features/results.hpp"
#include "gradus/checker/simulation.hpp"
#include "gradus/checker/verdicts.hpp"

namespace gradus::lsp {

/// The view must outlive it.
class Walk {
 public:
  /// Throws a RequestError if the view has no such trace.
  Walk(const View& view, const TraceRef& ref);

  /// That of a simulation has no spec. Its evidence, and that of an error, has no formula.
  [[nodiscard]] const Decision& decision() const { return *decision_; }
  [[nodiscard]] const checker::Story& story() const { return *story_; }
  [[nodiscard]] const checker::System& system() const { return story_->system(); }
  [[nodiscard]] const checker::Natural& length() const { return story_->line().length; }
  [[nodiscard]] bool isSimulation() const { return simulator_ != nullptr; }
  /// It is the way to a step that is out of range.
  [[nodiscard]] bool endsInError() const { return story_->error() != nullptr; }
  /// For a simulation, its last step.
  [[nodiscard]] checker::Natural focus() const {
    return isSimulation() ? length() - 1 : story_->focus();
  }
  /// A run of the same steps up to this one, with their times where they have any. At the last
  /// step of a simulation or of a timed spec's trace, it has done the waits after it too. Nothing
  /// if it is too long, or the clocks forbid it. `history` gets its actions.
  [[nodiscard]] std::optional<simulation::Simulator> runTo(
      const checker::Natural& offset, std::vector<Action>* history = nullptr) const;
  /// The same, but nothing unless the clocks have values there.
  [[nodiscard]] std::optional<simulation::Simulator> clocksAt(const checker::Natural& offset) const;
  [[nodiscard]] checker::Step stepAt(const checker::Natural& offset) const {
    return story_->steps(offset, 1).front();
  }
  /// Throws a RequestError unless the text is the offset of a step.
  [[nodiscard]] checker::Natural parseOffset(const std::string& text) const;

  /// For the spans of the system's model.
  [[nodiscard]] const Locator& locator() const { return locator_; }
  /// The step's transition or, failing that, its node.
  [[nodiscard]] std::optional<Location> locate(const checker::Step& step) const;

 private:
  std::shared_ptr<const Decision> decision_;
  std::optional<checker::Story> story_;
  Locator locator_;
  std::unique_ptr<const simulation::Simulator> simulator_;
};

}  // namespace gradus::lsp
