#include "checking/meaning.hpp"

#include <unordered_map>
#include <utility>

namespace gradus::lsp {
namespace {

/// Writes numbers and names so that different sequences give different bytes.
class KeyWriter {
 public:
  template <class... Numbers>
  void numbers(Numbers... values) {
    (number(static_cast<std::uint64_t>(values)), ...);
  }
  void name(const std::string& text) {
    number(text.size());
    bytes_ += text;
  }
  void names(const std::vector<std::string>& table, const std::vector<std::uint32_t>& ids) {
    number(ids.size());
    for (const std::uint32_t id : ids) name(table[id]);
  }
  std::string take() { return std::move(bytes_); }

 private:
  void number(std::uint64_t value) {
    for (; value >= 0x80U; value >>= 7U) bytes_ += static_cast<char>(value | 0x80U);
    bytes_ += static_cast<char>(value);
  }

  std::string bytes_;
};

void writeTransition(KeyWriter& key, const ir::Model& model, const ir::Transition& transition) {
  key.numbers(transition.kind, transition.source, transition.exit, transition.target,
              transition.event != ir::kNone, transition.guard.size(), transition.resets.size());
  if (transition.event != ir::kNone) key.name(model.events[transition.event]);
  for (const ir::Comparison& part : transition.guard) {
    key.numbers(part.clock, part.relation, part.bound.digits, part.bound.scale);
  }
  for (const ir::ClockId clock : transition.resets) key.numbers(clock);
  key.names(model.events, transition.emits);
}

}  // namespace

std::string machinesKey(const ir::Model& model) {
  KeyWriter key;
  key.numbers(model.clocks.size());
  for (const ir::Clock& clock : model.clocks) key.numbers(clock.owner);
  for (const ir::Machine& machine : model.machines) {
    key.numbers(machine.entry, machine.vertices.size(), machine.transitions.size());
    for (const ir::Vertex& vertex : machine.vertices) {
      key.name(vertex.name);
      key.numbers(vertex.machine, vertex.isExit, vertex.isFinal);
      key.names(model.props, vertex.props);
    }
    for (const ir::Transition& transition : machine.transitions) {
      writeTransition(key, model, transition);
    }
  }
  return key.take();
}

SpecMeaning meaningOf(const ir::Model& model, const ir::Spec& spec) {
  KeyWriter key;
  key.numbers(spec.root);
  std::vector<ir::FormulaId> formulas{spec.formula};
  std::unordered_map<ir::FormulaId, std::size_t> places{{spec.formula, 0}};
  for (std::size_t next = 0; next < formulas.size(); ++next) {
    const ir::Formula& formula = model.formulas[formulas[next]];
    key.numbers(formula.op, formula.temporal, formula.grade, formula.operands.size(),
                formula.path.size());
    if (formula.op == ir::Op::Prop) key.name(model.props[formula.ref]);
    if (formula.op == ir::Op::AtVertex) key.numbers(formula.ref, formula.vertex);
    for (const std::string& name : formula.path) key.name(name);
    for (const ir::FormulaId operand : formula.operands) {
      const auto [place, isNew] = places.try_emplace(operand, formulas.size());
      if (isNew) formulas.push_back(operand);
      key.numbers(place->second);
    }
  }
  return {key.take(), std::move(formulas)};
}

}  // namespace gradus::lsp
