// What people write because another notation has it, and how Gradus spells it.
#pragma once

#include <optional>

#include "syntax/failure.hpp"

namespace gradus::compiler {

struct Habit {
  ir::Diagnostic error;
  /// What makes the tokens parse further. Without it, the rest of the declaration is dropped.
  std::optional<Splice> splice;
};

std::optional<Habit> recogniseHabit(const Failure& failure);

/// The error for a text that is a whole diagram in a format that `gradus import` reads.
std::optional<ir::Diagnostic> recogniseDiagram(std::string_view text, ir::FileId file);

}  // namespace gradus::compiler
