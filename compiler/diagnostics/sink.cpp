#include "diagnostics/sink.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {

std::string code(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::size_t end = 0;
  while (end < std::min(text.size(), kLongest) && text[end] != '\n' && text[end] != '\r') {
    ir::nextCharacter(text, end);
  }
  return fmt::format("`{}{}`", text.substr(0, end), end < text.size() ? "..." : "");
}

std::string codeName(std::string_view name) { return code(ir::printName(name)); }

std::string codeNames(const std::vector<std::string_view>& names) {
  constexpr std::size_t kMostListed = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), kMostListed); ++i) {
    text += (i == 0 ? "" : ", ") + codeName(names[i]);
  }
  return names.size() > kMostListed
             ? fmt::format("{} and {} more", text, names.size() - kMostListed)
             : text;
}

ir::Fix replacing(std::string title, const ir::Span& span, std::string replacement) {
  return {std::move(title), {{span, std::move(replacement)}}};
}

ir::Fix didYouMean(const ir::Span& span, std::string_view meant) {
  return replacing(fmt::format("did you mean {}?", code(meant)), span, std::string(meant));
}

void Sink::report(ir::Diagnostic diagnostic) {
  ir::Diagnostic& added = error(diagnostic.code, diagnostic.span, "");
  added = std::move(diagnostic);
}

ir::Diagnostic& Sink::error(std::string_view code, const ir::Span& span, std::string message) {
  if (closed_) return discarded_ = {};
  if (++errors_ <= kMaxDiagnostics) {
    return diagnostics_.emplace_back(
        ir::Diagnostic{ir::Severity::Error, code, std::move(message), span});
  }
  closed_ = true;
  overflows_.push_back({ir::Severity::Error, ir::codes::kTooManyErrors,
                        fmt::format("stopped here, at the limit of {} errors", kMaxDiagnostics),
                        span});
  return discarded_ = {};
}

ir::Diagnostic& Sink::warning(std::string_view code, const ir::Span& span, std::string message) {
  if (++warnings_ <= kMaxDiagnostics) {
    return diagnostics_.emplace_back(
        ir::Diagnostic{ir::Severity::Warning, code, std::move(message), span});
  }
  if (warnings_ == kMaxDiagnostics + 1) {
    overflows_.push_back({ir::Severity::Warning, ir::codes::kTooManyWarnings,
                          fmt::format("warnings past the first {} are not shown", kMaxDiagnostics),
                          span});
  }
  return discarded_ = {};
}

ir::Diagnostic& Sink::limitExceeded(const ir::Span& span, std::string message) {
  ir::Diagnostic& diagnostic = error(ir::codes::kLimitExceeded, span, std::move(message));
  closed_ = true;
  return diagnostic;
}

std::vector<ir::Diagnostic> Sink::take() {
  std::stable_sort(diagnostics_.begin(), diagnostics_.end(), [](const auto& a, const auto& b) {
    return std::tie(a.span.file, a.span.begin) < std::tie(b.span.file, b.span.begin);
  });
  diagnostics_.insert(diagnostics_.end(), overflows_.begin(), overflows_.end());
  return std::move(diagnostics_);
}

}  // namespace gradus::compiler
