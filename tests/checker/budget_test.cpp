// Running out of time or memory gives `unknown`, and spoils nothing for later specs.
#include <gtest/gtest.h>

#include <numeric>

#include "fixture.hpp"

namespace gradus::checker {
namespace {

/// Each level can hide another event of the levels above it, so the units double at each.
std::string explosive() {
  std::string base = "entry i; exit z;";
  for (int n = 1; n <= 60; ++n) base += fmt::format("i -> z on e{};", n);
  return tower(60, base,
               "entry i; exit z; box l : L{1}; box r : L{1};"
               "i -> l; i -> r; l.z -> z; r.z -> z; r.* -> z on e{0};") +
         "spec hard: AF @z; spec easy for L3: AF @z;";
}

void expectUnknown(const Limits& limits, Exhaustion why) {
  Fixture f(explosive());
  const SpecResult result = f.check("hard", {.limits = limits});
  EXPECT_EQ(result.verdict, Verdict::Unknown);
  EXPECT_EQ(result.exhaustion, why);
  EXPECT_TRUE(result.evidence.empty());
  EXPECT_EQ(f.checker.warnings(limits), std::nullopt);
  EXPECT_EQ(f.check("easy").verdict, Verdict::Holds);
}

TEST(Budgets, TimeRunsOut) {
  expectUnknown({.time = std::chrono::milliseconds(5)}, Exhaustion::Time);
}

TEST(Budgets, MemoryRunsOut) { expectUnknown({.memory = 1 << 20}, Exhaustion::Memory); }

TEST(Budgets, AStopIsHeeded) {
  std::stop_source source;
  source.request_stop();
  expectUnknown({.stop = source.get_token()}, Exhaustion::Cancelled);
}

TEST(Budgets, NoAmountOfMemoryGivesAWrongAnswer) {
  const std::string text = diamond(12, "r.* -> z;") + "spec s: AG (E>40 F @z -> EX AF @L1::z);";
  const SpecResult right = Fixture(text).check("s");
  Fixture f(text);
  std::size_t decided = 0;
  for (std::size_t memory = 1000; memory < 2'000'000; memory += memory / 8) {
    const SpecResult result = f.check("s", {.limits = {.memory = memory}});
    if (result.verdict == Verdict::Unknown) continue;
    ++decided;
    EXPECT_EQ(result.verdict, right.verdict);
    EXPECT_EQ(result.evidence.at(0).count, right.evidence.at(0).count);
    EXPECT_TRUE(result.cut || result.evidence[0].traces.size() == right.evidence[0].traces.size());
  }
  EXPECT_GT(decided, 0U);
}

std::vector<std::string> summariesOfAll(Fixture& f, const CheckOptions& options, bool together) {
  std::vector<std::string> summaries;
  const auto record = [&](std::size_t spec, const SpecResult& result) {
    std::string text = f.model->specs[spec].name + " " + nameOf(result.verdict);
    for (const Evidence& entry : result.evidence) {
      for (const Trace& trace : entry.traces) text += " / " + f.print(trace.path);
    }
    summaries.push_back(text);
  };
  std::vector<std::size_t> specs(f.model->specs.size());
  std::iota(specs.begin(), specs.end(), 0);
  if (together) f.checker.checkAll(specs, options, record);
  for (std::size_t i = 0; !together && i < specs.size(); ++i) {
    record(i, Checker(f.program).check(f.model->specs[i], options));
  }
  return summaries;
}

TEST(CheckAll, GivesWhatEachSpecGivesAlone) {
  std::string text = explosive();
  for (int n = 0; n < 30; ++n) {
    text += fmt::format("spec s{0} for L4: AG (@L{1}::i -> E>{0} F @z);", n, n % 5);
  }
  Fixture f(text);
  const CheckOptions options{.limits = {.memory = 1 << 20}};
  EXPECT_EQ(summariesOfAll(f, options, true), summariesOfAll(f, options, false));

  Fixture withoutHard(text.replace(text.find("hard:"), 5, "soft for L2:"));
  EXPECT_EQ(summariesOfAll(withoutHard, {}, true), summariesOfAll(withoutHard, {}, false));
}

}  // namespace
}  // namespace gradus::checker
