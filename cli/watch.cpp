// It polls, which works on every file system and however an editor saves.
#include "watch.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <tuple>

#include "input.hpp"

namespace gradus::cli {
namespace {

constexpr std::chrono::milliseconds kPollInterval(100);

/// What changes when a file does. Nothing if it is missing.
using Stamp = std::optional<std::tuple<ino_t, off_t, time_t, long>>;

Stamp stampOf(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return std::nullopt;
  return std::tuple(file.st_ino, file.st_size, file.st_ctim.tv_sec, file.st_ctim.tv_nsec);
}

/// Reads the disk, and remembers how each file was just before.
class WatchingProvider : public compiler::DiskProvider {
 public:
  [[nodiscard]] compiler::ReadResult read(const std::string& path) const override {
    {
      const std::lock_guard lock(mutex_);
      stamps_.emplace(path, stampOf(path));
    }
    return DiskProvider::read(path);
  }

  [[nodiscard]] bool anyChanged() const {
    const std::lock_guard lock(mutex_);
    return std::any_of(stamps_.begin(), stamps_.end(),
                       [](const auto& file) { return stampOf(file.first) != file.second; });
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::string, Stamp> stamps_;
};

}  // namespace

void watch(const std::vector<std::string>& paths, const WatchedJob& job) {
  while (true) {
    const WatchingProvider sources;
    const std::vector<std::string> files = expandFolders(paths);
    std::stop_source changed;
    std::jthread poller([&](const std::stop_token& abandoned) {
      while (!abandoned.stop_requested() && !sources.anyChanged() &&
             expandFolders(paths) == files) {
        std::this_thread::sleep_for(kPollInterval);
      }
      changed.request_stop();
    });
    job(sources, changed.get_token());
    poller.join();
    std::this_thread::sleep_for(kPollInterval / 4);  // Lets the editor finish writing.
  }
}

}  // namespace gradus::cli
