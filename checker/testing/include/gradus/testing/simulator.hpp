// One run of a system with exact clock values, which grows and shrinks at its end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "gradus/semantics/step.hpp"
#include "gradus/testing/window.hpp"

namespace gradus::simulation {

/// A move that the state offers, and when the clocks allow it.
struct Choice {
  checker::Move move;
  /// The moments from now on, counted from the initial state, if no other move comes first.
  Window window;
  /// What `Simulator::take` waits first: 0 if it is possible now, nothing if it never will be.
  std::optional<checker::Time> delay;

  [[nodiscard]] bool isPossibleNow() const { return delay == checker::Time(); }
};

struct ClockReading {
  checker::Place place;  ///< The box whose copy owns the clock; empty for the root and the file.
  ir::ClockId definition = ir::kNone;
  checker::Time value;
};

/// It knows nothing of terminals or editors. An action that returns false changes nothing.
class Simulator {
 public:
  explicit Simulator(checker::System system);

  [[nodiscard]] const checker::System& system() const { return space_.system(); }
  /// Whether time bears on the model. If not, steps have no times.
  [[nodiscard]] bool isTimed() const { return system().program().isTimed(); }

  [[nodiscard]] const checker::Step& last() const { return last_; }
  [[nodiscard]] const checker::State& state() const { return last_.state; }
  /// The state before the last step, if that was a move.
  [[nodiscard]] const checker::State& before() const { return before_; }
  /// The number of steps, the initial state among them.
  [[nodiscard]] std::size_t length() const { return history_.size() - waits_.size() + 1; }
  /// Runs it again from the start, and calls `visit` at each step, before any wait that follows.
  void forEachStep(const std::function<void(const Simulator&)>& visit) const;
  [[nodiscard]] std::vector<checker::Step> steps() const;

  /// Counted from the initial state. It may be after the last step.
  [[nodiscard]] const checker::Time& now() const { return now_; }
  /// The clock must be the file's, or one of an active copy as `System::clockOf` numbers it.
  [[nodiscard]] checker::Time valueOf(checker::ClockId clock) const;
  /// The declared clocks of the file, then those of the active copies.
  [[nodiscard]] std::vector<ClockReading> clocks() const;
  /// Nothing unless a deadline stops time.
  [[nodiscard]] const std::optional<checker::Time>& longestWait() const { return longestWait_; }
  /// False if more than Zone::kMaxClocks clocks have run at once, so that windows may be too wide.
  [[nodiscard]] bool isExact() const { return zone_.isExact(); }

  /// In the order of `System::moves`.
  [[nodiscard]] const std::vector<Choice>& choices() const { return choices_; }

  /// The steps that are not among the choices because they go out of range, if the clocks allow
  /// them now or later.
  [[nodiscard]] const std::vector<checker::FaultyMove>& faults() const { return faults_; }

  /// Waits for the choice's delay and takes it. False if it has none.
  bool take(std::size_t choice);
  /// False if the delay is negative, or a deadline comes first.
  bool wait(const checker::Time& delay);
  /// Undoes the last `take` or `wait`. False if there is none.
  bool back();
  void restart();

 private:
  static constexpr std::uint32_t kWait = ir::kNone;

  /// Restarts and repeats the actions, with `visit` as in `forEachStep`.
  void repeat(const std::vector<std::uint32_t>& history, const std::vector<checker::Time>& waits,
              const std::function<void(const Simulator&)>& visit);
  bool passTime(const checker::Time& delay);
  void findChoices();

  checker::ClockSpace space_;
  std::vector<std::uint32_t> history_;  ///< The index of each choice taken, or kWait.
  std::vector<checker::Time> waits_;    ///< One for each kWait.

  checker::Step last_;
  checker::State before_;
  checker::Time now_;
  checker::Zone zone_;  ///< One point: the active clocks, and kElapsed.
  std::map<checker::ClockId, checker::Time> resetAt_;
  std::optional<checker::Time> longestWait_;
  std::vector<Choice> choices_;
  std::vector<checker::FaultyMove> faults_;
};

/// When a choice is possible: "from 1 until before 5", "after 2" or "not possible any more". Empty
/// if it is possible at any time from now on.
std::string describeWhen(const Simulator& simulator, const Choice& choice);

/// The message of the `out-of-range` error, with its place in the model.
std::string describeFault(const checker::System& system, const checker::Fault& fault);

}  // namespace gradus::simulation
