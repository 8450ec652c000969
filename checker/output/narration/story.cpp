#include "gradus/output/story.hpp"

#include <algorithm>

#include "gradus/ir/queries.hpp"
#include "gradus/semantics/condition.hpp"

namespace gradus::checker {

Natural shownOffsetOf(const Storyline::Part& part) {
  return part.evidence->formula == ir::kNone ? lastOffsetOf(part)
                                             : part.offset + part.trace->shownAt;
}

Natural lastOffsetOf(const Storyline::Part& part) {
  return part.offset + part.trace->path.length() - 1;
}

Story::Story(const Evidence& evidence, std::size_t trace) { append(evidence, trace, 0); }

Story::Story(const RangeError& error) : error_(&error) { append(error.evidence, 0, 0); }

std::optional<Story> Story::find(const std::vector<Evidence>& entries,
                                 std::span<const std::uint32_t> path) {
  Story story;
  Natural start;
  for (const std::vector<Evidence>* level = &entries;; path = path.subspan(2)) {
    if (path.size() < 2 || path[0] >= level->size()) return std::nullopt;
    const Evidence& evidence = (*level)[path[0]];
    if (path[1] >= evidence.traces.size()) return std::nullopt;
    if (path.size() == 2) {
      story.append(evidence, path[1], start);
      return story;
    }
    story.line_.parts.push_back({&evidence, &evidence.traces[path[1]], start});
    start = lastOffsetOf(story.line_.parts.back());
    level = &evidence.traces[path[1]].then;
  }
}

void Story::append(const Evidence& evidence, std::size_t trace, const Natural& start) {
  const Storyline rest = storylineOf(evidence.traces[trace].path.system().model(), evidence, trace);
  own_ = line_.parts.size();
  for (const Storyline::Part& part : rest.parts) {
    line_.parts.push_back({part.evidence, part.trace, start + part.offset});
  }
  line_.length = start + rest.length;
  if (rest.loopAt) line_.loopAt = start + *rest.loopAt;
}

std::size_t Story::index() const {
  return static_cast<std::size_t>(own().trace - own().evidence->traces.data());
}

std::size_t Story::partAt(const Natural& offset) const {
  std::size_t part = 0;
  while (part + 1 < line_.parts.size() && lastOffsetOf(line_.parts[part]) < offset) ++part;
  return part;
}

std::vector<Step> Story::steps(const Natural& offset, std::size_t limit) const {
  std::vector<Step> result = stepsOf(line_, offset, limit);
  if (own().trace->timing != Feasibility::Feasible) {
    // The traces above have times if the explanation that leads on from them is feasible.
    for (Step& step : result) step.time.reset();
    return result;
  }
  // A nested trace may need other times on the way to it than the traces above have.
  std::size_t part = own_;
  while (part > 0 && line_.parts[part].trace->approach.empty()) --part;
  const std::vector<Step>& approach = line_.parts[part].trace->approach;
  const std::size_t first = offset.atMost(approach.size());
  for (std::size_t i = 0; i < result.size() && first + i < approach.size(); ++i) {
    result[i] = approach[first + i];
  }
  return result;
}

const std::optional<Step>& Story::closing() const { return line_.parts.back().trace->closing; }

Natural Story::focus() const {
  if (const auto& loopAt = own().trace->path.loopAt()) return own().offset + *loopAt;
  std::size_t part = own_;
  // An explanation that lacks paths, rather than has them, completes nothing.
  while (part + 1 < line_.parts.size() && !line_.parts[part + 1].trace->path.loopAt() &&
         restsOnTraces(system().model(), *line_.parts[part + 1].evidence)) {
    ++part;
  }
  return shownOffsetOf(line_.parts[part]);
}

std::optional<Story::Trigger> Story::trigger() const {
  if (!trigger_) trigger_ = findTrigger();
  return *trigger_;
}

std::optional<Story::Trigger> Story::findTrigger() const {
  constexpr std::size_t kWidestWindow = 512;
  const ir::Model& model = system().model();
  if (own().evidence->formula == ir::kNone) return std::nullopt;
  const ir::Formula& formula = ir::pastDefines(model, own().evidence->formula);
  if (formula.op != ir::Op::All || formula.temporal != ir::Temporal::Globally) return std::nullopt;
  const ir::Formula& operand = ir::pastDefines(model, formula.operands[0]);
  if (operand.op != ir::Op::Implies || !isCondition(model, operand.operands[0]))
    return std::nullopt;
  if (const auto& due = own().trace->dueFrom) return Trigger{*due, operand.operands[0]};
  const Condition condition(system(), operand.operands[0]);

  Trigger found{std::min(focus(), lastOffsetOf(own())), operand.operands[0]};
  for (std::size_t window = 1; window <= kWidestWindow; window *= 2) {
    const std::size_t size = found.offset.atMost(window);
    const std::vector<State> before = statesOf(line_, found.offset - size, size);
    for (auto state = before.rbegin(); state != before.rend(); ++state) {
      if (!condition.holdsIn(*state)) return found;
      found.offset = found.offset - 1;
    }
    if (found.offset == 0) return found;
  }
  return std::nullopt;
}

bool Story::isPadding(const Natural& offset) const {
  const Storyline::Part& part = line_.parts[partAt(offset)];
  return !part.trace->path.loopAt() && offset > shownOffsetOf(part);
}

std::optional<Natural> Story::parting() const {
  if (index() == 0) return std::nullopt;
  const std::optional<Natural> offset = partingOffset((own().trace - 1)->path, own().trace->path);
  if (!offset) return std::nullopt;
  return own().offset + *offset;
}

Natural Story::inFirstLap(Natural offset) const {
  while (line_.loopAt && offset >= line_.length) offset = offset - (line_.length - *line_.loopAt);
  return offset;
}

}  // namespace gradus::checker
