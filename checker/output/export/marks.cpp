#include "marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::exports {

std::string verdictLineOf(const ir::Model& model, const ChosenTrace& chosen) {
  return fmt::format("{} {}: {}", ir::printName(chosen.spec->name), nameOf(chosen.result->verdict),
                     checker::describeResult(model, *chosen.spec, *chosen.result));
}

std::vector<std::string> captionOf(const ir::Model& model, const ChosenTrace& chosen,
                                   const checker::Storyline& story) {
  constexpr std::size_t kNamesShown = 30;
  std::vector<std::string> lines{
      verdictLineOf(model, chosen),
      fmt::format("{} {}: {}", checker::traceNoun(model, *chosen.spec, *chosen.evidence),
                  chosen.trace + 1, checker::printFolded(story, kNamesShown))};
  std::string timing = chosen.spec->timed
                           ? checker::describeWait(*chosen.spec, {*chosen.evidence, chosen.trace})
                           : checker::describeTiming(model, *story.parts[0].trace);
  if (!timing.empty()) lines.push_back(std::move(timing));
  if (story.length > kMaxNumberedSteps) {
    lines.push_back(fmt::format("{}: all are marked, and the first {} numbered",
                                checker::countOf(story.length, "step"), kMaxNumberedSteps));
  }
  return lines;
}

void StepNumbers::add(std::size_t edge, std::size_t offset) {
  std::vector<std::size_t>& numbers = steps_[edge];
  if (offset < kMaxNumberedSteps) numbers.push_back(offset + 1);
}

void StepNumbers::writeOn(Diagram& diagram) const {
  constexpr std::ptrdiff_t kNumbersShown = 4;
  for (const auto& [edge, numbers] : steps_) {
    diagram.edges[edge].marked = true;
    if (numbers.empty()) continue;
    const auto end = numbers.begin() + std::min(std::ssize(numbers), kNumbersShown);
    diagram.edges[edge].label.push_back(fmt::format("step{} {}{}", numbers.size() > 1 ? "s" : "",
                                                    fmt::join(numbers.begin(), end, ", "),
                                                    end == numbers.end() ? "" : ", ..."));
  }
  for (const std::size_t edge : closing_) {
    diagram.edges[edge].marked = true;
    diagram.edges[edge].label.emplace_back("loops back");
  }
}

}  // namespace gradus::exports
