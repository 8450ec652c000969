#include "gradus/base/budget.hpp"

#include <utility>

namespace gradus::checker {

Budget::Budget(Limits limits, std::size_t held)
    : limits_(std::move(limits)), start_(std::chrono::steady_clock::now()), held_(held) {}

void Budget::hold(std::size_t bytes) {
  held_ += bytes;
  if (!exhausted() && held_ > limits_.memory) exhaustion_ = Exhaustion::Memory;
}

bool Budget::allowAll() {
  const bool ranOut = exhaustion_ == Exhaustion::Time && work_ > lastWork_;
  if (ranOut) exhaustion_ = Exhaustion::None;
  lastWork_ = SIZE_MAX;
  return ranOut;
}

void Budget::poll() {
  constexpr std::chrono::milliseconds kTimeBetweenReports(250);
  constexpr std::size_t kWorkBetweenPolls = 4096;
  nextPoll_ = work_ + kWorkBetweenPolls;
  if (exhausted()) return;
  if (limits_.progress && states_ != statesTold_ &&
      std::chrono::steady_clock::now() - lastProgress_ >= kTimeBetweenReports) {
    lastProgress_ = std::chrono::steady_clock::now();
    limits_.progress(statesTold_ = states_);
  }
  if (limits_.stop.stop_requested()) {
    exhaustion_ = Exhaustion::Cancelled;
  } else if (work_ > lastWork_ ||
             (limits_.time && std::chrono::duration_cast<std::chrono::milliseconds>(
                                  std::chrono::steady_clock::now() - start_) >= *limits_.time)) {
    exhaustion_ = Exhaustion::Time;
  }
}

}  // namespace gradus::checker
