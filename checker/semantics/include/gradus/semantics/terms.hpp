// The data of an instance: where its variables lie, and its expressions compiled.
#pragma once

#include <cstdint>
#include <vector>

#include "gradus/ir/model.hpp"
#include "gradus/semantics/state.hpp"

namespace gradus::checker {

using VariableId = std::uint32_t;  ///< Index into Program::variables().
using TermId = std::uint32_t;      ///< Index into Program::terms().

/// A variable or a channel, or an array of either. A cell holds a value less `low`. That of a
/// channel holds its length, and then its messages from the head on.
struct Variable {
  ir::VariableId definition = ir::kNone;
  bool isOfFile = false;
  bool isArray = false;
  std::uint32_t offset = 0;  ///< In the header, or from the start of its copy.
  std::uint32_t cells = 1;
  std::uint32_t capacity = 0;  ///< 0 unless it is a channel.
  std::uint32_t lengthBits = 0;
  std::uint32_t valueBits = 0;
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t initial = 0;

  [[nodiscard]] std::uint32_t cellBits() const {
    return capacity == 0 ? valueBits : lengthBits + capacity * valueBits;
  }
  /// Where the message at a position lies in a channel's cell.
  [[nodiscard]] Field slot(std::uint32_t cell, std::uint64_t position) const {
    return {cell + lengthBits + static_cast<std::uint32_t>(position) * valueBits, valueBits};
  }
};

/// An expression with its constants folded and its `forall` and `exists` written out.
struct Term {
  enum class Kind : std::uint8_t {
    Constant,  ///< `value`
    /// The cell at `field` or, given a term `first`, that many cells further on. It reads as
    /// `value` plus its bits. For a channel that is its length.
    Cell,
    Operator,  ///< `op` on `first` and `second`.
    Not,
    /// Those of Program::operands() from `first` up to `second`, in turn.
    And,
    Or,
    /// In a spec: `first` if the vertices that `second` numbers in Program::paths() are active,
    /// else `value`.
    IfActive,
  };

  Kind kind = Kind::Constant;
  ir::ExprOp op = ir::ExprOp::Literal;
  bool isRelative = false;  ///< `field` counts from the start of the copy.
  std::uint32_t first = ir::kNone;
  std::uint32_t second = ir::kNone;
  Field field;
  VariableId variable = ir::kNone;
  ir::ExprId source = ir::kNone;
  std::int64_t value = 0;
};

/// A value for a cell: one assigned to a variable, or sent to or expected of a channel.
struct Update {
  TermId cell = ir::kNone;
  TermId value = ir::kNone;
};

/// Why a step, or a formula, is out of range.
struct Fault {
  enum class Kind : std::uint8_t { Value, Index, FullChannel, Overflow, DivisionByZero };

  Kind kind = Kind::Value;
  ir::ExprId source = ir::kNone;
  VariableId variable = ir::kNone;  ///< For the first three kinds.
  std::int64_t value = 0;           ///< The value or the index.
};

}  // namespace gradus::checker
