#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <unordered_map>
#include <utility>

#include "follow.hpp"
#include "gradus/testing/devs.hpp"

namespace gradus::replay {
namespace {

using checker::Time;
using checker::Zone;
using Kind = LogEntry::Kind;

/// How many zones past a rejected entry are searched for what would have been allowed later.
constexpr std::size_t kMaxLookAhead = 1000;

/// An input or an output.
struct Signal {
  Kind kind = Kind::Event;
  ir::EventId event = ir::kNone;

  friend bool operator==(const Signal&, const Signal&) = default;
};

/// The model's events by name, and which outputs the log shows.
class Alphabet {
 public:
  Alphabet(const ir::Model& model, const std::vector<LogEntry>& log, bool allOutputs)
      : model_(model),
        isInput_(model.events.size()),
        isOutput_(model.events.size()),
        isShown_(model.events.size(), allOutputs) {
    for (ir::EventId id = 0; id < model.events.size(); ++id) ids_.emplace(model.events[id], id);
    for (ir::EventId id = 0; id < model.events.size(); ++id) {
      ids_.emplace(suite::devsWord(model.events[id]), id);
    }
    for (const ir::Machine& machine : model.machines) {
      for (const ir::Transition& transition : machine.transitions) {
        if (transition.event != ir::kNone) isInput_[transition.event] = true;
        for (const ir::EventId event : transition.emits) isOutput_[event] = true;
      }
    }
    for (const LogEntry& entry : log) {
      const Signal signal = signalOf(entry);
      if (signal.kind == Kind::Output && signal.event != ir::kNone) isShown_[signal.event] = true;
    }
  }

  /// It has no event if the entry is a state, or names none of the model's.
  [[nodiscard]] Signal signalOf(const LogEntry& entry) const {
    const auto found = entry.kind == Kind::State ? ids_.end() : ids_.find(entry.names[0]);
    if (found == ids_.end()) return {entry.kind};
    const Kind usual = isInput_[found->second] ? Kind::Input : Kind::Output;
    return {entry.kind == Kind::Event ? usual : entry.kind, found->second};
  }

  [[nodiscard]] std::vector<ir::EventId> shownOutputsOf(const checker::Move& move) const {
    std::vector<ir::EventId> outputs = move.outputs;
    std::erase_if(outputs, [this](ir::EventId event) { return !isShown_[event]; });
    return outputs;
  }

