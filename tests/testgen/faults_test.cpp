// The goals of `--cover faults`, and the reasons for those without a test.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "suites.hpp"

namespace gradus::testgen {
namespace {

const Options kFaults = {.cover = Cover::Faults};

std::size_t probesWithInputs(const Made& made) {
  std::size_t count = 0;
  for (const suite::Test& test : made.suite.tests) {
    for (const suite::Probe& probe : test.probes) count += probe.input != ir::kNone ? 1 : 0;
  }
  return count;
}

TEST(Faults, ListsTheMistakesThatNoTestCanShow) {
  const Made made = make(R"(machine M { entry a; state b, c; final d;
    a -> b on go emit o; b -> c; c -> d; })",
                         {.cover = Cover::Faults, .offeredOnly = true});
  EXPECT_THAT(made.misses(), testing::UnorderedElementsAre("M: a -> b on go leads to c: equivalent",
                                                           "M: a -> b on go leads to d: equivalent",
                                                           "M: b -> c leads to d: equivalent"));
}

TEST(Faults, SendsInputsThatAreNotOfferedUnlessToldNotTo) {
  const char* const text =
      "machine M { entry a; state b; a -> b on go emit p; b -> a on back emit q; }";
  EXPECT_GE(probesWithInputs(make(text, kFaults)), 2);
  EXPECT_EQ(probesWithInputs(make(text, {.cover = Cover::Faults, .offeredOnly = true})), 0);
}

TEST(Faults, SaysWhichGoalsNeedMoreThanOutputs) {
  const auto observersFor = [](const char* text) {
    std::set<suite::Observer> observers;
    for (const suite::Test& test : make(text, kFaults).suite.tests) {
      for (const suite::Hit& hit : test.hits) observers.insert(hit.needs);
    }
    observers.erase(suite::Observer::Outputs);
    return observers;
  };
  EXPECT_THAT(observersFor("machine M { entry a; state b; a -> b on go; b -> a on go emit o; }"),
              testing::IsEmpty());
  EXPECT_THAT(observersFor("machine M { entry a; state b; a -> b on go; b -> a on go; }"),
              testing::ElementsAre(suite::Observer::State));
  EXPECT_THAT(
      observersFor("machine M { var x : bool = false; entry a; a -> a on go do x = true emit o; }"),
      testing::ElementsAre(suite::Observer::Values));
}

TEST(Faults, GivesTheReasonForATransitionThatIsNeverTaken) {
  EXPECT_THAT(
      make("machine M { entry a; state b; a -> a on go emit o; b -> a on go; }", kFaults).misses(),
      testing::ElementsAre("M: b -> a on go is missing: unreachable"));
}

TEST(Faults, HasGoalsForEachValueOfAFor) {
  const Made made =
      make("machine M { entry a; a -> a for i in 1..2 on coin[i] when i == 1 emit o; }", kFaults);
  EXPECT_THAT(made.misses(), testing::Contains(testing::HasSubstr("(i = 2) is missing")));
}

TEST(Faults, AMistakeThatShowsTooLateIsTooFar) {
  const char* const text = R"(machine M { var n : 0..9 = 0; entry a; final b;
    a -> a on up when n < 9 do n = n + 1; a -> b on up when n == 9 emit o; })";
  EXPECT_THAT(make(text, kFaults).misses(), testing::Each(testing::EndsWith("equivalent")));
  EXPECT_THAT(make(text, {.cover = Cover::Faults, .maxLength = 5}).misses(),
              testing::Contains(testing::EndsWith("does not emit o: too-far")));
}

TEST(Faults, ASearchThatIsCutShortCallsNothingEquivalent) {
  const char* const text = R"(machine M { var n : 0..99 = 0; entry a; state c; final b;
    a -> c on up when n < 99 do n = n + 1; c -> a; a -> b on up when n == 99 emit o; })";
  const Made made = make(text, {.cover = Cover::Faults, .searchLimit = 60});
  EXPECT_THAT(made.misses(), testing::Each(testing::EndsWith("unknown")));
  EXPECT_THAT(made.suite.remark, testing::HasSubstr("Not every state"));
}

TEST(Faults, RefusesTooManyInputsThatAreNotOffered) {
  std::string text = "machine M { entry s0;";
  for (int i = 1; i < 400; ++i) text += fmt::format(" state s{0}; s0 -> s{0} on e{0};", i);
  EXPECT_THAT(generate(support::compileProgram(text + " }"), kFaults).refusal,
              testing::HasSubstr("--offered-only"));
}

}  // namespace
}  // namespace gradus::testgen
