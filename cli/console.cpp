#include "console.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/checker/reports.hpp"
#include "output.hpp"

namespace gradus::cli {

Console::Console(bool progress) {
  if (progress) thread_ = std::jthread([this](const std::stop_token& stop) { showProgress(stop); });
}

Console::~Console() { setActivity(""); }

void Console::setActivity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
  if (activity_.empty()) eraseProgress();
}

void Console::write(void (*stream)(std::string_view), std::string_view text) {
  const std::lock_guard lock(mutex_);
  eraseProgress();
  if (std::exchange(blankLineDue_, false) && !text.starts_with('\n')) printToStderr("\n");
  stream(text);
  written_ = true;
}

void Console::writeApart(const std::function<void()>& writer) {
  const std::lock_guard lock(mutex_);
  eraseProgress();
  if (std::exchange(written_, true)) printToStderr("\n");
  writer();
  blankLineDue_ = true;
}

void Console::eraseProgress() {
  if (std::exchange(progressShown_, false)) printToStderr("\r\x1b[K");
}

void Console::showProgress(const std::stop_token& stop) {
  using std::chrono::milliseconds;
  const auto stopped = [&] { return stop.stop_requested(); };
  std::unique_lock lock(mutex_);
  for (milliseconds wait(500); !wake_.wait_for(lock, stop, wait, stopped);
       wait = milliseconds(100)) {
    if (activity_.empty()) continue;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    // Wrapping is off while the line is written, so that it stays one line in a narrow terminal.
    printToStderr(fmt::format("\r\x1b[?7l[{:.1f} s] {}\x1b[K\x1b[?7h", elapsed.count(),
                              report::escapeControls(activity_)));
    progressShown_ = true;
  }
}

}  // namespace gradus::cli
