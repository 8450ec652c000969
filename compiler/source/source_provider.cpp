#include "gradus/compiler/source_provider.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "gradus/compiler/limits.hpp"
#include "gradus/system/system.hpp"

namespace gradus::compiler {
namespace {

ReadResult readFailure(int error) {
  switch (error) {
    case ENOENT:
    case ENOTDIR:
      return {std::nullopt, "no such file"};
    case EISDIR:
      return {std::nullopt, "it is a folder, not a file"};
    case EACCES:
      return {std::nullopt, "permission denied"};
    default:
      return {std::nullopt, std::generic_category().message(error)};
  }
}

ReadResult readDescriptor(int descriptor, std::size_t size) {
  if (size > kMaxFileBytes) return ReadResult::overLimit();
  std::string bytes(size + 1, '\0');  // Only a guess: a pipe has no size, and a file may grow.
  std::size_t filled = 0;
  while (filled <= kMaxFileBytes) {
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, kMaxFileBytes + 1));
    const std::ptrdiff_t count = system::readSome(descriptor, std::span(bytes).subspan(filled));
    if (count < 0) return readFailure(errno);
    filled += static_cast<std::size_t>(count);
    if (count == 0) {
      bytes.resize(filled);
      return {std::move(bytes), ""};
    }
  }
  return ReadResult::overLimit();
}

}  // namespace

ReadResult ReadResult::overLimit() {
  return {std::nullopt, fmt::format("it is larger than the limit of {} MB", kMaxFileBytes >> 20U),
          true};
}

std::string displayPath(const std::string& path) { return path == "-" ? "<stdin>" : path; }

bool SourceProvider::isStream(const std::string& path) const {
  std::error_code missing;
  return std::filesystem::is_other(path, missing);
}

ReadResult DiskProvider::read(const std::string& path) const {
  if (path == "-") return readDescriptor(system::kStandardInput, 0);
  const int descriptor = system::openFile(path, system::OpenMode::Read);
  if (descriptor < 0) return readFailure(errno);
  std::error_code sizeless;
  const std::uintmax_t size = std::filesystem::file_size(path, sizeless);
  ReadResult result = readDescriptor(descriptor, sizeless ? 0 : size);
  system::closeFile(descriptor);
  return result;
}

std::string DiskProvider::identity(const std::string& path) const {
  std::error_code problem;
  const std::filesystem::path real =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, problem), problem);
  return problem || path == "-" ? path : system::pathKey(real);
}

ReadResult MemoryProvider::read(const std::string& path) const {
  auto file = files_.find(path);
  if (file == files_.end()) file = files_.find(identity(path));
  return file == files_.end() ? readFailure(ENOENT) : ReadResult{file->second, ""};
}

std::string MemoryProvider::identity(const std::string& path) const {
  return std::filesystem::path(path).lexically_normal().string();
}

}  // namespace gradus::compiler
