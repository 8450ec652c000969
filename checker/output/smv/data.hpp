// Variables and channels in SMV, and what expressions and effects make of them.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "layout.hpp"

namespace gradus::exports {

/// One SMV variable, or one element of an array.
struct Cell {
  std::string name;
  Term initial;
  Term value;  ///< As far as the step has been worked out.
};

/// A value, and the condition under which working it out goes out of range.
struct Fallible {
  Term value;
  Term fault = truth(false);
};

/// Where an expression stands.
struct Scope {
  const Module* module = nullptr;
  ir::Bindings bindings;
};

/// A step is worked out symbolically: each effect changes the terms that the cells hold. The
/// variables of a copy that is not active hold their initial values.
class Data {
 public:
  /// A condition, and what happens under it.
  using Branch = std::pair<Term, std::function<void()>>;

  Data(const ir::Model& model, Layout& layout, Terms& terms);

  /// The flag for an `on` or `emit` atom. All must be asked for before any effect is applied.
  Term watch(const ir::Formula& atom);
  /// Whether a state has more than its active vertices.
  [[nodiscard]] bool isUsed() const { return !cells_.empty(); }

  Fallible evaluate(ir::ExprId expr, const Scope& scope);
  /// Whether its condition and its channels allow a transition.
  Fallible allows(const ir::Transition& transition, const Scope& scope);

  /// Runs `enter`, and takes the values that it leaves as those of the initial state.
  void initialise(const std::function<void()>& enter);
  /// Applies the branches, of which at most one may hold.
  void branch(const std::vector<Branch>& branches);
  void noteInput(const std::string& input);
  void receive(const ir::Message& message, const Scope& scope);
  void apply(const ir::Effects& effects, const Scope& scope);
  /// Gives a module's variables their initial values again.
  void forget(const Module& module);
  /// The step goes out of range under this condition.
  void fail(const Term& condition);

  /// True from the first step that goes out of range. It is false if none can.
  [[nodiscard]] Term hasFailed() const;
  /// Lines of the VAR section, and of the ASSIGN section.
  [[nodiscard]] std::string declarations() const;
  [[nodiscard]] std::string assignments() const;

 private:
  /// The cells of a variable. Each element of a channel has its length, then its messages.
  struct Block {
    std::size_t first = 0;
    std::int64_t elements = 1;
    std::int64_t capacity = 0;
    ir::ValueType type;
    std::int64_t low = 0;
    std::int64_t high = 0;
  };

  /// One of the elements of a variable or channel.
  struct Element {
    const Block* block = nullptr;
    std::vector<std::pair<Term, std::size_t>> choices;  ///< A condition, and the first cell.
    Term fault = truth(false);
    Term isActive = truth(true);  ///< Whether the copy that a spec's path names is.
  };

  void declare(ir::VariableId id, const Module* owner);
  void addCell(const std::string& name, const Term& initial, std::int64_t low, std::int64_t high);
  [[nodiscard]] std::string typeOf(const Block& block) const;

  Fallible compute(ir::ExprId id, const Scope& scope);
  Fallible connect(ir::ExprOp op, const Fallible& a, const std::function<Fallible()>& rest);
  Element locate(ir::ExprId variable, const Scope& scope);
  /// The cell that lies `offset` after the element's first.
  Term read(const Element& element, std::size_t offset = 0);
  [[nodiscard]] const Term& valueOf(std::size_t cell) const;
  void write(std::size_t cell, const Term& condition, const Term& value);
  /// The value if the block can hold it. Otherwise the step fails.
  Term fit(const Fallible& found, const Block& block);
  void emit(ir::EventId event, ir::ExprId index, const Scope& scope);
  void send(const Element& channel, const Term& message);

  const ir::Model& model_;
  Layout& layout_;
  Terms& terms_;
  std::vector<Cell> cells_;
  std::vector<Term> starts_;  ///< By cell: its value in the initial state.
  std::map<std::pair<const Module*, ir::VariableId>, Block> blocks_;
  std::map<std::string, std::size_t> inputs_;  ///< The cells of watched events, by name.
  std::map<std::string, std::size_t> outputs_;
  std::string declarations_;
  std::map<std::size_t, Term> changes_;  ///< In the branch under way, by cell.
  Term condition_ = truth(true);         ///< Of that branch.
  std::vector<Term> faults_;
  bool startsFailed_ = false;
  /// The defines met in the expression under way, by body and bound values.
  std::map<std::pair<ir::ExprId, decltype(ir::Bindings::bound)>, Fallible> known_;
};

}  // namespace gradus::exports
