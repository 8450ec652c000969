// The part of Data that reads the cells.
#include <algorithm>

#include "data.hpp"

namespace gradus::exports {

Fallible Data::evaluate(ir::ExprId expr, const Scope& scope) {
  known_.clear();
  return compute(expr, scope);
}

Data::Element Data::locate(ir::ExprId variable, const Scope& scope) {
  const ir::Expr& expr = model_.exprs[variable];
  Element element;
  const Module* owner = model_.variables[expr.ref].owner == ir::kNone ? nullptr : scope.module;
  if (owner != nullptr && !expr.path.empty()) {
    const std::vector<Spot> path = layout_.follow(*owner, expr.path, scope.bindings);
    element.isActive = layout_.at(path);
    owner = path.back().inner();
  }
  const Block& block = blocks_.at({owner, expr.ref});
  element.block = &block;
  const Fallible index =
      expr.operands.empty() ? Fallible{number(0)} : compute(expr.operands[0], scope);
  element.fault = terms_.any({index.fault, terms_.outside(index.value, 0, block.elements - 1)});
  const std::int64_t last = std::min(index.value.high, block.elements - 1);
  for (std::int64_t i = std::max<std::int64_t>(index.value.low, 0); i <= last; ++i) {
    element.choices.emplace_back(terms_.apply(ir::ExprOp::Equal, index.value, number(i)),
                                 block.first + static_cast<std::size_t>(i * (block.capacity + 1)));
  }
  return element;
}

Term Data::read(const Element& element, std::size_t offset) {
  const Term& initial = cells_[element.block->first + offset].initial;
  if (element.choices.empty()) return initial;
  std::vector<std::pair<Term, Term>> cases{{terms_.negation(element.isActive), initial}};
  for (const auto& [chosen, cell] : element.choices)
    cases.emplace_back(chosen, valueOf(cell + offset));
  return terms_.choose(cases, cases.back().second);
}

/// `a & rest` or `a | rest`, where the rest is worked out only if `a` does not decide.
Fallible Data::connect(ir::ExprOp op, const Fallible& a, const std::function<Fallible()>& rest) {
  const bool isAnd = op == ir::ExprOp::And;
  if (isAnd ? a.value.isFalse() : a.value.isTrue()) return a;
  const Fallible b = rest();
  Fallible joined{isAnd ? terms_.all({a.value, b.value}) : terms_.any({a.value, b.value}), a.fault};
  if (!b.fault.isFalse()) {
    const Term goesOn = isAnd ? a.value : terms_.negation(a.value);
    joined.fault = terms_.any({a.fault, terms_.all({goesOn, b.fault})});
  }
  return joined;
}

// It recurses as deep as expressions nest, which the compiler limits.
Fallible Data::compute(ir::ExprId id, const Scope& scope) {
  using ir::ExprOp;
  terms_.spend();
  const ir::Expr& expr = model_.exprs[id];
  if (!expr.readsState) {
    const ir::Evaluated found = ir::evaluate(model_, id, scope.bindings);
    if (found.fault == ir::Fault::TooLong) constantOf(model_, id, scope.bindings);
    return {terms_.constant(expr.type, found.ok() ? found.value.number : 0), truth(!found.ok())};
  }
  const auto operand = [&](std::size_t i) { return compute(expr.operands[i], scope); };
  const auto negated = [&](const Fallible& a) {
    return Fallible{terms_.negation(a.value), a.fault};
  };
  const auto binary = [&](ExprOp op, const Fallible& a, const Fallible& b) {
    const bool divides = op == ExprOp::Divide || op == ExprOp::Remainder;
    const Term byZero = divides ? terms_.apply(ExprOp::Equal, b.value, number(0)) : truth(false);
    return Fallible{terms_.apply(op, a.value, b.value), terms_.any({a.fault, b.fault, byZero})};
  };
  switch (expr.op) {
    case ExprOp::Variable: {
      const Element element = locate(id, scope);
      return {read(element), element.fault};
    }
    case ExprOp::Length:
      return operand(0);  // A channel's first cell is its length.
    case ExprOp::Define: {
      const std::pair key(expr.operands[0], scope.bindings.bound);
      if (!known_.contains(key)) known_.emplace(key, operand(0));
      return known_.at(key);
    }
    case ExprOp::Negate:
      return binary(ExprOp::Subtract, {number(0)}, operand(0));
    case ExprOp::Not:
      return negated(operand(0));
    case ExprOp::And:
    case ExprOp::Or:
    case ExprOp::Implies: {
      const ExprOp op = expr.op == ExprOp::And ? ExprOp::And : ExprOp::Or;
      Fallible result{truth(op == ExprOp::And)};
      for (std::size_t i = 0; i < expr.operands.size(); ++i) {
        const bool isPremise = expr.op == ExprOp::Implies && i + 1 < expr.operands.size();
        result = connect(op, result, [&] { return isPremise ? negated(operand(i)) : operand(i); });
      }
      return result;
    }
    case ExprOp::Forall:
    case ExprOp::Exists: {
      const ExprOp op = expr.op == ExprOp::Forall ? ExprOp::And : ExprOp::Or;
      Fallible result{truth(op == ExprOp::And)};
      for (const ir::Bindings& bindings : bindAll(model_, {expr.ref}, scope.bindings, terms_)) {
        result = connect(op, result, [&] {
          return compute(expr.operands[0], {scope.module, bindings});
        });
      }
      return result;
    }
    default: {
      Fallible result = operand(0);
      for (std::size_t i = 1; i < expr.operands.size(); ++i) {
        result = binary(expr.op == ExprOp::Iff ? ExprOp::Equal : expr.op, result, operand(i));
      }
      return result;
    }
  }
}

Fallible Data::allows(const ir::Transition& transition, const Scope& scope) {
  using ir::ExprOp;
  known_.clear();
  Fallible result{truth(true)};
  if (transition.condition != ir::kNone) result = compute(transition.condition, scope);
  if (transition.receive.channel != ir::kNone) {
    result = connect(ExprOp::And, result, [&] {
      const Element channel = locate(transition.receive.channel, scope);
      const Fallible message = compute(transition.receive.value, scope);
      return Fallible{terms_.all({terms_.apply(ExprOp::Greater, read(channel), number(0)),
                                  terms_.apply(ExprOp::Equal, read(channel, 1), message.value)}),
                      terms_.any({channel.fault, message.fault})};
    });
  }
  return connect(ExprOp::And, result, [&] {
    // By the cell of its length: what each channel would hold, and its capacity.
    std::map<std::size_t, std::pair<Term, std::int64_t>> loads;
    std::vector<Term> faults;
    for (const ir::Message& message : transition.sends) {
      const Element channel = locate(message.channel, scope);
      faults.push_back(channel.fault);
      for (const auto& [chosen, cell] : channel.choices) {
        Term& load =
            loads.try_emplace(cell, valueOf(cell), channel.block->capacity).first->second.first;
        load = terms_.apply(ExprOp::Add, load, terms_.choose({{chosen, number(1)}}, number(0)));
      }
    }
    std::vector<Term> fits;
    fits.reserve(loads.size());
    for (const auto& [cell, load] : loads) {
      fits.push_back(terms_.apply(ExprOp::LessEqual, load.first, number(load.second)));
    }
    return Fallible{terms_.all(fits), terms_.any(faults)};
  });
}

}  // namespace gradus::exports
