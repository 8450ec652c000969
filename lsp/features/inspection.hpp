// A step as a debugger shows it: regions as threads, and boxes as a call stack. docs/editors.md
// describes the fields.
#pragma once

#include "features/windows.hpp"

namespace gradus::lsp {

struct FrameInfo {
  std::string name;
  std::string machine;
  std::optional<Location> location;
  std::vector<VariableInfo> variables;
};

struct ThreadInfo {
  std::string name;
  bool moved = false;
  std::vector<FrameInfo> frames;
};

struct Inspection {
  std::vector<ThreadInfo> threads;
  std::vector<VariableInfo> variables;
  std::optional<std::string> time;
};

Inspection inspect(const View& view, const StepRef& params);

/// All parameters, variables, channels and clocks, named as in a formula.
std::vector<VariableInfo> variablesAt(const Walk& walk, const checker::Natural& offset);

}  // namespace gradus::lsp
