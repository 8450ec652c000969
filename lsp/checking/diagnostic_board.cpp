#include "checking/diagnostic_board.hpp"

#include <set>
#include <tuple>
#include <utility>

namespace gradus::lsp {

void DiagnosticBoard::post(const std::string& owner, std::optional<std::int32_t> version,
                           DiagnosticsByUri diagnostics) {
  Posting& posting = postings_[owner];
  const DiagnosticsByUri before = std::move(posting.diagnostics);
  posting = {version, std::move(diagnostics)};
  for (const auto& [uri, list] : before) {
    if (!posting.diagnostics.contains(uri)) publish(uri);
  }
  for (const auto& [uri, list] : posting.diagnostics) {
    const auto old = before.find(uri);
    if (uri == owner || old == before.end() || old->second != list) publish(uri);
  }
}

void DiagnosticBoard::withdraw(const std::string& owner) {
  const auto posting = postings_.extract(owner);
  if (!posting) return;
  for (const auto& [uri, list] : posting.mapped().diagnostics) publish(uri);
}

void DiagnosticBoard::publish(const std::string& uri) {
  std::vector<Diagnostic> merged;
  std::set<std::tuple<Range, std::string, std::string>> said;
  std::optional<std::int32_t> version;
  for (const auto& [owner, posting] : postings_) {
    if (owner == uri) version = posting.version;
    const auto list = posting.diagnostics.find(uri);
    if (list == posting.diagnostics.end()) continue;
    for (const Diagnostic& diagnostic : list->second) {
      const bool isNew = said.emplace(diagnostic.range, diagnostic.code, diagnostic.message).second;
      if (isNew) merged.push_back(diagnostic);
    }
  }
  editor_->publishDiagnostics(uri, version, merged);
}

}  // namespace gradus::lsp
