#include "subjects.hpp"

#include <gtest/gtest.h>

#include "gradus/support/programs.hpp"

namespace gradus::differential {

void forRandomModels(std::uint64_t seeds, const oracle::RandomOptions& options,
                     const std::function<void(const Subject&)>& property) {
  constexpr std::size_t kMaxStates = 200;
  const oracle::SeedRange range = oracle::seedRange(seeds);
  std::size_t tried = 0;
  for (std::uint64_t seed = range.first; seed < range.last; ++seed) {
    const std::string text = oracle::randomModel(seed, options);
    const auto model = support::compileModel(text);
    const auto flat = oracle::flatten(*model, support::machineNamed(*model, "Top"), kMaxStates);
    if (!flat) continue;
    oracle::Evaluator evaluator(*flat);
    const support::SharedProgram program = support::programOf(model);
    const checker::System system = support::systemOf(program, "Top");
    checker::Checker checker(program);
    EXPECT_NO_THROW(property({seed, *model, *flat, evaluator, system, checker}));
    ASSERT_FALSE(testing::Test::HasFailure()) << "GRADUS_SEEDS=" << seed << "-" << seed << "\n"
                                              << text;
    ++tried;
  }
  EXPECT_GT(tried, 0U);
}

}  // namespace gradus::differential
