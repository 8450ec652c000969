#include "suites.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>
#include <utility>

#include "gradus/support/walks.hpp"

namespace gradus::testgen {

std::vector<std::string> Made::walks() const {
  std::vector<std::string> all;
  for (const suite::Test& test : suite.tests) {
    std::string& walk = all.emplace_back();
    for (const checker::Step& step : test.steps) {
      walk += (walk.empty() ? "" : " ") + support::printActive(suite.systemOf(test), step.state);
    }
  }
  return all;
}

std::vector<std::string> Made::misses() const {
  std::vector<std::string> all;
  all.reserve(suite.uncovered.size());
  for (const suite::Uncovered& miss : suite.uncovered) {
    all.push_back(miss.goal + ": " + suite::nameOf(miss.reason));
  }
  return all;
}

std::size_t Made::transitionsTaken() const {
  std::size_t total = 0;
  for (const suite::Test& test : suite.tests) total += test.steps.size() - 1;
  return total;
}

Made make(const support::SharedProgram& program, const Options& options) {
  Result result = generate(program, options);
  EXPECT_EQ(result.refusal, "");
  std::set<std::string> names;
  for (const suite::Test& test : result.suite.tests) {
    EXPECT_TRUE(names.insert(test.name).second) << test.name;
    EXPECT_LE(test.steps.size(), options.maxLength) << test.name;
    std::vector<checker::Step> steps = test.steps;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (!steps[i].time) steps[i].time = i == 0 ? checker::Time() : steps[i - 1].time;
    }
    EXPECT_EQ(support::timedWalkProblem(result.suite.systemOf(test), steps), "") << test.name;
  }
  return {std::move(result.suite)};
}

Made make(const std::string& text, const Options& options) {
  return make(support::compileProgram(text), options);
}

std::string doubling(int levels, const std::string& bottom) {
  std::string text = "machine L0 { " + bottom + " }\n";
  for (int level = 1; level <= levels; ++level) {
    text += fmt::format(
        "machine L{0} {{ entry i; exit z; box a : L{1}; box b : L{1};"
        " i -> a; a.z -> b; b.z -> z; }}\n",
        level, level - 1);
  }
  return text;
}

}  // namespace gradus::testgen
