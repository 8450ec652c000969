#ifndef _WIN32

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include "gradus/system/system.hpp"

namespace gradus::system {
namespace {

/// After a failed read or write: whether to try again, having waited if the caller of the program
/// left the stream non-blocking.
bool shouldRetry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd stream{descriptor, event, 0};
  poll(&stream, 1, -1);
  return true;
}

}  // namespace

void prepareProcess() {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
}

void widenThreadStacks() {
#ifdef __GLIBC__
  constexpr std::size_t kStackBytes = std::size_t{32} << 20U;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
#endif
}

void surviveClosedPipes() { std::signal(SIGPIPE, SIG_IGN); }

std::vector<std::string> arguments(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

std::span<const int> endingSignals() {
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  return kSignals;
}

int processId() { return getpid(); }

void lowerThreadPriority() {
#if defined(__APPLE__)
  pthread_set_qos_class_self_np(QOS_CLASS_UTILITY, 0);
#elif defined(__linux__)
  // Here each thread has a niceness of its own, which the threads that it starts inherit.
  constexpr int kNicest = 19;
  setpriority(PRIO_PROCESS, 0, kNicest);
#endif
}

bool isAlive(int process) { return kill(process, 0) == 0 || errno == EPERM; }

int openFile(const std::filesystem::path& path, OpenMode mode) {
  constexpr std::array kFlags{O_RDONLY, O_WRONLY, O_WRONLY | O_CREAT | O_EXCL};
  return open(path.c_str(), kFlags[static_cast<std::size_t>(mode)] | O_CLOEXEC, 0666);
}

std::ptrdiff_t readSome(int descriptor, std::span<char> buffer) {
  while (true) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count >= 0 || !shouldRetry(descriptor, POLLIN)) return count;
  }
}

int writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (!shouldRetry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

int closeFile(int descriptor) { return close(descriptor) == 0 ? 0 : errno; }

bool isTerminal(int descriptor) { return isatty(descriptor) == 1; }

bool isWritable(const std::filesystem::path& path) { return access(path.c_str(), W_OK) == 0; }

void removeFile(const char* path) { unlink(path); }

std::optional<std::string> fileStamp(const std::filesystem::path& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return std::nullopt;
#ifdef __APPLE__
  const timespec& changed = file.st_ctimespec;
#else
  const timespec& changed = file.st_ctim;
#endif
  return fmt::format("{} {} {}.{}", file.st_ino, file.st_size, changed.tv_sec, changed.tv_nsec);
}

std::string withSlashes(std::string path) { return path; }

std::string pathKey(const std::filesystem::path& canonical) { return canonical.string(); }

}  // namespace gradus::system

#endif
