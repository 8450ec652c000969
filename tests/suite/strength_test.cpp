// What whole suites say of right and wrong implementations.
#include <gmock/gmock.h>

#include "gradus/mutation/driver.hpp"
#include "gradus/mutation/mutate.hpp"
#include "gradus/mutation/score.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::mutation {
namespace {

using testgen::Cover;

/// The worst verdict on an implementation of the model with one piece of its text replaced.
std::string worstVerdict(Cover cover, const std::string& model, const std::string& right,
                         const std::string& wrong, Sight sight = Sight::Outputs) {
  const suite::Suite suite = testgen::generate(support::compileProgram(model), {cover}).suite;
  const auto built =
      support::compileModel(std::string(model).replace(model.find(right), right.size(), wrong));
  Implementation implementation(*built, {ir::topMachines(*built).back()});
  Verdict worst = Verdict::Passes;
  for (const Driver& test : driversOf(suite))
    worst = std::max(worst, test.run(implementation, sight));
  return nameOf(worst);
}

class EveryCriterion : public testing::TestWithParam<Cover> {};
INSTANTIATE_TEST_SUITE_P(Strength, EveryCriterion,
                         testing::Values(Cover::Transitions, Cover::Pairs, Cover::Faults));

TEST_P(EveryCriterion, AKickThatDoesNothingFails) {
  const std::string model = R"(machine M { clock t; entry Run; final Dead;
    Run -> Run on kick reset t; Run -> Dead when t >= 10 emit bite; })";
  EXPECT_EQ(worstVerdict(GetParam(), model, "", ""), "passes");
  EXPECT_EQ(worstVerdict(GetParam(), model, " reset t", ""), "fails");
  const std::string timer =
      "machine M { entry Run; final Dead; Run -> Run on kick; Run -> Dead after 10 emit bite; }";
  EXPECT_EQ(worstVerdict(GetParam(), timer, "", ""), "passes");
  EXPECT_EQ(worstVerdict(GetParam(), timer, "Run -> Run on kick;", ""), "fails");
}

TEST_P(EveryCriterion, AnExpiryThatComesFarTooSoonFails) {
  const std::string model =
      R"(const LIFE = 300; machine M { clock t; entry Idle; state Sent; final In, Out;
    Idle -> Sent on login reset t;
    Sent -> In on code when t <= LIFE emit welcome; Sent -> Out on code when t > LIFE emit expired; })";
  EXPECT_EQ(worstVerdict(GetParam(), model, "", ""), "passes");
  EXPECT_EQ(worstVerdict(GetParam(), model, "300", "0.3"), "fails");
}

TEST_P(EveryCriterion, AReplyMayComeAtAnyTimeInItsWindowButMustCome) {
  for (const std::string window : {"t <= 5", "t >= 1 & t < 5"}) {
    const std::string model =
        "machine M { clock t; entry Idle; state Busy;"
        "Idle -> Busy on req reset t; Busy -> Idle when " +
        window + " emit reply; }";
    EXPECT_EQ(worstVerdict(GetParam(), model, window, "t >= 3"), "passes") << window;
    EXPECT_EQ(worstVerdict(GetParam(), model, window, "t < 0"), "fails") << window;
  }
}

TEST_P(EveryCriterion, AChoiceHidesNoGoalThatHasAnotherWay) {
  const std::string model = R"(machine M { entry Start; state Maybe, Long, Goal; final Other, End;
    Start -> Maybe on short; Maybe -> Other emit other; Maybe -> Goal emit lucky;
    Start -> Long on long; Long -> Long on more; Long -> Goal on go; Goal -> End on last emit done; })";
  EXPECT_EQ(worstVerdict(GetParam(), model, "", ""), "skips");
  EXPECT_EQ(worstVerdict(GetParam(), model, " emit done", ""), "fails");
}

TEST_P(EveryCriterion, APlainStepIsStillDueInAModelWithUrgent) {
  const std::string model = R"(machine M { entry Off; state Init, Sent; final Done;
    Off -> Init on start; Init -> Sent emit hello; Sent -> Done urgent emit bye; })";
  EXPECT_EQ(worstVerdict(GetParam(), model, "", ""), "passes");
  EXPECT_EQ(worstVerdict(GetParam(), model, "Init -> Sent emit hello;", ""), "fails");
}

TEST(Strength, FaultsShowsEachKindOfMistakeInTheOutputs) {
  const std::string model = R"(
    machine Work { var n : 0..9 = 0; clock t; entry A; state B, C;
      A -> B on next reset t; B -> C on next when t <= 10 emit quick; B -> A on next when t > 10;
      B -> B on poke; C -> C on poke when n < 3 do n = n + 1; C -> A on poke when n >= 3 emit full;
      C -> B after 100 emit idle; }
    machine Top { entry Off; box W : Work; Off -> W on start emit hello; W.* -> Off on stop; })";
  EXPECT_EQ(worstVerdict(Cover::Faults, model, "", ""), "passes");
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"B -> A on next", "B -> C on next"},
      {"B -> A on next when t > 10;", ""},
      {"emit full", "emit idle"},
      {"B -> B on poke;", "B -> B on poke; A -> B on poke;"},
      {"B -> B on poke;", "B -> B on poke; B -> B on stop;"},
      {"after 100", "after 99"},
      {"after 100", "after 101"},
      {"t <= 10", "t <= 9.9"},
      {"t > 10", "t > 10.1"},
      {"next reset t", "next"},
      {"B -> B on poke", "B -> B on poke reset t"},
      {"n < 3", "n < 4"},
      {"n >= 3", "n >= 4"},
      {" do n = n + 1", ""}};
  for (const auto& [right, wrong] : mistakes) {
    EXPECT_EQ(worstVerdict(Cover::Faults, model, right, wrong), "fails")
        << right << " as " << wrong;
  }
}

TEST(Strength, FaultsHasATestOnEachSideOfAnOptionalMove) {
  const std::string model = R"(machine M { entry Start; state Wait, Goal; final End;
    Start -> Wait on go; Wait -> Goal on ack emit acked; Wait -> Goal emit lost; Goal -> End on last emit done; })";
  const std::string rest = " Goal -> End on last emit done;";
  EXPECT_EQ(worstVerdict(Cover::Faults, model, " emit done", ""), "fails");
  EXPECT_EQ(
      worstVerdict(Cover::Faults, model, "Wait -> Goal emit lost;" + rest, "Goal -> End on last;"),
      "fails");
}

TEST(Strength, FaultsCatchesNearlyAllMutantsOfRandomModels) {
  Score total;
  const oracle::SeedRange seeds = oracle::seedRange(2);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const checker::System system = support::systemOf(support::compileProgram(randomProtocol(seed)));
    total +=
        scoresOf(system, {Cover::Faults}, {.mutantsOfAKind = 3, .randomTests = 10})[Cover::Faults];
  }
  EXPECT_THAT(total.failures, testing::IsEmpty());
  EXPECT_GT(total.mutants, 30U);
  EXPECT_GE(100 * total.caught, 98 * total.mutants) << testing::PrintToString(total.survivors);
}

}  // namespace
}  // namespace gradus::mutation
