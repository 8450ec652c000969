#include "features/folding.hpp"

#include <algorithm>

#include "documents/words.hpp"

namespace gradus::lsp {
namespace {

using FoldingRanges = std::vector<FoldingRange>;

/// Lengthens the last range if it is of this kind and ends just above.
void addToRun(FoldingRanges& ranges, std::uint32_t first, std::uint32_t last, const char* kind) {
  if (!ranges.empty() && ranges.back().kind == kind && ranges.back().endLine + 1 >= first) {
    ranges.back().endLine = last;
  } else {
    ranges.push_back({first, last, kind});
  }
}

void addComments(const ir::SourceFile& file, const std::vector<compiler::Token>& tokens,
                 FoldingRanges& ranges) {
  std::optional<std::uint32_t> lastCodeLine;
  for (const compiler::Token& token : tokens) {
    const std::uint32_t line = file.lineOf(token.begin);
    if (!isComment(token)) {
      lastCodeLine = line;
    } else if (line != lastCodeLine) {
      addToRun(ranges, line, file.lineOf(token.end - 1), "comment");
    }
  }
}

void addDeclarations(const ir::SourceFile& file, const Words& words, FoldingRanges& ranges) {
  const auto lineOf = [&](std::size_t i) { return file.lineOf(words.tokens()[i].begin); };
  std::vector<std::uint32_t> openBraces;
  std::size_t statement = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == "{") openBraces.push_back(lineOf(i));
    if (words[i] == "}" && !openBraces.empty()) {
      // The line of the closing brace stays in sight.
      if (lineOf(i) > 0) ranges.push_back({openBraces.back(), lineOf(i) - 1});
      openBraces.pop_back();
    }
    if (words[i] == ";" && openBraces.empty() && words[statement] == "import") {
      addToRun(ranges, lineOf(statement), lineOf(i), "imports");
    } else if (words[i] == ";" && openBraces.empty()) {
      ranges.push_back({lineOf(statement), lineOf(i)});
    }
    if (words[i] == ";" || words[i] == "}") statement = i + 1;
  }
}

}  // namespace

std::vector<FoldingRange> foldingRangesOf(const ir::SourceFile& file) {
  const std::vector<compiler::Token> tokens = compiler::tokenize(file.text());
  FoldingRanges ranges;
  addComments(file, tokens, ranges);
  addDeclarations(file, Words(file.text(), tokens), ranges);
  std::erase_if(ranges, [](const FoldingRange& range) { return range.endLine <= range.startLine; });
  std::stable_sort(ranges.begin(), ranges.end(),
                   [](const auto& a, const auto& b) { return a.startLine < b.startLine; });
  return ranges;
}

}  // namespace gradus::lsp
