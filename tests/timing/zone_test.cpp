#include "gradus/clocks/zone.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gradus/clocks/timing.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/models.hpp"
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
  for (ir::ClockId clock = 0; clock < Zone::kMaxClocks; ++clock) zone.reset(clock);
  EXPECT_TRUE(zone.isExact());
  zone.reset(Zone::kMaxClocks);
  EXPECT_FALSE(zone.isExact());
}

TEST(ClockSpace, WidensALoopToFinitelyManyZones) {
  const auto model = support::compileModel(
      "clock x, y; machine M { entry a; a -> a when x == 1 reset x; a -> a when y == 3; }");
  const Stepper stepper(*model, 0);
  const ClockSpace space(*model);
  std::vector<Zone> seen;
  Zone zone = space.initial(0);
  for (int laps = 0; addToUnion(seen, zone); ++laps) {
    ASSERT_LT(laps, 6);
    zone = space.after(stepper, stepper.initial(), {0, 0, 0}, zone).at(0);
    space.widen(zone);
  }
}

std::vector<State> randomWalk(const Stepper& stepper, std::mt19937_64& random) {
  std::vector<State> walk{stepper.initial()};
  for (std::size_t left = 1 + random() % 14; left > 0; --left) {
    const std::vector<Move> moves = stepper.moves(walk.back());
    walk.push_back(moves.empty() ? walk.back() : moves[random() % moves.size()].target);
  }
  return walk;
}

bool zonesAllow(const Stepper& stepper, const ClockSpace& space, const std::vector<State>& walk) {
  std::vector<Zone> zones{space.initial(stepper.root())};
  for (std::size_t i = 1; i < walk.size() && !stepper.offered(walk[i - 1]).empty(); ++i) {
    std::vector<Zone> next;
    for (const TransitionRef& via : stepper.between(walk[i - 1], walk[i])) {
      for (const Zone& zone : zones) {
        for (Zone& after : space.after(stepper, walk[i - 1], via, zone)) {
          space.widen(after);
          addToUnion(next, after);
        }
      }
    }
    zones = next;
  }
  return !zones.empty();
}

/// The walk with transitions and delays picked by chance.
std::vector<Step> guessTimes(const Stepper& stepper, const std::vector<State>& walk,
                             std::mt19937_64& random) {
  std::vector<Step> steps{{walk[0], std::nullopt, "0"}};
  Time now;
  for (std::size_t i = 1; i < walk.size(); ++i) {
    const std::vector<TransitionRef> vias = stepper.between(walk[i - 1], walk[i]);
    if (random() % 2 == 0) now = now + Time(25 * (random() % 16), 2);
    steps.push_back({walk[i], std::nullopt, now.str()});
    if (!vias.empty()) steps.back().via = vias[random() % vias.size()];
  }
  return steps;
}

TEST(RandomWalks, AreTimedJustWhenTheZonesAndTheOracleAllowIt) {
  std::map<Feasibility, int> seen;
  const oracle::SeedRange seeds = oracle::seedRange(60);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const auto model =
        support::compileModel(oracle::randomModel(seed, {.timed = true, .specs = 0}));
    const Stepper stepper(*model, support::machineNamed(*model, "Top"));
    const ClockSpace space(*model);
    std::mt19937_64 random(seed);
    for (int round = 0; round < 10; ++round) {
      const std::vector<State> walk = randomWalk(stepper, random);
      Budget budget;
      const Schedule schedule = scheduleWalk(stepper, walk, {}, budget);
      ++seen[schedule.feasibility];
      const bool isInfeasible = schedule.feasibility == Feasibility::Infeasible;
      ASSERT_EQ(zonesAllow(stepper, space, walk), !isInfeasible);
      ASSERT_EQ(schedule.conflicts.empty(), !isInfeasible);
      std::vector<Step> steps;
      for (std::size_t i = 0; i < walk.size(); ++i) {
        const TimedStep& step = schedule.steps[i];
        steps.push_back({walk[i], step.via, step.time.empty() ? "0" : step.time});
      }
      ASSERT_EQ(oracle::timedWalkProblem(*model, stepper.root(), steps).empty(), !isInfeasible);
      for (int guess = 0; isInfeasible && guess < 10; ++guess) {
        steps = guessTimes(stepper, walk, random);
        ASSERT_NE(oracle::timedWalkProblem(*model, stepper.root(), steps), "");
      }
    }
  }
  EXPECT_GT(seen[Feasibility::Feasible], 0);
  EXPECT_GT(seen[Feasibility::Infeasible], 0);
  EXPECT_EQ(seen[Feasibility::Unknown], 0);
}

}  // namespace
}  // namespace gradus::checker
