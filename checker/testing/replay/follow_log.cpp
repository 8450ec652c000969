#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <set>
#include <unordered_map>
#include <utility>

#include "claims.hpp"
#include "follow.hpp"
#include "gradus/testing/simulator.hpp"
#include "timeline.hpp"
#include "tracker.hpp"

namespace gradus::replay {
namespace {

using checker::Time;

constexpr const char* kStartHint =
    "the model starts at time 0, unless --start gives the log's time of that";

/// The lines of one session, or of a log without sessions.
struct Run {
  Situations now;
  Time earliest;  ///< The log's time before which its next line cannot really have happened.
  std::size_t steps = 0;
  std::size_t lastLine = 0;
  bool isStopped = false;
  bool isExact = true;
};

/// How far a moment would have to widen to meet a window. It is never 0.
Time distanceTo(const simulation::Window& window, const Moment& moment, const Timeline& timeline) {
  std::optional<Time> least;
  for (const checker::Interval& interval : window.intervals()) {
    const bool isLate = interval.high && *interval.high <= moment.earliest;
    Time gap = timeline.toLog(
        std::max(Time(), isLate ? moment.earliest - *interval.high : interval.low - moment.latest));
    if (gap == Time() || (isLate ? interval.highIsStrict : interval.lowIsStrict)) {
      gap = gap + Time(1, gap == Time() ? 3 : gap.tickPlaces());
    }
    least = std::min(least.value_or(gap), gap);
  }
  return least.value_or(Time());
}

class LogFollower {
 public:
  LogFollower(const checker::ClockSpace& space, checker::Budget& budget, Reading& reading,
              Result& result)
      : system_(space.system()),
        budget_(budget),
        reading_(reading),
        options_(reading.options),
        alphabet_(reading.alphabet),
        result_(result),
        tracker_(space, alphabet_, budget),
        claims_(system_, alphabet_) {}

  bool run(LogReader& log) {
    if (!log.read(record_)) throw BadFile(1, "the file has no events");
    timeline_.emplace(record_, options_, reading_.notes);
    firstSession_ = record_.session;
    do {
      if (alphabet_.show(record_)) return false;
      followRecord();
    } while (budget_.spend() && log.read(record_));
    finish();
    return true;
  }

 private:
  void followRecord() {
    timeline_->check(record_);
    hasOtherSession_ = hasOtherSession_ || record_.session != firstSession_;
    if (record_.entries.empty() || (options_.columns.session && record_.session.empty())) {
      if (!options_.ignoreUnknown) throw whyIncomplete();
      ++result_.ignored;
      return;
    }
    const Time& time = record_.time.value;
    Moment moment{timeline_->toModel(time - options_.tolerance, record_.line)};
    moment.latest = options_.tolerance == Time()
                        ? moment.earliest
                        : timeline_->toModel(time + options_.tolerance, record_.line);
    Run& run = runOfRecord(moment);
    if (time + options_.tolerance < run.earliest) throw whyOutOfOrder(run);
    run.earliest = std::max(run.earliest, time - options_.tolerance);
    run.lastLine = record_.line;
    if (result_.findings.size() >= kMaxFindings) return;
    hasClaimed_ = false;
    for (const Entry& entry : record_.entries) {
      if (!run.isStopped) followEntry(run, entry, moment);
    }
  }

  [[nodiscard]] BadFile whyIncomplete() const {
    const std::string problem =
        record_.entries.empty()
            ? R"(a line needs a "time", and an "event", "outputs" or a "state")"
            : fmt::format("this line has no \"{}\"", excerptOf(*options_.columns.session));
    Names hints{"--ignore-unknown passes over such lines"};
    if (record_.entries.empty()) hints.emplace_back("--event-column names another column to read");
    return {record_.line, problem, hints};
  }

