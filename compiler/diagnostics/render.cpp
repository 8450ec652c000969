#include "gradus/compiler/render.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gradus/ir/characters.hpp"

namespace gradus::compiler {
namespace {

/// Characters that would move a terminal's cursor, restyle it or reorder its text.
bool isUnprintable(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069) || c == ir::kNotACharacter;
}

std::size_t columnsOf(char32_t c) {
  const auto in = [c](char32_t first, char32_t last) { return first <= c && c <= last; };
  if (in(0x300, 0x36F) || in(0x200B, 0x200F) || in(0xFE00, 0xFE0F) || c == 0xFEFF) return 0;
  const bool wide = in(0x1100, 0x115F) || in(0x2E80, 0xA4CF) || in(0xAC00, 0xD7A3) ||
                    in(0xF900, 0xFAFF) || in(0xFE30, 0xFE6F) || in(0xFF00, 0xFF60) ||
                    in(0x1F300, 0x1FAFF) || in(0x20000, 0x3FFFF);
  return wide ? 2 : 1;
}

/// Text that is safe to show, and how many columns it takes.
struct Shown {
  std::string text;
  std::size_t columns = 0;

  explicit Shown(std::string_view raw) {
    for (std::size_t offset = 0; offset < raw.size();) {
      const char32_t character = ir::nextCharacter(raw, offset);
      if (character == '\t') {
        text += "    ";
        columns += 4;
      } else {
        const char32_t visible = isUnprintable(character) ? 0xFFFD : character;
        ir::appendCharacter(text, visible);
        columns += columnsOf(visible);
      }
    }
  }
};

/// The first line of a span in three parts, each cut short if it is long.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;

  Excerpt(const ir::SourceFile& file, const ir::Span& span) {
    const std::uint32_t line = file.lineOf(span.begin);
    const std::string_view text = file.lineText(line);
    const std::size_t begin = std::min<std::size_t>(span.begin - file.lineStart(line), text.size());
    const std::size_t end = std::min<std::size_t>(span.end - file.lineStart(line), text.size());
    const auto boundary = [&](std::size_t offset) {
      while (offset < text.size() && ir::continuesCharacter(text[offset])) ++offset;
      return std::min(offset, text.size());
    };
    constexpr std::size_t kWholeLine = 160;
    constexpr std::size_t kContext = 40;
    const bool whole = text.size() <= kWholeLine;
    const std::size_t from = whole || begin < kContext ? 0 : boundary(begin - kContext);
    const std::size_t markEnd = whole ? end : std::min(end, boundary(begin + kContext));
    const std::size_t to = whole ? text.size() : boundary(markEnd + kContext);
    before = (from > 0 ? "..." : "") + std::string(text.substr(from, begin - from));
    marked = text.substr(begin, markEnd - begin);
    after = std::string(text.substr(markEnd, to - markEnd)) + (to < text.size() ? "..." : "");
  }
};

class DiagnosticWriter {
 public:
  DiagnosticWriter(const ir::Model& model, bool colour) : model_(model), colour_(colour) {}

  std::string write(const ir::Diagnostic& diagnostic) {
    widenGutter(diagnostic.span);
    for (const ir::Note& note : diagnostic.notes) widenGutter(note.span);

    const bool error = diagnostic.severity == ir::Severity::Error;
    const std::string_view style = error ? kRed : kYellow;
    text_ = paint(style, fmt::format("{}[{}]", error ? "error" : "warning", diagnostic.code)) +
            paint(kBold, ": " + Shown(diagnostic.message).text) + '\n';
    writePlace(diagnostic.span, style, '^');
    for (const ir::Fix& fix : diagnostic.fixes) writeRemark("help", fix.title);
    for (const ir::Note& note : diagnostic.notes) {
      if (!hasPlace(note.span)) writeRemark("note", note.message);
    }
    for (const ir::Note& note : diagnostic.notes) {
      if (!hasPlace(note.span)) continue;
      text_ += paint(kGreen, "note") + ": " + Shown(note.message).text + '\n';
      writePlace(note.span, kBlue, '-');
    }
    return text_;
  }

 private:
  static constexpr std::string_view kBold = "1";
  static constexpr std::string_view kRed = "1;31";
  static constexpr std::string_view kGreen = "1;32";
  static constexpr std::string_view kYellow = "1;33";
  static constexpr std::string_view kBlue = "1;34";

  [[nodiscard]] std::string paint(std::string_view style, std::string_view text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
  }

  /// A file that could not be read has no text to point into.
  [[nodiscard]] bool hasPlace(const ir::Span& span) const {
    return span.file < model_.files.size() && !model_.files[span.file]->text().empty();
  }

  void widenGutter(const ir::Span& span) {
    if (!hasPlace(span)) return;
    const std::uint32_t line = model_.files[span.file]->lineOf(span.begin) + 1;
    gutter_ = std::max(gutter_, std::to_string(line).size());
  }

  [[nodiscard]] std::string margin(std::string_view number, std::string_view mark) const {
    return paint(kBlue, std::string(gutter_ - number.size(), ' ').append(number).append(mark));
  }

  void writeRemark(std::string_view kind, std::string_view message) {
    text_ += fmt::format("{} {}: {}\n", margin("", " ="), paint(kBold, kind), Shown(message).text);
  }

  void writePlace(const ir::Span& span, std::string_view style, char mark) {
    if (!hasPlace(span)) return;
    const ir::SourceFile& file = *model_.files[span.file];
    const ir::LineColumn place = file.locate(span.begin);
    const Excerpt excerpt(file, span);
    text_ += fmt::format("{} {}:{}:{}\n{}\n", margin("", "-->"), Shown(file.path()).text,
                         place.line, place.column, margin("", " |"));
    text_ += margin(std::to_string(place.line), " |") + ' ' +
             Shown(excerpt.before + excerpt.marked + excerpt.after).text + '\n';
    const std::string marks(std::max<std::size_t>(Shown(excerpt.marked).columns, 1), mark);
    text_ += margin("", " |") + std::string(Shown(excerpt.before).columns + 1, ' ') +
             paint(style, marks) + '\n';
  }

  const ir::Model& model_;
  bool colour_;
  std::size_t gutter_ = 1;
  std::string text_;
};

}  // namespace

std::string renderDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                             bool colour) {
  return DiagnosticWriter(model, colour).write(diagnostic);
}

}  // namespace gradus::compiler
