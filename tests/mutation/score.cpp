#include "gradus/mutation/score.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "gradus/mutation/driver.hpp"
#include "gradus/mutation/mutate.hpp"

namespace gradus::mutation {
namespace {

using oracle::Ticks;

constexpr std::array<Habits, 5> kCorrectHabits = {{{false, false, Habits::Choice::First},
                                                   {false, true, Habits::Choice::First},
                                                   {false, false, Habits::Choice::Last},
                                                   {false, true, Habits::Choice::Last},
                                                   {true, false, Habits::Choice::First}}};

/// Random calls, many of them just beside a time bound, with what correct implementations show.
class RandomTests {
 public:
  RandomTests(const ir::Model& model, const Root& root, const checker::Program& program,
              std::size_t count) {
    std::set<std::string> all;
    for (const checker::Instance& instance : program.instances()) {
      for (const checker::Transition& t : instance.transitions) {
        if (t.input != ir::kNone) all.insert(program.nameOf(t.input));
      }
    }
    inputs_.assign(all.begin(), all.end());
    Implementation guide(model, root);
    for (std::size_t i = 0; i < count; ++i) tests_.push_back({callsFor(guide)});
    for (const Habits& habits : kCorrectHabits) {
      Implementation correct(model, root, habits);
      for (Test& test : tests_) test.allowed.insert(recordOf(correct, test.calls));
    }
  }

  [[nodiscard]] bool tell(Implementation& mutant) const {
    return std::any_of(tests_.begin(), tests_.end(), [&](const Test& test) {
      return !test.allowed.contains(recordOf(mutant, test.calls));
    });
  }

 private:
  static constexpr std::size_t kCalls = 40;

  struct Call {
    std::string input;
    Ticks time = 0;  ///< If there is no input.
  };
  struct Test {
    std::vector<Call> calls;
    std::set<std::size_t> allowed;
  };

  std::vector<Call> callsFor(Implementation& guide) {
    std::vector<Call> calls;
    Ticks now = 0;
    guide.reset();
    while (calls.size() < kCalls) {
      const std::vector<std::string> offered = guide.offeredInputs();
      const auto bounds = guide.boundsAndTheirMoments();
      const std::uint64_t roll = random_() % 10;
      const std::vector<std::string>& inputs = roll < 5 && !offered.empty() ? offered : inputs_;
      if (roll < 7 && !inputs.empty()) {
        guide.send(calls.emplace_back(Call{inputs[random_() % inputs.size()]}).input);
        continue;
      }
      Ticks next = now + oracle::ticksOf(ir::Decimal{1 + random_() % 999,
                                                     static_cast<std::uint8_t>(1 + random_() % 3)});
      if (!bounds.empty() && random_() % 4 != 0) {
        const auto [bound, moment] = bounds[random_() % bounds.size()];
        const Ticks beside = moment + (random_() % 2 == 0 ? bound : -bound) / 200;
        if (beside > now) next = beside;
      }
      guide.advanceTo(calls.emplace_back(Call{"", now = next}).time);
    }
    return calls;
  }

  /// A hash of all that the implementation shows.
  static std::size_t recordOf(Implementation& implementation, const std::vector<Call>& calls) {
    std::size_t hash = 0;
    const auto note = [&hash](const std::string& text) {
      hash = hash * 1000003 + std::hash<std::string>()(text);
    };
    implementation.reset();
    for (const Call& call : calls) {
      call.input.empty() ? implementation.advanceTo(call.time) : implementation.send(call.input);
      if (implementation.hangs()) break;
      for (const std::string& output : implementation.takeOutputs()) note(output);
      note(implementation.state());
    }
    return hash;
  }

  std::mt19937_64 random_;
  std::vector<std::string> inputs_;
  std::vector<Test> tests_;
};

bool catches(const std::vector<Driver>& tests, Implementation& mutant, Sight sight) {
  return std::any_of(tests.begin(), tests.end(),
                     [&](const Driver& test) { return test.run(mutant, sight) >= Verdict::Fails; });
}

Score scoreOnCorrect(const std::vector<Driver>& tests, const ir::Model& model, const Root& root) {
  Score score{tests.size()};
  for (const Driver& test : tests) score.calls += test.calls();
  for (std::size_t habit = 0; habit < kCorrectHabits.size(); ++habit) {
    Implementation correct(model, root, kCorrectHabits[habit]);
    for (std::size_t i = 0; i < tests.size(); ++i) {
      for (const Sight sight : {Sight::Everything, Sight::Outputs}) {
        const Verdict verdict = tests[i].run(correct, sight);
        ++score.correctRuns;
        // One that keeps choosing a loop of eventless transitions is not correct.
        score.skips += verdict == Verdict::Skips || verdict == Verdict::Hangs ? 1 : 0;
        if (verdict == Verdict::Fails)
          score.failures.push_back(fmt::format("test {}, habits {}", i + 1, habit));
      }
    }
  }
  return score;
}

}  // namespace

Score& Score::operator+=(const Score& other) {
  for (const auto count : {&Score::tests, &Score::calls, &Score::mutants, &Score::caught,
                           &Score::caughtByOutputs, &Score::correctRuns, &Score::skips}) {
    this->*count += other.*count;
  }
  failures.insert(failures.end(), other.failures.begin(), other.failures.end());
  survivors.insert(survivors.end(), other.survivors.begin(), other.survivors.end());
  return *this;
}

std::map<testgen::Cover, Score> scoresOf(const checker::System& system,
                                         const std::vector<testgen::Cover>& covers,
                                         const Effort& effort) {
  const ir::Model& model = system.model();
  const Root root{system.program()[system.root()].machine,
                  system.program()[system.root()].arguments};
  std::map<testgen::Cover, std::vector<Driver>> suites;
  std::map<testgen::Cover, Score> scores;
  for (const testgen::Cover cover : covers) {
    suites[cover] =
        driversOf(testgen::generate(system.sharedProgram(), {cover, system.root()}).suite);
    scores[cover] = scoreOnCorrect(suites[cover], model, root);
  }
  const RandomTests random(model, root, system.program(), effort.randomTests);
  for (const Mutation& mutation : mutationsOf(model, effort.mutantsOfAKind, 1)) {
    const ir::Model mutated = mutation.appliedTo(model);
    std::map<testgen::Cover, Score> own;
    try {
      Implementation mutant(mutated, root, {.isLate = mutation.isLate});
      bool differs = false;
      for (const auto& [cover, tests] : suites) {
        Score& score = own[cover] = {.mutants = 1};
        score.caught = catches(tests, mutant, Sight::Everything) ? 1 : 0;
        score.caughtByOutputs = score.caught == 1 && catches(tests, mutant, Sight::Outputs) ? 1 : 0;
        if (score.caught == 0) score.survivors.push_back(mutation.kind + ": " + mutation.where);
        differs = differs || score.caught == 1;
      }
      if (!differs && !random.tell(mutant)) continue;
    } catch (const oracle::OutOfRange&) {
      continue;  // The oracle cannot run it, as with an index outside its array.
    }
    for (const auto& [cover, score] : own) scores[cover] += score;
  }
  return scores;
}

}  // namespace gradus::mutation
