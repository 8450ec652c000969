// What the user can click: code lenses and code actions.
#pragma once

#include <string_view>

#include "features/diagnostics.hpp"
#include "features/edits.hpp"
#include "features/results.hpp"

namespace gradus::lsp {

inline constexpr std::string_view kShowTraceCommand = "gradus.showTrace";
inline constexpr std::string_view kCheckCommand = "gradus.check";

/// Shows the trace if it has one, and else checks the document.
struct Command {
  std::string title;
  std::string uri;
  std::optional<TraceRef> trace;
};

struct CodeLens {
  Range range;
  Command command;
};

std::vector<CodeLens> lensesOf(const View& view);

struct CodeAction {
  std::string title;
  std::string kind = "quickfix";
  std::vector<Diagnostic> diagnostics;
  std::optional<bool> isPreferred;
  std::optional<WorkspaceEdit> edit;
  std::optional<Command> command;
};

std::vector<CodeAction> actionsAt(const View& view, Range range);

/// Where the property breaks or is met.
Location focusOf(const View& view, const TraceRef& trace);

}  // namespace gradus::lsp
