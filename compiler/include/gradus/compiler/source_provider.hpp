// Where the compiler gets its text: the disk, an editor's buffers, or a test's strings.
#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace gradus::compiler {

struct ReadResult {
  std::optional<std::string> bytes;  ///< In any encoding that the compiler reads.
  std::string problem;               ///< Without bytes: why, as in "no such file".
  bool tooLarge = false;

  /// The result for a file of more than kMaxFileBytes.
  static ReadResult overLimit();
};

/// How messages name the file at a path: `<stdin>` for `-`.
std::string displayPath(const std::string& path);

class SourceProvider {
 public:
  virtual ~SourceProvider() = default;
  [[nodiscard]] virtual ReadResult read(const std::string& path) const = 0;
  /// A key that is the same for all paths of one file.
  [[nodiscard]] virtual std::string identity(const std::string& path) const = 0;
  /// Whether the path is a pipe or a device. Reading one may never end, so it cannot be imported.
  [[nodiscard]] virtual bool isStream(const std::string& path) const;
};

/// Reads the file system, and standard input for the path `-`.
class DiskProvider : public SourceProvider {
 public:
  [[nodiscard]] ReadResult read(const std::string& path) const override;
  [[nodiscard]] std::string identity(const std::string& path) const override;
};

/// Serves the given texts by path, and nothing else.
class MemoryProvider : public SourceProvider {
 public:
  explicit MemoryProvider(std::map<std::string, std::string> files) : files_(std::move(files)) {}
  MemoryProvider(std::initializer_list<std::pair<const std::string, std::string>> files)
      : files_(files) {}
  [[nodiscard]] ReadResult read(const std::string& path) const override;
  [[nodiscard]] std::string identity(const std::string& path) const override;

 private:
  std::map<std::string, std::string> files_;
};

}  // namespace gradus::compiler
