#include "features/windows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "request_error.hpp"

namespace gradus::lsp {
namespace {

using checker::Natural;

constexpr std::uint32_t kDefaultWindow = 100;
constexpr std::uint32_t kMaxWindow = 1000;
constexpr std::size_t kMaxNamesInWindow = 200'000;
/// A value or an active node comes with its location, and costs as much as this many names.
constexpr std::size_t kNamesPerValue = 4;

std::vector<StepInfo> describeSteps(const Walk& walk, Natural offset, std::size_t limit) {
  const std::size_t lead = offset == 0 ? 0 : 1;
  const std::vector<checker::Step> steps = walk.story().steps(offset - lead, limit + lead);
  std::vector<StepInfo> result;
  for (std::size_t i = lead; i < steps.size(); ++i, offset += 1) {
    const checker::State* before = i > 0 ? &steps[i - 1].state : nullptr;
    StepInfo info{describeState(walk.locator(), walk.system(), steps[i].state, before),
                  offset.str(), walk.story().partAt(offset)};
    const checker::Program& program = walk.system().program();
    if (const auto& move = steps[i].move) {
      info.transitions = describeFirings(walk.locator(), walk.system(), *move);
      info.transition = info.transitions.front();
      if (move->input != ir::kNone) info.input = program.nameOf(move->input);
    }
    for (const checker::EventId output : checker::outputsOf(walk.system(), steps[i], offset == 0))
      info.outputs.push_back(program.nameOf(output));
    if (const auto& time = steps[i].time) info.time = time->str();
    result.push_back(std::move(info));
  }
  return result;
}

/// `client.Wait | till.Ready`: where the regions that move in a step are, from this depth on.
std::string moversIn(const Walk& walk, const Natural& offset, std::size_t depth) {
  constexpr std::size_t kMostNamed = 6;
  const checker::Step step = walk.stepAt(offset);
  const std::vector<checker::Place> movers = checker::regionsThatMove(walk.system(), step);
  std::vector<std::string> names;
  for (const checker::Place& node : walk.system().activeNodes(step.state)) {
    const auto holdsNode = [&](const checker::Place& mover) {
      return checker::isWithin(node, mover);
    };
    if (!movers.empty() && std::none_of(movers.begin(), movers.end(), holdsNode)) continue;
    names.push_back(names.size() < kMostNamed ? checker::printBriefly(walk.system(), node, depth)
                                              : "…");
    if (names.size() > kMostNamed) break;
  }
  return fmt::to_string(fmt::join(names, " | "));
}

/// The first step after the visit, at this depth, that holds the step at `offset`.
Natural pastVisit(const Walk& walk, Natural offset, std::size_t depth) {
  const auto& parts = walk.story().line().parts;
  for (std::size_t part = walk.story().partAt(offset);; ++part) {
    Natural past = visitsAt(parts[part], offset)[depth].past();
    offset = lastOffsetOf(parts[part]);
    // A visit that lasts to the end of one part goes on in the next.
    if (past <= offset || part + 1 == parts.size()) return past;
  }
}

Natural stepOver(const Walk& walk, const Natural& offset) {
  Natural next = offset + 1;
  if (next == walk.length()) return next;
  const auto visits = visitsAt(walk.story().line().parts[walk.story().partAt(next)], next);
  for (std::size_t depth = 0; depth + 1 < visits.size(); ++depth) {
    if (visits[depth].start == next) return pastVisit(walk, next, depth);
  }
  return next;
}

Natural stepOut(const Walk& walk, const Natural& offset) {
  const checker::Story& story = walk.story();
  const std::size_t boxes = visitsAt(story.line().parts[story.partAt(offset)], offset).size() - 1;
  return boxes == 0 ? walk.length() : pastVisit(walk, offset, boxes - 1);
}

}  // namespace

std::size_t windowSize(const Walk& walk, std::optional<std::uint32_t> asked) {
  // No state is deeper than there are machines.
  std::size_t names = walk.system().model().machines.size();
  if (const checker::Program& program = walk.system().program();
      program.hasVariables() || program.hasRegions()) {
    const checker::StateView first = walk.system().view(walk.system().initial());
    names +=
        kNamesPerValue * (std::min(first.values.size(), kMaxValuesOfState) + first.active.size());
  }
  const std::size_t affordable = kMaxNamesInWindow / names;
  const std::size_t size = std::min(asked.value_or(kDefaultWindow), kMaxWindow);
  return std::max<std::size_t>(std::min(size, affordable), 1);
}

std::vector<Visit> visitsAt(const checker::Storyline::Part& part, const Natural& offset) {
  std::vector<Visit> visits;
  Visit visit{&part.trace->path.root(), 0, part.offset};
  while (visit.fold != nullptr) {
    for (Natural past = visit.past(); past <= offset; past = visit.past()) {
      visit.start = std::move(past);
      ++visit.item;
    }
    visits.push_back(visit);
    visit = {visit.fold->items[visit.item].inner, 0, visit.start};
  }
  return visits;
}

StepInfo describeStep(const Walk& walk, const Natural& offset) {
  return describeSteps(walk, offset, 1).front();
}

StepWindow stepWindow(const View& view, const StepsParams& params) {
  const Walk walk(view, params.trace);
  const Natural offset = walk.parseOffset(params.offset);
  StepWindow window{describeSteps(walk, offset, windowSize(walk, params.limit))};
  const Natural next = offset + window.steps.size();
  if (next < walk.length()) window.next = next.str();
  return window;
}

FoldWindow foldWindow(const View& view, const FoldParams& params) {
  const Walk walk(view, params.trace);
  const Natural offset = walk.parseOffset(params.offset);
  if (offset < walk.story().own().offset || offset > lastOffsetOf(walk.story().own())) {
    throw RequestError(ErrorCode::InvalidParams, "the offset is outside the trace's own part");
  }
  const std::vector<Visit> visits = visitsAt(walk.story().own(), offset);
  if (params.depth >= visits.size()) {
    throw RequestError(ErrorCode::InvalidParams, "the step at that offset is not so deep");
  }
  const checker::Program& program = walk.system().program();
  const std::size_t size = windowSize(walk, params.limit);
  Visit visit = visits[params.depth];
  FoldWindow window;
  for (; visit.item < visit.fold->items.size() && window.items.size() < size; ++visit.item) {
    const checker::Fold::Item& item = visit.fold->items[visit.item];
    FoldItem shown{.length = item.length().str(), .step = describeStep(walk, visit.start)};
    if (item.vertex == ir::kNone) {
      shown.name = moversIn(walk, visit.start, params.depth);
    } else {
      shown.name = program.nameOf(visit.fold->instance, item.vertex);
    }
    if (item.inner != nullptr) shown.machine = program.definitionOf(item.inner->instance).name;
    window.items.push_back(std::move(shown));
    visit.start = visit.past();
  }
  if (visit.item < visit.fold->items.size()) window.next = visit.start.str();
  return window;
}

StepInfo seekStep(const View& view, const SeekParams& params) {
  if (params.move != "over" && params.move != "out") {
    throw RequestError(ErrorCode::InvalidParams, R"(move must be "over" or "out")");
  }
  const Walk walk(view, params.trace);
  const Natural from = walk.parseOffset(params.offset);
  const Natural to = params.move == "over" ? stepOver(walk, from) : stepOut(walk, from);
  return describeStep(walk, std::min(to, walk.length() - 1));
}

}  // namespace gradus::lsp
