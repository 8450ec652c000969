#include "subjects.hpp"

#include <cstdlib>
#include <filesystem>
#include <string>

#include "gradus/support/files.hpp"

namespace gradus::differential {
namespace {

/// A debug build, as under the sanitizers, takes fewer seeds.
#ifdef NDEBUG
constexpr std::uint64_t kSlowdown = 1;
#else
constexpr std::uint64_t kSlowdown = 8;
#endif

/// Every case gets these, besides its own.
constexpr const char* kSpecsOfCases = R"(
  prop p, q;
  spec _choice for Top: E>1 X true;
  spec _next for Top: A<=1 X p;
  spec _ways for Top: E>2 F q;
  spec _safe for Top: AG !(p & q);
  spec _stays for Top: E>1 G p;
  spec _comes for Top: AF q;
  spec _until for Top: A<=1 [p U q];
  spec _trap for Top: EF EG p;
  spec _answers for Top: AG (p -> AF !p);
  spec _nested for Top: E>1 [E>1 X p U E>1 [p U q]];
  spec _stuck for Top: EF deadlock;)";

ProgramProperty withEachChecker(const Property& property) {
  return [property](std::uint64_t seed, const support::SharedProgram& program) {
    const ir::Model& model = program->model();
    const auto flat = oracle::flatten(model, support::machineNamed(model, "Top"), kMaxStates);
    if (!flat) return false;
    oracle::Evaluator evaluator(*flat);
    const checker::System system = support::systemOf(program, "Top");
    const char* way = "inlining where it pays";
    for (checker::Checker& checker : checkersOf(program)) {
      SCOPED_TRACE(way);
      if (!testing::Test::HasFailure()) property({seed, model, *flat, evaluator, system, checker});
      way = "inlining only where needed";
    }
    return true;
  };
}

}  // namespace

void forRandomPrograms(std::uint64_t seeds, const oracle::RandomOptions& options,
                       const ProgramProperty& property) {
  const oracle::SeedRange range = oracle::seedRange((seeds + kSlowdown - 1) / kSlowdown);
  if (const char* file = std::getenv("GRADUS_MODEL")) {
    EXPECT_TRUE(property(range.first, support::loadProgram(file))) << "it is too large";
    return;
  }
  std::size_t tried = 0;
  for (std::uint64_t seed = range.first; seed < range.last; ++seed) {
    const std::string text = oracle::randomModel(seed, options);
    EXPECT_NO_THROW(tried += property(seed, support::compileProgram(text)) ? 1 : 0);
    ASSERT_FALSE(testing::Test::HasFailure()) << "GRADUS_SEEDS=" << seed << "-" << seed << "\n"
                                              << text;
  }
  EXPECT_GE(tried, (range.last - range.first) / 3) << "most models were too large";
  testing::Test::RecordProperty("models", static_cast<int>(tried));
}

std::vector<checker::Checker> checkersOf(const support::SharedProgram& program) {
  std::vector<checker::Checker> checkers;
  checkers.emplace_back(program);
  checkers.emplace_back(program, checker::Inlining::OnlyWhereNeeded);
  return checkers;
}

void forRandomModels(std::uint64_t seeds, const oracle::RandomOptions& options,
                     const Property& property) {
  forRandomPrograms(seeds, options, withEachChecker(property));
}

void InEachDialect::forModels(std::uint64_t seeds, std::size_t specs, const Property& property) {
  if (std::optional<oracle::RandomOptions> options = GetParam().options) {
    options->specs = specs;
    forRandomModels(seeds, *options, property);
    return;
  }
  for (const auto& file :
       std::filesystem::directory_iterator(GRADUS_SOURCE_DIR "/tests/differential/cases")) {
    SCOPED_TRACE(file.path().filename().string());
    const std::string text = support::readFile(file.path().string()) + kSpecsOfCases;
    ASSERT_TRUE(withEachChecker(property)(1, support::compileProgram(text))) << "it is too large";
  }
}

using Options = oracle::RandomOptions;

INSTANTIATE_TEST_SUITE_P(
    , InEachDialect,
    testing::Values(
        Dialect{"plain", Options{}}, Dialect{"clocks", Options{.timed = true}},
        Dialect{"data", Options{.data = true}}, Dialect{"charts", Options{.charts = true}},
        Dialect{"dataCharts", Options{.data = true, .charts = true}},
        Dialect{"fair", Options{.fair = true}},
        Dialect{"fairCharts", Options{.charts = true, .fair = true}},
        Dialect{"allUntimed", Options{.timed = true, .data = true, .charts = true, .fair = true}},
        Dialect{"all", Options{.data = true, .charts = true, .fair = true, .deadlines = true}},
        Dialect{"cases", std::nullopt}),
    testing::PrintToStringParamName());

}  // namespace gradus::differential
