// All that differs between operating systems. Paths and arguments are UTF-8 on every one.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::system {

// The process

/// Makes the standard streams carry bytes as they are, a closed pipe end the program quietly, and a
/// file size limit an ordinary error.
void prepareProcess();
/// Lets new threads recurse as deeply as the main one, whatever the system's default for them.
void widenThreadStacks();
/// Lets the calling thread run only when others have nothing to do, as far as the system can.
void lowerThreadPriority();
/// From now on, writing to a closed pipe is an ordinary error.
void surviveClosedPipes();
/// The arguments of `main`, without the program's name.
std::vector<std::string> arguments(int argc, char** argv);
/// The signals that ask a program to end.
std::span<const int> endingSignals();
int processId();
bool isAlive(int process);

// Open files, by descriptor

inline constexpr int kStandardInput = 0;
inline constexpr int kStandardOutput = 1;
inline constexpr int kStandardError = 2;

enum class OpenMode : unsigned char {
  Read,
  WriteExisting,  ///< A device or a pipe.
  CreateNew,
};

/// The descriptor, or -1 with `errno` set.
int openFile(const std::filesystem::path& path, OpenMode mode);
/// Waits for some bytes. Gives their number, 0 at the end, or -1 with `errno` set.
std::ptrdiff_t readSome(int descriptor, std::span<char> buffer);
/// Each gives 0 or the error number.
int writeAll(int descriptor, std::string_view bytes);
int closeFile(int descriptor);
bool isTerminal(int descriptor);

// Files, by path

/// If not, `errno` says why.
bool isWritable(const std::filesystem::path& path);
/// A signal handler may call it.
void removeFile(const std::filesystem::path::value_type* path);
/// A text that changes whenever the file does. Nothing if the file is missing.
std::optional<std::string> fileStamp(const std::filesystem::path& path);
/// The path with `/` between its parts, which is the only separator that other code looks for.
std::string withSlashes(std::string path);
/// The same text for all spellings of a canonical path: Windows ignores case.
std::string pathKey(const std::filesystem::path& canonical);

}  // namespace gradus::system
