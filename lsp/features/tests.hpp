// Test suites from the editor's buffers. docs/editors.md describes the fields.
#pragma once

#include <stop_token>

#include "features/results.hpp"

namespace gradus::lsp {

struct GenerateTestsParams {
  std::string format;
  std::optional<std::string> cover;
  std::optional<std::string> root;
  std::optional<TraceRef> trace;
};

struct GeneratedFile {
  std::string name;
  std::string content;
};

struct UncoveredGoal {
  std::string goal;
  std::string reason;
};

struct GeneratedTests {
  std::vector<GeneratedFile> files;
  std::size_t tests = 0;
  std::size_t steps = 0;
  std::vector<UncoveredGoal> uncovered;
  std::vector<std::string> overdue;
};

GeneratedTests generateTests(const View& view, const GenerateTestsParams& params,
                             const std::stop_token& stop);

}  // namespace gradus::lsp
