// What a debugger's watch or console asks of a step. docs/editors.md describes the fields.
#pragma once

#include <stop_token>

#include "features/windows.hpp"

namespace gradus::lsp {

struct EvaluateParams : StepRef {
  std::string formula;
};

struct Evaluation {
  std::string value;
  std::optional<bool> holds;
  std::optional<std::string> count;
  std::optional<std::string> summary;
};

Evaluation evaluate(const View& view, const EvaluateParams& params, const std::stop_token& stop);

}  // namespace gradus::lsp
