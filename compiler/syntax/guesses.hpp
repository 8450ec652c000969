// What the user may have meant where a declaration does not parse.
#pragma once

#include <vector>

#include "syntax/failure.hpp"

namespace gradus::compiler {

struct Guess {
  Splice splice;
  ir::Diagnostic error;
  /// The slip is so plain that the guess stands even if the declaration has further mistakes, and
  /// the declaration is then trusted like any other.
  bool plain = false;
};

/// The likeliest first. None has been tried on the grammar yet.
std::vector<Guess> guessesFor(const Failure& failure);

}  // namespace gradus::compiler
