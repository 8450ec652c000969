// Windows on a walk's steps, at a cost that does not depend on its length. docs/editors.md
// describes the fields.
#pragma once

#include "features/states.hpp"
#include "features/walk.hpp"

namespace gradus::lsp {

struct StepInfo : StateInfo {
  std::string offset;
  std::size_t part = 0;
  std::optional<TransitionInfo> transition;
  std::optional<std::string> time;
  std::vector<TransitionInfo> transitions;
  std::optional<std::string> input;
  std::vector<std::string> outputs;
};

struct StepRef {
  TraceRef trace;
  std::string offset;
};

StepInfo describeStep(const Walk& walk, const checker::Natural& offset);

/// An item of a fold, and where in the walk it starts.
struct Visit {
  const checker::Fold* fold = nullptr;
  std::size_t item = 0;
  checker::Natural start;

  [[nodiscard]] checker::Natural past() const { return start + fold->items[item].length(); }
};

/// The items that hold a step of the part, from the root down.
std::vector<Visit> visitsAt(const checker::Storyline::Part& part, const checker::Natural& offset);

struct StepsParams : StepRef {
  std::optional<std::uint32_t> limit;
};

struct StepWindow {
  std::vector<StepInfo> steps;
  std::optional<std::string> next;
};

/// How many steps a request gets.
std::size_t windowSize(const Walk& walk, std::optional<std::uint32_t> asked);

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

struct SeekParams : StepRef {
  std::string move;
};

StepInfo seekStep(const View& view, const SeekParams& params);

}  // namespace gradus::lsp
