// Ungraded formulas in SMV.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "data.hpp"

namespace gradus::exports {

class SmvFormulas {
 public:
  SmvFormulas(const ir::Model& model, Layout& layout, Data& data, Terms& terms);

  /// Why SMV cannot state a spec about the root, if it cannot.
  [[nodiscard]] std::optional<std::string> obstacle(const ir::Spec& spec) const;
  /// CTL cannot state strong fairness, so a formula that `fair` transitions bear on goes there.
  [[nodiscard]] bool needsLtl(ir::FormulaId formula) const {
    return traits_[formula].needsFairness && hasFairTransition_;
  }
  /// The formula of a spec that has no obstacle. It defines the names that it uses. All must be
  /// written before a step is worked out.
  std::string write(ir::FormulaId formula);
  /// The states in which a formula written so far goes out of range.
  Term fault() { return terms_.any(faults_); }

 private:
  struct Traits {
    bool graded = false;
    bool temporal = false;
    bool needsFairness = false;  ///< It has `EG`, `AF` or `A[f U g]`.
    bool isLinear = true;        ///< Without its `A`s, it is an LTL formula that means the same.
    std::size_t size = 1;        ///< As written; it stops growing past kMaxSmvFormula.
  };
  /// Fixed text, or a formula still to write.
  using Piece = std::variant<std::string_view, ir::FormulaId>;

  [[nodiscard]] bool isLinear(const ir::Formula& formula) const;
  [[nodiscard]] bool isAtom(const ir::Formula& formula) const;
  Term atom(const ir::Formula& formula);
  std::string expression(ir::FormulaId formula, bool inLtl);
  static std::vector<Piece> piecesOf(const ir::Formula& formula, bool inLtl);

  const ir::Model& model_;
  Layout& layout_;
  Data& data_;
  Terms& terms_;
  bool hasFairTransition_;
  std::vector<Traits> traits_;
  /// By proposition: where it holds, until it is defined.
  std::vector<std::optional<std::vector<Spot>>> places_;
  std::map<ir::FormulaId, std::string> names_;  ///< Of the bodies of defines.
  std::vector<ir::FormulaId> undefined_;
  std::vector<Term> faults_;
};

}  // namespace gradus::exports
