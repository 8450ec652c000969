#include "files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <deque>
#include <limits>
#include <optional>
#include <utility>

#include "gradus/system/system.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

namespace fs = std::filesystem;

/// While it lives, `handler` takes the signals that would end the program.
class SignalHandlers {
 public:
  explicit SignalHandlers(void (*handler)(int)) {
    for (const int number : system::endingSignals()) {
      before_.emplace_back(number, std::signal(number, handler));
      if (before_.back().second == SIG_IGN) std::signal(number, SIG_IGN);
    }
  }
  ~SignalHandlers() {
    for (const auto& [number, handler] : before_) std::signal(number, handler);
  }
  SignalHandlers(const SignalHandlers&) = delete;
  SignalHandlers& operator=(const SignalHandlers&) = delete;

 private:
  std::vector<std::pair<int, void (*)(int)>> before_;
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
    temporary_ =
        destination_.parent_path() / fmt::format(".gradus-{}-{}.tmp", system::processId(), serial);
  }
  ~StagedFile() { discard(); }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Empty for a device or a pipe.
  [[nodiscard]] const fs::path& temporary() const { return temporary_; }

  [[nodiscard]] bool open() { return reportWrite(path_, create()); }
  [[nodiscard]] bool write(std::string_view bytes) {
    return reportWrite(path_, system::writeAll(descriptor_, bytes));
  }
  [[nodiscard]] bool close() {
    return reportWrite(path_, system::closeFile(std::exchange(descriptor_, -1)));
  }
  [[nodiscard]] bool moveIntoPlace() {
    if (exists_) fs::rename(temporary_, destination_, problem_);
    if (exists_ && problem_) return reportWrite(path_, problem_.default_error_condition().value());
    exists_ = false;
    return true;
  }
  void discard() {
    if (descriptor_ >= 0) system::closeFile(std::exchange(descriptor_, -1));
    if (std::exchange(exists_, false)) system::removeFile(temporary_.c_str());
  }

 private:
  /// Returns 0 or the error number.
  int create() {
    if (temporary_.empty()) {
      descriptor_ = system::openFile(path_, system::OpenMode::WriteExisting);
      return descriptor_ < 0 ? errno : 0;
    }
    std::error_code ignored;
    const fs::file_status old = fs::status(path_, ignored);
    const bool replaces = fs::exists(old);
    if (fs::is_directory(old)) return EISDIR;
    if (replaces && !system::isWritable(path_)) return errno;
    if (!problem_) fs::create_directories(destination_.parent_path(), problem_);
    if (problem_) return problem_.value();
    descriptor_ = system::openFile(temporary_, system::OpenMode::CreateNew);
    if (descriptor_ < 0) return errno;
    exists_ = true;
    if (replaces) fs::permissions(temporary_, old.permissions(), ignored);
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
std::atomic<const fs::path::value_type*> streamedTemporary = nullptr;

void removeTemporaryAndEnd(int number) {
  if (const auto* temporary = streamedTemporary.load()) system::removeFile(temporary);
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
