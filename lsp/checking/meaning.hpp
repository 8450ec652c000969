// What a verdict depends on, as texts to compare. They are made of the source's tokens, so no part
// of the language can be left out, and they are not hashed, because a collision would be a wrong
// verdict.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "documents/snapshot.hpp"

namespace gradus::lsp {

/// Some declarations, without their comments and layout.
struct Meaning {
  std::string key;
  std::vector<ir::Span> tokens;  ///< In the order of the key.
  bool isInOrder = false;        ///< That is also their order in the files.
  /// Of a spec: every subformula once, in an order that depends only on the key.
  std::vector<ir::FormulaId> formulas;
};

/// All that is declared, except the specs and the defines that only specs use.
Meaning meaningOfMachines(const Snapshot& snapshot);

/// A spec without its name, and the defines that it uses.
Meaning meaningOfSpec(const Snapshot& snapshot, const ir::Spec& spec);

/// The same tokens in a meaning with the same key. Nothing if they are not part of `from`.
std::optional<ir::Span> translate(const ir::Span& span, const Meaning& from, const Meaning& to);

}  // namespace gradus::lsp
