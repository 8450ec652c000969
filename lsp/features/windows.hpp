// Windows on a walk's steps, at a cost that does not depend on its length. docs/editors.md
// describes the fields.
#pragma once

#include "features/results.hpp"
#include "features/states.hpp"

namespace gradus::lsp {

struct StepInfo : StateInfo {
  std::string offset;
  std::size_t part = 0;
  std::optional<TransitionInfo> transition;
  std::optional<std::string> time;
};

struct StepsParams {
  TraceRef trace;
  std::string offset;
  std::optional<std::uint32_t> limit;
};

struct StepWindow {
  std::vector<StepInfo> steps;
  std::optional<std::string> next;
};

StepWindow stepWindow(const View& view, const StepsParams& params);

struct FoldParams : StepsParams {
  std::uint32_t depth = 0;
};

struct FoldItem {
  std::string name;
  std::optional<std::string> machine;
  std::string length;
  StepInfo step;
};

struct FoldWindow {
  std::vector<FoldItem> items;
  std::optional<std::string> next;
};

FoldWindow foldWindow(const View& view, const FoldParams& params);

struct SeekParams {
  TraceRef trace;
  std::string offset;
  std::string move;
};

StepInfo seekStep(const View& view, const SeekParams& params);

}  // namespace gradus::lsp
