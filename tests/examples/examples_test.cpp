// Every spec in examples/ has a comment that gives its verdict, and maybe its count. They are true.
#include <gtest/gtest.h>

#include <cctype>
#include <filesystem>
#include <set>

#include "gradus/engine/checker.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/timed_spec.hpp"
#include "gradus/support/programs.hpp"

namespace gradus {
namespace {

std::set<std::string> exampleNames() {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(GRADUS_SOURCE_DIR "/examples")) {
    if (entry.path().extension() == ".shsm") names.insert(entry.path().stem());
  }
  return names;
}

/// The comment after a spec, or else the one above it, in lower case and up to any colon.
std::string claimAbout(const ir::Model& model, const ir::Spec& spec) {
  const ir::SourceFile& file = *model.files[0];
  const std::uint32_t line = file.lineOf(spec.declaration.end);
  std::string_view text = file.lineText(line);
  if (text.find("// ") == std::string_view::npos) text = file.lineText(line - 1);
  text.remove_prefix(text.find("// ") + 3);
  std::string claim(text.substr(0, text.find(':')));
  claim[0] = static_cast<char>(std::tolower(claim[0]));
  return claim;
}

class Example : public testing::TestWithParam<std::string> {
 protected:
  compiler::Compilation compilation_ = compiler::compile(
      GRADUS_SOURCE_DIR "/examples/" + GetParam() + ".shsm", compiler::DiskProvider());
  std::shared_ptr<const ir::Model> model_ = support::modelOf(compilation_);
  checker::Checker checker_{support::programOf(model_)};
};

TEST_P(Example, HasTheVerdictsAndCountsThatItsCommentsGive) {
  ASSERT_FALSE(model_->specs.empty());
  for (const ir::Spec& spec : model_->specs) {
    SCOPED_TRACE(spec.name);
    const checker::SpecResult result = checker_.check(spec);
    const std::string claim = claimAbout(*model_, spec);
    std::string checked = checker::nameOf(result.verdict);
    if (spec.timed) {
      const bool holds = oracle::TimedSpec(*model_, spec).decide(10000).value().holds;
      EXPECT_EQ(checked, claim);
      EXPECT_EQ(holds ? "holds" : "fails", claim);
      continue;
    }
    const oracle::Flat flat = oracle::flatten(*model_, spec).value();
    oracle::Evaluator evaluator(flat);
    std::string defined = evaluator.holds(spec.formula)[0] ? "holds" : "fails";
    if (claim.find("count") != std::string::npos) {
      ASSERT_TRUE(ir::pastDefines(*model_, spec.formula).isQuantified());
      checked += ", count " + result.evidence.at(0).count.str();
      defined += ", count " + oracle::printTally(evaluator.counts(spec.formula)[0]);
    }
    EXPECT_EQ(checked, claim);
    EXPECT_EQ(defined, claim);
  }
}

TEST_P(Example, GivesNoWarning) {
  for (const ir::Diagnostic& warning : compilation_.diagnostics) ADD_FAILURE() << warning.message;
  const std::vector<ir::Diagnostic> warnings = checker_.warnings().value();
  for (const ir::Diagnostic& warning : warnings) ADD_FAILURE() << warning.message;
  for (const ir::Spec& spec : model_->specs) {
    EXPECT_TRUE(checker_.check(spec).vacuous.empty()) << spec.name << " is vacuous";
  }
}

INSTANTIATE_TEST_SUITE_P(Examples, Example, testing::ValuesIn(exampleNames()),
                         [](const auto& example) { return example.param; });

}  // namespace
}  // namespace gradus