  [[nodiscard]] BadFile whyOutOfOrder(const Run& run) const {
    const std::string time = timeline_->print(record_.time.value);
    if (run.earliest == timeline_->start()) {
      return {record_.line, fmt::format("time {} is earlier than the start, {}", time,
                                        timeline_->print(run.earliest))};
    }
    const Time enough = run.earliest - record_.time.value;
    Names hints{fmt::format("if the times are that inexact, try --tolerance {}", enough.str())};
    if (seemsToHaveSessions()) hints.push_back(adviseSessions());
    return {record_.line, fmt::format("time {} is earlier than that of a line before it", time),
            hints};
  }

  Run& runOfRecord(const Moment& moment) {
    static const std::string kWholeLog;
    const std::string& session = options_.columns.session ? record_.session : kWholeLog;
    if (last_ != nullptr && last_->first == session) return last_->second;
    const auto [found, isNew] = runs_.try_emplace(session);
    last_ = &*found;
    Run& run = found->second;
    if (!isNew) return run;
    Moment start = moment;
    if (const std::optional<Time>& given = timeline_->start()) {
      run.earliest = *given;
      start.earliest = start.latest = timeline_->toModel(*given, record_.line);
    }
    run.now = options_.startAnywhere ? tracker_.anywhere(start) : tracker_.initial(start);
    // Its own memory, that of the table, and that of a few situations.
    budget_.hold(session.size() + 2 * sizeof(Run) + 2 * run.now.bytes());
    givesUp(run, run.now);
    return run;
  }

  void followEntry(Run& run, const Entry& entry, const Moment& moment) {
    ++run.steps;
    const bool isClaim = entry.kind > Entry::Kind::Output;
    const Signal signal = alphabet_.signalOf(entry);
    const bool isKnown = isClaim ? claims_.isKnown(entry) : signal.event != ir::kNone;
    if (!isKnown && options_.ignoreUnknown && entry.kind != Entry::Kind::State) {
      ++result_.ignored;
      if (ignoredNames_.size() <= kMostListed) ignoredNames_.insert(printNames({entry.name}, ""));
      return;
    }
    // What a record says of the state and the values holds all at once.
    const bool staysPut = std::exchange(hasClaimed_, isClaim) && isClaim;
    const Situations& reached = staysPut ? run.now : tracker_.wait(run.now, moment);
    next_.clear();
    if (isKnown && isClaim) {
      tracker_.filter(
          reached,
          [this, &entry](const checker::StateView& view) { return claims_.holds(entry, view); },
          moment.earliest, next_);
    } else if (isKnown) {
      tracker_.take(reached, signal, moment.earliest, next_);
    }
    if (givesUp(run, reached.overflows() ? reached : next_)) return;
    if (tracker_.fault() && stopsAtFault(isKnown && next_.empty())) return;
    if (next_.empty()) return rejectEntry(run, entry, isKnown, moment, reached);
    run.isExact = run.isExact && reached.isExact() && next_.isExact();
    run.now.swap(next_);
    ++result_.steps;
  }

  /// If the log needs the step that goes out of range, the model is wrong. Else it gets one note.
  bool stopsAtFault(bool isNeeded) {
    if (!isNeeded && std::exchange(hasNotedFault_, true)) return false;
    const std::string fault = simulation::describeFault(system_, *tracker_.fault());
    if (isNeeded) {
      report(Verdict::Invalid, *last_, "the model goes out of range here: " + fault);
    } else {
      reading_.notes.push_back(fmt::format(
          "by line {}, the model could also have gone out of range: {}", record_.line, fault));
    }
    return isNeeded;
  }

  bool givesUp(Run& run, const Situations& situations) {
    if (!situations.overflows() && !budget_.exhausted()) return false;
    run.lastLine = record_.line;
    Finding& finding =
        report(Verdict::Unknown, *last_, reasonToGiveUp(situations, budget_).value_or(""));
    finding.step = std::max<std::size_t>(run.steps, 1);
    if (run.steps == 1 && startsAtZero()) finding.hints.emplace_back(kStartHint);
    return true;
  }

