#include "features/walk.hpp"

#include <utility>

#include "request_error.hpp"

namespace gradus::lsp {
namespace {

/// More than the length of any trace of a model within the limits has.
constexpr std::size_t kMaxOffsetDigits = 200'000;

}  // namespace

Walk::Walk(const View& view, const TraceRef& ref) {
  const Outcome& outcome = view.outcome(ref.spec, ref.resultId);
  decision_ = outcome.decision;
  locator_ = view.locator(outcome);
  story_ = checker::Story::find(decision_->result.evidence, ref.path);
  if (!story_) {
    throw RequestError(ErrorCode::InvalidParams, "spec '" + ref.spec + "' has no such trace");
  }
}

checker::Natural Walk::parseOffset(const std::string& text) const {
  std::optional<checker::Natural> offset;
  if (text.size() <= kMaxOffsetDigits) offset = checker::Natural::parse(text);
  if (offset && *offset < length()) return std::move(*offset);
  throw RequestError(ErrorCode::InvalidParams,
                     "the offset must be a decimal below " + length().readable());
}

std::optional<Location> Walk::locate(const checker::Step& step) const {
  if (auto place = locator_(checker::placeOf(system(), step))) return place;
  return locator_(checker::nodeOf(system(), step));
}

}  // namespace gradus::lsp
