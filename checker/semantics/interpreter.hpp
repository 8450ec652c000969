// Working out terms in a state.
#pragma once

#include <optional>

#include "bits.hpp"
#include "gradus/ir/evaluate.hpp"
#include "gradus/semantics/layout.hpp"

namespace gradus::checker {

/// It notes the first fault and goes on with harmless values, so a caller looks only at the end.
class Interpreter {
 public:
  /// `copy` is the one whose terms are asked for.
  Interpreter(const Program& program, const State& state, const Copy& copy,
              std::optional<Fault>& fault)
      : program_(program),
        terms_(program.terms().data()),
        state_(state),
        copy_(copy),
        fault_(fault) {}

  [[gnu::always_inline]] std::int64_t value(TermId id) {
    const Term& term = terms_[id];
    if (term.kind == Term::Kind::Constant) return term.value;
    if (term.kind != Term::Kind::Cell) return compound(term);
    return static_cast<std::int64_t>(Bits::get(state_, cell(term)) +
                                     static_cast<std::uint64_t>(term.value));
  }

  [[gnu::always_inline]] Field cell(const Term& term) {
    Field field = term.field;
    if (term.isRelative) field.offset += copy_.offset;
    if (term.first != ir::kNone) field.offset += element(term);
    return field;
  }

  /// The value as its variable stores it.
  [[gnu::always_inline]] std::uint64_t stored(const Update& update) {
    const VariableId id = terms_[update.cell].variable;
    const Variable& variable = program_.variables()[id];
    const std::int64_t result = value(update.value);
    if (result >= variable.low && result <= variable.high) {
      return static_cast<std::uint64_t>(result) - static_cast<std::uint64_t>(variable.low);
    }
    fail({Fault::Kind::Value, terms_[update.value].source, id, result});
    return 0;
  }

  void fail(const Fault& fault) {
    if (!fault_) fault_ = fault;
  }

 private:
  [[gnu::noinline]] std::int64_t compound(const Term& term);
  /// The offset of an array's element from its first.
  [[gnu::noinline]] std::uint32_t element(const Term& term);

  const Program& program_;
  const Term* terms_;
  const State& state_;
  const Copy& copy_;
  std::optional<Fault>& fault_;
};

}  // namespace gradus::checker
