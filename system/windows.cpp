#ifdef _WIN32

#include <fcntl.h>
#include <fmt/format.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <codecvt>
#include <csignal>

#include "gradus/system/system.hpp"

namespace gradus::system {
namespace {

constexpr std::size_t kLargestTransfer = std::size_t{1} << 30U;

HANDLE handleOf(int descriptor) { return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)); }

std::string toUtf8(std::wstring_view wide) {
  std::string text(3 * wide.size(), '\0');
  text.resize(static_cast<std::size_t>(
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr)));
  return text;
}

/// A console takes UTF-16 whatever its code page.
int writeToConsole(HANDLE console, std::string_view bytes) {
  std::wstring wide(bytes.size(), L'\0');
  const auto size = static_cast<int>(bytes.size());
  wide.resize(static_cast<std::size_t>(
      MultiByteToWideChar(CP_UTF8, 0, bytes.data(), size, wide.data(), size)));
  DWORD written = 0;
  for (std::size_t at = 0; at < wide.size(); at += written) {
    const auto rest = static_cast<DWORD>(wide.size() - at);
    if (WriteConsoleW(console, &wide[at], rest, &written, nullptr) == 0) return EIO;
  }
  return 0;
}

}  // namespace

void prepareProcess() {
  for (const int stream : {kStandardInput, kStandardOutput, kStandardError}) {
    _setmode(stream, _O_BINARY);
    DWORD mode = 0;
    if (stream != kStandardInput && GetConsoleMode(handleOf(stream), &mode) != 0) {
      SetConsoleMode(handleOf(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
  }
}

void widenThreadStacks() {}

void surviveClosedPipes() {}

std::vector<std::string> arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) words.push_back(toUtf8(wide[i]));
  LocalFree(wide);
  return words;
}

std::span<const int> endingSignals() {
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGBREAK};
  return kSignals;
}

int processId() { return static_cast<int>(GetCurrentProcessId()); }

void lowerThreadPriority() { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_LOWEST); }

bool isAlive(int process) {
  HANDLE handle = OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(process));
  if (handle == nullptr) return GetLastError() == ERROR_ACCESS_DENIED;
  const bool running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
  CloseHandle(handle);
  return running;
}

int openFile(const std::filesystem::path& path, OpenMode mode) {
  constexpr std::array kFlags{_O_RDONLY, _O_WRONLY, _O_WRONLY | _O_CREAT | _O_EXCL};
  const int flags = kFlags[static_cast<std::size_t>(mode)] | _O_BINARY | _O_NOINHERIT;
  const int descriptor = _wopen(path.c_str(), flags, _S_IREAD | _S_IWRITE);
  if (descriptor >= 0) return descriptor;
  const int error = errno;
  std::error_code missing;
  errno = std::filesystem::is_directory(path, missing) ? EISDIR : error;
  return -1;
}

std::ptrdiff_t readSome(int descriptor, std::span<char> buffer) {
  // The C library's own `read` holds a lock while it waits, which would keep the program alive.
  DWORD count = 0;
  const auto size = static_cast<DWORD>(std::min(buffer.size(), kLargestTransfer));
  if (ReadFile(handleOf(descriptor), buffer.data(), size, &count, nullptr) != 0) return count;
  errno = EIO;
  return GetLastError() == ERROR_BROKEN_PIPE ? 0 : -1;
}

int writeAll(int descriptor, std::string_view bytes) {
  if (isTerminal(descriptor)) return writeToConsole(handleOf(descriptor), bytes);
  while (!bytes.empty()) {
    const auto size = static_cast<unsigned>(std::min(bytes.size(), kLargestTransfer));
    const int written = _write(descriptor, bytes.data(), size);
    if (written < 0) return errno;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int closeFile(int descriptor) { return _close(descriptor) == 0 ? 0 : errno; }

bool isTerminal(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handleOf(descriptor), &mode) != 0;
}

bool isWritable(const std::filesystem::path& path) { return _waccess(path.c_str(), W_OK) == 0; }

void removeFile(const wchar_t* path) { _wunlink(path); }

std::optional<std::string> fileStamp(const std::filesystem::path& path) {
  WIN32_FILE_ATTRIBUTE_DATA file{};
  if (GetFileAttributesExW(path.c_str(), GetFileExInfoStandard, &file) == 0) return std::nullopt;
  return fmt::format("{} {} {} {}", file.nFileSizeHigh, file.nFileSizeLow,
                     file.ftLastWriteTime.dwHighDateTime, file.ftLastWriteTime.dwLowDateTime);
}

std::string withSlashes(std::string path) {
  // After this prefix, Windows takes `/` for a part of a name.
  if (!path.starts_with(R"(\\?\)")) std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

std::string pathKey(const std::filesystem::path& canonical) {
  std::wstring key = canonical.generic_wstring();
  CharLowerBuffW(key.data(), static_cast<DWORD>(key.size()));
  return toUtf8(key);
}

}  // namespace gradus::system

/// libstdc++ 12 narrows a path to UTF-8, but widens one byte by byte. The linker puts this in the
/// place of that `codecvt<wchar_t, char, mbstate_t>::do_in`.
extern "C" std::codecvt_base::result __wrap__ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_(
    const void* /*facet*/, std::mbstate_t& state, const char* from, const char* fromEnd,
    const char*& fromNext, wchar_t* to, wchar_t* toEnd, wchar_t*& toNext) {
  return std::codecvt_utf8_utf16<wchar_t>().in(state, from, fromEnd, fromNext, to, toEnd, toNext);
}

#endif
