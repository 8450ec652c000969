// SMV expressions with constants folded, and the names that an export defines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::exports {

/// Thrown with the reason why a model cannot be written in SMV.
struct SmvRefusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Each byte that SMV does not allow in a name becomes `#` and two hex digits.
std::string escapeSmv(std::string_view name);
/// `kind#name`
std::string smvName(std::string_view kind, std::string_view name);
/// `Owner$name`, from an owner that is escaped already.
std::string smvSymbol(const std::string& owner, std::string_view name);

/// An expression, and bounds on its value. False is 0, true is 1, and a member of an enum is its
/// position.
struct Term {
  /// How its outermost operator binds, from the tightest.
  enum class Binding : std::uint8_t { Atom, Arithmetic, Comparison, And, Or, Choice };

  std::string text;
  Binding binding = Binding::Atom;
  std::int64_t low = 0;
  std::int64_t high = 1;

  [[nodiscard]] bool isConstant() const { return low == high; }
  [[nodiscard]] bool isFalse() const { return high == 0; }
  [[nodiscard]] bool isTrue() const { return low == 1; }
  /// The text, in parentheses if it binds less tightly than `loosest`.
  [[nodiscard]] std::string within(Binding loosest) const {
    return binding > loosest ? "(" + text + ")" : text;
  }
};

Term truth(bool value);
Term number(std::int64_t value);
/// `variable = value`
Term equation(std::string_view variable, std::string_view value);

/// Builds terms, and collects the DEFINE section. A long term gets a name, so that using it twice
/// costs little. No name is an SMV keyword: each has a `$`, or starts with its kind and a `#`.
class Terms {
 public:
  explicit Terms(const ir::Model& model) : model_(model) {}

  [[nodiscard]] Term constant(const ir::ValueType& type, std::int64_t value) const;
  Term negation(const Term& a);
  Term all(const std::vector<Term>& terms) { return join(terms, Term::Binding::And); }
  Term any(const std::vector<Term>& terms) { return join(terms, Term::Binding::Or); }
  /// The condition in the next state.
  static Term next(const Term& a);
  /// The value of the first case whose condition holds, or else `otherwise`.
  Term choose(const std::vector<std::pair<Term, Term>>& cases, const Term& otherwise);
  /// An operator from Add to NotEqual. A divisor of 0 counts as 1.
  Term apply(ir::ExprOp op, const Term& a, const Term& b);
  /// Whether a number is below `low` or above `high`.
  Term outside(const Term& a, std::int64_t low, std::int64_t high);

  /// The name, with `$$2` or the like after it if it has been given out before.
  std::string unique(const std::string& name);
  /// The term under that name.
  Term define(const std::string& name, const Term& body);
  [[nodiscard]] const std::string& defines() const { return defines_; }
  /// Refuses the export once it has done more than kMaxSmvTerms of work.
  void spend(std::uint64_t work = 1);

 private:
  Term join(const std::vector<Term>& terms, Term::Binding binding);
  Term compare(ir::ExprOp op, const Term& a, const Term& b);
  Term divide(ir::ExprOp op, const Term& a, const Term& b);
  Term divideBy(ir::ExprOp op, const Term& a, std::int64_t divisor);
  Term arithmetic(const Term& a, std::string_view symbol, const Term& b, std::int64_t low,
                  std::int64_t high);
  /// The term or, if it is long, a name for it.
  Term brief(const Term& term);

  const ir::Model& model_;
  std::string defines_;
  std::map<std::string, std::size_t> uses_;
  std::map<std::string, std::string> names_;  ///< Of long terms, by their text.
  std::uint64_t work_ = 0;
};

}  // namespace gradus::exports
