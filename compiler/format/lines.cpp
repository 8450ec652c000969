#include "format/lines.hpp"

#include <algorithm>

#include "gradus/ir/characters.hpp"
#include "syntax/text.hpp"

namespace gradus::compiler {
namespace {

constexpr std::size_t kCommentGap = 2;

std::size_t columnAfter(const Line& line) {
  return line.indent + ir::characterCount(line.text) + kCommentGap;
}

/// Neighbouring lines whose comments share a column.
struct CommentRun {
  std::size_t end = 0;
  std::size_t column = 0;
};

CommentRun commentRunFrom(const std::vector<Line>& lines, std::size_t first) {
  // A block comment can make one line several, and then its width says nothing.
  const auto standsAlone = [&](std::size_t i) { return hasLineBreak(lines[i].text); };
  CommentRun run{first, 0};
  for (std::size_t widest = 0; run.end < lines.size() && !lines[run.end].comment.empty();
       ++run.end) {
    const std::size_t column = std::max(run.column, columnAfter(lines[run.end]));
    widest = std::max(widest, ir::characterCount(lines[run.end].comment));
    if (run.end > first &&
        (column + widest > kLineWidth || standsAlone(run.end - 1) || standsAlone(run.end)))
      break;
    run.column = column;
  }
  return run;
}

}  // namespace

std::string joinLines(const std::vector<Line>& lines, std::string_view ending) {
  std::string text;
  CommentRun run;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    text.append(line.indent, ' ').append(line.text);
    if (!line.comment.empty()) {
      if (i >= run.end) run = commentRunFrom(lines, i);
      text.append(run.column - columnAfter(line) + kCommentGap, ' ').append(line.comment);
    }
    text += ending;
  }
  return text;
}

}  // namespace gradus::compiler
