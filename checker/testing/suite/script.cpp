#include "script.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "next_call.hpp"
#include "responses.hpp"

namespace gradus::suite {
namespace {

/// How many branches are followed side by side.
constexpr std::size_t kMaxBranches = 16;
/// From this many on, a call that would only add to them is left out.
constexpr std::size_t kManyBranches = 3;
/// How many calls may bring a waypoint no nearer, beside those for its detours.
constexpr std::size_t kMaxIdleCalls = 32;
constexpr std::size_t kCallsPerDetour = 4;
/// How many zones a branch keeps, and how many those that look like it.
constexpr std::size_t kMaxZonesPerBranch = 32;
/// How many zones are explored, for a test and for each of its steps, before it stops branching.
constexpr std::size_t kBranchingZonesPerTest = 2000;
constexpr std::size_t kBranchingZonesPerStep = 200;

/// The other situations that the outputs so far do not rule out.
struct Lookalikes {
  std::vector<Situation> situations;
  bool isComplete = true;

  void add(const Situation& other, const Situation& own) {
    for (const checker::Zone& zone : other.zones) {
      const auto covers = [&](const Situation& known) {
        return known.at == other.at &&
               std::any_of(known.zones.begin(), known.zones.end(),
                           [&](const checker::Zone& wider) { return wider.includes(zone); });
      };
      if (!isComplete || covers(own) || std::any_of(situations.begin(), situations.end(), covers)) {
        continue;
      }
      situations.push_back({other.at, {zone}, other.now});
      if (situations.size() > kMaxZonesPerBranch) *this = {{}, false};
    }
  }
};

class ScriptWriter {
 public:
  ScriptWriter(Behaviour& behaviour, Purpose purpose, checker::Budget& budget)
      : behaviour_(behaviour),
        purpose_(std::move(purpose)),
        waypoints_(purpose_.waypoints),
        budget_(budget) {
    for (const Waypoint& waypoint : waypoints_) {
      allowance_ += kBranchingZonesPerStep * (1 + waypoint.detours);
    }
  }

  std::vector<Call> run() {
    Branch first{{&behaviour_.at(behaviour_.system().initial()), {behaviour_.space().initial()}}};
    first.situation.zones[0].reset(checker::kElapsed);
    addCall(first);
    while (!open_.empty() && budget_.spend()) addCall(open_.extract(open_.begin()).mapped());
    for (const auto& [call, outcome] : passes_) calls_[call].jumps[outcome] = calls_.size() - call;
    budget_.hold(behaviour_.takeBytes());
    return std::move(calls_);
  }

 private:
  /// A call, and one of its expected outcomes.
  using Origin = std::pair<std::size_t, std::size_t>;

  struct Branch {
    Situation situation;
    checker::Time metAt;  ///< When it was seen to have met its last waypoint.
    bool isExact = true;  ///< False if the clocks may have values beside those of its zones.
    Lookalikes lookalikes;
    std::size_t idleCalls = 0;
    NextCall next;
    std::vector<Origin> origins;
  };

  /// What the situations may lead to in a call. `isComplete` is cleared if there may be more.
  std::vector<Response> respond(const Call& call, std::span<const Situation> situations,
                                std::span<const Waypoint> waypoints, bool& isComplete) {
    Responses responses(behaviour_, waypoints, call.time);
    for (const Situation& situation : situations) {
      if (call.kind == Call::Kind::Send) {
        responses.startWithInput(situation, call.event);
      } else if (call.kind == Call::Kind::Reset) {
        responses.start(situation, behaviour_.system().initialOutputs());
      } else {
        responses.start(situation);
      }
    }
    responses.explore();
    budget_.charge(16 * responses.zonesExplored());
    if (!waypoints.empty()) allowance_ -= std::min(allowance_, responses.zonesExplored());
    isComplete = isComplete && responses.isComplete();
    return responses.resting();
  }

