#include "reactions.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <queue>
#include <tuple>

#include "suite/responses.hpp"

namespace gradus::testgen {
namespace {

using checker::Move;
using checker::Time;

/// The survey expands no more rests of one state.
constexpr std::size_t kMostRestsOfState = 256;
/// Of one reaction: its moves, its outputs, and the partial ones tried beside it.
constexpr std::size_t kLongestReaction = 2000;
constexpr std::size_t kMostOutputs = 200;
constexpr std::size_t kMostSidePaths = 128;

}  // namespace

ReactionGraph::ReactionGraph(Readings& readings, std::vector<checker::EventId> refusable,
                             std::size_t limit, checker::Budget& budget)
    : readings_(readings),
      refusable_(std::move(refusable)),
      limit_(limit),
      budget_(budget),
      rests_(1) {}

bool ReactionGraph::survey() {
  using Entry = std::tuple<std::uint32_t, std::uint32_t, RestId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  boost::unordered_flat_map<const StateFacts*, std::size_t> expanded;
  bool isWhole = true;
  for (queue.emplace(0, 0, kBeforeReset); !queue.empty();) {
    const RestId id = std::get<2>(queue.top());
    queue.pop();
    if (rests_[id].isExpanded) continue;
    if (work_ > limit_ / 2 || !budget_.spend()) return false;
    if (++expanded[rests_[id].configuration.at] > kMostRestsOfState) {
      isWhole = false;
      continue;
    }
    expand(id);
    for (const ReactionId own : rests_[id].reactions) {
      const Reaction& reaction = reactions_[own];
      const Rest& next = rests_[reaction.to];
      if (next.parent == own) queue.emplace(next.risk, next.calls, reaction.to);
      isWhole = isWhole && reaction.isJudged;
    }
  }
  return isWhole && !budget_.exhausted();
}

const std::vector<ReactionId>& ReactionGraph::reactionsFrom(RestId id) {
  if (!rests_[id].isExpanded && work_ <= 2 * limit_) expand(id);
  return rests_[id].reactions;
}

std::vector<ReactionId> ReactionGraph::bestWayTo(RestId id) const {
  std::vector<ReactionId> way;
  for (; id != kBeforeReset; id = reactions_[way.back()].from) way.push_back(rests_[id].parent);
  return {way.rbegin(), way.rend()};
}

void ReactionGraph::expand(RestId id) {
  rests_[id].isExpanded = true;
  const checker::System& system = readings_.behaviour().system();
  if (id == kBeforeReset) {
    return addCall({.from = id, .isSure = true},
                   {{readings_.start(system.initial()), system.initialOutputs()}});
  }
  const Configuration& from = rests_[id].configuration;
  // Within a window, all that a test can count on is what comes at its end.
  const bool isInWindow = pendingIn(from) == Pending::Window;
  for (const checker::EventId input : united(from.at->location->inputs, refusable_)) {
    addSend(id, input, !isInWindow);
  }
  const std::optional<Time> event = nextEvent(from);
  for (const Time& delay : readings_.delaysFrom(from)) {
    if (!event || delay < *event) addWait(id, delay, !isInWindow);
  }
  if (event) addWait(id, *event, true);
}

void ReactionGraph::addWait(RestId from, const Time& delay, bool isSure) {
  addCall({.from = from, .delay = delay, .isSure = isSure},
          {{readings_.later(rests_[from].configuration, delay)}});
}

void ReactionGraph::addSend(RestId from, checker::EventId input, bool isSure) {
  const Configuration& own = rests_[from].configuration;
  std::vector<Partial> starts;
  for (const Move& move : readings_.behaviour().movesOn(*own.at->location, input)) {
    if (own.allows(move))
      starts.push_back({readings_.after(own, move), move.outputs, SIZE_MAX, &move});
  }
  if (starts.empty() && inSorted(refusable_, input)) starts.push_back({own});
  addCall({.from = from, .input = input, .isSure = isSure}, std::move(starts));
}

std::pair<std::vector<std::size_t>, bool> ReactionGraph::settle(std::vector<Partial>& partials) {
  std::vector<std::size_t> resting;
  boost::unordered_flat_set<std::pair<Configuration, std::vector<checker::EventId>>> seen;
  for (std::size_t i = 0; i < partials.size(); ++i) {
    const Partial own = partials[i];
    const Configuration& here = own.configuration;
    if (partials.size() > 1 && !seen.emplace(here, own.outputs).second) continue;
    if (seen.size() > kMostSidePaths + own.depth || own.depth > kLongestReaction ||
        own.outputs.size() > kMostOutputs || resting.size() == suite::kMaxOutcomes) {
      return {resting, false};
    }
    const suite::Location& location = *here.at->location;
    const auto isDue = [&](const suite::Deadline& d) {
      return readings_.dueAfter(here, d) == Time();
    };
    if (std::none_of(location.deadlines.begin(), location.deadlines.end(), isDue))
      resting.push_back(i);
    for (const Move& move : location.eventless) {
      if (!here.allows(move) || suite::isIdleLoop(location.state, move)) continue;
      partials.push_back({readings_.after(here, move), own.outputs, i, &move, own.depth + 1});
      std::vector<checker::EventId>& outputs = partials.back().outputs;
      outputs.insert(outputs.end(), move.outputs.begin(), move.outputs.end());
    }
  }
  return {resting, true};
}

void ReactionGraph::addCall(const Reaction& call, std::vector<Partial> partials) {
  if (partials.empty()) return;
  const std::size_t weight = 1 + partials[0].configuration.at->active.size() / 16;
  const auto [resting, isComplete] = settle(partials);
  work_ += weight * partials.size();
  budget_.charge(16 * weight * partials.size());

  // An implementation that waits in a window comes to the same end as one that does not.
  const Partial* end = nullptr;
  bool hasOneEnd = isComplete;
  for (const std::size_t index : resting) {
    const Partial& own = partials[index];
    const Pending pending = pendingIn(own.configuration);
    if (pending == Pending::Window) continue;
    if (end == nullptr) end = &own;
    hasOneEnd = hasOneEnd && pending == Pending::Nothing &&
                own.configuration.at == end->configuration.at &&
                std::is_permutation(own.outputs.begin(), own.outputs.end(), end->outputs.begin(),
                                    end->outputs.end());
  }
  const ReactionId first = size();
  for (const std::size_t index : resting) {
    Reaction reaction = call;
    for (std::size_t at = index; at != SIZE_MAX; at = partials[at].parent) {
      if (partials[at].move != nullptr) reaction.moves.push_back(partials[at].move);
    }
    std::reverse(reaction.moves.begin(), reaction.moves.end());
    reaction.outputs = partials[index].outputs;
    reaction.firstOfCall = first;
    reaction.endOfCall = first + static_cast<ReactionId>(resting.size());
    reaction.isJudged = isComplete;
    reaction.passesUp = pendingIn(partials[index].configuration) == Pending::Choice;
    // One that has passed over a choice once is taken to do so again.
    const bool staysOn = reaction.moves.empty() && call.from != kBeforeReset &&
                         pendingIn(rests_[call.from].configuration) == Pending::Choice;
    reaction.isSure = call.isSure && (hasOneEnd || (staysOn && isComplete));
    addReaction(std::move(reaction), readings_.reduced(partials[index].configuration));
  }
}

void ReactionGraph::addReaction(Reaction reaction, const Configuration& end) {
  const auto [found, isNew] = ids_.try_emplace(end, rests_.size());
  if (isNew) rests_.push_back({end});
  reaction.to = found->second;
  Rest& from = rests_[reaction.from];
  Rest& to = rests_[reaction.to];
  const std::uint32_t risk = from.risk + (reaction.isSure ? 0 : 1);
  if (isNew || (!to.isExpanded && std::pair(risk, from.calls + 1) < std::pair(to.risk, to.calls))) {
    to.parent = size();
    to.risk = risk;
    to.calls = from.calls + 1;
    to.moves = from.moves + static_cast<std::uint32_t>(reaction.moves.size());
  }
  budget_.hold(2 * sizeof(Reaction) + reaction.moves.size() * sizeof(std::size_t) +
               (isNew ? 2 * (sizeof(Rest) + end.readings.size() * sizeof(Time)) : 0));
  from.reactions.push_back(size());
  reactions_.push_back(std::move(reaction));
}

ReactionGraph::Pending ReactionGraph::pendingIn(const Configuration& configuration) const {
  const suite::Location& location = *configuration.at->location;
  Pending pending = Pending::Nothing;
  for (const Move& move : location.eventless) {
    if (!configuration.allows(move) || suite::isIdleLoop(location.state, move)) continue;
    const auto comes = [&](const suite::Deadline& deadline) {
      return &location.eventless[deadline.move] == &move &&
             readings_.dueAfter(configuration, deadline);
    };
    if (std::none_of(location.deadlines.begin(), location.deadlines.end(), comes))
      return Pending::Choice;
    pending = Pending::Window;
  }
  return pending;
}

std::optional<Time> ReactionGraph::nextEvent(const Configuration& configuration) const {
  const suite::Location& location = *configuration.at->location;
  std::optional<Time> next;
  const auto consider = [&next](const std::optional<Time>& delay) {
    if (delay && *delay > Time()) next = std::min(*delay, next.value_or(*delay));
  };
  for (const Move& move : location.eventless)
    consider(readings_.opening(configuration, move.guard));
  for (const suite::Deadline& deadline : location.deadlines) {
    consider(readings_.dueAfter(configuration, deadline));
  }
  return next;
}

ReactionId ReactionGraph::reactionTaking(RestId from, std::span<const checker::Step> steps) {
  ReactionId best = ir::kNone;
  for (const ReactionId id : reactionsFrom(from)) {
    const std::vector<const Move*>& moves = reactions_[id].moves;
    const auto [move, step] = std::mismatch(
        moves.begin(), moves.end(), steps.begin(), steps.end(),
        [](const Move* own, const checker::Step& other) { return other.move == *own; });
    const bool fits = move == moves.end() || step == steps.end();
    if (!fits || (moves.empty() && from != kBeforeReset)) continue;
    if (best == ir::kNone || moves.size() > reactions_[best].moves.size()) best = id;
  }
  return best;
}

void ReactionGraph::follow(const suite::Test& test) {
  RestId at = kBeforeReset;
  for (std::size_t next = 1; next < test.steps.size() && budget_.spend();) {
    const checker::Step& step = test.steps[next];
    const Time delay = step.time.value_or(Time()) - test.steps[next - 1].time.value_or(Time());
    if (at != kBeforeReset && step.move && step.move->input != ir::kNone && delay > Time()) {
      const std::optional<Time> event = nextEvent(rests_[at].configuration);
      const ReactionId wait = size();
      if (!event || delay < *event) {
        addWait(at, delay, pendingIn(rests_[at].configuration) != Pending::Window);
      }
      if (wait < size() && reactions_[wait].moves.empty()) at = reactions_[wait].to;
    }
    const ReactionId taken = reactionTaking(at, std::span(test.steps).subspan(next));
    if (taken == ir::kNone) return;
    at = reactions_[taken].to;
    next += reactions_[taken].moves.size();
  }
  reactionsFrom(at);
}

}  // namespace gradus::testgen
