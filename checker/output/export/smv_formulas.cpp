#include "smv_formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gradus/base/natural.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/smv.hpp"

namespace gradus::exports {

SmvFormulas::SmvFormulas(SmvVocabulary& words)
    : words_(words),
      model_(words.model),
      places_(model_.props.size(), std::vector<std::string>()),
      mentioned_(model_.defines.size()) {
  for (const ir::Formula& formula : model_.formulas) {
    Traits traits{formula.isQuantified() && formula.grade > 0, formula.isQuantified()};
    for (const ir::FormulaId operand : formula.operands) {
      traits.graded |= traits_[operand].graded;
      traits.temporal |= traits_[operand].temporal;
      traits.size = std::min(traits.size + traits_[operand].size, kMaxSmvFormula + 1);
    }
    if (formula.op == ir::Op::Define && !traits.temporal) traits.size = 1;
    traits_.push_back(traits);
  }
  for (const std::vector<ir::MachineId>& level : words.levels.machines) {
    for (const ir::MachineId machine : level) {
      const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
      for (ir::VertexId v = 0; v < vertices.size(); ++v) {
        for (const ir::PropId prop : vertices[v].props)
          places_[prop]->push_back(words.at(machine, v));
      }
    }
  }
}

std::optional<std::string> SmvFormulas::obstacle(const ir::Spec& spec) const {
  if (traits_[spec.formula].graded) return "it has a grade, which NuSMV cannot check";
  if (spec.root != words_.root) {
    return "it is about another machine, " + ir::printName(model_.machines[spec.root].name);
  }
  if (traits_[spec.formula].size > kMaxSmvFormula) {
    return fmt::format("with its temporal defines written out, it has over {} terms",
                       checker::Natural(kMaxSmvFormula).readable());
  }
  return std::nullopt;
}

std::string SmvFormulas::write(ir::FormulaId formula) {
  std::string text = expression(formula);
  while (!undefined_.empty()) {
    const ir::Define& define = model_.defines[undefined_.back()];
    undefined_.pop_back();
    words_.define(smvName("define", define.name), expression(define.body));
  }
  return text;
}

bool SmvFormulas::isAtom(const ir::Formula& formula) const {
  return formula.operands.empty() ||
         (formula.op == ir::Op::Define && !traits_[formula.operands[0]].temporal);
}

std::string SmvFormulas::atom(const ir::Formula& formula) {
  switch (formula.op) {
    case ir::Op::Deadlock:
      return "deadlock";
    case ir::Op::AtPath:
      return "(" + location(formula.path) + ")";
    case ir::Op::AtVertex:
      return "(" + words_.at(formula.ref, formula.vertex) + ")";
    case ir::Op::Prop: {
      std::string name = smvName("prop", model_.props[formula.ref]);
      if (auto& places = places_[formula.ref]) {
        words_.define(name, smvAny(*places));
        places.reset();
      }
      return name;
    }
    case ir::Op::Define:
      if (!mentioned_[formula.ref]) undefined_.push_back(formula.ref);
      mentioned_[formula.ref] = true;
      return smvName("define", model_.defines[formula.ref].name);
    default:
      return formula.op == ir::Op::True ? "TRUE" : "FALSE";
  }
}

std::string SmvFormulas::location(const std::vector<std::string>& path) const {
  std::string text;
  ir::MachineId machine = words_.root;
  for (const std::string& name : path) {
    if (machine == ir::kNone) return "FALSE";
    const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
    const auto found = std::find_if(vertices.begin(), vertices.end(),
                                    [&](const ir::Vertex& vertex) { return vertex.name == name; });
    if (found == vertices.end()) return "FALSE";
    text += (text.empty() ? "" : " & ") +
            words_.at(machine, static_cast<ir::VertexId>(found - vertices.begin()));
    machine = found->machine;
  }
  return text;
}

std::string SmvFormulas::expression(ir::FormulaId formula) {
  std::string text;
  for (std::vector<Piece> pending{formula}; !pending.empty();) {
    const Piece piece = pending.back();
    pending.pop_back();
    if (const auto* fixed = std::get_if<std::string_view>(&piece)) {
      text += *fixed;
    } else if (const ir::Formula& part = model_.formulas[std::get<ir::FormulaId>(piece)];
               isAtom(part)) {
      text += atom(part);
    } else {
      const std::vector<Piece> pieces = piecesOf(part);
      pending.insert(pending.end(), pieces.rbegin(), pieces.rend());
    }
  }
  return text;
}

// Every infix operator stands in parentheses, and SMV groups a chain of one as Gradus does.
std::vector<SmvFormulas::Piece> SmvFormulas::piecesOf(const ir::Formula& formula) {
  const std::vector<ir::FormulaId>& operands = formula.operands;
  if (formula.op == ir::Op::Define) return {operands[0]};
  if (formula.op == ir::Op::Not) return {"!", operands[0]};
  if (formula.isQuantified()) {
    const std::string_view quantifier = formula.op == ir::Op::Exists ? "E" : "A";
    if (formula.temporal == ir::Temporal::Until) {
      return {quantifier, "[", operands[0], " U ", operands[1], "]"};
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
