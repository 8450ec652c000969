#include "documents/uri.hpp"

#include <cctype>
#include <charconv>
#include <filesystem>

#include "gradus/checker/reports.hpp"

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
  if (uri.starts_with("///")) uri.remove_prefix(2);
  std::string path = percentDecoded(uri);
  if (path.size() > 2 && path[0] == '/' && path[2] == ':') {
    path[1] = static_cast<char>(std::tolower(static_cast<unsigned char>(path[1])));
    // Only where the system has drives is `c:/` the start of a path.
    if (std::filesystem::path(path.substr(1, 2)).has_root_name()) path.erase(0, 1);
  }
  return std::filesystem::path(path).lexically_normal().generic_string();
}

std::string uriOfPath(const std::string& path) {
  std::error_code ignored;
  const std::string absolute =
      std::filesystem::absolute(path, ignored).lexically_normal().generic_string();
  const char* scheme = absolute.starts_with("//")  ? "file:"
                       : absolute.starts_with('/') ? "file://"
                                                   : "file:///";
  return scheme + report::escapeUriPath(absolute);
}

std::string baseName(std::string_view path) {
  return std::string(path.substr(path.find_last_of('/') + 1));
}

}  // namespace gradus::lsp