  void addCall(const Branch& branch) {
    for (const auto& [call, outcome] : branch.origins) {
      calls_[call].jumps[outcome] = calls_.size() - call;
    }
    Call call{branch.next.kind, branch.next.time};
    if (call.kind == Call::Kind::Send) call.event = waypoints_[branch.situation.met].input;
    bool isExact = branch.isExact;
    std::vector<Response> resting = respond(call, {&branch.situation, 1}, waypoints_, isExact);
    // Where the model never comes to rest, nothing says when to look.
    call.isComplete = isExact && !resting.empty() && resting.size() <= kMaxOutcomes;
    resting.resize(std::min(resting.size(), kMaxOutcomes));
    const std::vector<Response> unseen = respondToLookalikes(branch, call);

    for (const Response& response : resting) {
      Branch next{response.situation, branch.metAt, isExact, {{}, call.isCompleteIfUnsure}};
      for (const auto* all : {&std::as_const(resting), &unseen}) {
        for (const Response& other : *all) {
          if (other.outputs == response.outputs)
            next.lookalikes.add(other.situation, next.situation);
        }
      }
      std::vector<std::uint32_t> goals = passWaypoints(branch, call, next);
      if (goOn(branch, std::move(next), {calls_.size(), call.expected.size()})) {
        call.expected.push_back({response.situation.at, response.outputs});
        call.goals.push_back(std::move(goals));
      } else if (call.isComplete) {
        call.others.push_back({response.situation.at, response.outputs});
      }
    }
    for (const Response& response : unseen) {
      const auto isSame = [&](const Response& own) {
        return own.outputs == response.outputs && own.situation.at == response.situation.at;
      };
      if (std::any_of(resting.begin(), resting.end(), isSame)) continue;
      call.ifUnsure.push_back({response.situation.at, response.outputs});
    }
    call.jumps.resize(call.expected.size());
    calls_.push_back(std::move(call));
  }

  std::vector<Response> respondToLookalikes(const Branch& branch, Call& call) {
    call.isCompleteIfUnsure = call.isComplete && branch.lookalikes.isComplete;
    if (!call.isCompleteIfUnsure || branch.lookalikes.situations.empty()) return {};
    std::vector<Response> unseen =
        respond(call, branch.lookalikes.situations, {}, call.isCompleteIfUnsure);
    call.isCompleteIfUnsure = call.isCompleteIfUnsure && unseen.size() <= kMaxOutcomes;
    return call.isCompleteIfUnsure ? unseen : std::vector<Response>();
  }

  /// Moves a branch past the probes that are over, and gives the goals that the call
  /// has met.
  std::vector<std::uint32_t> passWaypoints(const Branch& from, const Call& call, Branch& next) {
    Situation& situation = next.situation;
    std::vector<std::uint32_t> goals;
    const auto credit = [&](std::size_t met) {
      goals.insert(goals.end(), purpose_.goals[met].begin(), purpose_.goals[met].end());
    };
    if (call.kind == Call::Kind::Reset) credit(0);
    for (std::size_t i = from.situation.met; i < situation.met; ++i) {
      const bool wasSent = call.kind == Call::Kind::Send && i == from.situation.met;
      if (waypoints_[i].kind == Waypoint::Kind::Move || wasSent) credit(i + 1);
      next.metAt = situation.now;
    }
    for (; situation.met < waypoints_.size(); ++situation.met) {
      const Waypoint& waypoint = waypoints_[situation.met];
      if (waypoint.kind != Waypoint::Kind::Look || next.metAt + waypoint.delay > situation.now)
        break;
      next.metAt = situation.now;
      if (situation.at == waypoint.from) credit(situation.met + 1);
    }
    return goals;
  }

