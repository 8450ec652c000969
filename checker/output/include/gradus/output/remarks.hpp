// What a verdict rests on or leaves open, and what a trace suggests. No remark changes a verdict or
// an exit status.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/diagnostic.hpp"
#include "gradus/output/story.hpp"

namespace gradus::checker {

struct Remark {
  /// As the JSON report spells it. docs/command-line.md lists the kinds.
  std::string_view kind;
  std::string text;  ///< Whole sentences.
  ir::Span place;    ///< The declaration that it is about, if there is one.
  std::optional<ir::Fix> fix;
  std::string brief;  ///< For one about a verdict: a few words to stand beside that, or none.
};

/// The inputs that a pass assumes, doubts that clocks and fairness raise, and the size at which a
/// search gave up. The system must be the spec's.
std::vector<Remark> remarksOn(const System& system, const ir::Spec& spec, const SpecResult& result);

/// For a counterexample: the regions that its loop starves and the transitions that it passes over,
/// or the timeout beside which it waits.
std::vector<Remark> remarksOn(const ir::Spec& spec, const Story& story);

}  // namespace gradus::checker
