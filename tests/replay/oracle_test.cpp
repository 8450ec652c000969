// Replay's verdicts on right and wrong logs, against the oracle's runs on a grid of times.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <iterator>
#include <random>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "gradus/oracle/random_model.hpp"
#include "gradus/oracle/system.hpp"
#include "replaying.hpp"

namespace gradus::replay {
namespace {

/// Everywhere that the oracle may be after a log, if it moves only at quarters of a unit. Signals
/// are spelled `?input` and `!output`.
class GridRuns {
 public:
  using Signals = std::vector<std::string>;

  GridRuns(const oracle::System& system, const Signals& initialOutputs) : system_(&system) {
    runs_.emplace(system.initial(), system.clocksIn(system.initial()), initialOutputs);
    addUnseen();
  }

  [[nodiscard]] bool empty() const { return runs_.empty(); }
  /// Then it has left some out.
  [[nodiscard]] bool isTooLarge() const { return isTooLarge_; }

  /// What could come next if the clocks allowed it.
  [[nodiscard]] std::set<std::string> offers() const {
    std::set<std::string> offered;
    for (const auto& [state, clocks, owed] : runs_) {
      if (!owed.empty()) offered.insert(owed[0]);
      for (const oracle::Move& move : system_->moves(state)) {
        if (const Signals signals = signalsOf(move); !signals.empty()) offered.insert(signals[0]);
      }
    }
    return offered;
  }

  void waitAQuarter() {
    const oracle::Ticks quarter = oracle::parseTicks("0.25").value_or(0);
    for (const auto& [state, clocks, owed] : std::exchange(runs_, {})) {
      if (owed.empty() && system_->mayWait(state, clocks, quarter))
        runs_.emplace(state, oracle::later(clocks, quarter), owed);
    }
    addUnseen();
  }

  void see(const std::string& signal) {
    for (const Run& run : std::exchange(runs_, {})) {
      for (Run& next : std::get<Signals>(run).empty() ? movesFrom(run) : std::vector{run}) {
        auto& owed = std::get<Signals>(next);
        if (owed.empty() || owed[0] != signal) continue;
        owed.erase(owed.begin());
        runs_.insert(next);
      }
    }
    addUnseen();
  }

 private:
  /// With the signals of its last move that the log has yet to show.
  using Run = std::tuple<oracle::State, oracle::Clocks, Signals>;

  static Signals signalsOf(const oracle::Move& move) {
    Signals signals;
    if (!move.input.empty()) signals.push_back("?" + move.input);
    for (const std::string& output : move.outputs) signals.push_back("!" + output);
    return signals;
  }

  [[nodiscard]] std::vector<Run> movesFrom(const Run& run) const {
    const auto& clocks = std::get<oracle::Clocks>(run);
    std::vector<Run> after;
    for (const oracle::Move& move : system_->moves(std::get<oracle::State>(run), &clocks)) {
      after.emplace_back(move.target, system_->clocksIn(move.target, clocks, move.resets),
                         signalsOf(move));
    }
    return after;
  }

  void addUnseen() {
    constexpr std::size_t kMostRuns = 60;
    for (std::vector<Run> open(runs_.begin(), runs_.end()); !open.empty() && !isTooLarge_;) {
      const Run run = open.back();
      open.pop_back();
      if (!std::get<Signals>(run).empty()) continue;
      for (const Run& next : movesFrom(run)) {
        if (std::get<Signals>(next).empty() && runs_.insert(next).second) open.push_back(next);
      }
      isTooLarge_ = runs_.size() > kMostRuns;
    }
  }

  const oracle::System* system_;
  std::set<Run> runs_;
  bool isTooLarge_ = false;
};

struct Tally {
  std::size_t allowed = 0;
  std::size_t rejected = 0;
};

/// Grows a log by lines that may be right or wrong, and keeps the right ones.
void compareOnRandomLines(std::uint64_t seed, Tally& tally) {
  const std::string text = oracle::randomModel(seed, {.timed = true,
                                                      .specs = 0,
                                                      .data = seed % 2 == 0,
                                                      .charts = seed % 3 != 0,
                                                      .deadlines = seed % 5 != 0});
  const checker::System system = support::systemOf(support::compileProgram(text), "Top");
  const oracle::System defined(system.model(), system.program()[system.root()].machine);
  GridRuns::Signals initialOutputs;
  for (const checker::EventId output : system.initialOutputs())
    initialOutputs.push_back("!" + system.program().nameOf(output));

  GridRuns runs(defined, initialOutputs);
  std::mt19937_64 random(seed);
  std::string log;
  std::size_t lines = 0;
  std::uint64_t now = 0;
  for (int attempt = 0; attempt < 12; ++attempt) {
    GridRuns next = runs;
    std::set<std::string> offers = next.offers();
    const std::uint64_t delay = random() % 2 == 0 ? 0 : 1 + random() % 3;
    for (std::uint64_t i = 0; i < 4 * delay; ++i) next.waitAQuarter();
    offers.merge(next.offers());
    if (offers.empty()) continue;
    const std::string signal =
        *std::next(offers.begin(), static_cast<std::ptrdiff_t>(random() % offers.size()));
    next.see(signal);
    if (next.isTooLarge()) return;

    const std::string longer = fmt::format("{}{} {}\n", log, now + delay, signal);
    const Result result =
        replay(system.sharedProgram(), longer, {.root = system.root(), .allOutputs = true});
    if (result.verdict == Verdict::Invalid && system.program().mayGoOutOfRange()) return;
    ASSERT_EQ(result.steps, lines + (next.empty() ? 0 : 1))
        << "seed " << seed << '\n'
        << longer << renderText("f", result) << text;
    ++(next.empty() ? tally.rejected : tally.allowed);
    if (next.empty()) continue;
    runs = next;
    log = longer;
    now += delay;
    ++lines;
  }
}

TEST(RandomLogs, AreAllowedExactlyIfTheOracleHasSuchARun) {
  const oracle::SeedRange seeds = oracle::seedRange(25);
  Tally tally;
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    try {
      compareOnRandomLines(seed, tally);
    } catch (const oracle::OutOfRange&) {
      continue;
    }
  }
  EXPECT_GT(tally.allowed, 20U);
  EXPECT_GT(tally.rejected, 20U);
  RecordProperty("lines", fmt::format("{} allowed, {} rejected", tally.allowed, tally.rejected));
}

}  // namespace
}  // namespace gradus::replay
