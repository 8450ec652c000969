#include "features/view.hpp"

#include <utility>

#include "documents/uri.hpp"
#include "request_error.hpp"

namespace gradus::lsp {

View::View(Moment moment) : moment_(std::move(moment)), snapshot_(moment_.snapshot->get()) {}

const Outcome* View::findOutcome(const std::string& spec) const {
  const auto found = moment_.findings.outcomes.find(spec);
  if (found == moment_.findings.outcomes.end()) return nullptr;
  const bool hidden = !compiles() && found->second->verdict() == checker::Verdict::Holds;
  return hidden ? nullptr : found->second.get();
}

const Outcome& View::outcome(const std::string& spec) const {
  const Outcome* found = findOutcome(spec);
  if (found != nullptr) return *found;
  requireNoErrors();
  throw RequestError(ErrorCode::InvalidParams, "no spec named '" + spec + "' has been checked");
}

std::shared_ptr<const Decision> View::decision(const std::string& spec,
                                               const std::string& id) const {
  const Outcome& found = outcome(spec);
  if (found.decision->id == id) return found.decision;
  if (const auto& miss = found.nearMiss; miss && miss->attempt && miss->attempt->id == id)
    return miss->attempt;
  throw RequestError(ErrorCode::ContentModified, "spec '" + spec + "' has been checked again");
}

std::shared_ptr<const ValidModel> View::validModel() const {
  return moment_.findings.latest ? moment_.findings.latest : newestModel();
}

std::shared_ptr<const ValidModel> View::newestModel() const {
  const std::shared_ptr<const ValidModel>& latest = moment_.findings.latest;
  if (latest && (!compiles() || latest->sharedSnapshot() == snapshot_)) return latest;
  requireNoErrors();
  if (!present_) present_ = std::make_shared<const ValidModel>(snapshot_);
  return present_;
}

void View::requireNoErrors() const {
  if (compiles()) return;
  throw RequestError(ErrorCode::RequestFailed,
                     baseName(moment_.buffer->path()) + " has errors. Fix them first.");
}

bool View::isStale(const ValidModel& source) const {
  const auto [stale, isNew] = stale_.try_emplace(&source);
  if (isNew) stale->second = !source.snapshot().hasSameTextAs(*snapshot_);
  return stale->second;
}

Locator View::locator(const ValidModel& source) const {
  return [this, &source](const ir::Span& span) { return locate(source, span); };
}

Locator View::locator(const Outcome& outcome) const {
  return [this, &outcome](const ir::Span& decided) -> std::optional<Location> {
    const std::optional<ir::Span> span = outcome.spanOf(decided);
    return span ? locate(*outcome.source, *span) : std::nullopt;
  };
}

std::optional<Location> View::locate(const ValidModel& source, const ir::Span& span) const {
  const auto relocator = relocators_.try_emplace(&source, source.snapshot(), *snapshot_).first;
  const std::optional<ir::Span> found = relocator->second.find(span);
  if (!found) return std::nullopt;
  return snapshot_->location(*found);
}

}  // namespace gradus::lsp
