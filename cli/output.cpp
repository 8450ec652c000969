#include "output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "commands.hpp"

namespace gradus::cli {
namespace {

namespace fs = std::filesystem;

bool isTerminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) == 1 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool colourWanted() {
  const char* noColour = std::getenv("NO_COLOR");
  return noColour == nullptr || *noColour == '\0';
}

/// Returns 0 or the error number.
int writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // The caller left the stream non-blocking.
      pollfd stream{descriptor, POLLOUT, 0};
      poll(&stream, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

/// While it lives, a signal that would end the program waits, whichever thread it reaches, so that
/// temporary files are removed.
class DeferredSignals {
 public:
  DeferredSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      before_[i] = std::signal(kSignals[i], [](int number) { received = number; });
    }
  }
  ~DeferredSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) std::signal(kSignals[i], before_[i]);
    if (const int number = received.exchange(0); number != 0) std::raise(number);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  static inline std::atomic<int> received = 0;
  std::array<void (*)(int), kSignals.size()> before_{};
};

/// A file written beside its destination and not yet moved there.
struct StagedFile {
  fs::path temporary;
  fs::path destination;
};

int writeAndClose(int descriptor, std::string_view bytes) {
  if (descriptor < 0) return errno;
  const int error = writeAll(descriptor, bytes);
  return close(descriptor) != 0 && error == 0 ? errno : error;
}

/// For a device or a pipe, which cannot be replaced.
int writeInPlace(const OutputFile& file) {
  return writeAndClose(open(file.path.c_str(), O_WRONLY | O_CLOEXEC), file.bytes);
}

/// Returns 0 or the error number.
int stage(const OutputFile& file, std::vector<StagedFile>& staged) {
  struct stat old {};
  const bool replaces = stat(file.path.c_str(), &old) == 0;
  if (replaces && S_ISDIR(old.st_mode)) return EISDIR;
  if (replaces && access(file.path.c_str(), W_OK) != 0) return errno;
  std::error_code problem;
  const fs::path destination = fs::weakly_canonical(fs::absolute(file.path), problem);
  if (!problem) fs::create_directories(destination.parent_path(), problem);
  if (problem) return problem.value();

  const fs::path temporary =
      destination.parent_path() / fmt::format(".gradus-{}-{}.tmp", getpid(), staged.size());
  const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  staged.push_back({temporary, destination});
  if (replaces) fchmod(descriptor, old.st_mode & 07777U);
  return writeAndClose(descriptor, file.bytes);
}

bool reportWrite(const fs::path& path, int error) {
  if (error != 0) {
    printError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
  }
  return error == 0;
}

}  // namespace

void installSignalHandling() {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stdoutIsTerminal() { return isTerminal(STDOUT_FILENO); }

bool stderrIsTerminal() { return isTerminal(STDERR_FILENO); }

bool stdoutHasColour() { return stdoutIsTerminal() && colourWanted(); }

bool stderrHasColour() { return stderrIsTerminal() && colourWanted(); }

void print(std::string_view text) {
  if (!reportWrite("to standard output", writeAll(STDOUT_FILENO, text))) {
    std::_Exit(static_cast<int>(Status::BadInput));
  }
}

void printToStderr(std::string_view text) { writeAll(STDERR_FILENO, text); }

void printError(std::string_view message) {
  printToStderr(
      fmt::format("{} {}\n", stderrHasColour() ? "\x1b[1;31merror:\x1b[0m" : "error:", message));
}

void printNote(std::string_view message) { printToStderr(fmt::format("note: {}\n", message)); }

bool writeFiles(const std::vector<OutputFile>& files) {
  // These may block for ever, so they come while Ctrl-C still works.
  std::vector<const OutputFile*> ordinary;
  for (const OutputFile& file : files) {
    std::error_code missing;
    if (!fs::is_other(file.path, missing)) {
      ordinary.push_back(&file);
    } else if (!reportWrite(file.path, writeInPlace(file))) {
      return false;
    }
  }
  const DeferredSignals deferred;
  std::vector<StagedFile> staged;
  bool ok = true;
  for (const OutputFile* file : ordinary) ok = ok && reportWrite(file->path, stage(*file, staged));
  for (const StagedFile& file : staged) {
    ok = ok &&
         reportWrite(file.destination,
                     rename(file.temporary.c_str(), file.destination.c_str()) == 0 ? 0 : errno);
    if (!ok) unlink(file.temporary.c_str());
  }
  return ok;
}

bool writeOutput(const std::string& path, std::string bytes) {
  if (path.empty() || path == "-") {
    print(bytes);
    return true;
  }
  std::vector<OutputFile> files;
  files.push_back({path, std::move(bytes)});
  return writeFiles(files);
}

}  // namespace gradus::cli
