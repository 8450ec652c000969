// A test starts with the shortest way to show one mutant, and goes on to show those nearby. Every
// mutant that is still open runs beside it, so that one call can meet many goals.
#include "fault_suite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <numeric>
#include <utility>

#include "coverage/coverage.hpp"
#include "distinguish.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::testgen {
namespace {

/// A test stops taking on goals at this many calls, or at twice those of its first goal.
constexpr std::size_t kUsualCalls = 30;
/// How often, and how hard, a mutant is looked for from the middle of a test.
constexpr std::uint8_t kTriesNearby = 3;
constexpr std::size_t kAllowanceNearby = 400;
constexpr std::size_t kRestsNearby = 64;
/// A search from the start may always try this many reactions. For more, all share a reserve.
constexpr std::size_t kLeastAllowance = 500;

/// What is known of a mutant.
struct Standing {
  std::optional<suite::Hit> hit;
  std::size_t test = 0;              ///< That has the hit.
  std::size_t lastTried = SIZE_MAX;  ///< The last test in which it was looked for, or was lost.
  std::uint8_t tries = 0;
  bool isSettled = false;  ///< No output shows it, in any test that is short enough.
  bool lackedRoom = false;

  [[nodiscard]] bool isOpen() const {
    return !isSettled && !(hit && hit->needs == suite::Observer::Outputs);
  }
};

class FaultTests {
 public:
  FaultTests(const Mutants& mutants, ReactionGraph& graph, Readings& readings,
             const Options& options, checker::Budget& budget)
      : mutants_(mutants),
        graph_(graph),
        system_(readings.behaviour().system()),
        budget_(budget),
        triggers_(mutants, graph, readings, budget),
        runner_(mutants, graph, readings),
        room_(options.maxLength - 1),
        reserve_(8 * options.searchLimit),
        standings_(mutants.size()) {}

  std::vector<suite::Test> write() {
    showAll(Bet::None);
    if (hasReaction([](const Reaction& reaction) { return reaction.passesUp; })) hedge();
    if (hasReaction([](const Reaction& reaction) { return !reaction.isSure; })) showAll(Bet::Any);
    for (MutantId id = 0; id < mutants_.size(); ++id) {
      const Standing& standing = standings_[id];
      if (standing.hit) tests_[standing.test].hits.push_back(*standing.hit);
    }
    describeTests();
    return std::move(tests_);
  }

  [[nodiscard]] const Standing& standingOf(MutantId id) const { return standings_[id]; }

 private:
  [[nodiscard]] ReactionId firstTrigger(MutantId id) const {
    const std::span<const ReactionId> reactions = triggers_.reactionsWith(mutants_[id].trigger);
    return reactions.empty() ? ir::kNone : reactions.front();
  }

  template <class Fits>
  [[nodiscard]] bool hasReaction(const Fits& fits) const {
    for (ReactionId id = 0; id < graph_.size(); ++id) {
      if (fits(graph_[id])) return true;
    }
    return false;
  }

  void showAll(Bet bet) {
    std::vector<MutantId> order(mutants_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [this](MutantId a, MutantId b) { return firstTrigger(a) < firstTrigger(b); });
    for (const MutantId id : order) {
      if (standings_[id].isOpen() && budget_.spend()) startWith(id, bet);
    }
  }

  /// Gives the goals behind an optional move two tests where it can: one for an implementation that
  /// takes such moves, and one for an implementation that does not.
  void hedge() {
    std::vector<Standing> acting = standings_;
    showAll(Bet::Acts);
    std::swap(acting, standings_);
    showAll(Bet::Stays);
    for (MutantId id = 0; id < mutants_.size(); ++id) {
      Standing& own = standings_[id];
      const Standing& other = acting[id];
      if (!other.hit || (own.hit && own.test == other.test)) continue;
      if (!own.hit || other.hit->needs < own.hit->needs) {
        own = other;
      } else if (other.hit->needs == own.hit->needs) {
        tests_[other.test].hits.push_back(*other.hit);
      }
    }
  }

