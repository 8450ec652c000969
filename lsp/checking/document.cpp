#include "checking/document.hpp"

#include <exception>
#include <utility>

#include "documents/uri.hpp"

namespace gradus::lsp {
namespace {

constexpr std::chrono::milliseconds kPublishingRest{50};

}  // namespace

/// Carries work from another lane, or from a timer, back to the document if that is still open.
class Document::Courier {
 public:
  using Job = std::function<void(Document&)>;

  /// With a run, the work is dropped too unless that check is still under way.
  explicit Courier(Document& document, std::uint64_t run = 0)
      : host_(&document.services_->host), document_(document.weak_from_this()), run_(run) {}

  void send(Job job) const { host_->post(Lane::Main, addressed(std::move(job))); }
  void sendAfter(std::chrono::milliseconds delay, Job job) const {
    host_->after(delay, addressed(std::move(job)));
  }

 private:
  [[nodiscard]] std::function<void()> addressed(Job job) const {
    return [weak = document_, run = run_, job = std::move(job)] {
      const std::shared_ptr<Document> document = weak.lock();
      if (document && (run == 0 || run == document->run())) job(*document);
    };
  }

  Host* host_;
  std::weak_ptr<Document> document_;
  std::uint64_t run_;
};

Document::Document(Services& services, Buffer buffer, std::int32_t version)
    : services_(&services),
      buffer_(std::move(buffer)),
      identity_(services.host.disk().identity(buffer_.file->path())),
      version_(version) {}

Moment Document::moment() const {
  return {version_, buffer_.file, snapshot_, findings_, services_->settings};
}

bool Document::uses(const std::string& identity) const {
  const std::shared_ptr<const Snapshot> known = compiled() ? compiled() : lastCompiled_;
  return !known || known->uses(identity);
}

void Document::edit(const std::vector<ContentChange>& changes, std::int32_t version) {
  buffer_.file = applyChanges(buffer_.file, changes);
  version_ = version;
}

void Document::recompile(Sources sources) {
  if (snapshot_ && compiled()) lastCompiled_ = compiled();
  // The same file may be open under a second name, through a link.
  sources.buffers[identity_] = buffer_;
  snapshot_ = std::make_shared<LazySnapshot>(std::move(sources), buffer_.file->path(),
                                             closing_.get_token());
  markChanged();
}

void Document::check() {
  stopRun();
  findings_.run = ++services_->lastRun;
  decided_ = 0;
  if (!std::exchange(reuse_, true)) firstReusableRun_ = findings_.run;
  CheckRun run{findings_.run, services_->settings.checkOptions(stopRun_.get_token()), shelved_,
               findings_.warnings};
  for (const auto& [name, outcome] : findings_.outcomes) run.earlierOutcomes.push_back(outcome);
  std::erase_if(run.earlierOutcomes, [&](const auto& old) { return old->run < firstReusableRun_; });

  run.options.limits.progress = [courier = Courier(*this, run.id)](std::size_t states) {
    courier.send([states](Document& document) {
      document.services_->editor.reportStates(document.run(), states);
    });
  };

  services_->editor.beginProgress(run.id, "Checking " + baseName(buffer_.file->path()));
  services_->host.post(Lane::Checks, [run, snapshot = snapshot_, courier = Courier(*this, run.id)] {
    checkOnWorker(run, *snapshot, courier);
  });
  markChanged();
}

void Document::checkOnWorker(const CheckRun& run, LazySnapshot& snapshot, const Courier& courier) {
  if (run.options.limits.stop.stop_requested()) return;
  try {
    if (!snapshot.get()->compilation().ok) {
      courier.send([](Document& document) { document.finishBrokenRun(); });
      return;
    }
    const auto source = std::make_shared<const ValidModel>(snapshot.get());
    const auto warnings = runCheck(run, source, [&](OutcomeList outcomes) {
      courier.send([source, outcomes = std::move(outcomes)](Document& document) {
        document.acceptOutcomes(source, outcomes);
      });
    });
    courier.send([warnings](Document& document) { document.finishRun(warnings); });
  } catch (const std::exception& error) {
    courier.send([cause = std::string(error.what())](Document& document) {
      document.services_->editor.showError("The check could not finish: " + cause);
      document.finishBrokenRun();
    });
  }
}

void Document::checkAfter(std::chrono::milliseconds delay) {
  Courier(*this).sendAfter(delay, [plan = ++plans_](Document& document) {
    if (plan == document.plans_) document.check();
  });
}

void Document::cancelCheck() {
  if (run() != 0) markChanged();
  waiting_.clear();
  stopRun();
}

void Document::stopRun() {
  ++plans_;
  std::exchange(stopRun_, {}).request_stop();
  if (findings_.run != 0) services_->editor.endProgress(std::exchange(findings_.run, 0));
}

void Document::acceptOutcomes(const std::shared_ptr<const ValidModel>& source,
                              const OutcomeList& outcomes) {
  findings_.latest = source;
  for (const auto& outcome : outcomes) {
    const auto old = std::exchange(findings_.outcomes[outcome->spec().name], outcome);
    if (!old || old->run != outcome->run) ++decided_;
  }
  services_->editor.reportProgress(run(), decided_, source->model().specs.size());
  const bool areTracesAwaited = !outcomes.empty() && outcomes.back()->decision->isBare;
  if (!outcomes.empty()) markChanged();
  // The last verdict does not wait for them.
  if (areTracesAwaited && decided_ == source->model().specs.size()) {
    resting_ = false;
    publishIfDue();
  }
}

void Document::finishRun(std::shared_ptr<const ModelWarnings> warnings) {
  std::erase_if(findings_.outcomes, [&](const auto& entry) { return entry.second->run != run(); });
  findings_.warnings = std::move(warnings);
  shelved_.clear();
  services_->editor.endProgress(std::exchange(findings_.run, 0));
  markChanged();
}

void Document::finishBrokenRun() {
  if (!findings_.outcomes.empty()) shelved_.clear();
  for (const auto& [name, outcome] : findings_.outcomes) shelved_.push_back(outcome);
  findings_.outcomes.clear();
  findings_.warnings.reset();
  services_->editor.endProgress(std::exchange(findings_.run, 0));
  markChanged();
}

void Document::whenSettled(std::function<void(const Results&)> callback) {
  waiting_.push_back(std::move(callback));
  markChanged();
}

bool Document::replaceOutcome(const Outcome* old, std::shared_ptr<const Outcome> outcome) {
  const auto found = findings_.outcomes.find(outcome->spec().name);
  if (found == findings_.outcomes.end() || found->second.get() != old) return false;
  found->second = std::move(outcome);
  markChanged();
  return true;
}

void Document::close() {
  stopRun();
  closing_.request_stop();
  services_->board.withdraw(buffer_.uri);
}

void Document::markChanged() {
  // Not at once, so that all that one message changes is published together.
  if (!std::exchange(changed_, true) || run() == 0) {
    Courier(*this).send([](Document& document) { document.publishIfDue(); });
  }
}

void Document::publishIfDue() {
  if (!changed_ || publishing_ || (resting_ && run() != 0)) return;
  changed_ = false;
  publishing_ = true;
  services_->host.post(Lane::Diagnostics, [now = moment(), courier = Courier(*this)] {
    Courier::Job deliver;
    try {
      const View view(now);
      deliver = [snapshot = now.snapshot, results = resultsOf(view),
                 diagnostics = diagnosticsOf(view)](Document& document) {
        if (snapshot == document.snapshot_) document.publish(results, diagnostics);
      };
    } catch (const std::exception& error) {
      deliver = [cause = std::string(error.what())](Document& document) {
        document.services_->editor.showError("The results could not be shown: " + cause);
        document.waiting_.clear();
      };
    }
    courier.send([deliver = std::move(deliver)](Document& document) {
      document.publishing_ = false;
      deliver(document);
      document.publishIfDue();
    });
  });
}

void Document::publish(const Results& results, DiagnosticsByUri diagnostics) {
  lastCompiled_.reset();
  services_->board.post(buffer_.uri, results.version, std::move(diagnostics));
  services_->editor.publishResults(results);
  if (results.specs != published_) services_->editor.refreshLenses();
  published_ = results.specs;
  if (!results.checking && !changed_) {
    for (const auto& callback : std::exchange(waiting_, {})) callback(results);
  }
  if (results.checking && !std::exchange(resting_, true)) {
    Courier(*this).sendAfter(kPublishingRest, [](Document& document) {
      document.resting_ = false;
      document.publishIfDue();
    });
  }
}

}  // namespace gradus::lsp
