#include "gradus/semantics/formulas.hpp"

#include <boost/unordered/unordered_flat_set.hpp>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {

std::vector<ir::FormulaId> subformulas(const ir::Model& model, ir::FormulaId formula) {
  std::vector<ir::FormulaId> found{formula};
  boost::unordered_flat_set<ir::FormulaId> seen;
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const ir::FormulaId operand : model.formulas[found[i]].operands) {
      if (seen.insert(operand).second) found.push_back(operand);
    }
  }
  sortUnique(found);
  return found;
}

}  // namespace gradus::checker
