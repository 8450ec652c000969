#include "gradus/semantics/condition.hpp"

#include <algorithm>

#include "gradus/semantics/formulas.hpp"
#include "interpreter.hpp"

namespace gradus::checker {

bool isCondition(const ir::Model& model, ir::FormulaId formula) {
  const std::vector<ir::FormulaId> parts = subformulas(model, formula);
  return std::none_of(parts.begin(), parts.end(), [&](ir::FormulaId id) {
    return model.formulas[id].isQuantified() || model.formulas[id].op == ir::Op::Clock;
  });
}

std::optional<std::int64_t> valueOf(const System& system, ir::ExprId operand, const State& state) {
  const Program& program = system.program();
  const std::vector<ir::Expr>& exprs = system.model().exprs;
  while (exprs[operand].op == ir::ExprOp::Length || exprs[operand].op == ir::ExprOp::Define) {
    operand = exprs[operand].operands[0];
  }
  auto term = static_cast<TermId>(program.terms().size());
  while (term > 0 && program.terms()[term - 1].source != operand) --term;
  if (term == 0) return std::nullopt;
  std::optional<Fault> fault;
  const Copy root = Layout(program).root(system.root());
  const std::int64_t value = Interpreter(program, state, root, fault).value(term - 1);
  return fault ? std::nullopt : std::optional(value);
}

Condition::Condition(System system, ir::FormulaId formula) : system_(std::move(system)) {
  const Program& program = system_.program();
  const std::vector<ir::FormulaId> parts = subformulas(system_.model(), formula);
  for (const ir::FormulaId id : parts) {
    const ir::Formula& part = system_.model().formulas[id];
    Node& node = nodes_.emplace_back(Node{&part});
    for (const ir::FormulaId operand : part.operands) {
      const auto found = std::lower_bound(parts.begin(), parts.end(), operand);
      node.operands.push_back(static_cast<std::uint32_t>(found - parts.begin()));
    }
    if (part.op == ir::Op::AtPath) {
      Place place = system_.resolve(part.path);
      if (place.size() == part.path.size()) node.place = std::move(place);
    } else if (part.op == ir::Op::Data) {
      const DataAtom& atom = program.atomOf(system_.root(), part.ref);
      node.number = atom.term;
      reads_ = atom.reads;
    } else if (part.op == ir::Op::On || part.op == ir::Op::Emit) {
      node.number = program.bitObserving(part);
      Bits::set(reads_.bits, {node.number, 1}, 1);
    }
  }
}

bool Condition::valueOf(const Node& node, const State& state, std::span<const char> values) const {
  const Program& program = system_.program();
  const Layout layout(program);
  const Copy root = layout.root(system_.root());
  const ir::Formula& formula = *node.formula;
  const std::vector<std::uint32_t>& operands = node.operands;
  const auto holds = [&](std::uint32_t operand) { return values[operand] != 0; };
  switch (formula.op) {
    case ir::Op::True:
      return true;
    case ir::Op::Deadlock:
      return system_.isDeadlock(state);
    case ir::Op::AtPath:
      return node.place && layout.isActive(state, root, *node.place);
    case ir::Op::Prop:
    case ir::Op::AtVertex: {
      bool found = false;
      layout.forActive(state, root, [&](const Copy& copy, VertexId id) {
        const ir::Vertex& vertex = program.definitionOf(copy.instance, id);
        found = found ||
                (formula.op == ir::Op::Prop
                     ? std::count(vertex.props.begin(), vertex.props.end(), formula.ref) > 0
                     : &vertex == &program.model().machines[formula.ref].vertices[formula.vertex]);
        return !found;
      });
      return found;
    }
    case ir::Op::Data: {
      std::optional<Fault> fault;
      return Interpreter(program, state, root, fault).value(node.number) != 0;
    }
    case ir::Op::On:
    case ir::Op::Emit:
      return Bits::get(state, {node.number, 1}) != 0;
    default:
      return valueOfConnective(formula.op, std::span(operands), holds);
  }
}

bool Condition::holdsIn(const State& state, std::optional<bool> isDeadlock) const {
  constexpr std::size_t kFewNodes = 32;
  boost::container::small_vector<char, kFewNodes> values;
  for (const Node& node : nodes_) {
    const bool isGiven = isDeadlock && node.formula->op == ir::Op::Deadlock;
    const bool value = isGiven ? *isDeadlock : valueOf(node, state, {values.data(), values.size()});
    values.push_back(value ? 1 : 0);
  }
  return values.back() != 0;
}

std::optional<Fault> Condition::faultIn(const State& state) const {
  std::optional<Fault> fault;
  const Copy root = Layout(system_.program()).root(system_.root());
  for (const Node& node : nodes_) {
    if (node.formula->op != ir::Op::Data) continue;
    Interpreter(system_.program(), state, root, fault).value(node.number);
  }
  return fault;
}

bool Condition::mentionsDeadlock() const {
  return std::any_of(nodes_.begin(), nodes_.end(),
                     [](const Node& node) { return node.formula->op == ir::Op::Deadlock; });
}

bool Condition::dependsOn(const State& state, const Copy& copy) const {
  const Program& program = system_.program();
  const Layout layout(program);
  if (Bits::overlap(reads_.bits, program[copy.instance].written) ||
      Bits::overlap(reads_.bits, program.observedBits())) {
    return true;
  }
  return std::any_of(reads_.paths.begin(), reads_.paths.end(), [&](std::uint32_t id) {
    const std::span<const VertexId> path = program.paths()[id];
    return path.size() >= copy.depth &&
           layout.isActive(state, layout.root(system_.root()), path.first(copy.depth));
  });
}

void Condition::gather(const State& part, const Copy& copy, State& state) const {
  const Program& program = system_.program();
  if (copy.depth == 0) {
    state = part;
  } else {
    Bits::copyMasked(part, program[copy.instance].used, state);
    const std::uint32_t end = Bits::end(reads_.bits);
    if (copy.offset < end) {
      Bits::clear(state, copy.offset, end);
      Bits::copy(part, program.headerBits(), program.headerBits() + (end - copy.offset), state,
                 copy.offset);
    }
  }
  Bits::keepOnly(state, reads_.bits);
}

std::uint32_t Condition::positionOf(const Copy& copy) const {
  return std::min(copy.offset, Bits::end(reads_.bits));
}

}  // namespace gradus::checker
