#include "protocol/json.hpp"

#include <charconv>

#include "gradus/lsp/server.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kEscapeBytes = 6;  // \uXXXX
constexpr unsigned kHighSurrogates = 0xD800;
constexpr unsigned kLowSurrogates = 0xDC00;

bool isEscapeIn(unsigned surrogates, std::string_view text) {
  if (text.size() < kEscapeBytes || !text.starts_with("\\u")) return false;
  unsigned unit = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeBytes, unit, 16);
  return (unit & 0xFC00U) == surrogates;
}

/// Mends the string that opens at `i`, and returns the index of its closing quote.
std::size_t mendString(std::string& text, std::size_t i) {
  for (++i; i < text.size() && text[i] != '"'; ++i) {
    if (text[i] != '\\') continue;
    const std::string_view rest = std::string_view(text).substr(i);
    const bool isHigh = isEscapeIn(kHighSurrogates, rest);
    if (isHigh && isEscapeIn(kLowSurrogates, rest.substr(kEscapeBytes))) {
      i += kEscapeBytes;
    } else if (isHigh || isEscapeIn(kLowSurrogates, rest)) {
      text.replace(i, kEscapeBytes, "\\ufffd");
    }
    ++i;
  }
  return std::min(i, text.size() - 1);
}

/// Mends the strings and blanks out what is too deep. Says whether anything was.
bool screen(std::string& text) {
  std::size_t depth = 0;
  bool tooDeep = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t first = i;
    const std::size_t depthBefore = depth;
    if (text[i] == '"') {
      i = mendString(text, i);
    } else if (text[i] == '[' || text[i] == '{') {
      ++depth;
    } else if ((text[i] == ']' || text[i] == '}') && depth > 0) {
      --depth;
    }
    tooDeep = tooDeep || depth > kMaxJsonDepth;
    if (std::min(depth, depthBefore) > kMaxJsonDepth) {
      std::fill_n(text.data() + first, i + 1 - first, ' ');
    }
  }
  return tooDeep;
}

}  // namespace

const Json& at(const Json& json, std::string_view path) {
  static const Json none;
  const std::size_t dot = path.find('.');
  const auto found = json.find(std::string(path.substr(0, dot)));
  if (found == json.end()) return none;
  return dot == std::string_view::npos ? *found : at(*found, path.substr(dot + 1));
}

void refuse(const std::string& place, const std::string& expected) {
  throw RequestError(ErrorCode::InvalidParams, place + " must be " + expected);
}

ParsedJson parseJson(std::string text) {
  const bool tooDeep = screen(text);
  Json value = Json::parse(text, nullptr, false);
  if (value.is_discarded()) {
    // Printing a text as a JSON string and reading it back makes it valid UTF-8.
    const auto valid = Json::parse(printJson(text)).get<std::string>();
    if (valid != text) value = Json::parse(valid, nullptr, false);
  }
  return {std::move(value), tooDeep};
}

std::string printJson(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace gradus::lsp