  void startWith(MutantId id, Bet bet) {
    const bool isHedging = bet == Bet::Acts || bet == Bet::Stays;
    const std::size_t allowance = kLeastAllowance + reserve_ / (isHedging ? 1024 : 64);
    const Distinction found =
        distinguish({id, ReactionGraph::kBeforeReset, nullptr, bet, room_, allowance}, mutants_,
                    graph_, triggers_, runner_, budget_);
    reserve_ -= std::min(reserve_, found.tried - std::min(found.tried, kLeastAllowance));
    Standing& standing = standings_[id];
    const bool isWorthState = found.byOutputs.empty() && !standing.hit;
    const std::vector<ReactionId>& way = isWorthState ? found.byState : found.byOutputs;
    if (!way.empty()) {
      beginTest(id);
      for (const ReactionId reaction : way) take(reaction);
      // Behind a choice, one long test skips less often than several short ones.
      const std::size_t most = std::max(kUsualCalls, 2 * way.size()) * (bet == Bet::None ? 1 : 8);
      while (calls_ < most && budget_.spend() && (probeHere() || showNearby())) continue;
      dropIdleEnd();
    }
    standing.isSettled = found.byOutputs.empty() && found.isExhaustive;
    standing.lackedRoom = found.lackedRoom;
  }

  void beginTest(MutantId first) {
    tests_.push_back({.root = system_.root(),
                      .steps = {{system_.initial(), {}, checker::Time()}},
                      .isPaced = true});
    firstGoals_.push_back(first);
    at_ = ReactionGraph::kBeforeReset;
    now_ = {};
    calls_ = 0;
    lastHit_ = {};
    apart_.clear();
    strayed_.clear();
  }

  void dropIdleEnd() {
    tests_.back().steps.resize(lastHit_.step + 1);
    tests_.back().probes.resize(lastHit_.probes);
  }

