// The folded notation. It reads only windows at the ends of a storyline, whatever its length.
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "gradus/output/phrases.hpp"
#include "gradus/output/regions.hpp"

namespace gradus::checker {
namespace {

/// A longer run of names, as in `a.b.c`, keeps half as many at each end.
constexpr std::size_t kLongestChain = 8;
/// Of one state: alone, and among the others of a trace.
constexpr std::size_t kMostRegions = 40;
constexpr std::size_t kMostFoldedRegions = 5;

/// Appends the elements [begin, end) of a place.
void appendChain(std::string& text, const System& system, const Place& place, std::size_t begin,
                 std::size_t end) {
  constexpr std::size_t kKept = kLongestChain / 2;
  const bool elides = end - begin > kLongestChain + 1;
  InstanceId inner = system.root();
  for (std::size_t depth = 0; depth < end; ++depth) {
    const InstanceId owner =
        std::exchange(inner, system.program()[inner].vertices[place[depth]].inner);
    if (depth < begin) continue;
    if (!elides || depth < begin + kKept || depth >= end - kKept) {
      text += (depth == begin ? "" : ".") + system.program().print(owner, place[depth]);
    } else if (depth == begin + kKept) {
      text += fmt::format(".<{} boxes>", Natural(end - begin - kLongestChain).readable());
    }
  }
}

/// Some active nodes of a state.
struct Stop {
  Place place;               ///< The one node; or the boxes around all regions, and then kNone.
  std::vector<Place> nodes;  ///< In that case.
};

/// With `moversOnly`, it leaves out the nodes of the regions that do not move.
Stop stopOf(const System& system, const Step& step, bool moversOnly) {
  Stop stop{{}, system.activeNodes(step.state)};
  const Place& first = stop.nodes.front();
  const Place& last = stop.nodes.back();
  stop.place.assign(first.begin(),
                    std::mismatch(first.begin(), first.end(), last.begin(), last.end()).first);
  if (stop.nodes.size() == 1) return {std::move(stop.place)};
  stop.place.push_back(ir::kNone);
  if (!moversOnly || !step.move) return stop;
  const std::vector<Place> movers = regionsThatMove(system, step);
  std::erase_if(stop.nodes, [&](const Place& node) {
    return std::none_of(movers.begin(), movers.end(),
                        [&](const Place& mover) { return isWithin(node, mover); });
  });
  return stop;
}

/// Appends a stop from its element `begin` on.
void appendStop(std::string& text, const System& system, const Stop& stop, std::size_t begin,
                std::size_t mostRegions) {
  if (stop.nodes.empty()) return appendChain(text, system, stop.place, begin, stop.place.size());
  const std::size_t boxes = stop.place.size() - 1;
  appendChain(text, system, stop.place, begin, boxes);
  if (begin < boxes) text += '.';
  const std::size_t count = stop.nodes.size();
  if (count > 1) text += '(';
  for (std::size_t i = 0; i < std::min(count, mostRegions); ++i) {
    if (i > 0) text += " | ";
    appendChain(text, system, stop.nodes[i], boxes, stop.nodes[i].size());
  }
  if (count > mostRegions)
    text += fmt::format(" | <{} more>", Natural(count - mostRegions).readable());
  if (count > 1) text += ')';
}

std::size_t sharedBoxes(const Stop& a, const Stop& b) {
  const auto boxes =
      std::mismatch(a.place.begin(), a.place.end() - 1, b.place.begin(), b.place.end() - 1);
  return static_cast<std::size_t>(boxes.first - a.place.begin());
}

/// Successive states, with each box that holds several of them named once.
std::string foldStates(const System& system, std::span<const Stop> states) {
  std::vector<std::size_t> shared(states.size() + 1, 0);
  for (std::size_t i = 1; i < states.size(); ++i) shared[i] = sharedBoxes(states[i - 1], states[i]);

  // A state opens a parenthesis at each depth that a later one returns to from further in.
  std::vector<std::vector<std::size_t>> opens(states.size());
  std::vector<std::size_t> pending;
  for (std::size_t i = states.size(); i-- > 0;) {
    for (; !pending.empty() && pending.back() > shared[i]; pending.pop_back()) {
      opens[i].push_back(pending.back());
    }
    std::reverse(opens[i].begin(), opens[i].end());
    if (pending.empty() || pending.back() < shared[i]) pending.push_back(shared[i]);
  }

  std::string text;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (i > 0) text += ", ";
    std::size_t printed = shared[i];
    for (const std::size_t depth : opens[i]) {
      appendChain(text, system, states[i].place, printed, depth);
      text += ".(";
      open.push_back(printed = depth);
    }
    appendStop(text, system, states[i], printed, kMostFoldedRegions);
    for (; !open.empty() && open.back() > shared[i + 1]; open.pop_back()) text += ')';
  }
  return text;
}

/// How many states, and at least one, can be printed from one end in `maxNames` names.
template <class Iterator>
std::size_t statesThatFit(Iterator begin, Iterator end, std::size_t maxNames) {
  std::size_t names = 0;
  Iterator state = begin;
  for (; state != end; ++state) {
    const std::size_t shared = state == begin ? 0 : sharedBoxes(*(state - 1), *state);
    names += std::min(state->place.size() - shared, kLongestChain) +
             std::min(state->nodes.size(), kMostFoldedRegions);
    if (names > maxNames && state != begin) break;
  }
  return static_cast<std::size_t>(state - begin);
}

std::vector<Stop> stopsOf(const Storyline& story, const Natural& offset, std::size_t limit) {
  const System& system = story.parts[0].trace->path.system();
  std::vector<Stop> stops;
  if (system.program().hasRegions()) {
    for (const Step& step : stepsOf(story, offset, limit))
      stops.push_back(stopOf(system, step, true));
  } else {
    for (State& state : statesOf(story, offset, limit))
      stops.push_back(stopOf(system, {std::move(state)}, false));
  }
  return stops;
}

/// The states [begin, end) of a storyline, of which there is at least one.
std::string foldRange(const Storyline& story, const Natural& begin, const Natural& end,
                      std::size_t maxNames) {
  const System& system = story.parts[0].trace->path.system();
  const Natural length = end - begin;
  const std::vector<Stop> head =
      stopsOf(story, begin, length.atMost(std::max<std::size_t>(maxNames, 3)));
  if (length == statesThatFit(head.begin(), head.end(), maxNames) || length <= 3) {
    return foldStates(system, head);
  }
  const std::size_t first = statesThatFit(head.begin(), head.end(), maxNames / 2);
  const std::size_t window = (length - first).atMost(maxNames / 2);
  const std::vector<Stop> tail = stopsOf(story, end - window, window);
  const std::size_t last = statesThatFit(tail.rbegin(), tail.rend(), maxNames / 2);
  const Natural between = length - first - last;
  return fmt::format("{}, {}{}", foldStates(system, std::span(head).first(first)),
                     between == 0 ? "" : "... " + countOf(between, "step") + " ..., ",
                     foldStates(system, std::span(tail).last(last)));
}

}  // namespace

std::string printBriefly(const System& system, const Place& place, std::size_t from) {
  std::string text;
  appendChain(text, system, place, from, place.size());
  return text;
}

std::string printBriefly(const System& system, const State& state) {
  return printMovers(system, {state});
}

std::string printMovers(const System& system, const Step& step) {
  std::string text;
  appendStop(text, system, stopOf(system, step, true), 0, kMostRegions);
  return text;
}

std::string printFolded(const Storyline& story, std::size_t maxNames) {
  maxNames = std::clamp<std::size_t>(maxNames, 4, std::size_t{1} << 30U);
  if (!story.loopAt) return foldRange(story, 0, story.length, maxNames);
  const Natural& stem = *story.loopAt;
  const Natural lap = story.length - stem;
  if (lap == 1) return foldRange(story, 0, story.length, maxNames) + " (forever)";

  // Each of the two has half the names, and what the other leaves over.
  const auto share = [&](const Natural& other) { return maxNames - other.atMost(maxNames / 2); };
  return fmt::format("{}loop {{ {} }}",
                     stem == 0 ? "" : foldRange(story, 0, stem, share(lap)) + ", ",
                     foldRange(story, stem, story.length, share(stem)));
}

}  // namespace gradus::checker
