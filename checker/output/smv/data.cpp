#include "data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gradus/ir/print.hpp"

namespace gradus::exports {

Data::Data(const ir::Model& model, Layout& layout, Terms& terms)
    : model_(model), layout_(layout), terms_(terms) {
  for (ir::VariableId id = 0; id < model.variables.size(); ++id) {
    if (model.variables[id].owner == ir::kNone) declare(id, nullptr);
  }
  for (const Module& module : layout.modules()) {
    for (const ir::VariableId id : module.machine->variables) declare(id, &module);
  }
}

// Declarations

void Data::addCell(const std::string& name, const Term& initial, std::int64_t low,
                   std::int64_t high) {
  terms_.spend();
  cells_.push_back(
      {name, initial, low == high ? initial : Term{name, Term::Binding::Atom, low, high}});
}

std::string Data::typeOf(const Block& block) const {
  if (block.type.kind == ir::ValueKind::Bool) return "boolean";
  if (block.type.kind != ir::ValueKind::Enum) {
    return number(block.low).text + ".." + number(block.high).text;
  }
  std::vector<std::string> members;
  for (std::int64_t i = block.low; i <= block.high; ++i) {
    members.push_back(terms_.constant(block.type, i).text);
  }
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

void Data::declare(ir::VariableId id, const Module* owner) {
  const ir::Variable& variable = model_.variables[id];
  const ir::Bindings bindings = owner != nullptr ? owner->bindings() : ir::Bindings();
  const auto valueOr = [&](ir::ExprId expr, std::int64_t otherwise) {
    return expr == ir::kNone ? otherwise : constantOf(model_, expr, bindings).number;
  };
  const ir::EvaluatedDomain domain = boundsOf(model_, variable.domain, bindings);
  const Block block{cells_.size(),
                    valueOr(variable.length, 1),
                    valueOr(variable.capacity, 0),
                    variable.domain.type,
                    domain.low,
                    domain.high};
  blocks_[{owner, id}] = block;

  std::string name = escapeSmv(variable.name);
  if (owner != nullptr) name = owner->name + "$" + name + owner->thread->suffix;
  name = terms_.unique((variable.isChannel() ? "channel#" : "var#") + name);
  const std::string length = "len" + name.substr(name.find('#'));
  const bool isArray = variable.length != ir::kNone;
  const std::string array = isArray ? fmt::format("array 0..{} of ", block.elements - 1) : "";
  if (variable.isChannel()) {
    declarations_ += fmt::format("  {} : {}0..{};\n  {} : {}array 0..{} of {};\n", length, array,
                                 block.capacity, name, array, block.capacity - 1, typeOf(block));
  } else {
    declarations_ += fmt::format("  {} : {}{};\n", name, array, typeOf(block));
  }

  const Term initial = terms_.constant(block.type, valueOr(variable.initial, block.low));
  for (std::int64_t element = 0; element < block.elements; ++element) {
    const std::string index = isArray ? fmt::format("[{}]", element) : "";
    if (variable.isChannel()) {
      addCell(length + index, number(0), 0, block.capacity);
    } else {
      addCell(name + index, initial, block.low, block.high);
    }
    for (std::int64_t place = 0; place < block.capacity; ++place) {
      addCell(fmt::format("{}{}[{}]", name, index, place), initial, block.low, block.high);
    }
  }
}

Term Data::watch(const ir::Formula& atom) {
  const bool isInput = atom.op == ir::Op::On;
  const std::string name = smvName(isInput ? "on" : "emit", atom.path[0]);
  if ((isInput ? inputs_ : outputs_).try_emplace(atom.path[0], cells_.size()).second) {
    declarations_ += fmt::format("  {} : boolean;\n", name);
    // It is false after each step that does not set it.
    cells_.push_back({name, truth(false), truth(false)});
  }
  return {name};
}

Term Data::hasFailed() const {
  return faults_.empty() && !startsFailed_ ? truth(false) : Term{"out_of_range"};
}

std::string Data::declarations() const {
  return hasFailed().isFalse() ? declarations_ : declarations_ + "  out_of_range : boolean;\n";
}

std::string Data::assignments() const {
  std::string text;
  const auto assign = [&](const std::string& name, const Term& start, const Term& next) {
    text += fmt::format("  init({0}) := {1};\n  next({0}) := {2};\n", name, start.text, next.text);
  };
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    assign(cells_[cell].name, starts_[cell], cells_[cell].value);
  }
  if (const Term failed = hasFailed(); !failed.isFalse()) {
    assign(failed.text, truth(startsFailed_), terms_.any({failed, terms_.any(faults_)}));
  }
  return text;
}

// Effects

void Data::initialise(const std::function<void()>& enter) {
  std::vector<Term> before;
  before.reserve(cells_.size());
  for (Cell& cell : cells_) before.push_back(std::exchange(cell.value, cell.initial));
  const std::size_t earlier = faults_.size();
  branch({{truth(true), enter}});
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    starts_.push_back(std::exchange(cells_[cell].value, before[cell]));
  }
  startsFailed_ = faults_.size() > earlier;
  faults_.resize(earlier);
}

