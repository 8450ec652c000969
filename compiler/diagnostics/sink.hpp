// Collects the diagnostics of one compilation, and knows when to give up.
#pragma once

#include <cstddef>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/ir/diagnostic.hpp"

namespace gradus::compiler {

/// Text of the user's as a message shows it: in backticks, on one line, and cut if it is long.
std::string code(std::string_view text);
/// Likewise for a name, with the quotes that it needs in a file.
std::string codeName(std::string_view name);
/// Names with commas between them, and only the first few of many.
std::string codeNames(const std::vector<std::string_view>& names);

inline constexpr std::string_view kOppositeGuard =
    "write the opposite guard: beside `when n < 3`, that is `when n >= 3`";

/// A fix of one edit.
ir::Fix replacing(std::string title, const ir::Span& span, std::string replacement);
ir::Fix didYouMean(const ir::Span& span, std::string_view meant);

constexpr ir::Span startOf(const ir::Span& span) { return {span.file, span.begin, span.begin}; }
constexpr ir::Span endOf(const ir::Span& span) { return {span.file, span.end, span.end}; }

class Sink {
 public:
  explicit Sink(std::stop_token stop = {}) : stop_(std::move(stop)) {}

  /// Each gives the diagnostic, for adding notes and fixes until the next call.
  ir::Diagnostic& error(std::string_view code, const ir::Span& span, std::string message);
  ir::Diagnostic& warning(std::string_view code, const ir::Span& span, std::string message);
  void report(ir::Diagnostic diagnostic);
  /// An error after which nothing more is read or reported.
  ir::Diagnostic& limitExceeded(const ir::Span& span, std::string message);

  /// Whether further work is in vain: after too many errors, a limit, or a request to stop.
  [[nodiscard]] bool closed() const { return closed_ || stop_.stop_requested(); }
  [[nodiscard]] bool ok() const { return errors_ == 0 && !closed(); }
  [[nodiscard]] std::size_t errorCount() const { return errors_; }
  /// The diagnostic that was just reported.
  ir::Diagnostic& last() { return closed_ ? discarded_ : diagnostics_.back(); }
  /// Those so far, for adding notes.
  std::span<ir::Diagnostic> reported() { return diagnostics_; }

  /// In source order, and then those that say that more were left out.
  std::vector<ir::Diagnostic> take();

 private:
  std::stop_token stop_;
  std::vector<ir::Diagnostic> diagnostics_;
  std::vector<ir::Diagnostic> overflows_;
  ir::Diagnostic discarded_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  bool closed_ = false;
};

}  // namespace gradus::compiler
