// Expressions and variables, as one copy of a machine sees them. The arithmetic is the oracle's
// own.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/oracle/system.hpp"

namespace gradus::oracle {

/// A variable or a channel, or one element of an array of them.
struct Cell {
  std::string key;
  const ir::Variable* variable = nullptr;
  Place owner = nullptr;  ///< The root for the file's.
};

struct Scope {
  const System& system;
  Place copy;
  Bound bound;
  const Values* values = nullptr;  ///< Null where only constants may stand.

  [[nodiscard]] ir::Value value(ir::ExprId id) const;
  [[nodiscard]] std::int64_t number(ir::ExprId id) const { return value(id).number; }
  /// `name`, or `name[INDEX]` if there is an index.
  [[nodiscard]] std::string label(const std::string& name, ir::ExprId index) const;
  [[nodiscard]] std::string spell(const ir::ValueType& type, std::int64_t value) const;
  /// This scope with each value of a binder.
  [[nodiscard]] std::vector<Scope> each(ir::BinderId binder) const;

  [[nodiscard]] Cell cell(ir::ExprId variable) const;
  /// A variable of an inactive copy has its initial value.
  [[nodiscard]] std::vector<std::int64_t> read(const Cell& cell) const;
  void write(const Cell& cell, std::vector<std::int64_t> items, Values& into) const;
  /// Gives a variable of this copy or of the file its initial value.
  void declare(const ir::Variable& variable, Values& into) const;
};

}  // namespace gradus::oracle
