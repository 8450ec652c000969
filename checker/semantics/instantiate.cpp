// Which instances there are, and the layout of each.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "bits.hpp"
#include "gradus/base/descend.hpp"
#include "gradus/base/sorted.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/semantics/expander.hpp"
#include "gradus/semantics/formulas.hpp"
#include "instantiator.hpp"

namespace gradus::checker {

Instantiation instantiate(std::shared_ptr<const ir::Model> model) {
  return Instantiator(std::move(model)).run();
}

Instantiator::Instantiator(std::shared_ptr<const ir::Model> model)
    : model_(*model),
      tables_(*(program_.tables_ = std::make_shared<Program::Tables>())),
      roomForParts_(kMaxWrittenOut),
      roomForTerms_(kMaxTerms + model_.exprs.size()),
      hasTimer_(model_.machines.size()),
      clockIds_(model_.clocks.size()),
      variableIds_(model_.variables.size()) {
  program_.model_ = std::move(model);
  program_.plain_.assign(model_.machines.size(), ir::kNone);
  program_.instances_.reserve(model_.machines.size());
  for (const ir::Machine& machine : model_.machines) {
    roomForParts_ += machine.vertices.size() + machine.transitions.size();
  }
}

Instantiation Instantiator::run() {
  for (ir::ClockId clock = 0; clock < model_.clocks.size(); ++clock) {
    if (model_.clocks[clock].owner != ir::kNone) continue;
    clockIds_[clock] = program_.fileClocks();
    program_.fileClocks_.push_back(clock);
  }
  findTimers();
  observeEvents();
  std::vector<ir::VariableId> ofFile;
  for (ir::VariableId id = 0; id < model_.variables.size(); ++id) {
    if (model_.variables[id].owner == ir::kNone) ofFile.push_back(id);
  }
  program_.headerBits_ = layOutVariables(ofFile, program_.observations_, program_.initialHeader_);
  program_.fileVariables_ = static_cast<VariableId>(program_.variables_.size());

  for (ir::MachineId machine = 0; machine < model_.machines.size(); ++machine) {
    if (model_.machines[machine].parameters.empty()) instanceFor({machine});
  }
  for (const ir::Spec& spec : model_.specs) {
    const InstanceId root = instanceFor({spec.root, spec.arguments});
    if (errors_.empty() && !model_.exprs.empty()) compileAtoms(spec, root);
    tables_.rootOfSpec.push_back(root);
  }
  if (!errors_.empty()) return {nullptr, std::move(errors_)};
  sortUnique(tables_.rootOfSpec);
  program_.endOfInputs_ = static_cast<EventId>(model_.events.size() + tables_.indexedEvents.size());

  std::vector<InstanceId> roots = tables_.rootOfSpec;
  for (const ir::MachineId top : ir::topMachines(model_)) {
    if (program_.plain_[top] != ir::kNone) roots.push_back(program_.plain_[top]);
  }
  sortUnique(roots);
  program_.roots_ = roots;
  auto program = std::make_shared<const Program>(std::move(program_));
  for (const InstanceId root : roots) checkStart(program, root);
  return {errors_.empty() ? std::move(program) : nullptr, std::move(errors_)};
}

void Instantiator::checkStart(const std::shared_ptr<const Program>& program, InstanceId root) {
  if (!errors_.empty() || tables_.actions.empty()) return;
  const System system(program, root);
  Expander expander;
  const State state = expander.start(system, ir::kNone).target;
  if (const std::optional<Fault>& fault = expander.fault()) {
    errors_.push_back(system.diagnose(*fault));
    errors_.back().notes.push_back({"the `enter` actions of the initial state do this"});
  }
}

void Instantiator::findTimers() {
  for (ir::MachineId id = 0; id < model_.machines.size(); ++id) {
    for (const ir::Transition& t : model_.machines[id].transitions) {
      if (t.earliest == ir::kNone) continue;
      const ir::PathStep last = ir::sourcePath(model_, id, t).back();
      const ir::MachineId holder = last.machine;
      hasTimer_[holder].resize(model_.machines[holder].vertices.size());
      hasTimer_[holder][last.vertex] = true;
    }
  }
}

void Instantiator::observeEvents() {
  for (const ir::Formula& atom : model_.formulas) {
    if (atom.op != ir::Op::On && atom.op != ir::Op::Emit) continue;
    const ir::ExprId index = atom.indexes.empty() ? ir::kNone : atom.indexes[0];
    const EventId event = index == ir::kNone ? atom.ref
                                             : program_.indexed(atom.ref, model_.exprs[index].type,
                                                                model_.exprs[index].value.number);
    std::vector<std::uint32_t>& bits =
        atom.op == ir::Op::On ? program_.bitOfInput_ : program_.bitOfOutput_;
    if (bits.size() <= event) bits.resize(std::size_t{event} + 1, ir::kNone);
    if (bits[event] != ir::kNone) continue;
    bits[event] = program_.observations_++;
    if (atom.op == ir::Op::Emit) observedOutputs_.emplace_back(program_.nameOf(event), bits[event]);
  }
  Bits::fill(program_.observedBits_, 0, program_.observations_);
}

void Instantiator::compileAtoms(const ir::Spec& spec, InstanceId root) {
  const Use use{spec.root, spec.arguments};
  use_ = &use;
  root_ = root;
  bindings_ = {use.arguments};
  for (const ir::FormulaId id : subformulas(model_, spec.formula)) {
    const ir::Formula& formula = model_.formulas[id];
    if (formula.op != ir::Op::Data || tables_.atoms.contains({root, formula.ref})) continue;
    reads_ = {};
    const TermId term = compile(formula.ref);
    tables_.atoms[{root, formula.ref}] = {term, std::move(reads_)};
  }
  use_ = nullptr;
  root_ = ir::kNone;
}

std::uint32_t Instantiator::layOutVariables(std::span<const ir::VariableId> ids,
                                            std::uint32_t offset, State& initial) {
  const std::uint32_t start = offset;
  for (const ir::VariableId id : ids) {
    const ir::Variable& written = model_.variables[id];
    const std::string name = ir::printPropName(written.name);
    const auto sizeOf = [&](ir::ExprId expression, const char* what) -> std::uint64_t {
      const std::int64_t size = expression == ir::kNone ? 1 : evaluate(expression).number;
      if (size < 1) {
        fail(ir::codes::kInvalidRange, model_.exprs[expression].span,
             fmt::format("the {} of `{}` must be 1 or more, and this is {}", what, name, size));
      }
      return static_cast<std::uint64_t>(std::clamp<std::int64_t>(size, 1, kMaxDataBits + 1));
    };
    const ir::EvaluatedDomain domain = evaluate(written.domain);
    if (domain.high < domain.low) {
      fail(ir::codes::kInvalidRange, written.domain.span,
           fmt::format("`{}` has no values: its range is {}..{}", name, domain.low, domain.high));
    }
    const auto stored = [&](std::int64_t value) {
      return static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(domain.low);
    };
    const std::uint64_t cells = sizeOf(written.length, "length");
    const std::uint64_t capacity = written.isChannel() ? sizeOf(written.capacity, "size") : 0;
    const std::uint64_t valueBits = std::max<std::uint64_t>(std::bit_width(stored(domain.high)), 1);
    const auto lengthBits = static_cast<std::uint32_t>(std::bit_width(capacity));
    if (offset - start + cells * (lengthBits + std::max<std::uint64_t>(capacity, 1) * valueBits) >
        kMaxDataBits) {
      fail(ir::codes::kLimitExceeded, written.span,
           fmt::format("with `{}`, the variables of {} take more than {} bits", name,
                       written.owner == ir::kNone ? "the file" : "this machine", kMaxDataBits));
    }
    const std::int64_t first =
        written.initial == ir::kNone ? domain.low : evaluate(written.initial).number;
    if (first < domain.low || first > domain.high) {
      fail(ir::codes::kOutOfRange,
           written.initial == ir::kNone ? written.span : model_.exprs[written.initial].span,
           fmt::format("`{}` starts at {}, outside its range {}..{}", name, first, domain.low,
                       domain.high));
    }
    if (!errors_.empty()) break;
    variableIds_[id] = static_cast<VariableId>(program_.variables_.size());
    const Variable& variable = program_.variables_.emplace_back(Variable{
        id, written.owner == ir::kNone, written.length != ir::kNone, offset,
        static_cast<std::uint32_t>(cells), static_cast<std::uint32_t>(capacity), lengthBits,
        static_cast<std::uint32_t>(valueBits), domain.low, domain.high, first});
    for (std::uint64_t cell = 0; cell < cells; ++cell, offset += variable.cellBits()) {
      Bits::set(initial, {offset, variable.valueBits}, stored(first));
    }
    roomForTerms_ -= std::min<std::size_t>(roomForTerms_, cells);
  }
  return offset;
}

Instantiator::UseKey Instantiator::keyOf(const Use& use) {
  UseKey key{use.machine, {}};
  for (const ir::Value& value : use.arguments) key.second.emplace_back(value.number, value.scale);
  return key;
}

InstanceId Instantiator::instanceFor(const Use& root) {
  const auto known = [&](const Use& use) -> std::optional<InstanceId> {
    if (!errors_.empty()) return ir::kNone;
    if (!use.arguments.empty()) return lookUp(withArguments_, keyOf(use));
    const InstanceId id = program_.plain_[use.machine];
    return id == ir::kNone ? std::nullopt : std::optional(id);
  };
  Budget unlimited;
  return descend<InstanceId>(
             root, unlimited, known,
             [&](const Use& use, std::vector<Use>& below) { open(use, below); },
             [&](const Use& use, std::span<const InstanceId> boxes) { return close(use, boxes); })
      .value_or(ir::kNone);
}

void Instantiator::open(const Use& use, std::vector<Use>& boxes) {
  const ir::Machine& machine = model_.machines[use.machine];
  use_ = &use;
  bindings_ = {use.arguments};
  if (!use.arguments.empty() && ++usesOpened_ > kMaxInstances) {
    fail(ir::codes::kLimitExceeded, machine.span,
         fmt::format("machines are used with more than {} different lists of arguments",
                     kMaxInstances));
  }
  Instance& instance = open_.emplace_back(Instance{.machine = use.machine,
                                                   .arguments = use.arguments,
                                                   .isParallel = machine.isParallel,
                                                   .entry = machine.entry});
  instance.vertices.reserve(machine.vertices.size());
  for (ir::VertexId id = 0; id < machine.vertices.size(); ++id) {
    const ir::Vertex& vertex = machine.vertices[id];
    const auto addVertex = [&] {
      if (!writeOut(vertex.span)) return;
      instance.vertices.push_back({.definition = id,
                                   .isExit = vertex.isExit,
                                   .isFinal = vertex.isFinal,
                                   .isFair = vertex.isFair});
      if (machine.isParallel) {
        instance.indexes.push_back(bindings_.bound.empty() ? 0 : bindings_.bound.back().second);
      }
      if (!vertex.isBox()) return;
      Use inner{vertex.machine};
      for (const ir::ExprId argument : vertex.arguments)
        inner.arguments.push_back(evaluate(argument));
      boxes.push_back(std::move(inner));
    };
    if (vertex.binder == ir::kNone) {
      addVertex();
    } else {
      forValues({&vertex.binder, 1}, addVertex);
    }
  }
  if (instance.vertices.empty()) {
    fail(ir::codes::kInvalidRange, machine.span,
         fmt::format("`{}` has no region: its arrays are empty", ir::printName(machine.name)));
  }
  use_ = nullptr;
}

void Instantiator::layOutBoxes(Instance& instance, std::span<const InstanceId> boxes) {
  const ir::Machine& machine = model_.machines[instance.machine];
  instance.bits = instance.ownBits;
  instance.firstOwnClock = program_.fileClocks();
  auto box = boxes.begin();
  for (Vertex& vertex : instance.vertices) {
    if (!machine.vertices[vertex.definition].isBox()) continue;
    vertex.inner = *box++;
    const Instance& inner = program_[vertex.inner];
    // Regions lie side by side. The boxes of any other machine take turns in the same room.
    vertex.offset = instance.isParallel ? instance.bits : instance.ownBits;
    vertex.clockShift = instance.isParallel ? instance.firstOwnClock - program_.fileClocks() : 0;
    instance.bits = std::max(instance.bits, vertex.offset + inner.bits);
    instance.firstOwnClock =
        std::max(instance.firstOwnClock, vertex.clockShift + inner.endOfClocks);
    instance.isTimed = instance.isTimed || inner.isTimed;
    program_.hasFairness_ = program_.hasFairness_ || vertex.isFair;
    Bits::unite(reads_.bits, inner.used);
    Bits::unite(writes_, inner.written);
    roomForTerms_ -= std::min<std::size_t>(roomForTerms_, inner.used.limbs().size() / 4);
    if (instance.bits > kMaxStateBits || instance.firstOwnClock > kMaxStateBits) {
      return fail(ir::codes::kLimitExceeded, machine.vertices[vertex.definition].span,
                  fmt::format("with this box, a state takes more than {} bits", kMaxStateBits));
    }
  }
  instance.endOfClocks = instance.firstOwnClock;
  for (const ir::ClockId clock : machine.clocks) clockIds_[clock] = instance.endOfClocks++;
  if (!hasTimer_[instance.machine].empty()) instance.timer = instance.endOfClocks++;
}

InstanceId Instantiator::close(const Use& use, std::span<const InstanceId> boxes) {
  Instance instance = std::move(open_.back());
  open_.pop_back();
  if (!errors_.empty()) return ir::kNone;
  const ir::Machine& machine = model_.machines[use.machine];
  use_ = &use;
  bindings_ = {use.arguments};
  reads_ = {program_.observedBits_};
  writes_ = {};
  if (!instance.isParallel) {
    instance.vertexBits = static_cast<std::uint32_t>(
        std::bit_width(std::max<std::size_t>(instance.vertices.size() - 1, 1)));
  }
  instance.firstVariable = static_cast<VariableId>(program_.variables_.size());
  instance.ownBits =
      layOutVariables(machine.variables.all(), instance.vertexBits, instance.initialValues);
  instance.endOfVariables = static_cast<VariableId>(program_.variables_.size());
  layOutBoxes(instance, boxes);
  for (VertexId id = 0; !machine.actions.empty() && id < instance.vertices.size(); ++id) {
    instance.vertices[id].enter = compileAction(machine, machine.vertices[id].enter);
    instance.vertices[id].leave = compileAction(machine, machine.vertices[id].leave);
    program_.hasLeaveActions_ = program_.hasLeaveActions_ || instance.vertices[id].leave != nullptr;
  }
  if (errors_.empty()) addTransitions(instance);
  if (roomForTerms_ == 0) {
    fail(ir::codes::kLimitExceeded, machine.span,
         fmt::format("the data of all instances comes to more than {} terms", kMaxTerms));
  }
  instance.used = std::move(reads_.bits);
  instance.written = std::move(writes_);
  use_ = nullptr;

  const auto id = static_cast<InstanceId>(program_.instances_.size());
  program_.hasRegions_ = program_.hasRegions_ || instance.isParallel;
  program_.instances_.push_back(std::move(instance));
  return (use.arguments.empty() ? program_.plain_[use.machine] : withArguments_[keyOf(use)]) = id;
}

}  // namespace gradus::checker
