// What a piece of work may spend. Work polls its budget and returns early; nothing unwinds.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>

namespace gradus::checker {

struct Limits {
  std::optional<std::chrono::milliseconds> time;
  std::size_t memory = std::size_t{4096} << 20U;  ///< Bytes of the checker's own tables.
  std::stop_token stop;
  /// While states are being explored, it is told how many have been found: a few times a second,
  /// on the thread that does the work.
  std::function<void(std::size_t states)> progress;
};

enum class Exhaustion : std::uint8_t { None, Time, Memory, Cancelled };

class Budget {
 public:
  /// The clock starts now. `held` is memory that earlier work left in use.
  explicit Budget(Limits limits = {}, std::size_t held = 0);

  /// Counts `work` small steps and says whether to go on. Once false, it stays false.
  [[nodiscard]] bool spend(std::size_t work = 1) {
    work_ += work;
    if (work_ >= nextPoll_) poll();
    return exhaustion_ == Exhaustion::None;
  }
  /// Counts work that the next `spend` will answer for.
  void charge(std::size_t work) { work_ += work; }
  /// Makes time run out after about this much more work, which is the same on every computer.
  void allowOnly(std::size_t work) { lastWork_ = work_ + work; }
  /// Ends that allowance, and says whether it ran out. The rest of the budget stands.
  bool allowAll();
  /// Counts states found, for Limits::progress.
  void found(std::size_t states) { states_ += states; }
  [[nodiscard]] std::size_t states() const { return states_; }
  /// Counts memory that stays in use.
  void hold(std::size_t bytes);
  /// Gives back memory that was held.
  void release(std::size_t bytes) { held_ -= bytes; }

  [[nodiscard]] Exhaustion exhaustion() const { return exhaustion_; }
  [[nodiscard]] bool exhausted() const { return exhaustion_ != Exhaustion::None; }
  [[nodiscard]] std::size_t held() const { return held_; }
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  void poll();

  Limits limits_;
  std::chrono::steady_clock::time_point start_;
  std::size_t held_;
  std::chrono::steady_clock::time_point lastProgress_ = start_;
  std::size_t states_ = 0;
  std::size_t statesTold_ = 0;
  std::size_t work_ = 0;
  std::size_t nextPoll_ = 0;
  std::size_t lastWork_ = SIZE_MAX;
  Exhaustion exhaustion_ = Exhaustion::None;
};

}  // namespace gradus::checker
