// Warnings and vacuity.
#include <gmock/gmock.h>

#include "fixture.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::checker {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> vacuousParts(const std::string& formula) {
  Fixture f(R"(
    prop never;
    define served = AG (never -> AF ack);
    machine M { entry idle; state busy {req}, done {ack}; idle -> idle; idle -> busy; busy -> done; done -> idle; }
    spec s: )" +
            formula + ";");
  const SpecResult result = f.check("s");
  EXPECT_EQ(result.verdict, Verdict::Holds) << formula;
  std::vector<std::string> parts;
  parts.reserve(result.vacuous.size());
  for (const ir::FormulaId id : result.vacuous) parts.push_back(ir::printFormula(*f.model, id));
  return parts;
}

TEST(Vacuity, PointsAtTheDemandThatIsNeverTested) {
  EXPECT_THAT(vacuousParts("AG (never -> AF ack)"), ElementsAre("AF ack"));
  EXPECT_THAT(vacuousParts("served"), ElementsAre("AF ack"));
  EXPECT_THAT(vacuousParts("AG (!never | AF ack)"), ElementsAre("AF ack"));
  EXPECT_THAT(vacuousParts("AG !(req & never)"), ElementsAre("req"));
  EXPECT_THAT(vacuousParts("req -> AX ack"), ElementsAre("AX ack"));
  EXPECT_THAT(vacuousParts("AG (req -> AX (@idle -> AF ack))"), ElementsAre("AF ack"));
  EXPECT_THAT(vacuousParts("A<=2 X ack"), ElementsAre("ack"));
}

TEST(Vacuity, LeavesSoundSpecsAlone) {
  EXPECT_THAT(vacuousParts("AG (req -> AF ack)"), IsEmpty());
  EXPECT_THAT(vacuousParts("AG (req -> AX ack | never)"), IsEmpty());
  EXPECT_THAT(vacuousParts("AG (req -> EF ack)"), IsEmpty());
  EXPECT_THAT(vacuousParts("AG (@busy -> AF !@busy)"), IsEmpty());
  EXPECT_THAT(vacuousParts("!E[!req U (ack & !req)]"), IsEmpty());
  EXPECT_THAT(vacuousParts("AG EX true"), IsEmpty());
  EXPECT_THAT(vacuousParts("AG (req <-> @busy)"), IsEmpty());
  EXPECT_THAT(vacuousParts("A<=1 [!ack U req]"), IsEmpty());
}

TEST(Warnings, NameTheBoxThatLeavesAnExitUnwired) {
  Fixture f(R"(
    machine Leaf { entry exit z; }
    machine Pair { entry s; box u : Leaf; box v : Leaf; s -> u; u.z -> v; })");
  const auto warnings = f.checker.warnings().value();
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_EQ(warnings[0].code, "deadlock");
  EXPECT_THAT(warnings[0].notes.at(0).message, HasSubstr("v.z -> "));
}

TEST(Warnings, StopAtAThousandOfAKindAndSaySo) {
  std::string text = "machine M { entry exit a;";
  for (int n = 0; n < 1200; ++n) text += fmt::format("state s{};", n);
  const auto warnings = Fixture(text + "}").checker.warnings().value();
  ASSERT_EQ(warnings.size(), 1000U);
  EXPECT_THAT(warnings.back().notes.back().message, HasSubstr("200 more"));
}

}  // namespace
}  // namespace gradus::checker
