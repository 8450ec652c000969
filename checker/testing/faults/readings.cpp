#include "readings.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <utility>

namespace gradus::testgen {
namespace {

using checker::ClockConstraint;
using checker::Time;

/// The decimals of a tick that divides each constant, fits 200 times into it, and twice between
/// two.
int tickPlacesFor(const std::vector<Time>& constants) {
  int places = 0;
  Time before;
  for (const Time& constant : constants) {
    if (constant == Time()) continue;
    places = std::max(places, constant.places());
    while (Time(200, places) > constant || Time(2, places) > constant - before) ++places;
    before = constant;
  }
  return places;
}

bool isTrueOf(const ClockConstraint& c, const Time& reading) {
  if (reading == c.bound) {
    return c.relation != ir::Relation::Less && c.relation != ir::Relation::Greater;
  }
  return reading < c.bound ? c.relation < ir::Relation::Equal : c.relation > ir::Relation::Equal;
}

}  // namespace

Time Configuration::operator[](checker::ClockId clock) const {
  const auto found = std::partition_point(at->clocks.begin(), at->clocks.end(),
                                          [clock](const auto& own) { return own.id < clock; });
  if (found == at->clocks.end() || found->id != clock) return {};
  return readings[static_cast<std::size_t>(found - at->clocks.begin())];
}

bool Configuration::meets(const checker::ClockGuard& guard) const {
  return std::all_of(guard.begin(), guard.end(),
                     [this](const ClockConstraint& c) { return isTrueOf(c, (*this)[c.clock]); });
}

bool Configuration::allows(const checker::Move& move) const {
  return meets(move.guard) &&
         std::none_of(move.yieldsTo.begin(), move.yieldsTo.end(),
                      [this](const auto& higher) { return meets(higher.guard); });
}

std::size_t hash_value(const Configuration& configuration) {
  std::size_t hash = configuration.at->location->id;
  for (const Time& reading : configuration.readings) boost::hash_combine(hash, reading.hash());
  return hash;
}

Readings::Readings(const Hierarchy& hierarchy, checker::Budget& budget)
    : hierarchy_(hierarchy),
      budget_(budget),
      behaviour_(hierarchy.system()),
      constants_(hierarchy.model().clocks.size()) {
  std::vector<Time> all = {Time()};
  for (const Hierarchy::Use& use : hierarchy.uses()) {
    for (const checker::Transition& t : hierarchy.program()[use.instance].transitions) {
      for (const ClockConstraint& c : t.clauses->guard) {
        all.push_back(c.bound);
        if (c.definition != ir::kNone) constants_[c.definition].push_back(c.bound);
      }
    }
  }
  sortUnique(all);
  for (std::vector<Time>& own : constants_) sortUnique(own);
  const int places = tickPlacesFor(all);
  tick_ = Time(1, places);
  pause_ = Time(10, places);
  longest_ = std::max(all.back() + all.back(), pause_);
}

const StateFacts& Readings::factsOf(const checker::State& state) {
  const suite::Location& location = behaviour_.at(state);
  if (facts_.size() <= location.id) facts_.resize(std::size_t{location.id} + 1);
  StateFacts& facts = facts_[location.id];
  if (facts.location != nullptr) return facts;
  facts = {&location, {}, hierarchy_.activeIn(state)};
  sortUnique(facts.active);
  if (behaviour_.isTimed()) {
    const checker::System& system = hierarchy_.system();
    const checker::Program& program = system.program();
    std::map<checker::ClockId, StateFacts::Clock> clocks;
    const auto add = [&](const checker::Copy& copy, checker::ClockId own) {
      const ir::ClockId definition = program.definitionOfClock(copy.instance, own);
      if (definition != ir::kNone && isCompared(definition)) {
        clocks[system.clockOf(copy, own)].definition = definition;
      }
    };
    for (const checker::Copy& copy : system.copies(state)) {
      const checker::Instance& instance = program[copy.instance];
      for (auto own = instance.firstOwnClock; own < instance.endOfClocks; ++own) add(copy, own);
      for (checker::ClockId own = 0; copy.depth == 0 && own < program.fileClocks(); ++own)
        add(copy, own);
    }
    for (const checker::ActiveClock& active : behaviour_.activeAt(location)) {
      clocks[active.clock].bound = std::max(active.lower, active.upper);
    }
    for (const auto& [id, clock] : clocks)
      facts.clocks.push_back({id, clock.definition, clock.bound});
  }
  budget_.charge(facts.active.size());
  budget_.hold(behaviour_.takeBytes() + facts.active.size() * sizeof(VertexNumber) +
               (2 + facts.clocks.size()) * sizeof(StateFacts::Clock));
  return facts;
}

Configuration Readings::start(const checker::State& state) {
  const StateFacts& facts = factsOf(state);
  return {&facts, std::vector<Time>(facts.clocks.size())};
}

Configuration Readings::after(const Configuration& from, const checker::Move& move) {
  Configuration next = start(move.target);
  for (std::size_t i = 0; i < next.readings.size(); ++i) {
    const checker::ClockId clock = next.at->clocks[i].id;
    if (std::count(move.resets.begin(), move.resets.end(), clock) == 0)
      next.readings[i] = from[clock];
  }
  return next;
}

Configuration Readings::later(Configuration from, const Time& delay) const {
  for (Time& reading : from.readings) reading = std::min(reading + delay, longest_);
  return from;
}

Configuration Readings::reduced(Configuration from) const {
  for (std::size_t i = 0; i < from.readings.size(); ++i) {
    const std::optional<Time>& bound = from.at->clocks[i].bound;
    if (from.readings[i] == longest_) continue;
    from.readings[i] = std::min(from.readings[i], bound ? *bound + *bound + pause_ : pause_);
  }
  return from;
}

std::optional<Time> Readings::opening(const Configuration& from,
                                      const checker::ClockGuard& guard) const {
  Time delay;
  for (const ClockConstraint& c : guard) {
    const Time reading = from[c.clock];
    if (!suite::isLowerBound(c) || isTrueOf(c, reading)) continue;
    delay =
        std::max(delay, c.bound - reading + (c.relation == ir::Relation::Greater ? tick_ : Time()));
  }
  const auto holds = [&](const ClockConstraint& c) { return isTrueOf(c, from[c.clock] + delay); };
  return std::all_of(guard.begin(), guard.end(), holds) ? std::optional(delay) : std::nullopt;
}

std::optional<Time> Readings::dueAfter(const Configuration& from,
                                       const suite::Deadline& deadline) const {
  if (deadline.openEnd == ir::kNone) return opening(from, deadline.when);
  checker::ClockGuard guard = deadline.when;
  for (ClockConstraint& c : guard) {
    if (c.clock != deadline.openEnd || c.relation != ir::Relation::Equal) continue;
    if (from[c.clock] >= c.bound) return std::nullopt;
    c.bound = std::max(c.bound - tick_, from[c.clock]);
  }
  return opening(from, guard);
}

std::vector<Time> Readings::delaysFrom(const Configuration& from) const {
  if (!behaviour_.isTimed()) return {};
  std::vector<Time> delays = {longest_};
  const auto addAround = [&](const Time& delay) {
    delays.insert(delays.end(), {delay - tick_, delay, delay + tick_});
  };
  for (std::size_t i = 0; i < from.readings.size(); ++i) {
    const StateFacts::Clock& clock = from.at->clocks[i];
    if (from.readings[i] == Time()) delays.push_back(pause_);
    if (clock.definition == ir::kNone) continue;
    for (const Time& constant : constants_[clock.definition]) {
      if (constant <= clock.bound) addAround(constant - from.readings[i]);
    }
  }
  for (const checker::Move& move : from.at->location->eventless) {
    for (const ClockConstraint& c : move.guard) {
      if (c.bound > Time()) addAround(c.bound - from[c.clock]);
    }
  }
  std::erase_if(delays, [](const Time& delay) { return delay <= Time(); });
  sortUnique(delays);
  return delays;
}

}  // namespace gradus::testgen
