// Writing to the standard streams, so that no failure goes unnoticed.
#pragma once

#include <filesystem>
#include <string_view>

namespace gradus::cli {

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

/// Whether the error number is 0. If not, it prints why the path cannot be written.
bool reportWrite(const std::filesystem::path& path, int error);
/// Ends the program at once, with status 2.
[[noreturn]] void exitUnwritten();

}  // namespace gradus::cli
