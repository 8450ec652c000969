// It polls, which works on every file system and however an editor saves.
#include "watch.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <mutex>
#include <optional>
#include <thread>

#include "gradus/system/system.hpp"
#include "input.hpp"

namespace gradus::cli {
namespace {

constexpr std::chrono::milliseconds kPollInterval(100);

/// Reads the disk, and remembers how each file was just before.
class WatchingProvider : public compiler::DiskProvider {
 public:
  [[nodiscard]] compiler::ReadResult read(const std::string& path) const override {
    {
      const std::lock_guard lock(mutex_);
      stamps_.emplace(path, system::fileStamp(path));
    }
    return DiskProvider::read(path);
  }

  [[nodiscard]] bool anyChanged() const {
    const std::lock_guard lock(mutex_);
    return std::any_of(stamps_.begin(), stamps_.end(), [](const auto& file) {
      return system::fileStamp(file.first) != file.second;
    });
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::optional<std::string>> stamps_;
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
