#include "walkthrough.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <cctype>
#include <utility>

#include "gradus/output/phrases.hpp"
#include "gradus/base/sorted.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::report {
namespace {

using checker::Natural;

/// The offsets [begin, end).
struct Window {
  Natural begin;
  Natural end;
};

/// All of [from, length) if that fits in `maxRows`; else an equal stretch around each anchor.
std::vector<Window> windowsAround(std::vector<Natural> anchors, const Natural& from,
                                  const Natural& length, std::size_t maxRows) {
  if (maxRows == 0) return {};
  if (length - from <= maxRows) return {{from, length}};
  anchors.push_back(from);
  std::erase_if(anchors, [&](const Natural& anchor) { return anchor < from || anchor >= length; });
  checker::sortUnique(anchors);
  // The first and last anchors are the two ends, which reach only one way.
  const std::size_t spare = maxRows - std::min(maxRows, anchors.size());
  const Natural reach = spare / (2 * (anchors.size() - 1));
  std::vector<Window> windows;
  for (const Natural& anchor : anchors) {
    const Window window{anchor - std::min(anchor - from, reach),
                        std::min(anchor + reach + 1, length)};
    if (!windows.empty() && window.begin <= windows.back().end) {
      windows.back().end = window.end;
    } else {
      windows.push_back(window);
    }
  }
  return windows;
}

/// What is said at the last state of a finite part: why it ends there, and the paths behind that.
std::vector<std::string> explainEnd(const ir::Model& model, const checker::Storyline::Part& part) {
  constexpr std::size_t kMostReasons = 4;
  constexpr std::size_t kMostSideTraces = 3;
  constexpr std::size_t kSideTraceNames = 16;
  const std::vector<checker::Evidence>& reasons = part.trace->then;
  const checker::Evidence* leading = checker::leadingEvidence(model, reasons);
  std::vector<std::string> remarks;
  const bool repeatsReason =
      reasons.size() == 1 &&
      reasons[0].formula == ir::pastDefines(model, part.evidence->formula).operands.back();
  if (!repeatsReason)
    remarks.push_back(checker::describeEnding(model, *part.evidence, *part.trace));
  std::size_t told = 0;
  for (const checker::Evidence& reason : reasons) {
    if (told >= kMostReasons && &reason != leading) continue;
    ++told;
    remarks.push_back(checker::describeEvidence(model, reason));
    const std::size_t first = &reason == leading ? 1 : 0;
    for (std::size_t i = first; i < std::min(reason.traces.size(), kMostSideTraces); ++i) {
      remarks.push_back(fmt::format(
          "its {} {}: {}", checker::traceNoun(model, reason), i + 1,
          checker::printFolded(model, checker::storylineOf(model, reason, i), kSideTraceNames)));
    }
  }
  if (told < reasons.size()) {
    remarks.push_back("and " + checker::countOf(reasons.size() - told, "more reason"));
  }
  return remarks;
}

std::string listEvents(const std::vector<Row>& rows) {
  std::vector<std::string_view> events;
  bool any = false;
  for (const Row& row : rows) {
    if (row.skipped > 0) events.emplace_back("...");
    if (!row.event.empty()) events.emplace_back(row.event);
    any = any || !row.event.empty();
  }
  return any ? fmt::format("{}", fmt::join(events, ", ")) : "";
}

void closeLasso(const checker::Stepper& stepper, const checker::Storyline& story,
                Walkthrough& walkthrough) {
  const ir::Model& model = stepper.model();
  const checker::Storyline::Part& last = story.parts.back();
  std::string move = "stays here forever";
  walkthrough.closingPlace = walkthrough.rows.back().place;
  if (const auto via = checker::closingTransition(stepper, *last.trace)) {
    const std::string clauses = ir::printClauses(model, stepper.transition(*via));
    move = fmt::format("goes back to step {}{}{}, forever", stepNumber(*story.loopAt),
                       clauses.empty() ? "" : " ", clauses);
    walkthrough.closingPlace = stepper.transition(*via).span;
  }
  walkthrough.closing = move + ": " + checker::describeEnding(model, *last.evidence, *last.trace);
}

}  // namespace

std::string stepNumber(const Natural& offset) {
  const std::string number = (offset + 1).readable();
  const std::size_t space = number.find(' ');
  return space == std::string::npos ? number : "~" + number.substr(space + 1);
}

