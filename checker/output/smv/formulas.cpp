#include "formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gradus/base/natural.hpp"
#include "gradus/output/smv.hpp"

namespace gradus::exports {
namespace {

bool countsEndlessPaths(const ir::Formula& formula) {
  if (formula.op == ir::Op::Exists) return formula.temporal == ir::Temporal::Globally;
  return formula.op == ir::Op::All &&
         (formula.temporal == ir::Temporal::Finally || formula.temporal == ir::Temporal::Until);
}

}  // namespace

SmvFormulas::SmvFormulas(const ir::Model& model, Layout& layout, Data& data, Terms& terms)
    : model_(model),
      layout_(layout),
      data_(data),
      terms_(terms),
      hasFairTransition_(layout.hasFairTransition()),
      places_(model.props.size(), std::vector<Spot>()) {
  for (const ir::Formula& formula : model_.formulas) {
    Traits traits{formula.isQuantified() && formula.grade > 0, formula.isQuantified(),
                  countsEndlessPaths(formula), isLinear(formula)};
    for (const ir::FormulaId operand : formula.operands) {
      if (operand == ir::kNone) continue;
      traits.graded |= traits_[operand].graded;
      traits.temporal |= traits_[operand].temporal;
      traits.needsFairness |= traits_[operand].needsFairness;
      traits.size = std::min(traits.size + traits_[operand].size, kMaxSmvFormula + 1);
    }
    if (formula.op == ir::Op::Define && !traits.temporal) traits.size = 1;
    traits_.push_back(traits);
  }
  for (const Module& module : layout.modules()) {
    for (const Spot& spot : Layout::spotsOf(module)) {
      for (const ir::PropId prop : spot.vertex().props) places_[prop]->push_back(spot);
    }
  }
}

// "On all paths" can move outwards past `&`, `AX`, `AG`, and a choice that the state decides.
bool SmvFormulas::isLinear(const ir::Formula& formula) const {
  std::size_t temporal = 0;
  for (const ir::FormulaId operand : formula.operands) {
    if (operand == ir::kNone) continue;
    if (!traits_[operand].isLinear) return false;
    if (traits_[operand].temporal) ++temporal;
  }
  switch (formula.op) {
    case ir::Op::Exists:
      return false;
    case ir::Op::All:
      return temporal == 0 || !countsEndlessPaths(formula);
    case ir::Op::And:
    case ir::Op::Define:
      return true;
    case ir::Op::Or:
      return temporal <= 1;
    case ir::Op::Implies:
      return temporal == (traits_[formula.operands.back()].temporal ? 1U : 0U);
    default:
      return temporal == 0;
  }
}

std::optional<std::string> SmvFormulas::obstacle(const ir::Spec& spec) const {
  const Traits& traits = traits_[spec.formula];
  if (spec.timed) return "it is timed, and NuSMV has no clocks";
  if (traits.graded) return "it has a grade, which NuSMV cannot check";
  if (needsLtl(spec.formula) && !traits.isLinear) {
    return "it depends on `fair` transitions, which NuSMV can honour only in LTL, and it has no "
           "LTL "
           "form";
  }
  if (traits.size > kMaxSmvFormula) {
    return fmt::format("with its temporal defines written out, it has over {} terms",
                       checker::Natural(kMaxSmvFormula).readable());
  }
  return std::nullopt;
}

std::string SmvFormulas::write(ir::FormulaId formula) {
  std::string text = expression(formula, needsLtl(formula));
  while (!undefined_.empty()) {
    const ir::FormulaId body = undefined_.back();
    undefined_.pop_back();
    terms_.define(names_.at(body), {expression(body, false)});
  }
  return text;
}

bool SmvFormulas::isAtom(const ir::Formula& formula) const {
  return formula.operands.empty() ||
         (formula.op == ir::Op::Define && !traits_[formula.operands[0]].temporal);
}

Term SmvFormulas::atom(const ir::Formula& formula) {
  std::vector<Term> places;
  switch (formula.op) {
    case ir::Op::Deadlock:
      return {"deadlock"};
    case ir::Op::AtPath: {
      const std::optional<std::vector<Spot>> path = layout_.follow(formula.path);
      return path ? layout_.at(*path) : truth(false);
    }
    case ir::Op::AtVertex:
      for (const Spot& spot : layout_.copiesOf(formula.ref, formula.vertex))
        places.push_back(layout_.at(spot));
      return terms_.any(places);
    case ir::Op::Prop: {
      const std::string name = smvName("prop", model_.props[formula.ref]);
      if (auto& spots = places_[formula.ref]) {
        for (const Spot& spot : *spots) places.push_back(layout_.at(spot));
        terms_.define(name, terms_.any(places));
        spots.reset();
      }
      return {name};
    }
    case ir::Op::Define: {
      const auto [entry, isNew] = names_.try_emplace(formula.operands[0]);
      if (isNew) {
        entry->second = terms_.unique(smvName("define", model_.defines[formula.ref].name));
        undefined_.push_back(entry->first);
      }
      return {entry->second};
    }
    case ir::Op::Data: {
      const Module& root = layout_.root().top();
      const Fallible found = data_.evaluate(formula.ref, {&root, root.bindings()});
      faults_.push_back(found.fault);
      return found.value;
    }
    case ir::Op::On:
    case ir::Op::Emit:
      return data_.watch(formula);
    default:
      return truth(formula.op == ir::Op::True);
  }
}

std::string SmvFormulas::expression(ir::FormulaId formula, bool inLtl) {
  std::string text;
  for (std::vector<Piece> pending{formula}; !pending.empty();) {
    const Piece piece = pending.back();
    pending.pop_back();
    if (const auto* fixed = std::get_if<std::string_view>(&piece)) {
      text += *fixed;
    } else if (const ir::Formula& part = model_.formulas[std::get<ir::FormulaId>(piece)];
               isAtom(part)) {
      text += atom(part).within(Term::Binding::Atom);
    } else {
      const std::vector<Piece> pieces = piecesOf(part, inLtl);
      pending.insert(pending.end(), pieces.rbegin(), pieces.rend());
    }
  }
  return text;
}

// Every infix operator stands in parentheses, and SMV groups a chain of one as Gradus does.
std::vector<SmvFormulas::Piece> SmvFormulas::piecesOf(const ir::Formula& formula, bool inLtl) {
  const std::vector<ir::FormulaId>& operands = formula.operands;
  if (formula.op == ir::Op::Define) return {operands[0]};
  if (formula.op == ir::Op::Not) return {"!", operands[0]};
  if (formula.isQuantified()) {
    const std::string_view quantifier = inLtl ? "" : (formula.op == ir::Op::Exists ? "E" : "A");
    if (formula.temporal == ir::Temporal::Until) {
      return {quantifier, inLtl ? "(" : "[", operands[0], " U ", operands[1], inLtl ? ")" : "]"};
    }
    constexpr std::array<std::string_view, 3> kLetters{"X ", "F ", "G "};
    return {quantifier, kLetters[static_cast<std::size_t>(formula.temporal)], operands[0]};
  }
  const std::string_view infix = formula.op == ir::Op::And       ? " & "
                                 : formula.op == ir::Op::Or      ? " | "
                                 : formula.op == ir::Op::Implies ? " -> "
                                                                 : " <-> ";
  std::vector<Piece> pieces;
  for (const ir::FormulaId operand : operands) {
    pieces.emplace_back(pieces.empty() ? "(" : infix);
    pieces.emplace_back(operand);
  }
  pieces.emplace_back(")");
  return pieces;
}

}  // namespace gradus::exports
