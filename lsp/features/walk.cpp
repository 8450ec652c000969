#include "features/walk.hpp"

#include <utility>

#include "request_error.hpp"

namespace gradus::lsp {
namespace {

/// More than the length of any trace of a model within the limits has.
constexpr std::size_t kMaxOffsetDigits = 200'000;

}  // namespace

checker::Natural lastOffsetOf(const checker::Storyline::Part& part) {
  return part.offset + part.trace->path.length() - 1;
}

Walk::Walk(const View& view, const TraceRef& ref)
    : view_(&view), outcome_(&view.outcome(ref.spec, ref.resultId)) {
  const std::vector<checker::Evidence>* entries = &outcome_->result.evidence;
  checker::Natural start;
  for (std::size_t i = 0;; i += 2) {
    if (i + 1 >= ref.path.size() || ref.path[i] >= entries->size() ||
        ref.path[i + 1] >= (*entries)[ref.path[i]].traces.size()) {
      throw RequestError(ErrorCode::InvalidParams, "spec '" + ref.spec + "' has no such trace");
    }
    const checker::Evidence& evidence = (*entries)[ref.path[i]];
    if (i + 2 < ref.path.size()) {
      story_.parts.push_back({&evidence, &evidence.traces[ref.path[i + 1]], start});
      start = lastOffsetOf(story_.parts.back());
      entries = &story_.parts.back().trace->then;
      continue;
    }
    const auto rest = checker::storylineOf(outcome_->model(), evidence, ref.path[i + 1]);
    own_ = story_.parts.size();
    for (const auto& part : rest.parts) {
      story_.parts.push_back({part.evidence, part.trace, start + part.offset});
    }
    story_.length = start + rest.length;
    if (rest.loopAt) story_.loopAt = start + *rest.loopAt;
    return;
  }
}

checker::Natural Walk::focus() const {
  const auto& loopAt = own().trace->path.loopAt();
  return loopAt ? own().offset + *loopAt : lastOffsetOf(own());
}

std::size_t Walk::partAt(const checker::Natural& offset) const {
  std::size_t part = 0;
  while (lastOffsetOf(story_.parts[part]) < offset) ++part;
  return part;
}

std::vector<checker::Step> Walk::steps(const checker::Natural& offset, std::size_t limit) const {
  std::vector<checker::Step> result = checker::stepsOf(outcome_->stepper(), story_, offset, limit);
  if (own().trace->timing != checker::Feasibility::Feasible) {
    // The traces above have times if the explanation that leads on from them is feasible.
    for (checker::Step& step : result) step.time.clear();
    return result;
  }
  // A nested trace may need other times on the way to it than the traces above have.
  std::size_t part = own_;
  while (part > 0 && story_.parts[part].trace->approach.empty()) --part;
  const std::vector<checker::TimedStep>& approach = story_.parts[part].trace->approach;
  const std::size_t first = offset.atMost(approach.size());
  for (std::size_t i = 0; i < result.size() && first + i < approach.size(); ++i) {
    result[i].via = approach[first + i].via;
    result[i].time = approach[first + i].time;
  }
  return result;
}

checker::Natural Walk::parseOffset(const std::string& text) const {
  std::optional<checker::Natural> offset;
  if (text.size() <= kMaxOffsetDigits) offset = checker::Natural::parse(text);
  if (offset && *offset < story_.length) return std::move(*offset);
  throw RequestError(ErrorCode::InvalidParams,
                     "the offset must be a decimal below " + story_.length.readable());
}

std::optional<Location> Walk::locate(const checker::Step& step) const {
  const checker::Stepper& stepper = outcome_->stepper();
  if (step.via) {
    if (auto place = view_->locate(*outcome_->source, stepper.transition(*step.via).span)) {
      return place;
    }
  }
  return view_->locate(*outcome_->source, stepper.node(step.state).span);
}

std::optional<Location> Walk::locate(const checker::Conflict& conflict) const {
  return view_->locate(*outcome_->source, comparisonOf(outcome_->model(), conflict).span);
}

}  // namespace gradus::lsp
