#include "checking/closed_files.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "documents/uri.hpp"

namespace gradus::lsp {
namespace {

constexpr std::chrono::milliseconds kShortestScanRest{2000};
/// The rest after a scan is at least this many times as long as the scan.
constexpr int kRestPerScanTime = 100;
constexpr std::chrono::milliseconds kRestAfterTyping{300};
constexpr std::chrono::milliseconds kNotificationRest{100};

}  // namespace

void ClosedFiles::start() {
  started_ = true;
  rescan();
}

void ClosedFiles::stop() {
  stopped_.request_stop();
  cancelCheck();
  waiting_.clear();
}

bool ClosedFiles::isOn() const {
  return started_ && !stopped_.stop_requested() && services_->settings.checkWorkspace;
}

void ClosedFiles::reconfigure() {
  cancelCheck();
  for (const auto& [identity, file] : files_) due_.insert(identity);
  while (!isOn() && !files_.empty()) drop(std::string(files_.begin()->first));
  rescan();
}

void ClosedFiles::giveWay() {
  if (due_.empty()) return;
  ++pauses_;
  services_->host.after(kRestAfterTyping, [this] {
    --pauses_;
    checkNext();
  });
}

void ClosedFiles::open(const std::string& identity) {
  open_.insert(identity);
  drop(identity);
  repostWhatConcerns(identity);
  checkNext();
}

void ClosedFiles::close(const std::string& identity) {
  open_.erase(open_.find(identity));
  repostWhatConcerns(identity);
  rescan();
}

void ClosedFiles::whenSettled(std::function<void(const WorkspaceResults&)> callback) {
  waiting_.push_back(std::move(callback));
  rescan();
}

void ClosedFiles::rescan() {
  if (!isOn()) return checkNext();
  scanAgain_ = std::exchange(scanning_, true);
  if (scanAgain_) return;
  ++scans_;
  services_->host.post(Lane::Background, [this, host = &services_->host, folders = *folders_,
                                          known = files_, stop = stopped_.get_token()] {
    host->post(Lane::Main,
               [this, found = scan(host->disk(), folders, known, stop)] { acceptScan(found); });
  });
}

ClosedFiles::Scan ClosedFiles::scan(const Disk& disk, const std::set<std::string>& folders,
                                    const Files& known, const std::stop_token& stop) {
  const auto start = std::chrono::steady_clock::now();
  Scan found;
  for (const std::string& folder : folders) {
    for (const std::string& path : disk.modelsIn(folder, stop)) {
      // Of two names for one file, the real one is what an editor would open.
      const std::string identity = disk.identity(path);
      if (path == identity || !found.paths.contains(identity)) found.paths[identity] = path;
    }
  }
  for (const auto& [identity, file] : known) {
    if (file.report && haveChanged(file.report->stamps, disk))
      found.outdated.push_back(file.report);
  }
  found.spent = std::chrono::steady_clock::now() - start;
  return found;
}

void ClosedFiles::acceptScan(const Scan& found) {
  scanning_ = false;
  if (!isOn()) return checkNext();
  const std::set<std::shared_ptr<const Report>> outdated(found.outdated.begin(),
                                                         found.outdated.end());
  std::vector<std::string> gone;
  for (const auto& [identity, file] : files_) {
    const auto now = found.paths.find(identity);
    if (now == found.paths.end() || now->second != file.path) gone.push_back(identity);
    // A check under way answers for its own stamps when it ends.
    if (outdated.contains(file.report) && identity != checking_) due_.insert(identity);
  }
  for (const std::string& identity : gone) drop(identity);
  for (const auto& [identity, path] : found.paths) {
    if (!open_.contains(identity) && files_.try_emplace(identity, File{path, nullptr}).second)
      due_.insert(identity);
  }
  if (scanAgain_) rescan();
  const auto rest = std::chrono::ceil<std::chrono::milliseconds>(found.spent * kRestPerScanTime);
  services_->host.after(std::max(rest, kShortestScanRest), [this, scans = scans_] {
    if (scans == scans_ && !scanning_) rescan();
  });
  checkNext();
}

void ClosedFiles::checkNext() {
  if (checking_ || stopped_.stop_requested()) return;
  if (due_.empty()) {
    if (scanning_ || waiting_.empty()) return;
    publish();
    WorkspaceResults all;
    for (const auto& [identity, file] : files_) all.files.push_back(file.report->results);
    for (const auto& callback : std::exchange(waiting_, {})) callback(all);
    return;
  }
  if (pauses_ > 0) return;
  const std::string identity = std::move(due_.extract(due_.begin()).value());
  checking_ = identity;
  publishSoon();
  services_->host.post(
      Lane::Background, [this, host = &services_->host, identity, path = files_.at(identity).path,
                         settings = services_->settings, stop = stopCheck_.get_token()] {
        host->post(Lane::Main,
                   [this, identity, stop, report = check(host->disk(), path, settings, stop)] {
                     if (!stop.stop_requested()) acceptReport(identity, report);
                   });
      });
}

std::shared_ptr<const ClosedFiles::Report> ClosedFiles::check(const Disk& disk,
                                                              const std::string& path,
                                                              const Settings& settings,
                                                              const std::stop_token& stop) {
  Report report{.results = {.uri = uriOfPath(path)}, .stamps = {{path, disk.stamp(path)}}};
  try {
    Moment moment{.snapshot = std::make_shared<LazySnapshot>(Sources{&disk, {}, settings.constants},
                                                             path, stop),
                  .settings = settings};
    const std::shared_ptr<const Snapshot> snapshot = moment.snapshot->get();
    moment.buffer = snapshot->model().files[0];
    report.stamps = snapshot->stamps();
    if (snapshot->compilation().ok && settings.checkOn != CheckOn::Manual) {
      const CheckRun run{.id = 1, .options = settings.checkOptions(stop), .isWatched = false};
      moment.findings.warnings = runCheck(
          run, std::make_shared<const ValidModel>(snapshot), [&](const OutcomeList& outcomes) {
            for (const auto& outcome : outcomes)
              moment.findings.outcomes[outcome->spec().name] = outcome;
          });
    }
    const View view(moment);
    report.results = resultsOf(view);
    for (SpecStatus& spec : report.results.specs) spec.forgetTraces();
    report.diagnostics = diagnosticsOf(view);
    for (ir::FileId file = 0; file < view.model().files.size(); ++file) {
      report.identities[snapshot->uri(file)] = snapshot->identity(file);
    }
  } catch (const std::exception& error) {
    report.diagnostics[report.results.uri] = {
        {{},
         Severity::Warning,
         "warnings-unknown",
         std::string("the check could not finish: ") + error.what()}};
  }
  return std::make_shared<const Report>(std::move(report));
}

void ClosedFiles::acceptReport(const std::string& identity, std::shared_ptr<const Report> report) {
  checking_.reset();
  if (haveChanged(report->stamps, services_->host.disk())) due_.insert(identity);
  post(*report);
  removed_.erase(report->results.uri);
  changed_.insert(identity);
  files_.at(identity).report = std::move(report);
  publishSoon();
  checkNext();
}

void ClosedFiles::cancelCheck() {
  checking_.reset();
  std::exchange(stopCheck_, {}).request_stop();
}

void ClosedFiles::drop(const std::string& identity) {
  const auto file = files_.extract(identity);
  if (!file) return;
  if (checking_ == identity) cancelCheck();
  due_.erase(identity);
  changed_.erase(identity);
  if (const auto& report = file.mapped().report) {
    services_->board.withdraw(report->results.uri);
    removed_.insert(report->results.uri);
  }
  publishSoon();
}

void ClosedFiles::post(const Report& report) {
  DiagnosticsByUri shown;
  for (const auto& [uri, list] : report.diagnostics) {
    const auto identity = report.identities.find(uri);
    const bool isOpen = identity != report.identities.end() && open_.contains(identity->second);
    if (!list.empty() && !isOpen) shown[uri] = list;
  }
  if (shown.empty()) return services_->board.withdraw(report.results.uri);
  services_->board.post(report.results.uri, std::nullopt, std::move(shown));
}

void ClosedFiles::repostWhatConcerns(const std::string& identity) {
  for (const auto& [owner, file] : files_) {
    if (!file.report) continue;
    for (const auto& [uri, concerned] : file.report->identities) {
      if (concerned == identity && file.report->diagnostics.contains(uri)) post(*file.report);
    }
  }
}

void ClosedFiles::publishSoon() {
  if (std::exchange(publishing_, true)) return;
  services_->host.after(kNotificationRest, [this] { publish(); });
}

void ClosedFiles::publish() {
  if (!std::exchange(publishing_, false) || stopped_.stop_requested()) return;
  WorkspaceResults news{.removed = {removed_.begin(), removed_.end()}, .pending = pending()};
  for (const std::string& identity : changed_)
    news.files.push_back(files_.at(identity).report->results);
  changed_.clear();
  removed_.clear();
  services_->editor.publishWorkspace(news);
}

}  // namespace gradus::lsp