  Finding& report(Verdict verdict, std::pair<const std::string, Run>& session,
                  std::string message) {
    Run& run = session.second;
    run.isStopped = true;
    Finding& finding = result_.findings.emplace_back(Finding{.verdict = verdict,
                                                             .line = run.lastLine,
                                                             .message = std::move(message),
                                                             .step = run.steps});
    if (options_.columns.session) finding.session = session.first;
    return finding;
  }

  [[nodiscard]] std::string printMoment(const Time& modelTime) const {
    return timeline_->print(timeline_->toLog(modelTime));
  }

  void explain(Finding& finding, const Situations& where, const Tracker::Outlook& outlook) const {
    Allowances allowances;
    for (const auto& [signal, window] : outlook.signals) {
      allowances[alphabet_.describe(signal)] = window;
    }
    finding.states = describeStates(system_, where);
    finding.allowed =
        describeAllowances(allowances, [this](const Time& time) { return printMoment(time); });
  }

  void rejectEntry(Run& run, const Entry& entry, bool isKnown, const Moment& moment,
                   const Situations& reached) {
    const Signal signal = alphabet_.signalOf(entry);
    const bool isState = entry.kind == Entry::Kind::State;
    const bool isValue = entry.kind == Entry::Kind::Value;
    Finding& finding = report(
        Verdict::Rejected, *last_,
        isKnown || isState
            ? fmt::format("the model does not allow {} at time {}",
                          isState || isValue ? Claims::describe(entry) : alphabet_.describe(signal),
                          timeline_->print(record_.time.value))
            : fmt::format("the model has no {} named {}", isValue ? "variable" : "event",
                          printNames({entry.name}, "")));

    Situations due;
    tracker_.filter(
        reached, [](const checker::StateView& /*view*/) { return true; }, moment.earliest, due);
    if (due.empty()) adviseOnDeadline(finding, reached);
    const Tracker::Outlook outlook = tracker_.lookAhead(run.now, moment);
    explain(finding, due.empty() ? reached : due, outlook);

    if (!isKnown && !isState) {
      for (const std::string& name : system_.model().events) {
        if (!isValue && boost::iequals(name, entry.name))
          finding.hints.push_back("the model spells it " + printNames({name}, ""));
      }
      finding.hints.emplace_back("--ignore-unknown passes over names that the model does not have");
    } else if (!isKnown) {
      finding.hints.push_back(fmt::format(
          "the model has no such state; a path starts at the root, as in {}{}",
          finding.states.at(0),
          reading_.hasStateColumn ? ", and --state-column '' leaves the column out" : ""));
    } else if (signal.event != ir::kNone) {
      adviseOnSignal(finding, run, entry, moment, outlook);
    }
    if (isKnown && run.steps == 1 && !options_.startAnywhere) {
      finding.hints.emplace_back(
          (outlook.signals.contains(signal) || due.empty()) && startsAtZero()
              ? kStartHint
              : "if the log begins in the middle of a run, give --start-anywhere");
    }
  }

  /// For a run that could not wait until the entry's time.
  void adviseOnDeadline(Finding& finding, const Situations& reached) const {
    std::optional<Time> end;
    reached.forEach([&end](const Position& position, const checker::Zone& zone) {
      if (position.owed.empty()) end = std::max(end, zone.valuesOf(checker::kElapsed).high);
    });
    if (end) finding.message += ": a step was due by " + printMoment(*end);
  }

  void adviseOnSignal(Finding& finding, const Run& run, const Entry& entry, const Moment& moment,
                      const Tracker::Outlook& outlook) {
    const Signal signal = alphabet_.signalOf(entry);
    if (entry.kind == Entry::Kind::Event && alphabet_.isBoth(signal.event)) {
      finding.hints.push_back(fmt::format("this was read as the input; write !{} for the output",
                                          system_.program().print(signal.event)));
    }
    const auto window = outlook.signals.find(signal);
    if (window == outlook.signals.end()) return;
    const Time distance = distanceTo(window->second, moment, *timeline_);
    bool isOwed = false;
    run.now.forEach([&isOwed](const Position& position, const checker::Zone& /*zone*/) {
      isOwed = isOwed || !position.owed.empty();
    });
    // A near miss is within a tenth of the model's bounds, or an output stamped after its cause.
    Time tenfold;
    for (int i = 0; i < 10; ++i) tenfold = tenfold + distance;
    if (!isOwed && tenfold > timeline_->toLog(outlook.largestBound)) return;
    finding.hints.push_back(
        fmt::format("if {}, try --tolerance {}",
                    isOwed ? "the log stamps an output after its cause" : "the times are inexact",
                    (options_.tolerance + distance).str()));
  }

