// Texts with one mistake, and what the compiler must say of each.
#pragma once

#include <algorithm>

#include "fixture.hpp"

namespace gradus::compiler {

/// One mistake. The text marks the error's span with « and ».
struct Mistake {
  std::string text;
  std::string_view code;
  std::string says;
  std::string fixed;  ///< The text after the first fix, if there must be one.
};

inline std::string applied(std::string text, const ir::Fix& fix) {
  std::for_each(fix.edits.rbegin(), fix.edits.rend(), [&](const ir::TextEdit& edit) {
    text.replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement);
  });
  return text;
}

inline void expectEach(std::string (*wrap)(const std::string&),
                       const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    SCOPED_TRACE(mistake.text);
    std::string text = wrap(mistake.text);
    const auto takeMark = [&](std::string_view mark) {
      const std::size_t offset = text.find(mark);
      text.erase(offset, mark.size());
      return offset;
    };
    const std::size_t begin = takeMark("«");
    const std::size_t end = takeMark("»");
    const Compilation compilation = compileText(text);
    EXPECT_THAT(codesOf(compilation), testing::ElementsAre(mistake.code)) << rendered(compilation);
    if (compilation.diagnostics.size() != 1) continue;
    const ir::Diagnostic& diagnostic = compilation.diagnostics[0];
    EXPECT_EQ(compilation.ok, diagnostic.severity == ir::Severity::Warning);
    EXPECT_TRUE(diagnostic.span.begin == begin && diagnostic.span.end == end)
        << rendered(compilation);
    EXPECT_THAT(rendered(compilation), testing::HasSubstr(mistake.says));
    if (mistake.fixed.empty()) continue;
    EXPECT_EQ(diagnostic.fixes.empty() ? "no fix" : applied(text, diagnostic.fixes[0]),
              wrap(mistake.fixed));
    EXPECT_EQ(rendered(compileText(wrap(mistake.fixed))), "");
  }
}

}  // namespace gradus::compiler
