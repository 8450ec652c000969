// A diagnostic as data. Front ends render it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::ir {

enum class Severity : std::uint8_t { Error, Warning };

/// A remark at a related place; with no place (span.file is kNone), a piece of advice.
struct Note {
  std::string message;
  Span span;
};

struct TextEdit {
  Span span;
  std::string replacement;
};

struct Fix {
  std::string title;
  std::vector<TextEdit> edits;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string_view code;  ///< One of the constants in codes.hpp.
  std::string message;
  Span span;
  std::vector<Note> notes;
  std::vector<Fix> fixes;
};

}  // namespace gradus::ir
