#include "script.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "next_call.hpp"
#include "responses.hpp"

namespace gradus::suite {
namespace {

/// How many outcomes are listed for one call.
constexpr std::size_t kMaxOutcomes = 32;
/// How many branches are followed side by side.
constexpr std::size_t kMaxBranches = 16;
/// From this many on, a call that would only add to them is left out.
constexpr std::size_t kManyBranches = 3;
/// How many calls may bring a waypoint no nearer, beside those for its detours.
constexpr std::size_t kMaxIdleCalls = 32;
constexpr std::size_t kCallsPerDetour = 4;
/// How many zones a branch keeps.
constexpr std::size_t kMaxZonesPerBranch = 32;
/// How many zones are explored, for a test and for each of its steps, before it stops branching.
constexpr std::size_t kBranchingZonesPerTest = 2000;
constexpr std::size_t kBranchingZonesPerStep = 200;

class ScriptWriter {
 public:
  ScriptWriter(const checker::System& system, const checker::ClockSpace& space, Purpose purpose)
      : system_(system), space_(space), purpose_(std::move(purpose)) {
    for (const Waypoint& waypoint : purpose_)
      allowance_ += kBranchingZonesPerStep * (1 + waypoint.detours);
  }

  std::vector<Call> run() {
    Branch first{{system_.initial(), {space_.initial()}}};
    first.situation.zones[0].reset(checker::kElapsed);
    addCall(first);
    while (!open_.empty()) addCall(open_.extract(open_.begin()).mapped());
    for (const auto& [call, outcome] : passes_) calls_[call].jumps[outcome] = calls_.size() - call;
    return std::move(calls_);
  }

 private:
  /// A call, and one of its expected outcomes.
  using Origin = std::pair<std::size_t, std::size_t>;

  struct Branch {
    Situation situation;
    NextCall next;
    std::size_t idleCalls = 0;
    bool isExact = true;  ///< False if the clocks may have values beside those of its zones.
    std::vector<Origin> origins;
  };

  void addCall(const Branch& branch) {
    for (const auto& [call, outcome] : branch.origins) {
      calls_[call].jumps[outcome] = calls_.size() - call;
    }
    const Situation& before = branch.situation;
    Call call{branch.next.kind, branch.next.time};
    Responses responses(system_, space_, purpose_, call.time);
    if (call.kind == Call::Kind::Send) {
      call.event = purpose_[before.met].move.input;
      responses.startWithEvent(before, call.event);
    } else {
      responses.start(before);
    }
    responses.explore();
    allowance_ -= std::min(allowance_, responses.zonesExplored());
    std::vector<Response> resting = responses.resting();
    const bool isExact = branch.isExact && responses.isComplete();
    // Where the model never comes to rest, nothing says when to look.
    call.isComplete = isExact && !resting.empty() && resting.size() <= kMaxOutcomes;
    resting.resize(std::min(resting.size(), kMaxOutcomes));
    for (Response& response : resting) {
      Outcome outcome{response.situation.state, std::move(response.outputs)};
      const Origin origin{calls_.size(), call.expected.size()};
      const bool goesOn = goOn(branch, std::move(response.situation), isExact, origin);
      (goesOn ? call.expected : call.others).push_back(std::move(outcome));
    }
    call.jumps.resize(call.expected.size());
    calls_.push_back(std::move(call));
  }

  /// Arranges what follows an outcome of a branch's call. False if it has left the walk.
  bool goOn(const Branch& from, Situation situation, bool isExact, const Origin& origin) {
    if (situation.met == purpose_.size()) {
      passes_.push_back(origin);
      return true;
    }
    const Waypoint& waypoint = purpose_[situation.met];
    const bool isIdle = situation.met == from.situation.met;
    if (isIdle && (from.next.kind == Call::Kind::Send ||
                   from.idleCalls >= kMaxIdleCalls + kCallsPerDetour * waypoint.detours)) {
      return false;
    }
    if (situation.zones.size() > kMaxZonesPerBranch) {
      situation.zones.resize(kMaxZonesPerBranch);
      isExact = false;
    }
    const Order order{situation.now, situation.met};
    for (auto [twin, end] = open_.equal_range(order); twin != end; ++twin) {
      if (twin->second.situation != situation) continue;
      twin->second.origins.push_back(origin);
      twin->second.isExact = twin->second.isExact && isExact;
      return true;
    }
    if (open_.size() >= (allowance_ > 0 ? kMaxBranches : 1)) return false;
    const std::optional<NextCall> next = nextCall(
        system_, space_, situation, waypoint,
        {.lookedBefore = from.next.looksBefore, .isSparing = open_.size() >= kManyBranches});
    if (!next) return false;
    const bool hasNoClocks = situation.zones[0].clocks().size() == 1;
    open_.emplace(order, Branch{std::move(situation),
                                *next,
                                isIdle ? from.idleCalls + 1 : 0,
                                isExact || hasNoClocks,
                                {origin}});
    return true;
  }

  /// The time, and the waypoints met. Every call adds to one of them, so jumps lead forward.
  using Order = std::pair<checker::Time, std::size_t>;

  const checker::System& system_;
  const checker::ClockSpace& space_;
  Purpose purpose_;
  std::size_t allowance_ = kBranchingZonesPerTest;
  std::multimap<Order, Branch> open_;
  std::vector<Origin> passes_;
  std::vector<Call> calls_;
};

}  // namespace

std::vector<Call> scriptOf(Pacer& pacer, const Test& test) {
  return ScriptWriter(pacer.space().system(), pacer.space(), purposeOf(pacer, test)).run();
}

}  // namespace gradus::suite
