// Writing to the terminal and to files, so that no failure goes unnoticed or leaves half a file.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::cli {

/// Makes Ctrl-C and a closed pipe end the program quietly, and a file size limit an ordinary error.
void installSignalHandling();

/// Whether the stream is a terminal that takes escape sequences.
bool stdoutIsTerminal();
bool stderrIsTerminal();

/// Whether the stream is such a terminal, and NO_COLOR is not set.
bool stdoutHasColour();
bool stderrHasColour();

/// Writes to standard output at once. If that fails, it says why and exits with status 2.
void print(std::string_view text);
/// Writes to standard error as it is.
void printToStderr(std::string_view text);
/// Writes `error: MESSAGE` and a line break to standard error.
void printError(std::string_view message);
/// Writes `note: MESSAGE` and a line break to standard error.
void printNote(std::string_view message);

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
