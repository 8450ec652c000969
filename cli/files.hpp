// Writing files, so that no failure leaves half of one.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::cli {

struct OutputFile {
  std::filesystem::path path;
  std::string bytes;
};

/// Writes all the files or, having printed why, none. It makes missing folders, follows symbolic
/// links, and keeps the permissions of a file that it replaces.
[[nodiscard]] bool writeFiles(const std::vector<OutputFile>& files);

/// Writes to the file, or to standard output if the path is empty or `-`.
[[nodiscard]] bool writeOutput(const std::string& path, std::string bytes);

/// A file written piece by piece, which appears whole at commit or not at all, even after Ctrl-C.
/// If writing fails, it says why and exits with status 2. Only one may exist at a time.
class StreamedFile {
 public:
  explicit StreamedFile(const std::filesystem::path& path);
  ~StreamedFile();
  StreamedFile(const StreamedFile&) = delete;
  StreamedFile& operator=(const StreamedFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace gradus::cli
