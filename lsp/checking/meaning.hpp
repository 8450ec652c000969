// What a verdict depends on, as texts to compare. They are whole texts and not hashes, because a
// collision would be a wrong verdict.
#pragma once

#include <string>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::lsp {

/// If it is equal for two models, their machines are the same, down to every machine, vertex and
/// transition id.
std::string machinesKey(const ir::Model& model);

struct SpecMeaning {
  /// If it is equal for two specs about the same machines, they say the same.
  std::string key;
  /// Every subformula once, in an order that depends only on `key`.
  std::vector<ir::FormulaId> formulas;
};

SpecMeaning meaningOf(const ir::Model& model, const ir::Spec& spec);

}  // namespace gradus::lsp
