#include "console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "gradus/checker/reports.hpp"
#include "gradus/checker/verdicts.hpp"
#include "output.hpp"

namespace gradus::cli {

Console::Console(bool progress) {
  if (progress) thread_ = std::jthread([this](const std::stop_token& stop) { showProgress(stop); });
}

Console::~Console() { setActivity(""); }

void Console::setActivity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
  search_.clear();
  states_ = 0;
  statesAt_ = std::chrono::steady_clock::now();
  if (activity_.empty()) eraseProgress();
}

void Console::setStates(std::size_t states) {
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<double> elapsed = now - std::exchange(statesAt_, now);
  // A smaller number is that of another search.
  const std::size_t more = states - (states < states_ ? 0 : states_);
  states_ = states;
  const double rate = static_cast<double>(more) / std::max(elapsed.count(), 1e-3);
  search_ = fmt::format("{}, {} a second; ", checker::countOf(states, "state"),
                        checker::Natural(static_cast<std::uint64_t>(rate)).readable());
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
    printToStderr(fmt::format("\r\x1b[?7l[{:.1f} s] {}{}\x1b[K\x1b[?7h", elapsed.count(), search_,
                              report::escapeControls(activity_)));
    progressShown_ = true;
  }
}

}  // namespace gradus::cli