  [[nodiscard]] bool startsAtZero() const { return !options_.start && timeline_->start(); }

  [[nodiscard]] bool seemsToHaveSessions() const {
    return hasOtherSession_ && !options_.columns.session;
  }

  [[nodiscard]] std::string adviseSessions() const {
    return fmt::format("if the column '{0}' tells runs apart, give --session {0}",
                       excerptOf(reading_.sessionColumn));
  }

  void finishRun(std::pair<const std::string, Run>& session) {
    const Run& run = session.second;
    bool isSettled = false;
    run.now.forEach([&isSettled](const Position& position, const checker::Zone& /*zone*/) {
      isSettled = isSettled || position.owed.empty();
    });
    if (!isSettled) {
      explain(report(Verdict::Rejected, session,
                     fmt::format("the {} ends here, without an output that the model gives at once",
                                 options_.columns.session ? "session" : "log")),
              run.now, tracker_.lookAhead(run.now, Moment()));
    } else if (!run.isExact) {
      report(Verdict::Unknown, session, describeInexactness());
    } else {
      ++result_.allowedSessions;
    }
  }

  void finish() {
    std::vector<Finding>& findings = result_.findings;
    if (budget_.exhausted()) {
      if (findings.empty() || findings.back().verdict != Verdict::Unknown) {
        findings.push_back({.verdict = Verdict::Unknown,
                            .line = record_.line,
                            .message = reasonToGiveUp({}, budget_).value_or(""),
                            .step = result_.steps + 1});
      }
    } else if (result_.steps == 0 && findings.empty()) {
      findings.push_back(
          {.line = record_.line, .message = "no line of the log names an event of the model"});
    } else {
      std::vector<std::pair<const std::string, Run>*> open;
      for (auto& session : runs_) {
        if (!session.second.isStopped) open.push_back(&session);
      }
      std::sort(open.begin(), open.end(), [](const auto* a, const auto* b) {
        return a->second.lastLine < b->second.lastLine;
      });
      for (auto* session : open) {
        if (findings.size() < kMaxFindings) finishRun(*session);
      }
    }
    if (seemsToHaveSessions() && !findings.empty()) {
      findings[0].hints.push_back(adviseSessions());
    } else if (seemsToHaveSessions()) {
      reading_.notes.push_back("the log was read as one run; " + adviseSessions());
    }
    if (options_.columns.session) result_.sessions = runs_.size();
    result_.unchecked = alphabet_.hiddenOutputs();
    result_.ignoredNames.assign(ignoredNames_.begin(), ignoredNames_.end());
    if (ignoredNames_.size() > kMostListed) result_.ignoredNames.back() = "and more";
  }

  const checker::System& system_;
  checker::Budget& budget_;
  Reading& reading_;
  const Options& options_;
  Alphabet& alphabet_;
  Result& result_;
  Tracker tracker_;
  Claims claims_;
  std::optional<Timeline> timeline_;

  Record record_;
  std::unordered_map<std::string, Run> runs_;
  std::pair<const std::string, Run>* last_ = nullptr;  ///< That of `record_`.
  Situations next_;
  std::string firstSession_;
  bool hasClaimed_ = false;  ///< The record's last entry was a state or a value.
  bool hasOtherSession_ = false;
  bool hasNotedFault_ = false;
  std::set<std::string> ignoredNames_;
};

}  // namespace

bool followLog(const checker::ClockSpace& space, checker::Budget& budget, LogReader& log,
               Reading& reading, Result& result) {
  return LogFollower(space, budget, reading, result).run(log);
}

}  // namespace gradus::replay
