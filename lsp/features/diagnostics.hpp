// Errors, warnings and failing specs as the editor shows them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "features/view.hpp"

namespace gradus::lsp {

enum class Severity : std::uint8_t { Error = 1, Warning = 2 };
enum class DiagnosticTag : std::uint8_t { Unnecessary = 1 };

struct RelatedInformation {
  Location location;
  std::string message;

  friend auto operator<=>(const RelatedInformation&, const RelatedInformation&) = default;
};

struct Diagnostic {
  Range range;
  Severity severity = Severity::Error;
  std::string code;
  std::string message;
  /// This and `tags` are absent only for a client that cannot take them.
  std::optional<std::vector<RelatedInformation>> relatedInformation{std::in_place};
  std::optional<std::vector<DiagnosticTag>> tags{std::in_place};
  bool hasSteps = false;  ///< Its related information is a trace.
  std::string source = "gradus";

  friend bool operator==(const Diagnostic&, const Diagnostic&) = default;
};

using DiagnosticsByUri = std::map<std::string, std::vector<Diagnostic>>;

/// Those in the document, which always has an entry, and those in its imports.
DiagnosticsByUri diagnosticsOf(const View& view);

/// One about the present text.
Diagnostic convertDiagnostic(const Snapshot& snapshot, const ir::Diagnostic& diagnostic);

}  // namespace gradus::lsp
