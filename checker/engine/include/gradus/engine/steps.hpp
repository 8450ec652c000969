// Reading a trace: as steps, and on through its nested explanation.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gradus/engine/result.hpp"

namespace gradus::checker {

/// Up to `limit` steps of one trace from `offset` on.
std::vector<Step> stepsOf(const Trace& trace, const Natural& offset, std::size_t limit);

/// Whether its value is owed to the paths that exist: it is a true `E` or a false `A`.
bool restsOnTraces(const ir::Model& model, const Evidence& evidence);

/// The entry whose traces tell the story best: the first that is in doubt and cannot be timed,
/// else the first whose value rests on its traces, else the first with traces, else null. Those set
/// aside do not count.
const Evidence* leadingEvidence(const ir::Model& model, const std::vector<Evidence>& entries);

/// A trace, run on through the first trace of the leading explanation at each level.
struct Storyline {
  struct Part {
    const Evidence* evidence = nullptr;
    const Trace* trace = nullptr;
    Natural offset;  ///< Of its first state, which is the last state of the part before.
  };

  std::vector<Part> parts;
  Natural length;
  std::optional<Natural> loopAt;
};

/// It points into `evidence`, which must outlive it.
Storyline storylineOf(const ir::Model& model, const Evidence& evidence, std::size_t trace);

/// Up to `limit` states of a storyline from `offset` on.
std::vector<State> statesOf(const Storyline& story, const Natural& offset, std::size_t limit);

/// Up to `limit` steps of a storyline from `offset` on.
std::vector<Step> stepsOf(const Storyline& story, const Natural& offset, std::size_t limit);

}  // namespace gradus::checker
