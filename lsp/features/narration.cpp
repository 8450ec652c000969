#include "features/narration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/output/phrases.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

using checker::Natural;

class Narrator {
 public:
  Narrator(const View& view, const Walk& walk, const Location& fallback)
      : view_(view),
        walk_(walk),
        model_(walk.outcome().model()),
        stepper_(walk.outcome().stepper()),
        fallback_(fallback) {}

  /// Tells those of the steps that come after all told so far.
  void tellSteps(const Natural& from, std::size_t count) {
    const Natural past = std::min(from + count, walk_.story().length);
    if (past <= next_) return;
    if (next_ < from) {
      tell(std::nullopt, "… " + checker::countOf(from - next_, "step") + " left out");
      next_ = from;
    }
    for (const checker::Step& step : walk_.steps(next_, (past - next_).atMost(count))) {
      tell(walk_.locate(step),
           fmt::format("{}. {}{}{}", (next_ + 1).readable(),
                       checker::printBriefly(model_, stepper_.root(), step.state), details(step),
                       remarks()));
      next_ += 1;
    }
  }

  void tellLoop() {
    const checker::Storyline& story = walk_.story();
    if (!story.loopAt) return;
    const auto via = checker::closingTransition(stepper_, *story.parts.back().trace);
    if (!via) {
      tell(lines_.back().location, "Nothing leaves this state, so it repeats forever");
      return;
    }
    tell(view_.locate(*walk_.outcome().source, stepper_.transition(*via).span),
         fmt::format("Back to step {}{}, and so on forever", (*story.loopAt + 1).readable(),
                     details({.via = via})));
  }

  void tellConflicts() {
    for (const checker::Conflict& conflict : walk_.own().trace->conflicts) {
      tell(
          walk_.locate(conflict),
          fmt::format("Timing conflict: step {} needs {} to be {}", conflict.step + 1,
                      ir::printGuard(model_, {comparisonOf(model_, conflict)}), !conflict.negated));
    }
  }

  std::vector<RelatedInformation> take() { return std::move(lines_); }

 private:
  void tell(const std::optional<Location>& place, std::string message) {
    lines_.push_back({place.value_or(fallback_), std::move(message)});
  }

  [[nodiscard]] std::string details(const checker::Step& step) const {
    std::string text;
    if (step.via && stepper_.transition(*step.via).event != ir::kNone) {
      text += " on " + ir::printName(model_.events[stepper_.transition(*step.via).event]);
    }
    if (!step.time.empty()) text += " at time " + step.time;
    return text;
  }

  /// What the next step means for the formulas.
  [[nodiscard]] std::string remarks() const {
    std::string text;
    const auto& parts = walk_.story().parts;
    for (std::size_t part = 1; part < parts.size(); ++part) {
      if (parts[part].offset != next_) continue;
      text += " — here " + checker::describeEvidence(model_, *parts[part].evidence);
    }
    if (next_ + 1 == walk_.story().length) {
      text += " — " + checker::describeEnding(model_, *parts.back().evidence, *parts.back().trace);
    }
    return text;
  }

  const View& view_;
  const Walk& walk_;
  const ir::Model& model_;
  const checker::Stepper& stepper_;
  const Location& fallback_;
  Natural next_;
  std::vector<RelatedInformation> lines_;
};

}  // namespace

std::vector<RelatedInformation> narrate(const View& view, const Walk& walk, std::size_t maxSteps,
                                        const Location& fallback) {
  Narrator narrator(view, walk, fallback);
  const Natural& length = walk.story().length;
  if (length <= maxSteps) {
    narrator.tellSteps(0, maxSteps);
  } else {
    const std::size_t third = maxSteps / 3;
    const Natural focus = walk.focus();
    narrator.tellSteps(0, third);
    narrator.tellSteps(std::min(focus - focus.atMost(third / 2), length - third), third);
    narrator.tellSteps(length - third, third);
  }
  narrator.tellLoop();
  narrator.tellConflicts();
  return narrator.take();
}

}  // namespace gradus::lsp
