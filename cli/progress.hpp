// A line on the terminal that says what a long run is doing.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace gradus::cli {

/// It appears on standard error once a run has taken a moment, and leaves nothing behind.
class Progress {
 public:
  /// Unless `enabled`, it does nothing.
  explicit Progress(bool enabled);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// With an empty activity, no line is shown.
  void set(std::string activity);
  /// Erases the line, and keeps it away while the result lives, so that other text can be written.
  [[nodiscard]] std::unique_lock<std::mutex> pause();

 private:
  void tick(const std::stop_token& stop);

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::string activity_;
  bool shown_ = false;
  std::jthread thread_;
};

}  // namespace gradus::cli
