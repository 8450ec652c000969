// A table-driven implementation of a model. The oracle fills the table as it is needed.
#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "gradus/oracle/system.hpp"

namespace gradus::mutation {

/// How an implementation uses the freedom that its model leaves.
struct Habits {
  enum class Choice : std::uint8_t { First, Last, Random };

  bool isPolled = false;  ///< Its timers fire when it is called, and not at their own moments.
  bool isLate = false;    ///< It acts at the end of a window, and not at its start.
  Choice choice = Choice::First;
  std::uint64_t seed = 0;
};

struct Root {
  ir::MachineId machine = 0;
  std::vector<ir::Value> arguments;
};

/// It takes every eventless transition that it can. A call throws oracle::OutOfRange for such a
/// step.
class Implementation {
 public:
  /// The model must outlive it.
  Implementation(const ir::Model& model, const Root& root, Habits habits = {});

  void reset();
  void send(const std::string& input);
  void advanceTo(oracle::Ticks time);
  std::vector<std::string> takeOutputs() { return std::exchange(outputs_, {}); }
  /// The active nodes and the values, as oracle::describe has them.
  [[nodiscard]] const std::string& state() const { return at_->text; }
  /// Whether it has failed to come to rest since the reset.
  [[nodiscard]] bool hangs() const { return hangs_; }

  /// For random tests: the inputs that it takes now, and when each comparison's clock is at its
  /// bound.
  [[nodiscard]] std::vector<std::string> offeredInputs();
  [[nodiscard]] std::vector<std::pair<oracle::Ticks, oracle::Ticks>> boundsAndTheirMoments() const;

 private:
  struct Entry;
  struct Comparison {
    std::size_t clock = 0;
    ir::Relation relation = ir::Relation::Less;
    oracle::Ticks bound = 0;
  };
  struct Row {
    std::string input;
    std::vector<std::string> outputs;
    std::vector<std::size_t> resets;
    Entry* target = nullptr;
  };
  /// A state, with its rows for each way in which its comparisons turn out.
  struct Entry {
    oracle::State state;
    std::string text;
    bool isFilled = false;
    std::vector<Comparison> comparisons;
    std::map<std::vector<bool>, std::vector<Row>> rows;
  };

  Entry* entryOf(const oracle::State& state);
  void enter(Entry* entry);
  std::size_t indexOf(const oracle::Clock& clock);
  [[nodiscard]] std::vector<oracle::ClockTest> testsOf(const oracle::Firing& firing) const;
  const std::vector<Row>& rowsNow();
  std::vector<Row> workOutRows();
  bool takeOne(const std::string& input);

  oracle::System system_;
  Habits habits_;
  std::mt19937_64 random_;
  std::map<oracle::State, Entry> entries_;
  std::map<oracle::Clock, std::size_t> clocks_;
  Entry* initial_;
  std::vector<std::string> initialOutputs_;

  Entry* at_ = nullptr;
  oracle::Ticks now_ = 0;
  std::vector<oracle::Ticks> resetAt_;  ///< By clock.
  std::vector<std::string> outputs_;
  bool hangs_ = false;
};

}  // namespace gradus::mutation
