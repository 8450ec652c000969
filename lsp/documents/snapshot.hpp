// One file and its imports, compiled from the editor's buffers at one moment.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "documents/positions.hpp"
#include "gradus/checker/system.hpp"
#include "gradus/compiler/compile.hpp"
#include "gradus/lsp/host.hpp"

namespace gradus::lsp {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

struct Buffer {
  std::string uri;  ///< As the editor spells it.
  std::shared_ptr<const ir::SourceFile> file;
};

using Constants = std::vector<compiler::ConstantOverride>;

/// The open buffers, and the disk behind them.
struct Sources {
  const Disk* disk = nullptr;
  std::map<std::string, Buffer> buffers;  ///< By identity.
  Constants constants;
};

/// The files that something was made from, each with the stamp that it had on disk.
using Stamps = std::map<std::string, std::string>;

bool haveChanged(const Stamps& stamps, const Disk& disk);

/// Immutable, so threads may share one.
class Snapshot {
 public:
  Snapshot(const Sources& sources, const std::string& path, const std::stop_token& stop);

  /// Its diagnostics and its `ok` also cover the errors of instantiation.
  [[nodiscard]] const compiler::Compilation& compilation() const { return compilation_; }
  [[nodiscard]] const ir::Model& model() const { return *compilation_.model; }
  /// Null if there are errors.
  [[nodiscard]] const std::shared_ptr<const checker::Program>& program() const { return program_; }
  [[nodiscard]] const compiler::SymbolIndex& index() const { return compilation_.index; }
  [[nodiscard]] const ir::SourceFile& main() const { return *model().files[0]; }

  [[nodiscard]] const std::string& uri(ir::FileId file = 0) const { return files_[file].uri; }
  [[nodiscard]] const std::string& identity(ir::FileId file) const { return files_[file].identity; }
  [[nodiscard]] std::optional<ir::FileId> fileWith(const std::string& identity) const;
  [[nodiscard]] std::string_view text(const ir::Span& span) const;
  [[nodiscard]] Range range(const ir::Span& span) const;
  [[nodiscard]] Location location(const ir::Span& span) const;

  /// The name that touches a position of the main file.
  [[nodiscard]] const compiler::Occurrence* occurrenceAt(Position position) const;

  /// Whether it read this file, or tried to.
  [[nodiscard]] bool uses(const std::string& identity) const { return used_.contains(identity); }
  /// Of the files that it did not find in a buffer.
  [[nodiscard]] const Stamps& stamps() const { return stamps_; }
  [[nodiscard]] const Constants& constants() const { return constants_; }
  /// Its constants count too.
  [[nodiscard]] bool hasSameTextAs(const Snapshot& other) const;
  /// The same imports and constants with another main text.
  [[nodiscard]] std::shared_ptr<const Snapshot> withText(std::string text,
                                                         const std::stop_token& stop) const;

 private:
  struct File {
    std::string uri;
    std::string identity;
    Positions positions;
  };
  class Reader;

  const Disk* disk_;
  Constants constants_;
  compiler::Compilation compilation_;
  std::shared_ptr<const checker::Program> program_;
  std::vector<File> files_;
  std::set<std::string> used_;
  Stamps stamps_;
};

/// A snapshot that the first thread to need it compiles, so a version that nobody asks about costs
/// nothing.
class LazySnapshot {
 public:
  LazySnapshot(Sources sources, std::string path, std::stop_token stop);

  [[nodiscard]] std::shared_ptr<const Snapshot> get();
  /// Null while it is not compiled. It never waits.
  [[nodiscard]] std::shared_ptr<const Snapshot> peek() const {
    return ready_ ? snapshot_ : nullptr;
  }

 private:
  Sources sources_;
  std::string path_;
  std::stop_token stop_;
  std::mutex compiling_;
  std::shared_ptr<const Snapshot> snapshot_;
  std::atomic<bool> ready_ = false;
};

}  // namespace gradus::lsp