  /// Arranges what follows an outcome of a branch's call. False if it has left the walk.
  bool goOn(const Branch& from, Branch next, const Origin& origin) {
    const std::size_t met = next.situation.met;
    if (met < waypoints_.size() && follow(from, std::move(next), origin)) return true;
    // A look at the very end is not worth a skip, nor is a probe in a window that has been left
    // early.
    const auto isDispensable = [](const Waypoint& waypoint) {
      const auto isWindow = [&waypoint](const checker::Move& move) {
        return hasDeadline(*waypoint.from, move) &&
               std::any_of(move.guard.begin(), move.guard.end(),
                           [](const auto& c) { return c.relation < ir::Relation::Equal; });
      };
      return waypoint.kind == Waypoint::Kind::Look ||
             (waypoint.kind == Waypoint::Kind::Refusal &&
              std::any_of(waypoint.from->eventless.begin(), waypoint.from->eventless.end(),
                          isWindow));
    };
    const bool passes = std::all_of(waypoints_.begin() + static_cast<std::ptrdiff_t>(met),
                                    waypoints_.end(), isDispensable);
    if (passes) passes_.push_back(origin);
    return passes;
  }

  bool follow(const Branch& from, Branch next, const Origin& origin) {
    Situation& situation = next.situation;
    const Waypoint& waypoint = waypoints_[situation.met];
    const bool isIdle = situation.met == from.situation.met;
    if (isIdle && (from.next.kind == Call::Kind::Send ||
                   from.idleCalls >= kMaxIdleCalls + kCallsPerDetour * waypoint.detours)) {
      return false;
    }
    if (situation.zones.size() > kMaxZonesPerBranch) {
      situation.zones.resize(kMaxZonesPerBranch);
      next.isExact = false;
    }
    const Order order{situation.now, situation.met};
    for (auto [twin, end] = open_.equal_range(order); twin != end; ++twin) {
      Branch& known = twin->second;
      if (known.situation != situation) continue;
      known.origins.push_back(origin);
      known.isExact = known.isExact && next.isExact;
      if (!next.lookalikes.isComplete) known.lookalikes = next.lookalikes;
      for (const Situation& other : next.lookalikes.situations)
        known.lookalikes.add(other, situation);
      return true;
    }
    if (open_.size() >= (allowance_ > 0 ? kMaxBranches : 1)) return false;
    const std::optional<NextCall> call = nextCall(
        behaviour_, situation, waypoint,
        {next.metAt + waypoint.delay, from.next.looksBefore, open_.size() >= kManyBranches});
    if (!call) return false;
    const bool hasNoClocks = situation.zones[0].clocks().size() == 1;
    next.isExact = next.isExact || hasNoClocks;
    next.next = *call;
    next.idleCalls = isIdle ? from.idleCalls + 1 : 0;
    next.origins = {origin};
    open_.emplace(order, std::move(next));
    return true;
  }

  /// The time, and the waypoints met. Every call adds to one of them, so jumps lead forward.
  using Order = std::pair<checker::Time, std::size_t>;

  Behaviour& behaviour_;
  Purpose purpose_;
  const std::vector<Waypoint>& waypoints_;
  checker::Budget& budget_;
  std::size_t allowance_ = kBranchingZonesPerTest;
  std::multimap<Order, Branch> open_;
  std::vector<Origin> passes_;
  std::vector<Call> calls_;
};

}  // namespace

std::vector<Call> scriptOf(Pacer& pacer, const Test& test, checker::Budget& budget) {
  return ScriptWriter(pacer.behaviour(), purposeOf(pacer, test, budget), budget).run();
}

bool canPass(const std::vector<Call>& script) {
  for (std::size_t i = 0; i < script.size(); ++i) {
    if (std::count(script[i].jumps.begin(), script[i].jumps.end(), script.size() - i) > 0) {
      return true;
    }
  }
  return false;
}

void endBeforeDeadEnds(std::vector<Call>& script) {
  const auto isDeadEnd = [](const Call& call) { return call.expected.empty(); };
  std::vector<std::size_t> keptBefore = {0};
  for (const Call& call : script)
    keptBefore.push_back(keptBefore.back() + (isDeadEnd(call) ? 0 : 1));
  for (std::size_t i = 0; i < script.size(); ++i) {
    for (std::size_t& jump : script[i].jumps) {
      const std::size_t next = i + jump;
      const bool ends = next == script.size() || isDeadEnd(script[next]);
      jump = (ends ? keptBefore.back() : keptBefore[next]) - keptBefore[i];
    }
  }
  std::erase_if(script, isDeadEnd);
}

}  // namespace gradus::suite
