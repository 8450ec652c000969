#include "documents/uri.hpp"

#include <cctype>
#include <charconv>
#include <filesystem>

#include "gradus/output/escape.hpp"

namespace gradus::lsp {
namespace {

std::string percentDecoded(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned byte = 0;
    const char* digits = text.data() + i + 1;
    const bool escape = text[i] == '%' && i + 2 < text.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 &&
                        byte != 0;
    result += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return result;
}

}  // namespace

std::string pathOfUri(std::string_view uri) {
  if (!uri.starts_with("file:")) return std::string(uri);
  uri.remove_prefix(std::string_view("file:").size());
  if (uri.starts_with("//localhost/")) uri.remove_prefix(std::string_view("//localhost").size());
  std::string path = std::filesystem::path(percentDecoded(uri)).lexically_normal().string();
  const bool hasDrive = path.size() > 2 && path[0] == '/' && path[2] == ':';
  if (hasDrive) path[1] = static_cast<char>(std::tolower(static_cast<unsigned char>(path[1])));
  return path;
}

std::string uriOfPath(const std::string& path) {
  std::error_code ignored;
  const std::string absolute = std::filesystem::absolute(path, ignored).lexically_normal().string();
  return "file://" + report::escapeUriPath(absolute);
}

std::string baseName(std::string_view path) {
  return std::string(path.substr(path.find_last_of('/') + 1));
}

}  // namespace gradus::lsp
