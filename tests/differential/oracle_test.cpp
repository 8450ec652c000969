// The oracle itself, on cases whose answers were worked out from the definitions.
#include <gmock/gmock.h>

#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/walk.hpp"
#include "gradus/support/models.hpp"

namespace gradus::differential {
namespace {

using testing::ElementsAre;

std::string oracleCount(const ir::Model& model, std::string_view name) {
  const ir::Spec& spec = support::specNamed(model, name);
  const oracle::Flat flat = oracle::flatten(model, spec).value();
  return oracle::printTally(oracle::Evaluator(flat).counts(spec.formula)[0]);
}

TEST(Oracle, CountsTheTrickyCases) {
  const auto model = support::loadModel(GRADUS_SOURCE_DIR "/tests/models/counting.shsm");
  const std::map<std::string, std::string> expected{
      {"prefix", "2"},      {"sink_cycle", "1"},     {"sink_cycle_until", "1"},
      {"dead_branch", "1"}, {"parallel_edges", "1"}, {"open_cycle", "infinite"},
      {"same_step", "0"},   {"wired", "0"},          {"unwired", "1"},
      {"until_sum", "2"},   {"routes", "infinite"}};
  for (const auto& [name, count] : expected) EXPECT_EQ(oracleCount(*model, name), count) << name;
}

TEST(Oracle, KeepsManyApartFromInfinite) {
  const auto diamonds = [](int count, const std::string& more) {
    std::string text = "machine D { entry i; state l, r; exit z; i -> l; i -> r; l -> z; r -> z; }";
    text += "machine Chain { entry s; final d" + std::to_string(count) + " {end}; s -> d0;" + more;
    for (int i = 0; i < count; ++i) {
      const std::string box = "d" + std::to_string(i);
      text.append("box ").append(box).append(" : D;").append(box);
      text.append(".z -> d").append(std::to_string(i + 1)).append(";");
    }
    return oracleCount(*support::compileModel(text + "} spec ways: EF end;"), "ways");
  };
  EXPECT_EQ(diamonds(62, ""), "4611686018427387904");
  EXPECT_EQ(diamonds(63, ""), "many");
  EXPECT_EQ(diamonds(63, "s -> s;"), "infinite");
}

TEST(Oracle, RunsAWalkOnTheClocks) {
  const auto model = support::compileModel(R"(
    machine In { clock t; entry a; state b; a -> b on e when t > 2; }
    machine Top { entry s; box in : In; final out; s -> in; in.* -> out on e; })");
  const oracle::System system(*model, support::machineNamed(*model, "Top"));
  const auto problem = [&](const oracle::WalkStep& last) {
    return oracle::timedWalkProblem(system, {{"s", "", "0"}, {"in.a", "#0", "5"}, last});
  };
  const std::string inner = "in#0 on e";
  const std::string star = "#1 on e";
  EXPECT_EQ(problem({"in.b", inner, "7.01"}), "");
  EXPECT_EQ(problem({"out", star, "7"}), "");
  EXPECT_TRUE(problem({"in.b", inner, "7"}).ends_with("the clocks do not allow it"));
  EXPECT_TRUE(problem({"out", star, "7.01"}).ends_with("the clocks do not allow it"));
  EXPECT_TRUE(problem({"out", star, "4"}).ends_with("time goes back"));
  EXPECT_TRUE(problem({"out", inner, "8"}).ends_with("no such move leads there"));
  EXPECT_TRUE(problem({"in.a", "", "8"}).ends_with("it has no move"));
}

/// The moves of the initial state, each with its target.
std::vector<std::string> firstMoves(const std::string& text) {
  const auto model = support::compileModel(text);
  const oracle::System system(*model, support::machineNamed(*model, "Top"));
  std::vector<std::string> moves;
  for (const oracle::Move& move : system.moves(system.initial())) {
    moves.push_back(describe(move) + " -> " + describe(move.target));
  }
  return moves;
}

TEST(Oracle, RoundsDownAndReadsBeforeItAssigns) {
  EXPECT_THAT(firstMoves(R"(
    var a : -9..9 = -7; var b : -9..9 = 0; channel c : -9..9 size 2;
    machine Top { entry s; s -> s do a = a / 2, b = a % 3 emit o[a] send c(a), c(b); })"),
              ElementsAre("#0 emit o[-7] -> s | a=-4 b=2 c=[-7,0]"));
  EXPECT_THROW(firstMoves("var a : 0..1 = 1; machine Top { entry s; s -> s do a = a + 1; }"),
               oracle::OutOfRange);
}

TEST(Oracle, MovesRegionsTogetherOnlyOnAnInput) {
  EXPECT_THAT(firstMoves(R"(
    machine Sure { entry a; state b; a -> b on e; a -> b; }
    machine Unsure { clock t; entry a; state b; a -> b on e when t > 1; }
    parallel Top { box x : Sure; box y : Unsure; })"),
              ElementsAre("x#1 -> x.b, y.a", "x#0 on e -> x.b, y.a", "x#0 + y#0 on e -> x.b, y.b"));
}

TEST(Oracle, LeavesFromWithinAndEntersFromWithout) {
  EXPECT_THAT(firstMoves(R"(
    machine R(i) { entry a; enter a emit in[i]; leave a emit out[i]; }
    parallel P { box r[i in 0..1] : R(i); }
    machine Top { entry box p : P; enter p emit open; leave p emit close; p.* -> p emit own; })"),
              ElementsAre("#0 emit out[1] emit out[0] emit close emit own emit open emit in[0] "
                          "emit in[1] -> p.r[0].a, p.r[1].a"));
}

TEST(Oracle, AsksMoreForAFairTransitionThanForAFairRegion) {
  // The waiter can move only in every other state.
  const auto starves = [](const std::string& transition, const std::string& region) {
    return oracleCount(*support::compileModel(R"(
      var open : bool = false;
      machine Blinker { entry a; a -> a do open = !open; }
      machine Waiter { entry a; final b; a -> b when open )" +
                                              transition + R"(; }
      parallel Top { box blinker : Blinker; )" +
                                              region + R"( box waiter : Waiter; }
      spec s: EG @waiter.a;)"),
                       "s");
  };
  EXPECT_EQ(starves("", "fair"), "1");
  EXPECT_EQ(starves("fair", ""), "0");
}

TEST(Oracle, StopsTimeOnlyAtTheEndOfAnAfterThatIsReady) {
  const auto model = support::compileModel(R"(
    machine M(ready) { clock t; entry a; final b; a -> b after 1..2 when ready; }
    timed spec loose for M(true): AF @b within 2;
    timed spec tight for M(true): AF @b within 1.9;
    timed spec early for M(true): EF (@b & t < 1);
    timed spec missed for M(false): EF (@a & t > 2);
    timed spec stuck for M(false): AG !deadlock;)");
  std::vector<bool> verdicts;
  for (const ir::Spec& spec : model->specs) {
    verdicts.push_back(oracle::TimedSpec(*model, spec).decide(1000).value().holds);
  }
  EXPECT_THAT(verdicts, ElementsAre(true, false, false, true, false));
}

}  // namespace
}  // namespace gradus::differential
