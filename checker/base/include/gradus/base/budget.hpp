// What a piece of work may spend. Work polls its budget and returns early; nothing unwinds.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>

namespace gradus::checker {

struct Limits {
  std::optional<std::chrono::milliseconds> time;
  std::size_t memory = std::size_t{4096} << 20U;  ///< Bytes of the checker's own tables.
  std::stop_token stop;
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
  std::size_t work_ = 0;
  std::size_t nextPoll_ = 0;
  std::size_t lastWork_ = SIZE_MAX;
  Exhaustion exhaustion_ = Exhaustion::None;
};

}  // namespace gradus::checker
