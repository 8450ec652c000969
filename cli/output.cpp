#include "output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "commands.hpp"

namespace gradus::cli {
namespace {

namespace fs = std::filesystem;

bool hasColour(int descriptor) {
  const char* noColour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) == 1 && (noColour == nullptr || *noColour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

/// Returns 0 or the error number.
int writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

/// While it lives, a signal that would end the program waits, so that temporary files are removed.
class DeferredSignals {
 public:
  DeferredSignals() {
    sigset_t deferred;
    sigemptyset(&deferred);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) sigaddset(&deferred, number);
    pthread_sigmask(SIG_BLOCK, &deferred, &before_);
  }
  ~DeferredSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

 private:
  sigset_t before_{};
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

/// Returns 0 or the error number.
int stage(const OutputFile& file, std::vector<StagedFile>& staged) {
  struct stat old {};
  const bool replaces = stat(file.path.c_str(), &old) == 0;
  if (replaces && S_ISDIR(old.st_mode)) return EISDIR;
  if (replaces && !S_ISREG(old.st_mode)) {  // A device or a pipe cannot be replaced.
    return writeAndClose(open(file.path.c_str(), O_WRONLY | O_CLOEXEC), file.bytes);
  }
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

bool stdoutHasColour() { return hasColour(STDOUT_FILENO); }

bool stderrHasColour() { return hasColour(STDERR_FILENO); }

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

bool writeFiles(const std::vector<OutputFile>& files) {
  const DeferredSignals deferred;
  std::vector<StagedFile> staged;
  bool ok = true;
  for (const OutputFile& file : files) ok = ok && reportWrite(file.path, stage(file, staged));
  for (const StagedFile& file : staged) {
    ok = ok && reportWrite(file.destination,
                           rename(file.temporary.c_str(), file.destination.c_str()) == 0 ? 0 : errno);
    if (!ok) unlink(file.temporary.c_str());
  }
  return ok;
}

bool writeOutput(const std::string& path, std::string bytes) {
  if (!path.empty() && path != "-") return writeFiles({{path, std::move(bytes)}});
  print(bytes);
  return true;
}

}  // namespace gradus::cli
