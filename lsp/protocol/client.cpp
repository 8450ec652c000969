#include "protocol/client.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "documents/uri.hpp"
#include "protocol/shapes.hpp"

namespace gradus::lsp {
namespace {

enum class MessageType : std::uint8_t { Error = 1, Info = 3 };

}  // namespace

KnownKinds::KnownKinds(const Json& valueSet) {
  if (!valueSet.is_array()) return;
  for (const Json& kind : valueSet) {
    if (kind.is_number_integer()) declared_.push_back(kind.get<int>());
  }
}

bool KnownKinds::has(int kind) const {
  constexpr int kLastOfFirstVersion = 18;
  return kind <= kLastOfFirstVersion ||
         std::find(declared_.begin(), declared_.end(), kind) != declared_.end();
}

std::vector<Diagnostic> ClientAbilities::fitted(std::vector<Diagnostic> diagnostics) const {
  for (Diagnostic& diagnostic : diagnostics) {
    if (!tags) diagnostic.tags.reset();
    if (relatedInformation || !diagnostic.relatedInformation) continue;
    // A message that comes with steps has them already, folded.
    if (!diagnostic.hasSteps) {
      for (const RelatedInformation& note : *diagnostic.relatedInformation) {
        diagnostic.message += fmt::format("\n{}:{}: {}", baseName(pathOfUri(note.location.uri)),
                                          note.location.range.start.line + 1, note.message);
      }
    }
    diagnostic.relatedInformation.reset();
  }
  return diagnostics;
}

void Client::learnAbilities(const Json& initializeParams) {
  const Json& all = at(initializeParams, "capabilities");
  const Json& formats = at(all, "textDocument.hover.contentFormat");
  can_ = {
      .actionLiterals = at(all, "textDocument.codeAction.codeActionLiteralSupport").is_object(),
      .commands = at(initializeParams, "initializationOptions.clientCommands") == true,
      .configuration = at(all, "workspace.configuration") == true,
      .lensRefresh = at(all, "workspace.codeLens.refreshSupport") == true,
      .markdown = std::find(formats.begin(), formats.end(), "markdown") != formats.end(),
      .nestedSymbols =
          at(all, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport") == true,
      .prepareRename = at(all, "textDocument.rename.prepareSupport") == true,
      .progress = at(all, "window.workDoneProgress") == true,
      .relatedInformation = at(all, "textDocument.publishDiagnostics.relatedInformation") == true,
      .results = at(initializeParams, "initializationOptions.resultNotifications") == true,
      .showDocument = at(all, "window.showDocument.support") == true,
      .tags = at(all, "textDocument.publishDiagnostics.tagSupport").is_object(),
      .workspaceResults =
          at(initializeParams, "initializationOptions.workspaceNotifications") == true,
      .completions = KnownKinds(at(all, "textDocument.completion.completionItemKind.valueSet")),
      .documentSymbols = KnownKinds(at(all, "textDocument.documentSymbol.symbolKind.valueSet")),
      .workspaceSymbols = KnownKinds(at(all, "workspace.symbol.symbolKind.valueSet")),
  };
}

void Client::publishDiagnostics(const std::string& uri, std::optional<std::int32_t> version,
                                const std::vector<Diagnostic>& diagnostics) {
  Json params{{"uri", uri}, {"diagnostics", encode(can_.fitted(diagnostics))}};
  if (version) params["version"] = *version;
  connection_->notify("textDocument/publishDiagnostics", std::move(params));
}

void Client::publishResults(const Results& results) {
  if (can_.results) connection_->notify("gradus/resultsChanged", encode(results));
}

void Client::publishWorkspace(const WorkspaceResults& results) {
  if (can_.workspaceResults) connection_->notify("gradus/workspaceChanged", encode(results));
}

void Client::refreshLenses() {
  if (can_.lensRefresh) connection_->request("workspace/codeLens/refresh", nullptr);
}

void Client::showError(const std::string& message) {
  connection_->notify("window/showMessage", {{"type", MessageType::Error}, {"message", message}});
}

void Client::beginProgress(std::uint64_t run, const std::string& title) {
  if (!can_.progress) return;
  progress_[run] = {};
  const auto begin = [this, run, title](const Json* accepted) {
    if (accepted == nullptr) return;
    sendProgress(run,
                 {{"kind", "begin"}, {"title", title}, {"cancellable", true}, {"percentage", 0}});
    if (progress_.contains(run)) {
      progress_[run].begun = true;
    } else {
      // The check is over, but only this makes the editor forget the token.
      sendProgress(run, {{"kind", "end"}});
    }
  };
  connection_->request("window/workDoneProgress/create", {{"token", run}}, begin);
}

void Client::reportProgress(std::uint64_t run, std::size_t done, std::size_t total) {
  const auto progress = progress_.find(run);
  if (progress == progress_.end() || !progress->second.begun || total == 0) return;
  const std::size_t percentage = done * 100 / total;
  if (std::exchange(progress->second.percentage, percentage) == percentage) return;
  sendProgress(run, {{"kind", "report"},
                     {"message", fmt::format("{} of {} specs", done, total)},
                     {"percentage", percentage}});
}

void Client::reportStates(std::uint64_t run, std::size_t states) {
  const auto found = progress_.find(run);
  if (found == progress_.end() || !found->second.begun) return;
  Progress& progress = found->second;
  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<double> spent = now - std::exchange(progress.counted, now);
  const std::size_t before = std::exchange(progress.states, states);
  std::string message = checker::countOf(states, "state");
  // Each search counts from 0, and the first report of one has nothing to compare with.
  if (before != 0 && before < states && spent.count() > 0) {
    const auto rate =
        static_cast<std::size_t>(static_cast<double>(states - before) / spent.count());
    message += fmt::format(", {} a second", checker::Natural(rate).readable());
  }
  sendProgress(run,
               {{"kind", "report"}, {"message", message}, {"percentage", progress.percentage}});
}

void Client::endProgress(std::uint64_t run) {
  const auto progress = progress_.extract(run);
  if (progress && progress.mapped().begun) sendProgress(run, {{"kind", "end"}});
}

void Client::sendProgress(std::uint64_t run, Json value) {
  connection_->notify("$/progress", {{"token", run}, {"value", std::move(value)}});
}

void Client::show(const Location& place) {
  if (can_.showDocument) {
    connection_->request(
        "window/showDocument",
        {{"uri", place.uri}, {"takeFocus", true}, {"selection", encode(place.range)}});
    return;
  }
  const std::string message = fmt::format(
      "The deciding step is at {}:{}", baseName(pathOfUri(place.uri)), place.range.start.line + 1);
  connection_->notify("window/showMessage", {{"type", MessageType::Info}, {"message", message}});
}

}  // namespace gradus::lsp
