// Importing a text, and asking about the model that it gives.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "gradus/compiler/format.hpp"
#include "gradus/engine/checker.hpp"
#include "gradus/import/import.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::importer {

inline std::string mermaid(const std::string& body) { return "stateDiagram-v2\n" + body; }
inline std::string plantUml(const std::string& body) {
  return "@startuml\n" + body + "\n@enduml\n";
}

/// `LINE: MESSAGE` for each notice.
inline std::string noticesOf(const std::string& text, const Options& options = {}) {
  std::string lines;
  for (const Notice& notice : importDiagram(text, options).notices) {
    lines += std::to_string(notice.line) + ": " + notice.message + "\n";
  }
  return lines;
}

/// The model, which must compile and be formatted.
inline std::string imported(const std::string& text, const Options& options = {}) {
  const Result result = importDiagram(text, options);
  if (!result.model) throw std::runtime_error(noticesOf(text, options));
  support::compileProgram(*result.model);
  EXPECT_EQ(compiler::formatText(*result.model), result.model);
  return *result.model;
}

/// Whether the last spec of a model holds.
inline bool lastHolds(const std::string& model) {
  const support::SharedProgram program = support::compileProgram(model);
  return checker::Checker(program).check(program->model().specs.back()).verdict ==
         checker::Verdict::Holds;
}

inline testing::AssertionResult satisfies(const std::string& model, const std::string& formula) {
  if (lastHolds(model + "spec asked: " + formula + ";\n")) return testing::AssertionSuccess();
  return testing::AssertionFailure() << formula << " does not hold in\n" << model;
}

}  // namespace gradus::importer
