#include "progress.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/report/escape.hpp"
#include "output.hpp"

namespace gradus::cli {

Progress::Progress(bool enabled) {
  if (enabled) thread_ = std::jthread([this](const std::stop_token& stop) { tick(stop); });
}

Progress::~Progress() {
  const auto paused = pause();
  activity_.clear();
}

void Progress::set(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

std::unique_lock<std::mutex> Progress::pause() {
  std::unique_lock lock(mutex_);
  if (std::exchange(shown_, false)) printToStderr("\r\x1b[K");
  return lock;
}

void Progress::tick(const std::stop_token& stop) {
  using std::chrono::milliseconds;
  std::unique_lock lock(mutex_);
  for (milliseconds wait(500);
       !wake_.wait_for(lock, stop, wait, [&] { return stop.stop_requested(); });
       wait = milliseconds(100)) {
    if (activity_.empty()) continue;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    // Wrapping is off while the line is written, so that it stays one line in a narrow terminal.
    printToStderr(fmt::format("\r\x1b[?7l[{:.1f} s] {}\x1b[K\x1b[?7h", elapsed.count(),
                              report::escapeControls(activity_)));
    shown_ = true;
  }
}

}  // namespace gradus::cli
