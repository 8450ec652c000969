// Compiles any bytes, checks what compiles, and holds the formatter and the printer to their word.
#include "gradus/compiler/compile.hpp"

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "gradus/checker/verdicts.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/format.hpp"
#include "gradus/compiler/render.hpp"
#include "gradus/compiler/tokens.hpp"
#include "gradus/ir/print.hpp"

namespace gradus {
namespace {

void require(bool condition, const char* promise) {
  if (condition) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

void requireInText(const ir::Model& model, const ir::Span& span) {
  require(span.file < model.files.size() && span.begin <= span.end &&
              span.end <= model.files[span.file]->text().size(),
          "a span lies in its file");
}

void examineDiagnostics(const ir::Model& model, const std::vector<ir::Diagnostic>& diagnostics) {
  for (const ir::Diagnostic& diagnostic : diagnostics) {
    requireInText(model, diagnostic.span);
    for (const ir::Fix& fix : diagnostic.fixes) {
      for (const ir::TextEdit& edit : fix.edits) requireInText(model, edit.span);
    }
    const std::string shown = compiler::renderDiagnostic(model, diagnostic, false);
    require(shown.find('\x1b') == std::string::npos, "plain output has no terminal escapes");
  }
}

std::vector<std::string> codeTokens(const std::string& text) {
  std::vector<std::string> texts;
  for (const compiler::Token& token : compiler::tokenize(text)) {
    const bool trimmed = token.kind == compiler::TokenKind::LineComment;
    texts.push_back(text.substr(token.begin, trimmed ? 2 : token.end - token.begin));
  }
  return texts;
}

void examineFormatter(const std::string& text, bool compiles) {
  const auto formatted = compiler::formatText(text);
  require(formatted || !compiles, "what compiles can be formatted");
  if (!formatted) return;
  require(codeTokens(*formatted) == codeTokens(text), "formatting keeps the tokens");
  require(compiler::formatText(*formatted) == formatted, "formatting is idempotent");
}

void examineChecker(const std::shared_ptr<const ir::Model>& model) {
  constexpr std::size_t kMostSpecs = 4;
  const checker::Limits limits{std::chrono::milliseconds(200), std::size_t{64} << 20U};
  const checker::Instantiation made = checker::instantiate(model);
  require(made.program || !made.errors.empty(), "a refusal says why");
  examineDiagnostics(*model, made.errors);
  if (!made.program) return;
  checker::Checker checker(made.program);
  if (const auto warnings = checker.warnings(limits)) examineDiagnostics(*model, *warnings);
  for (std::size_t i = 0; i < model->specs.size() && i < kMostSpecs; ++i) {
    checker.check(model->specs[i], {.traces = 3, .limits = limits});
    const std::string printed = ir::printFormula(*model, model->specs[i].formula);
    require(compiler::syntaxErrors("spec s: " + printed + ";").empty(), "a printed formula parses");
  }
}

void examine(const std::string& bytes) {
  const compiler::MemoryProvider files(
      {{"main", bytes}, {"lib", "machine Lib { entry i {p}; exit z; i -> z; }"}});
  const compiler::Compilation compilation =
      compiler::compile("main", files, {.indexSymbols = true});
  const ir::Model& model = *compilation.model;
  require(compilation.ok || !compilation.diagnostics.empty(), "a failure says why");
  examineDiagnostics(model, compilation.diagnostics);
  for (const compiler::Occurrence& occurrence : compilation.index.occurrences) {
    requireInText(model, occurrence.span);
  }

  if (const compiler::Decoded decoded = compiler::decode(bytes); decoded.text) {
    const bool mended = !decoded.guess.empty() && decoded.encoding == compiler::Encoding();
    require(mended || compiler::encode(*decoded.text, decoded.encoding) == bytes,
            "encoding undoes decoding");
    examineFormatter(*decoded.text, compilation.ok);
  }
  if (compilation.ok) examineChecker(compilation.model);
}

}  // namespace
}  // namespace gradus

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gradus::examine(std::string(data, data + size));
  return 0;
}
