// Ungraded formulas in SMV.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "smv_vocabulary.hpp"

namespace gradus::exports {

class SmvFormulas {
 public:
  explicit SmvFormulas(SmvVocabulary& words);

  /// Why SMV cannot state the spec, if it cannot.
  [[nodiscard]] std::optional<std::string> obstacle(const ir::Spec& spec) const;
  /// The formula of a spec that has no obstacle. It defines the names that it uses.
  std::string write(ir::FormulaId formula);

 private:
  struct Traits {
    bool graded = false;
    bool temporal = false;
    std::size_t size = 1;  ///< As written; it stops growing past kMaxSmvFormula.
  };
  /// Fixed text, or a formula still to write.
  using Piece = std::variant<std::string_view, ir::FormulaId>;

  [[nodiscard]] bool isAtom(const ir::Formula& formula) const;
  std::string atom(const ir::Formula& formula);
  [[nodiscard]] std::string location(const std::vector<std::string>& path) const;
  std::string expression(ir::FormulaId formula);
  static std::vector<Piece> piecesOf(const ir::Formula& formula);

  SmvVocabulary& words_;
  const ir::Model& model_;
  std::vector<Traits> traits_;
  /// By proposition: where it holds, until it is defined.
  std::vector<std::optional<std::vector<std::string>>> places_;
  std::vector<bool> mentioned_;  ///< By define.
  std::vector<ir::DefineId> undefined_;
};

}  // namespace gradus::exports
