// Files and folders for tests. A failure throws, which fails the test.
#pragma once

#include <string>
#include <string_view>

namespace gradus::support {

std::string readFile(const std::string& path);
/// Makes the folders above the file too.
void writeFile(const std::string& path, std::string_view bytes);

/// A new empty folder, removed with all that it holds.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path(std::string_view name) const;
  /// Returns the file's full path.
  std::string write(std::string_view name, std::string_view bytes) const;
  [[nodiscard]] std::string read(std::string_view name) const { return readFile(path(name)); }

 private:
  std::string path_;
};

}  // namespace gradus::support
