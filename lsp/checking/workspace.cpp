#include "checking/workspace.hpp"

#include <utility>

#include "documents/uri.hpp"
#include "request_error.hpp"

namespace gradus::lsp {
namespace {

constexpr std::chrono::milliseconds kDiskPollInterval{300};

}  // namespace

void Workspace::open(const std::string& uri, std::string text, std::int32_t version) {
  const std::string path = pathOfUri(uri);
  if (documents_.contains(path)) close(uri);
  const Buffer buffer{uri, std::make_shared<const ir::SourceFile>(path, std::move(text))};
  Document& opened = *(documents_[path] = std::make_shared<Document>(services_, buffer, version));
  closed_.open(opened.identity());
  opened.recompile(sources());
  if (isAutomatic()) opened.check();
  updateImporters(opened, differsFromDisk(opened) ? Recheck::Now : Recheck::No);
}

void Workspace::change(const std::string& uri, const std::vector<ContentChange>& changes,
                       std::int32_t version) {
  Document& changed = document(uri);
  closed_.giveWay();
  changed.edit(changes, version);
  changed.recompile(sources());
  if (services_.settings.checkOn == CheckOn::Type) changed.checkAfter(services_.settings.debounce);
  updateImporters(changed, Recheck::AfterPause);
}

void Workspace::save(const std::string& uri) {
  if (isAutomatic()) updateImporters(check(uri), Recheck::Now);
  closed_.rescan();
}

void Workspace::close(const std::string& uri) {
  document(uri).close();
  const std::shared_ptr<Document> closed = documents_.extract(pathOfUri(uri)).mapped();
  closed_.close(closed->identity());
  updateImporters(*closed, differsFromDisk(*closed) ? Recheck::Now : Recheck::No);
}

void Workspace::closeAll() {
  for (const auto& [path, document] : std::exchange(documents_, {})) document->close();
}

Document& Workspace::check(const std::string& uri) {
  Document& checked = document(uri);
  const auto snapshot = checked.compiled();
  if (snapshot && haveChanged(snapshot->stamps(), services_.host.disk()))
    checked.recompile(sources());
  checked.check();
  return checked;
}

void Workspace::cancelRun(std::uint64_t run) {
  for (const auto& [path, document] : documents_) {
    if (document->run() == run) document->cancelCheck();
  }
}

void Workspace::cancelChecks() {
  services_.settings.checkOn = CheckOn::Manual;
  closed_.stop();
  for (const auto& [path, document] : documents_) document->cancelCheck();
}

void Workspace::configure(const Settings& settings) {
  const Settings before = std::exchange(services_.settings, settings);
  if (before == settings) return;
  for (const auto& [path, document] : documents_) {
    if (before.traces != settings.traces || before.vacuity != settings.vacuity) {
      document->forgetResults();
    }
    if (before.constants != settings.constants) document->recompile(sources());
    if (isAutomatic()) document->check();
  }
  closed_.reconfigure();
}

void Workspace::pollDisk() {
  for (const auto& [path, document] : documents_) {
    const auto snapshot = document->compiled();
    if (!snapshot || !haveChanged(snapshot->stamps(), services_.host.disk())) continue;
    document->recompile(sources());
    if (isAutomatic()) document->check();
  }
}

void Workspace::keepPollingDisk() {
  services_.host.after(kDiskPollInterval, [this] {
    pollDisk();
    keepPollingDisk();
  });
}

void Workspace::addFolder(const std::string& uri) {
  folders_.insert(pathOfUri(uri));
  closed_.rescan();
}

void Workspace::removeFolder(const std::string& uri) {
  folders_.erase(pathOfUri(uri));
  closed_.rescan();
}

Document& Workspace::document(const std::string& uri) const {
  const auto found = documents_.find(pathOfUri(uri));
  if (found == documents_.end()) throw RequestError(ErrorCode::InvalidParams, uri + " is not open");
  return *found->second;
}

Sources Workspace::sources() const {
  Sources result{&services_.host.disk(), {}, services_.settings.constants};
  for (const auto& [path, document] : documents_) {
    result.buffers[document->identity()] = document->buffer();
  }
  return result;
}

bool Workspace::differsFromDisk(const Document& document) const {
  const ir::SourceFile& file = *document.buffer().file;
  return services_.host.disk().read(file.path()).bytes != file.text();
}

void Workspace::updateImporters(const Document& imported, Recheck recheck) {
  for (const auto& [path, document] : documents_) {
    if (document.get() == &imported) continue;
    // A text that is not compiled yet may have gained the import.
    const bool certain = document->compiled() != nullptr;
    const bool uses = document->uses(imported.identity());
    if (certain && !uses) continue;
    document->recompile(sources());
    if (!isAutomatic() || (!uses && document->run() == 0)) continue;
    if (recheck == Recheck::Now) document->check();
    if (recheck == Recheck::AfterPause) document->checkAfter(services_.settings.debounce);
  }
}

}  // namespace gradus::lsp