void Data::branch(const std::vector<Branch>& branches) {
  std::map<std::size_t, std::vector<std::pair<Term, Term>>> cases;
  for (const auto& [condition, run] : branches) {
    if (condition.isFalse()) continue;
    condition_ = condition;
    run();
    for (auto& [cell, value] : std::exchange(changes_, {}))
      cases[cell].emplace_back(condition, value);
  }
  condition_ = truth(true);
  for (const auto& [cell, own] : cases) cells_[cell].value = terms_.choose(own, cells_[cell].value);
}

const Term& Data::valueOf(std::size_t cell) const {
  const auto changed = changes_.find(cell);
  return changed != changes_.end() ? changed->second : cells_[cell].value;
}

void Data::write(std::size_t cell, const Term& condition, const Term& value) {
  terms_.spend();
  Term chosen = terms_.choose({{condition, value}}, valueOf(cell));
  changes_[cell] = std::move(chosen);
}

void Data::fail(const Term& condition) {
  Term fault = terms_.all({condition_, condition});
  if (!fault.isFalse()) faults_.push_back(std::move(fault));
}

Term Data::fit(const Fallible& found, const Block& block) {
  const Term outside = terms_.outside(found.value, block.low, block.high);
  fail(terms_.any({found.fault, outside}));
  Term value = terms_.choose({{outside, terms_.constant(block.type, block.low)}}, found.value);
  value.low = std::max(value.low, block.low);
  value.high = std::min(value.high, block.high);
  return value.isConstant() ? terms_.constant(block.type, value.low) : value;
}

void Data::noteInput(const std::string& input) {
  if (const auto cell = inputs_.find(input); cell != inputs_.end()) {
    write(cell->second, truth(true), truth(true));
  }
}

void Data::emit(ir::EventId event, ir::ExprId index, const Scope& scope) {
  const std::string& name = model_.events[event];
  const auto note = [&](const std::string& output, const Term& condition) {
    if (const auto cell = outputs_.find(output); cell != outputs_.end()) {
      write(cell->second, condition, truth(true));
    }
  };
  if (index == ir::kNone) return note(name, truth(true));
  const Fallible found = evaluate(index, scope);
  fail(found.fault);
  const auto watched = outputs_.lower_bound(name + "[");
  if (watched == outputs_.end() || !watched->first.starts_with(name + "[")) return;
  const ir::ValueType& type = model_.exprs[index].type;
  for (std::int64_t value = found.value.low; value <= found.value.high; ++value) {
    note(name + "[" + ir::nameOfValue(model_, type, {value}) + "]",
         terms_.apply(ir::ExprOp::Equal, found.value, terms_.constant(type, value)));
  }
}

void Data::receive(const ir::Message& message, const Scope& scope) {
  known_.clear();
  const Element channel = locate(message.channel, scope);
  const auto capacity = static_cast<std::size_t>(channel.block->capacity);
  for (const auto& [chosen, length] : channel.choices) {
    for (std::size_t cell = length + 1; cell <= length + capacity; ++cell) {
      write(cell, chosen, cell < length + capacity ? valueOf(cell + 1) : cells_[cell].initial);
    }
    const Term shorter = terms_.apply(ir::ExprOp::Subtract, valueOf(length), number(1));
    write(length, chosen, terms_.apply(ir::ExprOp::Max, shorter, number(0)));
  }
}

void Data::send(const Element& channel, const Term& message) {
  const Term capacity = number(channel.block->capacity);
  fail(terms_.any({channel.fault, terms_.apply(ir::ExprOp::Equal, read(channel), capacity)}));
  for (const auto& [chosen, length] : channel.choices) {
    for (std::int64_t place = 0; place < capacity.low; ++place) {
      const Term isEnd = terms_.apply(ir::ExprOp::Equal, valueOf(length), number(place));
      write(length + 1 + static_cast<std::size_t>(place), terms_.all({chosen, isEnd}), message);
    }
    const Term longer = terms_.apply(ir::ExprOp::Add, valueOf(length), number(1));
    write(length, chosen, terms_.apply(ir::ExprOp::Min, longer, capacity));
  }
}

void Data::apply(const ir::Effects& effects, const Scope& scope) {
  for (std::size_t i = 0; i < effects.emits.size(); ++i) {
    emit(effects.emits[i], effects.emitIndexes[i], scope);
  }
  std::vector<std::pair<Element, Term>> messages;
  for (const ir::Message& message : effects.sends) {
    const Fallible value = evaluate(message.value, scope);
    const Element channel = locate(message.channel, scope);
    messages.emplace_back(channel, fit(value, *channel.block));
  }
  for (const auto& [channel, message] : messages) send(channel, message);
  for (const ir::Assignment& assignment : effects.assignments) {
    const Fallible found = evaluate(assignment.value, scope);
    const Element target = locate(assignment.target, scope);
    fail(target.fault);
    const Term value = fit(found, *target.block);
    for (const auto& [chosen, cell] : target.choices) write(cell, chosen, value);
  }
}

void Data::forget(const Module& module) {
  for (const ir::VariableId id : module.machine->variables) {
    const Block& block = blocks_.at({&module, id});
    const std::size_t end = block.first + static_cast<std::size_t>(block.elements);
    for (std::size_t cell = block.first; cell < end; ++cell) {
      write(cell, truth(true), cells_[cell].initial);
    }
  }
}

}  // namespace gradus::exports
