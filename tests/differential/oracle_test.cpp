// The oracle itself, on cases whose answers were worked out from the definitions.
#include <gtest/gtest.h>

#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/walk.hpp"
#include "gradus/support/models.hpp"

namespace gradus::differential {
namespace {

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

}  // namespace
}  // namespace gradus::differential
