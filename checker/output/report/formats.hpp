// The formats behind makeReport, one file each, and what they have in common.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/output/report.hpp"

namespace gradus::report {

inline constexpr std::size_t kDefaultJsonSteps = 1000;
inline constexpr std::size_t kDefaultTextSteps = 40;

/// These take options whose maxSteps is set.
std::unique_ptr<Report> makeTextReport(Options options, Sink sink);
std::unique_ptr<Report> makeJsonReport(Options options, Sink sink);
std::unique_ptr<Report> makeSarifReport(Options options, Sink sink);
std::unique_ptr<Report> makeJunitReport(Options options, Sink sink);
std::unique_ptr<Report> makeHtmlReport(Options options, Sink sink);

/// `error` or `warning`.
const char* nameOf(ir::Severity severity);

/// Where a diagnostic belongs: the start of the main file if it has no place of its own, and
/// nothing for a mistake in the call.
std::optional<ir::Span> placeOf(const ir::Model& model, const ir::Diagnostic& diagnostic);

/// `path:line:column`
std::string printPlace(const ir::Model& model, const ir::Span& span);

/// `path:line:column: warning: message [code]`. For a step out of range, its notes follow.
std::string printDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic);

/// "4 specs: 3 hold, 1 fails; 2 warnings"
std::string describeTotals(const Totals& totals, bool denyWarnings);

/// Which traces or explanations a result leaves out, and why; empty if none.
std::string describeCut(const checker::SpecResult& result);

/// The sizes of the flat models of a whole run.
class SizeSummary {
 public:
  void add(const std::vector<FlatSize>& sizes);
  /// "Flat model: Sender has 13 states"; empty if there is none.
  [[nodiscard]] std::string describe() const;

 private:
  std::vector<FlatSize> entries_;
};

}  // namespace gradus::report