  /// Sends an input that is refused here, if it has not been sent to these nodes before.
  bool probeHere() {
    for (const ReactionId id : graph_.reactionsFrom(at_)) {
      const Reaction& probe = graph_[id];
      if (!probe.isRefusal() || !probe.moves.empty() || !(probe.isSure || hasJustProbed_)) continue;
      for (const TriggerId trigger : triggers_.of(id)) {
        // The first mutant of a refusal is the one with an output, which any probe shows.
        const std::span<const MutantId> own = triggers_.mutantsWith(trigger);
        if (own.empty() || mutants_[own[0]].mistake != Mistake::ExtraTransition || !mayTry(own[0]))
          continue;
        standings_[own[0]].lastTried = tests_.size();
        take(id);
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool mayTry(MutantId id) const {
    const Standing& standing = standings_[id];
    return standing.isOpen() && standing.tries < kTriesNearby &&
           standing.lastTried != tests_.size() && !strayed_.contains(id);
  }

  /// An open mutant that is apart already, or else one with a trigger nearby; kNone if there is
  /// none.
  MutantId nearestMutant() {
    for (const auto& [id, configuration] : apart_) {
      if (mayTry(id)) return id;
    }
    std::vector<RestId> queue = {at_};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const ReactionId reaction : graph_.reactionsFrom(queue[next])) {
        if (!graph_[reaction].isSure) continue;
        for (const TriggerId trigger : triggers_.of(reaction)) {
          const std::span<const MutantId> own = triggers_.mutantsWith(trigger);
          budget_.charge(own.size());
          const auto found =
              std::find_if(own.begin(), own.end(), [this](MutantId id) { return mayTry(id); });
          if (found != own.end()) return *found;
        }
        const RestId to = graph_[reaction].to;
        if (queue.size() < kRestsNearby && std::count(queue.begin(), queue.end(), to) == 0)
          queue.push_back(to);
      }
    }
    return ir::kNone;
  }

  bool showNearby() {
    const MutantId id = nearestMutant();
    if (id == ir::kNone) return false;
    Standing& standing = standings_[id];
    standing.lastTried = tests_.size();
    const auto apart = apart_.find(id);
    const Distinction found =
        distinguish({id, at_, apart == apart_.end() ? nullptr : &apart->second, Bet::None,
                     room_ + 1 - tests_.back().steps.size(), kAllowanceNearby},
                    mutants_, graph_, triggers_, runner_, budget_);
    if (found.byOutputs.empty()) ++standing.tries;
    const bool isWorthState = found.byOutputs.empty() && !standing.hit;
    for (const ReactionId reaction : isWorthState ? found.byState : found.byOutputs) take(reaction);
    return true;
  }

  void take(ReactionId id) {
    const Reaction& reaction = graph_[id];
    suite::Test& test = tests_.back();
    now_ = now_ + reaction.delay;
    if (reaction.isRefusal() || (reaction.moves.empty() && calls_ > 0)) {
      test.probes.push_back({test.steps.size() - 1, reaction.input, now_});
    }
    for (const checker::Move* move : reaction.moves) {
      test.steps.push_back({move->target, *move, now_});
      budget_.hold(2 * (sizeof(checker::Step) + move->target.limbs().size_bytes()));
    }
    at_ = reaction.to;
    ++calls_;
    hasJustProbed_ = reaction.isRefusal() && reaction.moves.empty();

    const std::map<MutantId, Configuration> before = std::exchange(apart_, {});
    for (const auto& [mutant, configuration] : before) runBeside(mutant, &configuration, reaction);
    for (const TriggerId trigger : triggers_.of(id)) {
      for (const MutantId mutant : triggers_.mutantsWith(trigger)) {
        if (standings_[mutant].isOpen() && !before.contains(mutant) && !strayed_.contains(mutant)) {
          runBeside(mutant, nullptr, reaction);
        }
      }
    }
  }

  void runBeside(MutantId id, const Configuration* apart, const Reaction& reaction) {
    budget_.charge(32);
    Outcome outcome = runner_.run(id, apart, reaction);
    Standing& standing = standings_[id];
    if (outcome.kind == Outcome::Kind::Shown) outcome.shows = suite::Observer::Outputs;
    if (outcome.shows && (!standing.hit || *outcome.shows < standing.hit->needs)) {
      const suite::Test& test = tests_.back();
      standing.hit = lastHit_ = {id, test.steps.size() - 1, test.probes.size(), *outcome.shows};
      standing.test = tests_.size() - 1;
    }
    if (outcome.kind == Outcome::Kind::Apart) apart_.emplace(id, std::move(outcome.configuration));
    if (outcome.kind == Outcome::Kind::Strayed) strayed_.insert(id);
  }

  void describeTests() {
    std::vector<suite::Test> kept;
    for (std::size_t i = 0; i < tests_.size(); ++i) {
      suite::Test& test = tests_[i];
      if (test.hits.empty()) continue;
      const MutantId named =
          standings_[firstGoals_[i]].test == i ? firstGoals_[i] : test.hits[0].goal;
      test.name = fmt::format("faults_{}", kept.size() + 1);
      test.description =
          fmt::format("shows {}{} {}", checker::countOf(test.hits.size(), "mistake"),
                      test.hits.size() == 1 ? ":" : ", such as:", mutants_.print(mutants_[named]));
      kept.push_back(std::move(test));
    }
    tests_ = std::move(kept);
  }

  const Mutants& mutants_;
  ReactionGraph& graph_;
  const checker::System& system_;
  checker::Budget& budget_;
  Triggers triggers_;
  MutantRunner runner_;
  std::size_t room_;  ///< Of a test, in moves.
  std::size_t reserve_;
  std::vector<Standing> standings_;
  std::vector<suite::Test> tests_;
  std::vector<MutantId> firstGoals_;  ///< By test.

  // Of the test at hand
  RestId at_ = ReactionGraph::kBeforeReset;
  checker::Time now_;
  std::size_t calls_ = 0;
  suite::Hit lastHit_;
  bool hasJustProbed_ = false;  ///< Then another probe at the same moment adds no risk.
  std::map<MutantId, Configuration> apart_;
  boost::unordered_flat_set<MutantId> strayed_;
};

std::string remarkOn(const Mutants& mutants, bool isWhole) {
  std::string remark;
  if (mutants.sampledTargets() > 0) {
    remark = fmt::format("In large machines, a transition has goals for {} only.",
                         checker::countOf(mutants.sampledTargets(), "wrong target"));
  }
  if (isWhole) return remark;
  return remark + (remark.empty() ? "" : " ") +
         "Not every state and time was searched, so a mistake without a test may still have one.";
}

}  // namespace

Result coverFaults(const checker::System& system, const Options& options, checker::Budget& budget) {
  const Hierarchy hierarchy(system, false);
  Mutants mutants(hierarchy, options.offeredOnly);
  if (mutants.sites() > kMaxFaultSites) {
    return {.refusal = fmt::format("{} has {} transitions{}; the limit for --cover faults is {}. "
                                   "Test an inner machine with --root{}",
                                   system.program().printInstance(system.root()),
                                   checker::Natural(mutants.sites()).readable(),
                                   options.offeredOnly ? "" : " and pairs of a node and an input",
                                   checker::Natural(kMaxFaultSites).readable(),
                                   options.offeredOnly ? "" : ", or pass --offered-only")};
  }
  Options declared = options;
  declared.cover = Cover::Transitions;
  declared.perInstance = false;
  Result transitions = coverDeclarations(system, declared, budget);
  if (!transitions.refusal.empty()) return transitions;
  std::map<std::pair<ir::FileId, std::uint32_t>, const suite::Uncovered*> untaken;
  for (const suite::Uncovered& goal : transitions.suite.uncovered) {
    untaken[{goal.span.file, goal.span.begin}] = &goal;
  }

  Readings readings(hierarchy, budget);
  ReactionGraph graph(readings, mutants.refusable(), options.searchLimit, budget);
  const bool isWhole = graph.survey();
  for (const suite::Test& test : transitions.suite.tests) {
    if (!isWhole && !test.isPreempted) graph.follow(test);
  }
  mutants.enumerate(graph, readings, budget);
  FaultTests tests(mutants, graph, readings, options, budget);
  suite::Suite suite{system.sharedProgram(), "faults", mutants.size(),
                     tests.write(),          {},       remarkOn(mutants, isWhole)};
  for (MutantId id = 0; id < mutants.size(); ++id) {
    const Standing& standing = tests.standingOf(id);
    if (standing.hit) continue;
    suite::Uncovered goal{mutants.print(mutants[id]), suite::Reason::Unknown, "",
                          mutants.spanOf(mutants[id])};
    const auto known = untaken.find({goal.span.file, goal.span.begin});
    if (known != untaken.end() && mutants[id].mistake == Mistake::MissingTransition) {
      goal.reason = known->second->reason;
      goal.detail = known->second->detail;
    } else if (!standing.isSettled || !isWhole || budget.exhausted()) {
      goal.detail = budget.exhausted() ? checker::describeExhaustion(budget.exhaustion())
                                       : "the search found no test that shows it";
    } else if (standing.lackedRoom) {
      goal.reason = suite::Reason::TooFar;
      goal.detail =
          "no test of at most " + checker::countOf(options.maxLength, "step") + " shows it";
    } else {
      goal.reason = suite::Reason::Equivalent;
    }
    suite.uncovered.push_back(std::move(goal));
  }
  return {.suite = std::move(suite)};
}

}  // namespace gradus::testgen
