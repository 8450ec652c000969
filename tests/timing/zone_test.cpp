#include "gradus/clocks/zone.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "gradus/clocks/timing.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/programs.hpp"
#include "gradus/support/walks.hpp"

namespace gradus::checker {
namespace {

std::string respelled(std::string_view text) {
  const std::optional<Time> time = Time::parse(text);
  return time ? time->str() : "none";
}

TEST(Time, ReadsAndWritesDecimalsExactly) {
  EXPECT_EQ(respelled("0012.500"), "12.5");
  EXPECT_EQ(respelled(".5"), "0.5");
  EXPECT_EQ(respelled("1.5e-3"), "0.0015");
  EXPECT_EQ(respelled("2E+20"), "200000000000000000000");
  EXPECT_EQ(respelled("1e-36"), "0." + std::string(35, '0') + "1");
  EXPECT_EQ((Time(1, 1) - Time(25, 1)).str(), "-2.4");
  for (const char* bad : {"", ".", "-1", "1e", "1.2.3", "1e30", "1e-37", "nan", "1e99999", "1 "}) {
    EXPECT_EQ(respelled(bad), "none") << bad;
  }
}

TEST(Time, ScalesOnlyWithoutLoss) {
  EXPECT_EQ(Time(21, 1).scaled(3), 2100);
  EXPECT_EQ(Time(21, 1).scaled(0), std::nullopt);
  EXPECT_EQ(Time(10'000'000'000, 0).scaled(9), std::nullopt);
}

TEST(Zone, RelatesClocksThroughTheirDifference) {
  Zone zone;
  zone.reset(0);
  zone.elapse();
  ASSERT_TRUE(zone.constrain(0, ir::Relation::Greater, Time(2, 0)));
  zone.reset(1);
  zone.elapse();
  const Zone before = zone;
  ASSERT_TRUE(zone.constrain(0, ir::Relation::LessEqual, Time(5, 0)));
  EXPECT_EQ(zone.valuesOf(1).high, Time(3, 0));
  EXPECT_TRUE(zone.valuesOf(1).highIsStrict);
  EXPECT_TRUE(before.includes(zone));
  EXPECT_FALSE(zone.includes(before));
  EXPECT_TRUE(Zone().includes(zone));
  EXPECT_FALSE(zone.includes(Zone()));
}

TEST(Zone, SaysWhenItPassesOverAClock) {
  Zone zone;
  for (ClockId clock = 0; clock < Zone::kMaxClocks; ++clock) zone.reset(clock);
  EXPECT_TRUE(zone.isExact());
  zone.reset(Zone::kMaxClocks);
  EXPECT_FALSE(zone.isExact());
}

TEST(Zone, GivesTheSameValuesInTicksAsInExactTimes) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 200; ++round) {
    Zone exact;
    BasicZone<Ticks> fast(2);
    for (int step = 0; step < 20; ++step) {
      const auto clock = static_cast<ClockId>(random() % 3);
      const auto relation = static_cast<ir::Relation>(random() % 5);
      const Time bound(25 * (random() % 12), 2);
      if (step % 3 == 0) {
        exact.reset(clock);
        fast.reset(clock);
        exact.elapse();
        fast.elapse();
      } else if (Zone(exact).constrain(clock, relation, bound)) {
        ASSERT_TRUE(exact.constrain(clock, relation, bound));
        ASSERT_TRUE(fast.constrain(clock, relation, bound));
      } else {
        ASSERT_FALSE(BasicZone<Ticks>(fast).constrain(clock, relation, bound));
      }
      ASSERT_EQ(fast.valuesOf(clock).low, exact.valuesOf(clock).low);
      ASSERT_EQ(fast.valuesOf(clock).high, exact.valuesOf(clock).high);
    }
  }
}

TEST(ClockSpace, ExtrapolatesALoopToFinitelyManyZones) {
  const System system = support::systemOf(support::compileProgram(
      "clock x, y; machine M { entry a; a -> a when x == 1 reset x; a -> a when y == 3; }"));
  const ClockSpace space(system);
  const State state = system.initial();
  std::vector<Zone> seen;
  Zone zone = space.initial();
  for (int laps = 0; addToUnion(seen, zone); ++laps) {
    ASSERT_LT(laps, 6);
    zone = space.after(state, system.moves(state).at(0), zone).at(0);
    space.extrapolate(state, zone);
  }
}

/// The lower and upper bound of each active clock, as in `2/- -/5`.
std::string boundsAt(const ClockSpace& space, const std::vector<std::string>& names) {
  const System& system = space.system();
  std::string text;
  for (const ActiveClock& clock :
       space.activeAt(system.stateOf({{system.resolve(names)}}).value())) {
    text += (text.empty() ? "" : " ") + (clock.lower ? clock.lower->str() : "-") + "/" +
            (clock.upper ? clock.upper->str() : "-");
  }
  return text;
}

TEST(ClockSpace, FindsActiveClocksAndTheirBoundsByLocation) {
  const auto program = support::compileProgram(R"(
    clock file;
    machine In { clock own; entry s; state u; exit e; s -> u when own > 2; u -> e reset file; }
    machine M { entry a; box b : In; state c, d;
                a -> b when file > 7; b.e -> c when file > 1; c -> d when file <= 5; })");
  const System system = support::systemOf(program, "M");
  const ClockSpace space(system);
  EXPECT_EQ(boundsAt(space, {"a"}), "7/-");
  EXPECT_EQ(boundsAt(space, {"b", "s"}), "2/-");
  EXPECT_EQ(boundsAt(space, {"b", "u"}), "");
  EXPECT_EQ(boundsAt(space, {"b", "e"}), "1/5");
  EXPECT_EQ(boundsAt(space, {"c"}), "-/5");
  EXPECT_EQ(boundsAt(ClockSpace(system, Preserve::Refusals), {"c"}), "5/5");
}

std::vector<State> randomWalk(const System& system, std::mt19937_64& random) {
  std::vector<State> walk{system.initial()};
  for (std::size_t left = 1 + random() % 14; left > 0; --left) {
    const std::vector<Move> moves = system.moves(walk.back());
    walk.push_back(moves.empty() ? walk.back() : moves[random() % moves.size()].target);
  }
  return walk;
}

bool zonesAllow(const ClockSpace& space, const std::vector<State>& walk) {
  const System& system = space.system();
  std::vector<Zone> zones{space.initial()};
  for (std::size_t i = 1; i < walk.size() && !system.moves(walk[i - 1]).empty(); ++i) {
    std::vector<Zone> next;
    for (const Move& move : system.movesBetween(walk[i - 1], walk[i])) {
      for (const Zone& zone : zones) {
        for (Zone& after : space.after(walk[i - 1], move, zone)) {
          space.extrapolate(walk[i], after);
          addToUnion(next, after);
        }
      }
    }
    zones = next;
  }
  return !zones.empty();
}

/// The walk with moves and delays picked by chance.
std::vector<Step> guessTimes(const System& system, const std::vector<State>& walk,
                             std::mt19937_64& random) {
  Time now;
  std::vector<Step> steps{{walk[0], std::nullopt, now}};
  for (std::size_t i = 1; i < walk.size(); ++i) {
    const std::vector<Move> moves = system.movesBetween(walk[i - 1], walk[i]);
    if (random() % 2 == 0) now = now + Time(25 * (random() % 16), 2);
    steps.push_back({walk[i], std::nullopt, now});
    if (!moves.empty()) steps.back().move = moves[random() % moves.size()];
  }
  return steps;
}

TEST(RandomWalks, AreTimedJustWhenTheZonesAndTheOracleAllowIt) {
  std::map<Feasibility, int> seen;
  const oracle::SeedRange seeds = oracle::seedRange(60);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const System system = support::systemOf(
        support::compileProgram(oracle::randomModel(seed, {.timed = true, .specs = 0})), "Top");
    const ClockSpace space(system);
    std::mt19937_64 random(seed);
    for (int round = 0; round < 10; ++round) {
      const std::vector<State> walk = randomWalk(system, random);
      Budget budget;
      const Schedule schedule = scheduleWalk(space, walk, {}, budget);
      ++seen[schedule.feasibility];
      const bool isInfeasible = schedule.feasibility == Feasibility::Infeasible;
      ASSERT_EQ(zonesAllow(space, walk), !isInfeasible);
      ASSERT_EQ(schedule.conflicts.empty(), !isInfeasible);
      std::vector<Step> steps = schedule.steps;
      for (Step& step : steps) step.time = step.time.value_or(Time());
      ASSERT_EQ(support::timedWalkProblem(system, steps).empty(), !isInfeasible);
      for (int guess = 0; isInfeasible && guess < 10; ++guess) {
        steps = guessTimes(system, walk, random);
        ASSERT_NE(support::timedWalkProblem(system, steps), "");
      }
    }
  }
  EXPECT_GT(seen[Feasibility::Feasible], 0);
  EXPECT_GT(seen[Feasibility::Infeasible], 0);
  EXPECT_EQ(seen[Feasibility::Unknown], 0);
}

}  // namespace
}  // namespace gradus::checker
