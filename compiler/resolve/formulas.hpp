// Resolves the formulas of specs and defines, and closes them: see ir::Formula.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <span>

#include "resolve/expressions.hpp"

namespace gradus::compiler {

/// It never gives kNone: what is wrong becomes a proposition without an id.
class Formulas {
 public:
  explicit Formulas(Resolution& resolution) : r_(resolution), model_(resolution.model) {}

  ir::FormulaId resolve(const syntax::Node& node, Expressions& in);
  /// Gives each define that means the same everywhere its body.
  void resolveSharedDefines();
  /// Gives the others theirs, and indexes the paths that no spec has used.
  void finishDefines();

  const ir::Spec* spec = nullptr;  ///< The one that is being resolved.

 private:
  ir::FormulaId add(ir::Formula&& formula);
  ir::FormulaId add(ir::Op op, const ir::Span& span, std::uint32_t ref = ir::kNone,
                    std::vector<ir::FormulaId> operands = {});
  ir::FormulaId broken(const ir::Span& span) { return add(ir::Op::Prop, span); }
  ir::FormulaId data(ir::ExprId expr, const ir::Span& span);
  ir::FormulaId atom(const syntax::Node& node, Expressions& in);
  ir::FormulaId chain(const syntax::Node& node, Expressions& in);
  ir::FormulaId dataRun(const syntax::Node& node, std::size_t first, std::size_t end,
                        Expressions& in);
  ir::FormulaId writtenOut(const syntax::Node& node, Expressions& in);
  ir::FormulaId quantified(const syntax::Node& node, Expressions& in);
  void addBounds(const syntax::Node& node, ir::FormulaId id, Expressions& in);
  ir::FormulaId location(const syntax::Node& node, Expressions& in);
  ir::FormulaId event(const syntax::Node& node, Expressions& in);
  ir::FormulaId useDefine(ir::DefineId define, const syntax::Node& node, Expressions& in);
  ir::FormulaId bodyOf(ir::DefineId define, Expressions& in);
  void addName(ir::Formula& formula, std::string name, ir::ExprId index) const;

  std::optional<std::vector<ir::PathStep>> follow(const syntax::Node& path, Expressions& in);
  /// Holds the `@` paths of a shared define's body to the root.
  void checkPaths(ir::FormulaId id, Expressions& in);
  void offerAnyCopy(const syntax::Name& name);

  struct SharedPath {
    const syntax::Node* tree = nullptr;
    bool visited = false;
    bool failed = false;
  };

  Resolution& r_;
  ir::Model& model_;
  std::vector<bool> hasSharedPath_;  ///< By FormulaId.
  boost::unordered_flat_map<ir::FormulaId, SharedPath> sharedPaths_;
  boost::unordered_flat_set<std::pair<ir::DefineId, ir::MachineId>> checkedDefines_;
  /// By define and Sight::key.
  boost::unordered_flat_map<std::pair<ir::DefineId, std::uint32_t>, ir::FormulaId> bodies_;
};

}  // namespace gradus::compiler
