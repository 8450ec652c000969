#include "gradus/output/narrator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <cctype>
#include <utility>

#include "gradus/base/sorted.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/regions.hpp"

namespace gradus::checker {
namespace {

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
  sortUnique(anchors);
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

/// The steps that a shortened trace keeps.
std::vector<Natural> anchorsOf(const Story& story) {
  const Storyline& line = story.line();
  std::vector<Natural> anchors{line.length - 1};
  for (const Storyline::Part& part : line.parts) {
    anchors.push_back(part.offset);
    if (!part.trace->path.loopAt()) anchors.push_back(shownOffsetOf(part));
  }
  if (line.loopAt) anchors.push_back(*line.loopAt);
  if (const auto& idle = story.own().trace->idleTimeout) anchors.emplace_back(idle->step);
  if (const auto trigger = story.trigger()) anchors.push_back(trigger->offset);
  return anchors;
}

/// What is said at the last state of a finite part: why it ends there, and the paths behind that.
void explainEnd(const ir::Model& model, const ir::Spec& spec, const Storyline::Part& part,
                std::vector<std::string>& remarks) {
  constexpr std::size_t kMostReasons = 4;
  constexpr std::size_t kMostSideTraces = 3;
  constexpr std::size_t kSideTraceNames = 16;
  const std::vector<Evidence>& reasons = part.trace->then;
  const Evidence* leading = leadingEvidence(model, reasons);
  const bool repeatsReason =
      reasons.size() == 1 &&
      reasons[0].formula == ir::pastDefines(model, part.evidence->formula).operands.back();
  if (!repeatsReason) remarks.push_back(describeEnding(model, *part.evidence, *part.trace));
  std::size_t told = 0;
  for (const Evidence& reason : reasons) {
    if (told >= kMostReasons && &reason != leading) continue;
    ++told;
    remarks.push_back(describeEvidence(model, reason));
    const std::size_t first = &reason == leading ? 1 : 0;
    for (std::size_t i = first; i < std::min(reason.traces.size(), kMostSideTraces); ++i) {
      remarks.push_back(fmt::format("its {} {}: {}", traceNoun(model, spec, reason), i + 1,
                                    printFolded(storylineOf(model, reason, i), kSideTraceNames)));
    }
  }
  if (told < reasons.size()) {
    remarks.push_back("and " + countOf(reasons.size() - told, "more reason"));
  }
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

void closeLasso(const Story& story, Walkthrough& walkthrough) {
  const System& system = story.system();
  const Storyline::Part& last = story.line().parts.back();
  std::string move = "stays here forever";
  walkthrough.closingPlace = walkthrough.rows.back().place;
  if (const std::optional<Step>& step = story.closing(); step && step->move) {
    const std::string clauses = printClauses(system, *step->move, Detail::Brief);
    const std::string who =
        system.program().hasRegions() ? " by " + printMovers(system, *step) : "";
    move = fmt::format("goes back to step {}{}{}{}, forever", stepNumber(*story.line().loopAt), who,
                       clauses.empty() ? "" : " ", clauses);
    walkthrough.closingPlace = placeOf(system, *step);
  }
  walkthrough.closing = move + ": " + describeEnding(system.model(), *last.evidence, *last.trace);
}

/// The declaration of the active node that has just been entered, or of the first.
ir::Span nodeAmong(const std::vector<Place>& nodes, const System& system, const Step& step) {
  const std::vector<Place> movers = regionsThatMove(system, step);
  const auto moved = std::find_if(nodes.begin(), nodes.end(), [&](const Place& node) {
    return movers.empty() || isWithin(node, movers.front());
  });
  return system.vertexAt(*moved).span;
}

/// Gives the rows, one for each step, their states by region and the values that change.
void addChanges(const System& system, const std::vector<Step>& steps, Walkthrough& walkthrough) {
  std::optional<Lifelines> lifelines;
  if (system.program().hasRegions()) lifelines.emplace(system, steps);
  if (lifelines && lifelines->names().size() > 1) walkthrough.regions = lifelines->names();
  std::vector<Binding> before;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Row& row = walkthrough.rows[i];
    if (system.program().hasVariables()) {
      std::vector<Binding> after = system.values(steps[i].state);
      row.values = printChanges(system.model(), before, after);
      before = std::move(after);
    }
    if (walkthrough.regions.empty()) continue;
    const bool showsAll = i == 0 || row.skipped > 0 || !steps[i].move;
    if (!showsAll) row.state = printMovers(system, steps[i]);
    const std::vector<Place> movers = regionsThatMove(system, steps[i]);
    row.cells.resize(walkthrough.regions.size());
    for (const Strand& strand : strandsOf(system, steps[i].state)) {
      const auto isInside = [&](const Place& mover) { return isWithin(strand.region, mover); };
      if (!showsAll && std::none_of(movers.begin(), movers.end(), isInside)) continue;
      row.cells[lifelines->indexOf(strand.region)] =
          printBriefly(system, strand.end, strand.region.size());
    }
  }
}

/// What is said where the response of a `within` becomes due.
std::string describeDuty(const ir::Spec& spec, const Story& story) {
  const ir::Model& model = story.system().model();
  const ir::TimedShape& shape = *spec.timed;
  const Time bound(*shape.bound);
  const std::optional<Time> start = story.steps(*story.own().trace->dueFrom, 1)[0].time;
  return fmt::format("{}{} is due {}",
                     shape.condition == ir::kNone
                         ? ""
                         : printSubject(model, shape.condition) + " is true here, so ",
                     printSubject(model, shape.operand),
                     start ? "by time " + (*start + bound).str() : "within " + bound.str());
}

void closeByError(const Story& story, Walkthrough& walkthrough) {
  const std::optional<Move>& move = story.error()->move;
  if (!move) return;
  const Program& program = story.system().program();
  std::vector<std::string> transitions;
  for (const Firing& firing : move->firings)
    transitions.push_back("`" + printTransition(program, *firing.transition) + "`");
  walkthrough.closing = fmt::format("goes out of range with {}", fmt::join(transitions, " and "));
  walkthrough.closingPlace = story.error()->diagnostic.span;
}

std::string describeRow(const Row& row, const std::string& focusLabel) {
  std::string text = stepNumber(row.offset) + ". " + row.state;
  if (!row.effects.empty()) text += " " + row.effects;
  if (row.time) text += " at time " + row.time->str();
  if (row.waited) text += ", after waiting " + row.waited->str();
  if (!row.values.empty()) text += " (" + row.values + ")";
  if (row.isFocus) text += " — " + focusLabel;
  for (const std::string& remark : row.remarks) text += " — " + remark;
  return text;
}

}  // namespace

std::string stepNumber(const Natural& offset) {
  const std::string number = (offset + 1).readable();
  const std::size_t space = number.find(' ');
  return space == std::string::npos ? number : "~" + number.substr(space + 1);
}

ir::Span nodeOf(const System& system, const Step& step) {
  return nodeAmong(system.activeNodes(step.state), system, step);
}

ir::Span placeOf(const System& system, const Step& step) {
  if (!step.move) return nodeOf(system, step);
  return system.program().definitionOf(*step.move->firings.front().transition).span;
}

std::string describeWait(const ir::Spec& spec, const Story& story) {
  const Trace& trace = *story.own().trace;
  if (!spec.timed || !trace.endTime) return {};
  const ir::Model& model = story.system().model();
  const Time wait = *trace.endTime - trace.schedule.back().time.value_or(Time());
  const std::string waits =
      fmt::format("waits {}, until time {}", wait.str(), trace.endTime->str());
  if (const std::optional<ir::Decimal>& bound = spec.timed->bound) {
    return fmt::format("{}: more than {} has passed without {}", waits, Time(*bound).str(),
                       printSubject(model, spec.timed->operand));
  }
  if (wait == Time()) return {};
  return fmt::format("{}: {}", waits, describeEnding(model, *story.own().evidence, trace, "then"));
}

const char* focusLabelOf(const ir::Model& model, const ir::Spec& spec, const Story& story) {
  if (const RangeError* error = story.error())
    return error->move ? "last in range" : "out of range here";
  const std::string_view noun = traceNoun(model, spec, *story.own().evidence);
  return noun == "witness" ? "met here" : "breaks here";
}

Narrator::Narrator(const ir::Model& model, const ir::Spec& spec) : model_(&model), spec_(&spec) {
  boost::unordered_flat_set<ir::FormulaId> seen;
  std::vector<ir::FormulaId> pending{spec.formula};
  while (!pending.empty()) {
    const ir::Formula& formula = model.formulas[pending.back()];
    pending.pop_back();
    if (formula.op == ir::Op::Prop) mentioned_.push_back(formula.ref);
    for (const ir::FormulaId operand : formula.operands) {
      if (seen.insert(operand).second) pending.push_back(operand);
    }
  }
  std::sort(mentioned_.begin(), mentioned_.end());
}

Narrator::Narrator(const ir::Model& model) : model_(&model) {
  static const ir::Spec kNoSpec;
  spec_ = &kNoSpec;
}

Row Narrator::rowOf(const System& system, const Step& step, const Natural& offset) const {
  constexpr std::size_t kMostProps = 6;
  Row row{offset};
  const std::vector<Place> nodes = system.activeNodes(step.state);
  row.state = row.wholeState =
      nodes.size() == 1 ? printBriefly(system, nodes[0]) : printBriefly(system, step.state);
  row.time = step.time;
  row.depth = nodes.front().size() - 1;
  row.node = nodeAmong(nodes, system, step);
  row.place = placeOf(system, step);
  if (step.move) {
    row.clauses = printClauses(system, *step.move, Detail::Brief);
    row.effects = printClauses(system, *step.move, Detail::Visible);
    if (step.move->input != ir::kNone) row.event = system.program().print(step.move->input);
  } else if (const std::vector<EventId> outputs = outputsOf(system, step, offset == 0);
             !outputs.empty()) {
    row.clauses = row.effects = "emit " + printEvents(system.program(), outputs);
  }
  if (mentioned_.empty()) return row;
  std::vector<std::string> props;
  for (const ir::PropId prop : system.props(step.state)) {
    if (!std::binary_search(mentioned_.begin(), mentioned_.end(), prop)) continue;
    props.push_back(props.size() < kMostProps ? ir::printPropName(model_->props[prop]) : "...");
    if (props.size() > kMostProps) break;
  }
  if (!props.empty()) row.props = fmt::format("{{{}}}", fmt::join(props, ", "));
  return row;
}

std::vector<std::string> Narrator::remarksAt(const Story& story, const Natural& offset) const {
  std::vector<std::string> remarks;
  if (story.error() != nullptr) return remarks;
  if (const std::optional<std::size_t>& due = story.own().trace->dueFrom) {
    if (offset == *due) remarks.push_back(describeDuty(*spec_, story));
    return remarks;
  }
  if (const auto trigger = story.trigger();
      trigger && trigger->offset == offset && offset != story.focus()) {
    remarks.push_back(printSubject(*model_, trigger->condition) +
                      (offset == 0 ? " is true from the start" : " becomes true here"));
  }
  for (const Storyline::Part& part : story.line().parts) {
    if (part.trace->path.loopAt()) continue;
    const Natural end = lastOffsetOf(part);
    if (offset == end) {
      if (describeWait(*spec_, story).empty()) explainEnd(*model_, *spec_, part, remarks);
    } else if (offset == shownOffsetOf(part)) {
      remarks.push_back(describeEnding(*model_, *part.evidence, *part.trace));
      remarks.push_back(fmt::format("it goes on to step {} only to stay distinct from other traces",
                                    stepNumber(end)));
    }
  }
  return remarks;
}

Walkthrough Narrator::tell(const Story& story, const WalkthroughOptions& options) const {
  const Storyline& line = story.line();
  const Trace& told = *story.own().trace;
  const std::string_view noun = traceNoun(*model_, *spec_, *story.own().evidence);

  Walkthrough result;
  result.title =
      story.error() != nullptr ? "The way there" : fmt::format("{} {}", noun, story.index() + 1);
  result.title[0] = static_cast<char>(std::toupper(result.title[0]));
  result.outline = countOf(line.length, "step");
  result.folded = printFolded(line);
  if (!spec_->timed) result.timing = describeTiming(*model_, told);
  result.focusLabel = focusLabelOf(*model_, *spec_, story);
  result.infeasible = isInfeasible(told);

  std::vector<Natural> anchors = anchorsOf(story);
  const Natural focus = story.focus();
  Natural from = 0;
  const std::optional<Natural> parting = story.parting();
  if (parting) {
    result.outline +=
        fmt::format("; parts from {} {} at step {}{}", noun, story.index(), stepNumber(*parting),
                    *parting < line.length ? "" : ", in a later lap");
    anchors.push_back(*parting);
    if (options.skipSharedStart && *parting > 0) {
      from = std::min({*parting - 1, focus, line.loopAt.value_or(focus)});
    }
    if (from <= 1) from = 0;
  }

  Natural next = 0;
  std::vector<Step> steps;
  for (const Window& window : windowsAround(anchors, from, line.length, options.maxRows)) {
    Natural offset = window.begin;
    const std::size_t size = (window.end - window.begin).atMost(options.maxRows + anchors.size());
    for (Step& step : story.steps(window.begin, size)) {
      Row& row = result.rows.emplace_back(rowOf(story.system(), step, offset));
      row.skipped = offset - next;
      row.inLoop = line.loopAt && offset >= *line.loopAt;
      row.isFocus = offset == focus;
      row.isPadding = story.isPadding(offset);
      row.parts = offset == parting;
      row.conflicts = std::any_of(told.conflicts.begin(), told.conflicts.end(),
                                  [&](const Conflict& c) { return offset == c.step; });
      row.remarks = remarksAt(story, offset);
      if (spec_->timed && !steps.empty() && row.skipped == 0 && step.time > steps.back().time &&
          steps.back().time) {
        row.waited = *step.time - *steps.back().time;
      }
      steps.push_back(std::move(step));
      next = offset += 1;
    }
  }
  if (result.rows.empty()) return result;
  result.events = listEvents(result.rows);
  addChanges(story.system(), steps, result);
  if (line.loopAt) {
    closeLasso(story, result);
  } else if (story.error() != nullptr) {
    closeByError(story, result);
  } else {
    result.closing = describeWait(*spec_, story);
    result.closingPlace = result.rows.back().node;
  }
  result.remarks = remarksOn(*spec_, story);
  return result;
}

std::vector<Line> Narrator::lines(const Story& story, std::size_t maxRows) const {
  const Walkthrough trace = tell(story, {maxRows});
  std::vector<Line> result;
  if (trace.rows.empty()) return result;
  for (const Row& row : trace.rows) {
    if (row.skipped > 0) result.push_back({"… " + countOf(row.skipped, "step") + " left out"});
    result.push_back({describeRow(row, trace.focusLabel), row.place, row.node, row.depth,
                      row.isFocus || row.parts || !row.remarks.empty()});
  }
  if (!trace.closing.empty()) {
    const Row& last = trace.rows.back();
    result.push_back({"It " + trace.closing, trace.closingPlace, last.node, last.depth, true});
  }
  for (const Conflict& conflict : story.own().trace->conflicts) {
    result.push_back({fmt::format("Timing conflict: step {} needs {} to be {}", conflict.step + 1,
                                  printConstraint(*model_, conflict.constraint), !conflict.negated),
                      conflict.constraint.span,
                      {},
                      0,
                      true});
  }
  for (const Remark& remark : trace.remarks)
    result.push_back({remark.text, remark.place, {}, 0, true});
  return result;
}

}  // namespace gradus::checker