Narrator::Narrator(const checker::Stepper& stepper, const ir::Spec& spec) : stepper_(&stepper) {
  boost::unordered_flat_set<ir::FormulaId> seen;
  std::vector<ir::FormulaId> pending{spec.formula};
  while (!pending.empty()) {
    const ir::Formula& formula = stepper.model().formulas[pending.back()];
    pending.pop_back();
    if (formula.op == ir::Op::Prop) mentioned_.push_back(formula.ref);
    for (const ir::FormulaId operand : formula.operands) {
      if (seen.insert(operand).second) pending.push_back(operand);
    }
  }
  std::sort(mentioned_.begin(), mentioned_.end());
}

Row Narrator::rowOf(const checker::Step& step, const Natural& offset) const {
  constexpr std::size_t kMostProps = 6;
  const ir::Model& model = stepper_->model();
  Row row{offset};
  row.state = checker::printBriefly(model, stepper_->root(), step.state);
  row.time = step.time;
  row.depth = step.state.size() - 1;
  if (step.via) {
    const ir::Transition& transition = stepper_->transition(*step.via);
    row.clauses = ir::printClauses(model, transition);
    if (transition.event != ir::kNone) row.event = ir::printName(model.events[transition.event]);
    row.place = transition.span;
  } else {
    row.place = stepper_->node(step.state).span;
  }
  std::vector<std::string> props;
  for (const ir::PropId prop : stepper_->props(step.state)) {
    if (!std::binary_search(mentioned_.begin(), mentioned_.end(), prop)) continue;
    props.push_back(props.size() < kMostProps ? ir::printPropName(model.props[prop]) : "...");
    if (props.size() > kMostProps) break;
  }
  if (!props.empty()) row.props = fmt::format("{{{}}}", fmt::join(props, ", "));
  return row;
}

Walkthrough Narrator::tell(const checker::Evidence& evidence, std::size_t trace,
                           const WalkthroughOptions& options) const {
  const ir::Model& model = stepper_->model();
  const checker::Storyline story = checker::storylineOf(model, evidence, trace);
  const checker::Trace& told = evidence.traces[trace];
  const char* noun = checker::traceNoun(model, evidence);

  Walkthrough result;
  result.title = fmt::format("{} {}", noun, trace + 1);
  result.title[0] = static_cast<char>(std::toupper(result.title[0]));
  result.outline = checker::countOf(story.length, "step");
  result.folded = checker::printFolded(model, story);
  result.timing = checker::describeTiming(model, told);
  result.infeasible = told.timing == checker::Feasibility::Infeasible;

  std::vector<Natural> anchors;
  for (const auto& part : story.parts) anchors.push_back(part.offset);
  anchors.push_back(story.length - 1);
  if (story.loopAt) anchors.push_back(*story.loopAt);
  Natural from = 0;
  const std::optional<Natural> parting =
      trace == 0 ? std::nullopt
                 : checker::partingOffset(evidence.traces[trace - 1].path, told.path);
  if (parting) {
    const bool shown = *parting < story.length;
    result.outline += fmt::format("; parts from {} {} at step {}{}", noun, trace,
                                  stepNumber(*parting), shown ? "" : ", in a later lap");
    anchors.push_back(*parting);
    if (options.skipSharedStart)
      from = std::min({*parting - 1, story.length - 1, story.loopAt.value_or(story.length)});
    if (from <= 1) from = 0;
  }

  Natural next = 0;
  for (const Window& window : windowsAround(anchors, from, story.length, options.maxRows)) {
    Natural offset = window.begin;
    const std::size_t size = (window.end - window.begin).atMost(options.maxRows + anchors.size());
    for (const checker::Step& step : checker::stepsOf(*stepper_, story, window.begin, size)) {
      Row& row = result.rows.emplace_back(rowOf(step, offset));
      row.skipped = offset - next;
      row.inLoop = story.loopAt && offset >= *story.loopAt;
      row.parts = offset == parting;
      row.conflicts = std::any_of(told.conflicts.begin(), told.conflicts.end(),
                                  [&](const checker::Conflict& c) { return offset == c.step; });
      next = offset += 1;
    }
  }
  if (result.rows.empty()) return result;
  result.events = listEvents(result.rows);

  for (const checker::Storyline::Part& part : story.parts) {
    const Natural end = part.offset + part.trace->path.length() - 1;
    const auto row = std::find_if(result.rows.begin(), result.rows.end(),
                                  [&](const Row& candidate) { return candidate.offset == end; });
    if (part.trace->path.loopAt() || row == result.rows.end()) continue;
    for (std::string& remark : explainEnd(model, part)) row->remarks.push_back(std::move(remark));
  }
  if (story.loopAt) closeLasso(*stepper_, story, result);
  return result;
}

}  // namespace gradus::report
