// No formula in the tables of docs/patterns.md warns of a model in which all that it names happens.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <boost/algorithm/string/replace.hpp>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "gradus/engine/checker.hpp"
#include "gradus/support/files.hpp"
#include "gradus/support/programs.hpp"

namespace gradus {
namespace {

/// The last cell of each row of the tables that have a column of formulas.
std::vector<std::string> patternsOfManual() {
  std::istringstream page(support::readFile(GRADUS_SOURCE_DIR "/docs/patterns.md"));
  std::vector<std::string> formulas;
  bool isInTable = false;
  for (std::string line; std::getline(page, line);) {
    isInTable = line.ends_with("| Formula |") || (isInTable && line.starts_with('|'));
    if (!isInTable || !line.ends_with("` |")) continue;
    line.resize(line.size() - 3);
    formulas.push_back(boost::replace_all_copy(line.substr(line.rfind('`') + 1), "\\|", "|"));
  }
  return formulas;
}

/// Every vertex is reachable, every name holds somewhere, and there are at least three paths.
std::string modelForPatterns(std::mt19937& random) {
  const std::vector<std::string> vertices{"Idle", "a", "B", "b", "x", "y", "z"};
  const std::size_t size = vertices.size();
  std::vector<std::string> labels(size, "any");
  for (const char* prop : {"p", "q", "bad", "start", "stop", "done", "request", "reply", "busy",
                           "error", "ok", "cancelled"}) {
    const std::size_t certain = random() % size;
    const std::size_t percent = random() % 3 * 35;
    for (std::size_t v = 0; v < size; ++v) {
      if (v == certain || random() % 100 < percent) labels[v].append(", ").append(prop);
    }
  }
  std::string text = fmt::format(
      "machine In {{ entry exit out; }} machine M {{ entry Idle {{{}}}; state a {{{}}};"
      "box B : In {{{}}}; state b {{{}}}; final x {{{}}}, y {{{}}}, z {{{}}};"
      "Idle -> a on go emit data; a -> B emit answer; B.out -> b; b -> x on close emit rst;"
      "b -> y; Idle -> z;",
      labels[0], labels[1], labels[2], labels[3], labels[4], labels[5], labels[6]);
  switch (random() % 4) {
    case 0:
      return text + "x -> Idle; y -> Idle; z -> Idle; }";
    case 1:
      return text + "a -> a; }";
    default:
      return text + "}";
  }
}

TEST(Patterns, DoNotWarnWhereTheirConditionsAreMet) {
  const std::vector<std::string> patterns = patternsOfManual();
  ASSERT_GT(patterns.size(), 25U);
  std::string specs;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    specs += fmt::format("\nspec s{}: {};", i, patterns[i]);
  }
  std::vector<bool> hasHeld(patterns.size());
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    const std::string text = modelForPatterns(random);
    const support::SharedProgram program = support::compileProgram(text + specs);
    checker::Checker checker(program);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      const checker::SpecResult result = checker.check(program->model().specs[i], {.traces = 0});
      hasHeld[i] = hasHeld[i] || result.verdict == checker::Verdict::Holds;
      ASSERT_TRUE(result.vacuous.empty()) << patterns[i] << " warns of\n" << text;
    }
  }
  // The rest say that something never happens, or that there is one path.
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const bool cannotHold = patterns[i] == "AG !bad" || patterns[i] == "AG !E>1 X true";
    EXPECT_NE(hasHeld[i], cannotHold) << patterns[i];
  }
}

}  // namespace
}  // namespace gradus
