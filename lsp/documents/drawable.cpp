#include "documents/drawable.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "documents/words.hpp"

namespace gradus::lsp {
namespace {

/// A define can break because one that it uses has been blanked out.
constexpr int kMaxRounds = 4;

bool startsDeclaration(const Words& words, std::size_t i) {
  if (!words.startsLine(i)) return false;
  const std::string_view word = words[i];
  const bool isKeyword = word == "import" || word == "prop" || word == "clock" || word == "const" ||
                         word == "enum" || word == "var" || word == "channel";
  return words.braceOfMachine(i) != 0 || words.opensFormula(i) ||
         (isKeyword && words.isName(i + 1));
}

std::string blanked(const Snapshot& snapshot) {
  std::string text = snapshot.main().text();
  const Words words(snapshot.main().text());
  const auto& errors = snapshot.compilation().diagnostics;
  int depth = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    depth = std::max(depth + (words[i] == "{" ? 1 : 0) - (words[i] == "}" ? 1 : 0), 0);
    const bool startsStatement = i == 0 || words[i - 1] == ";" || words[i - 1] == "}";
    const bool isFormula = words[i] == "spec" || words[i] == "timed" || words[i] == "define";
    if (depth > 0 || !isFormula || !(startsStatement || words.startsLine(i))) continue;
    // One that lacks its `;` ends before the next declaration.
    std::size_t last = i;
    while (words[last] != ";" && last + 1 < words.size() && !startsDeclaration(words, last + 1))
      ++last;
    const ir::Span span{0, words.tokens()[i].begin, words.tokens()[last].end};
    const bool isWrong =
        words[last] != ";" ||
        std::any_of(errors.begin(), errors.end(), [&](const ir::Diagnostic& error) {
          return error.severity == ir::Severity::Error && span.contains(error.span);
        });
    if (words[i] != "define" || isWrong)
      text.replace(span.begin, span.end - span.begin, span.end - span.begin, ' ');
    i = last;
  }
  return text;
}

}  // namespace

std::shared_ptr<const Snapshot> withoutBrokenFormulas(const Snapshot& snapshot,
                                                      const std::stop_token& stop) {
  std::shared_ptr<const Snapshot> mended;
  for (int round = 0; round < kMaxRounds; ++round) {
    const Snapshot& before = mended ? *mended : snapshot;
    std::string text = blanked(before);
    if (text == before.main().text()) break;
    mended = snapshot.withText(std::move(text), stop);
    if (mended->compilation().ok) return mended;
  }
  return nullptr;
}

}  // namespace gradus::lsp