  [[nodiscard]] Names hiddenOutputs() const {
    Names names;
    for (ir::EventId id = 0; id < isOutput_.size(); ++id) {
      if (isOutput_[id] && !isShown_[id]) names.push_back(model_.events[id]);
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  [[nodiscard]] std::string describe(const Signal& signal) const {
    return (signal.kind == Kind::Input ? "input " : "output ") +
           printNames({model_.events[signal.event]}, "");
  }

 private:
  const ir::Model& model_;
  std::unordered_map<std::string, ir::EventId> ids_;
  std::vector<bool> isInput_;
  std::vector<bool> isOutput_;
  std::vector<bool> isShown_;
};

class LogFollower {
 public:
  LogFollower(const checker::ClockSpace& space, checker::Budget& budget,
              const std::vector<LogEntry>& log, const Options& options, Result& result)
      : system_(space.system()),
        space_(space),
        budget_(budget),
        log_(log),
        options_(options),
        result_(result),
        alphabet_(system_.model(), log, options.allOutputs),
        now_(Situations::initial(space_, options.start)) {}

  void run() {
    result_.unchecked = alphabet_.hiddenOutputs();
    for (; index_ < log_.size(); ++index_) {
      if (!follow(log_[index_])) return;
    }
    --index_;
    const auto isSettled = [](const auto& situation) { return situation.first.owed.empty(); };
    if (result_.steps == 0) {
      report(Verdict::Invalid, "no line of the log names an event of the model").step = 0;
    } else if (std::none_of(now_.all().begin(), now_.all().end(), isSettled)) {
      reject("the log ends here, without an output that the model gives at once", now_);
    } else if (!isExact_) {
      report(Verdict::Unknown, describeInexactness());
    }
  }

 private:
  bool follow(const LogEntry& entry) {
    const Signal signal = alphabet_.signalOf(entry);
    const bool isUnknown = signal.kind != Kind::State && signal.event == ir::kNone;
    if (isUnknown && options_.ignoreUnknown) {
      ++result_.ignored;
      return true;
    }
    const Situations reached = runUnseen(entry.time + options_.tolerance);
    Situations next;
    const Situations due = since(reached, entry.time - options_.tolerance);
    if (signal.kind == Kind::State) {
      next = inState(due, entry.names);
    } else {
      forEachSignal(due, &signal,
                    [&](const Signal& seen, const Position& position, const Zone& zone) {
                      if (seen == signal) next.add(position, zone);
                    });
    }
    if (const auto reason = reasonToGiveUp(reached.overflow().empty() ? next : reached, budget_)) {
      report(Verdict::Unknown, *reason);
      return false;
    }
    if (next.empty()) {
      const std::string name = printNames(entry.names, ".");
      reject(isUnknown ? fmt::format("the model has no event named {}", name)
                       : fmt::format("the model does not allow {} at time {}",
                                     signal.kind == Kind::State ? "state " + name
                                                                : alphabet_.describe(signal),
                                     entry.time.str()),
             due.empty() ? reached : due);
      return false;
    }
    now_ = std::move(next);
    isExact_ = isExact_ && now_.isExact() && reached.isExact();
    ++result_.steps;
    return true;
  }

  /// Lets time pass up to a moment, with all transitions that the log would not show. Past that
  /// moment, it goes on for `lookAhead` zones.
  Situations runUnseen(const Time& until, std::size_t lookAhead = 0) {
    Situations reached;
    std::deque<std::pair<const Position*, Zone>> queue;
    const auto add = [&](const Position& position, const Zone& start) {
      for (Zone& zone :
           position.owed.empty() ? space_.wait(position.state, start) : std::vector{start}) {
        if (lookAhead == 0 && !zone.constrain(checker::kElapsed, ir::Relation::LessEqual, until)) {
          continue;
        }
        space_.extrapolate(position.state, zone);
        const Position* stored = reached.add(position, zone);
        if (stored != nullptr && position.owed.empty()) queue.emplace_back(stored, std::move(zone));
      }
    };
    for (const auto& [position, zones] : now_.all()) {
      for (const Zone& zone : zones) add(position, zone);
    }
    for (std::size_t ahead = 0; !queue.empty() && reached.overflow().empty(); queue.pop_front()) {
      const auto& [position, zone] = queue.front();
      const bool isAhead = lookAhead > 0 && zone.valuesOf(checker::kElapsed).low > until;
      if (isAhead && ++ahead > lookAhead) continue;
      if (!budget_.spend(position->state.limbs().size() + zone.size() +
                         reached.all().at(*position).size())) {
        break;
      }
      for (const checker::Move& move : system_.moves(position->state)) {
        if (move.input != ir::kNone || !alphabet_.shownOutputsOf(move).empty()) continue;
        for (const Zone& next : space_.take(move, zone)) add({move.target, {}}, next);
      }
    }
    return reached;
  }

  static Situations since(const Situations& from, const Time& moment) {
    Situations later;
    for (const auto& [position, zones] : from.all()) {
      for (Zone zone : zones) {
        if (zone.constrain(checker::kElapsed, ir::Relation::GreaterEqual, moment)) {
          later.add(position, zone);
        }
      }
    }
    return later;
  }

  /// The situations at a node or, if the path ends at a box, anywhere inside that.
  [[nodiscard]] Situations inState(const Situations& from, const Names& path) const {
    Situations inside;
    for (const auto& [position, zones] : from.all()) {
      const Names names = system_.names(system_.view(position.state).common);
      if (path.size() > names.size() || !std::equal(path.begin(), path.end(), names.begin()))
        continue;
      for (const Zone& zone : zones) inside.add(position, zone);
    }
    return inside;
  }

  /// Calls `visit(signal, position, zone)` for each entry that can come at once, and where it
  /// leads.
  /// It may pass over those that are not the `wanted` one.
  template <class Visit>
  void forEachSignal(const Situations& from, const Signal* wanted, Visit visit) const {
    const auto show = [&visit](ir::EventId input, Position position,
                               const std::vector<Zone>& zones) {
      Signal signal{Kind::Input, input};
      if (input == ir::kNone) {
        signal = {Kind::Output, position.owed.front()};
        position.owed.erase(position.owed.begin());
      }
      for (const Zone& zone : zones) visit(signal, position, zone);
    };
    for (const auto& [position, zones] : from.all()) {
      if (!position.owed.empty()) {
        show(ir::kNone, position, zones);
        continue;
      }
      for (const checker::Move& move : system_.moves(position.state)) {
        if (wanted != nullptr && move.input != ir::kNone && move.input != wanted->event) continue;
        const Position next{move.target, alphabet_.shownOutputsOf(move)};
        if (move.input == ir::kNone && next.owed.empty()) continue;
        for (const Zone& zone : zones) show(move.input, next, space_.take(move, zone));
      }
    }
  }

  Finding& report(Verdict verdict, std::string message) {
    return result_.findings.emplace_back(
        Finding{verdict, log_[index_].offset, std::move(message), std::nullopt, index_ + 1});
  }

  void reject(std::string message, const Situations& where) {
    Allowances allowances;
    forEachSignal(runUnseen(log_[index_].time + options_.tolerance, kMaxLookAhead), nullptr,
                  [&](const Signal& signal, const Position& /*position*/, const Zone& zone) {
                    allowances.add(alphabet_.describe(signal), zone);
                  });
    Finding& finding = report(Verdict::Rejected, std::move(message));
    finding.states = describeStates(system_, where);
    finding.allowed = allowances.describe();
  }

  const checker::System& system_;
  const checker::ClockSpace& space_;
  checker::Budget& budget_;
  const std::vector<LogEntry>& log_;
  const Options& options_;
  Result& result_;
  Alphabet alphabet_;
  Situations now_;
  std::size_t index_ = 0;
  bool isExact_ = true;
};

}  // namespace

void followLog(const checker::ClockSpace& space, checker::Budget& budget,
               const std::vector<LogEntry>& log, const Options& options, Result& result) {
  LogFollower(space, budget, log, options, result).run();
}

}  // namespace gradus::replay
