// What the server needs from its surroundings: a way out, threads, time and files.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "gradus/compiler/source_provider.hpp"

namespace gradus::lsp {

/// The files that are not open in the editor. Any thread may use it.
class Disk : public compiler::SourceProvider {
 public:
  /// A text that changes whenever the file is written, made or removed.
  [[nodiscard]] virtual std::string stamp(const std::string& path) const = 0;
  /// The .shsm files below a folder.
  [[nodiscard]] virtual std::vector<std::string> modelsIn(const std::string& folder,
                                                          const std::stop_token& stop) const = 0;
};

/// Where a job runs. Only Main touches the server's state; the others get immutable data. They are
/// apart so that slow work never holds up quick work. Background runs at a low priority.
enum class Lane : std::uint8_t {
  Main,
  Diagnostics,
  QuickRequests,
  SlowRequests,
  Checks,
  Background
};

class Host {
 public:
  virtual ~Host() = default;

  /// Any thread may call it. The job runs later, never within the call.
  virtual void post(Lane lane, std::function<void()> job) = 0;
  [[nodiscard]] virtual const Disk& disk() const = 0;

  // These are called on Main only.
  virtual void send(std::string bytes) = 0;
  virtual void after(std::chrono::milliseconds delay, std::function<void()> job) = 0;
  /// Asks for Server::endOfInput to be called if this process ends.
  virtual void watchProcess(int id) = 0;
  /// The server has sent its last message and has told its jobs to stop.
  virtual void exit(int status) = 0;
};

}  // namespace gradus::lsp
