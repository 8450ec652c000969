// How short suites are.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <deque>
#include <map>
#include <random>

#include "suites.hpp"

namespace gradus::testgen {
namespace {

using Arrow = std::pair<std::size_t, std::size_t>;

std::string flatMachine(std::size_t states, const std::vector<Arrow>& arrows) {
  std::string text = "machine M { entry s0;";
  for (std::size_t i = 1; i < states; ++i) text += fmt::format(" state s{};", i);
  for (std::size_t i = 0; i < arrows.size(); ++i) {
    text += fmt::format(" s{} -> s{} on e{};", arrows[i].first, arrows[i].second, i);
  }
  return text + " }";
}

/// The fewest steps, initial states included, of any suite that takes every arrow that it can.
std::size_t fewestSteps(const std::vector<Arrow>& arrows) {
  using Point = std::pair<std::size_t, unsigned>;  // A state, and the arrows taken.
  std::map<Point, std::size_t> steps = {{{0, 0}, 1}};
  Point best = {0, 0};
  for (std::deque<Point> queue = {best}; !queue.empty(); queue.pop_front()) {
    const Point point = queue.front();
    if (point.second > best.second) best = point;
    const auto go = [&](const Point& next) {
      if (steps.try_emplace(next, steps[point] + 1).second) queue.push_back(next);
    };
    go({0, point.second});
    for (std::size_t i = 0; i < arrows.size(); ++i) {
      if (arrows[i].first == point.first) go({arrows[i].second, point.second | (1U << i)});
    }
  }
  return steps[best];
}

TEST(Length, TransitionsOfAFlatMachineTakeTheFewestStepsPossible) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const std::size_t states = 3 + random() % 5;
    std::vector<Arrow> arrows;
    for (std::size_t i = 0; i < 10; ++i) {
      const std::size_t from = random() % std::min(i + 1, states);
      arrows.emplace_back(from, i + 1 < states ? i + 1 : random() % states);
    }
    const Made made = make(flatMachine(states, arrows));
    ASSERT_THAT(made.misses(), testing::IsEmpty());
    ASSERT_EQ(made.transitionsTaken() + made.suite.tests.size(), fewestSteps(arrows)) << seed;
  }
}

TEST(Length, PairsOfLoopsAreADeBruijnSequence) {
  const Made made = make(flatMachine(1, std::vector<Arrow>(6)), {.cover = Cover::Pairs});
  EXPECT_EQ(made.suite.goals, 36);
  EXPECT_EQ(made.transitionsTaken(), 37);
}

TEST(Length, StatesNeedNoMoreTestsThanTheBranchesForce) {
  const Made made = make(flatMachine(5, {{0, 4}, {0, 3}, {0, 2}, {0, 1}, {1, 2}, {2, 3}, {3, 4}}),
                         {.cover = Cover::States});
  EXPECT_THAT(made.walks(), testing::ElementsAre("s0 s1 s2 s3 s4"));
}

TEST(Length, ATestMeetsGoalsInWhicheverCopyItEnters) {
  std::string text = "machine L0 { entry i; exit z; i -> z; }";
  for (int level = 1; level <= 40; ++level) {
    text += fmt::format(
        "machine L{0} {{ entry i; exit z; box l : L{1}; box r : L{1};"
        " i -> l; i -> r; l.z -> z; r.z -> z; }}",
        level, level - 1);
  }
  for (const Cover cover : {Cover::States, Cover::Transitions}) {
    const Made made = make(text, {.cover = cover});
    EXPECT_THAT(made.misses(), testing::IsEmpty());
    // The initial state, which no choice can hide, has a test of its own.
    EXPECT_EQ(made.suite.tests.size(), cover == Cover::States ? 3 : 2);
  }
}

TEST(Length, ALongTourIsSplit) {
  const Made made = make(flatMachine(1, std::vector<Arrow>(100)), {.maxLength = 11});
  EXPECT_EQ(made.suite.tests.size(), 10);
  EXPECT_EQ(made.transitionsTaken(), 100);
}

}  // namespace
}  // namespace gradus::testgen
