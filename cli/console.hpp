// Sharing a terminal between a report, diagnostics and a line that says what a long run is doing.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace gradus::cli {

class Console {
 public:
  /// With `progress`, the activity appears on standard error once the run has taken a moment.
  explicit Console(bool progress);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// An empty activity is not shown.
  void setActivity(std::string activity);
  /// Shows beside the activity how many states a search has found, and how fast it finds them.
  void setStates(std::size_t states);
  /// `stream` is print or printToStderr.
  void write(void (*stream)(std::string_view), std::string_view text);
  /// Lets `writer` write whole lines to standard error, with blank lines between them and the rest.
  void writeApart(const std::function<void()>& writer);

 private:
  void eraseProgress();
  void showProgress(const std::stop_token& stop);

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::string activity_;
  std::string search_;  ///< The words for that.
  std::size_t states_ = 0;
  std::chrono::steady_clock::time_point statesAt_ = start_;
  bool progressShown_ = false;
  bool written_ = false;
  bool blankLineDue_ = false;
  std::jthread thread_;
};

}  // namespace gradus::cli
