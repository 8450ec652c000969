#include "files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <deque>
#include <limits>
#include <optional>
#include <utility>

#include "output.hpp"

namespace gradus::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};

/// While it lives, `handler` takes the signals that would end the program.
class SignalHandlers {
 public:
  explicit SignalHandlers(void (*handler)(int)) {
    for (std::size_t i = 0; i < kEndingSignals.size(); ++i) {
      before_[i] = std::signal(kEndingSignals[i], handler);
      if (before_[i] == SIG_IGN) std::signal(kEndingSignals[i], SIG_IGN);
    }
  }
  ~SignalHandlers() {
    for (std::size_t i = 0; i < kEndingSignals.size(); ++i) {
      std::signal(kEndingSignals[i], before_[i]);
    }
  }
  SignalHandlers(const SignalHandlers&) = delete;
  SignalHandlers& operator=(const SignalHandlers&) = delete;

 private:
  std::array<void (*)(int), kEndingSignals.size()> before_{};
};

/// While it lives, a signal that would end the program waits, whichever thread it reaches.
class DeferredSignals {
 public:
  DeferredSignals() : handlers_(std::in_place, [](int number) { received = number; }) {}
  ~DeferredSignals() {
    handlers_.reset();
    if (const int number = received.exchange(0); number != 0) std::raise(number);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

 private:
  static inline std::atomic<int> received = 0;
  std::optional<SignalHandlers> handlers_;
};

/// A file that is written beside its destination, and removed unless it is moved there. A device or
/// a pipe cannot be replaced, so it is written in place. Each step says whether it worked, having
/// printed why not.
class StagedFile {
 public:
  /// `serial` tells apart those that exist at one time.
  StagedFile(fs::path path, std::size_t serial) : path_(std::move(path)) {
    if (fs::is_other(path_, problem_)) return;
    destination_ = fs::weakly_canonical(fs::absolute(path_), problem_);
    temporary_ = destination_.parent_path() / fmt::format(".gradus-{}-{}.tmp", getpid(), serial);
  }
  ~StagedFile() { discard(); }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Empty for a device or a pipe.
  [[nodiscard]] const fs::path& temporary() const { return temporary_; }

  [[nodiscard]] bool open() { return reportWrite(path_, create()); }
  [[nodiscard]] bool write(std::string_view bytes) {
    return reportWrite(path_, writeAll(descriptor_, bytes));
  }
  [[nodiscard]] bool close() {
    return reportWrite(path_, ::close(std::exchange(descriptor_, -1)) == 0 ? 0 : errno);
  }
  [[nodiscard]] bool moveIntoPlace() {
    if (exists_ && rename(temporary_.c_str(), destination_.c_str()) != 0) {
      return reportWrite(path_, errno);
    }
    exists_ = false;
    return true;
  }
  void discard() {
    if (descriptor_ >= 0) ::close(std::exchange(descriptor_, -1));
    if (std::exchange(exists_, false)) unlink(temporary_.c_str());
  }

 private:
  /// Returns 0 or the error number.
  int create() {
    if (temporary_.empty()) {
      descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
      return descriptor_ < 0 ? errno : 0;
    }
    struct stat old {};
    const bool replaces = stat(path_.c_str(), &old) == 0;
    if (replaces && S_ISDIR(old.st_mode)) return EISDIR;
    if (replaces && access(path_.c_str(), W_OK) != 0) return errno;
    if (!problem_) fs::create_directories(destination_.parent_path(), problem_);
    if (problem_) return problem_.value();
    descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) return errno;
    exists_ = true;
    if (replaces) fchmod(descriptor_, old.st_mode & 07777U);
    return 0;
  }

  fs::path path_;
  fs::path destination_;
  fs::path temporary_;
  std::error_code problem_;  ///< With the destination's folder.
  int descriptor_ = -1;
  bool exists_ = false;  ///< The temporary file does.
};

/// The temporary file of the StreamedFile, for a signal handler to remove.
std::atomic<const char*> streamedTemporary = nullptr;

void removeTemporaryAndEnd(int number) {
  if (const char* temporary = streamedTemporary) unlink(temporary);
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

bool writeFiles(const std::vector<OutputFile>& files) {
  std::optional<DeferredSignals> deferred;  // Ends after the temporary files are gone.
  std::deque<StagedFile> staged;
  for (const OutputFile& file : files) staged.emplace_back(file.path, staged.size());
  const auto writeThose = [&](bool inPlace) {
    for (std::size_t i = 0; i < files.size(); ++i) {
      StagedFile& file = staged[i];
      if (file.temporary().empty() != inPlace) continue;
      if (!file.open() || !file.write(files[i].bytes) || !file.close()) return false;
    }
    return true;
  };
  // A pipe may block for ever, so it comes while Ctrl-C still works.
  if (!writeThose(true)) return false;
  deferred.emplace();
  return writeThose(false) && std::all_of(staged.begin(), staged.end(),
                                          [](StagedFile& file) { return file.moveIntoPlace(); });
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

struct StreamedFile::Impl {
  explicit Impl(const fs::path& path) : file(path, std::numeric_limits<std::size_t>::max()) {
    streamedTemporary = file.temporary().c_str();
    require(file.open());
  }
  ~Impl() {
    file.discard();
    streamedTemporary = nullptr;
  }
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;

  void require(bool ok) {
    if (ok) return;
    file.discard();
    exitUnwritten();
  }

  SignalHandlers handlers{removeTemporaryAndEnd};
  StagedFile file;
};

StreamedFile::StreamedFile(const fs::path& path) : impl_(std::make_unique<Impl>(path)) {}

StreamedFile::~StreamedFile() = default;

void StreamedFile::write(std::string_view bytes) { impl_->require(impl_->file.write(bytes)); }

void StreamedFile::commit() { impl_->require(impl_->file.close() && impl_->file.moveIntoPlace()); }

}  // namespace gradus::cli
