// The transitions and actions of an instance.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/semantics/layout.hpp"
#include "instantiator.hpp"

namespace gradus::checker {
namespace {

bool hasClauses(const ir::Transition& t) {
  return !t.emits.empty() || !t.sends.empty() || !t.assignments.empty() || !t.resets.empty() ||
         !t.through.empty() || !t.into.empty() || !t.binders.empty() || !t.guard.empty() ||
         t.receive.channel != ir::kNone || t.condition != ir::kNone || t.earliest != ir::kNone;
}

}  // namespace

std::vector<VertexId> Instantiator::followPath(InstanceId instance,
                                               std::span<const ir::PathStep> steps) {
  std::vector<VertexId> path;
  for (const ir::PathStep& step : steps) {
    const std::vector<Vertex>& vertices = program_[instance].vertices;
    VertexId vertex = step.vertex;
    if (program_[instance].isParallel) {
      const auto first =
          std::partition_point(vertices.begin(), vertices.end(),
                               [&](const Vertex& v) { return v.definition < step.vertex; });
      vertex = static_cast<VertexId>(first - vertices.begin());
    }
    if (step.index != ir::kNone) {
      const std::int64_t index = evaluate(step.index).number;
      const std::uint64_t position =
          vertex == vertices.size()
              ? UINT64_MAX
              : static_cast<std::uint64_t>(index) -
                    static_cast<std::uint64_t>(program_[instance].indexes[vertex]);
      if (position >= vertices.size() - vertex ||
          vertices[vertex + position].definition != step.vertex) {
        fail(ir::codes::kOutOfRange, model_.exprs[step.index].span,
             fmt::format("`{}` has no region `{}[{}]`", program_.printInstance(instance),
                         ir::printName(program_.definitionOf(instance).vertices[step.vertex].name),
                         ir::printValue(model_, model_.exprs[step.index].type, {index})));
        return {};
      }
      vertex += static_cast<VertexId>(position);
    }
    path.push_back(vertex);
    instance = vertices[vertex].inner;
  }
  return path;
}

Time Instantiator::timeBound(ir::ExprId expression) {
  const ir::Value value = evaluate(expression);
  if (const std::optional<ir::Decimal> bound = ir::toTimeBound(value)) return Time(*bound);
  fail(ir::codes::kInvalidNumber, model_.exprs[expression].span,
       fmt::format("a time bound must be 0 or more and have at most 18 digits, and this is {}",
                   ir::printValue(model_, model_.exprs[expression].type, value)));
  return {};
}

void Instantiator::compileEffects(const ir::Effects& written, Effects& effects) {
  for (std::size_t i = 0; i < written.emits.size(); ++i) {
    Output& output = effects.outputs.emplace_back(Output{written.emits[i]});
    const ir::ExprId index = written.emitIndexes.empty() ? ir::kNone : written.emitIndexes[i];
    if (index == ir::kNone) continue;
    output.type = model_.exprs[index].type;
    const TermId term = compile(index);
    if (const auto value = constantIn(term)) {
      output.event = program_.indexed(output.event, output.type, *value);
      continue;
    }
    output.index = term;
    for (const auto& [name, bit] : observedOutputs_) {
      const auto value = indexIn(model_, name, model_.events[output.event], output.type);
      if (value) output.observed.emplace_back(*value, bit);
    }
    const std::pair family(output.event, output.type);
    if (std::count(tables_.families.begin(), tables_.families.end(), family) == 0) {
      tables_.families.push_back(family);
    }
  }
  for (const ir::Message& send : written.sends) {
    effects.sends.push_back({compileCell(send.channel, true), compile(send.value)});
  }
  for (const ir::Assignment& assignment : written.assignments) {
    effects.assignments.push_back(
        {compileCell(assignment.target, true), compile(assignment.value)});
  }
  for (const ir::ClockId clock : written.resets) effects.resets.push_back(clockIds_[clock]);
}

const Effects* Instantiator::compileAction(const ir::Machine& machine, ir::ActionId id) {
  if (id == ir::kNone) return nullptr;
  Effects& effects = tables_.actions.emplace_back();
  compileEffects(machine.actions[id], effects);
  return &effects;
}

void Instantiator::addTiming(const Instance& instance, const ir::Transition& written,
                             Transition& transition, Clauses& clauses) {
  for (const ir::Comparison& c : written.guard) {
    const Time bound = c.expression == ir::kNone ? Time(c.bound) : timeBound(c.expression);
    clauses.guard.push_back({clockIds_[c.clock], c.relation, bound, c.clock, c.span});
  }
  if (written.earliest == ir::kNone || !errors_.empty()) return;
  // The timer is that of the machine which declares the last vertex of the source.
  const Instance* holder = &instance;
  ClockId shift = 0;
  VertexId vertex = transition.source;
  const auto goInto = [&](VertexId next) {
    if (holder->isParallel) shift += holder->vertices[vertex].clockShift;
    holder = &program_[holder->vertices[vertex].inner];
    vertex = next;
  };
  for (const VertexId box : clauses.through) goInto(box);
  if (transition.kind == ir::SourceKind::Exit) goInto(transition.exit);

  ir::Span span = model_.exprs[written.earliest].span;
  span.end = model_.exprs[written.latest].span.end;
  const Time earliest = timeBound(written.earliest);
  const Time latest = timeBound(written.latest);
  if (latest < earliest) {
    fail(ir::codes::kInvalidRange, span,
         fmt::format("`after {}..{}` ends before it begins", earliest.str(), latest.str()));
  }
  const ClockId timer = holder->timer + shift;
  clauses.guard.push_back({timer, ir::Relation::GreaterEqual, earliest, ir::kNone, span});
  clauses.guard.push_back({timer, ir::Relation::LessEqual, latest, ir::kNone, span});
  transition.hasAfter = true;
}

void Instantiator::addTransition(Instance& instance, ir::TransitionId id) {
  const ir::Transition& written = model_.machines[instance.machine].transitions[id];
  if (!writeOut(written.span)) return;
  Transition& transition = instance.transitions.emplace_back(
      Transition{.machine = instance.machine,
                 .definition = id,
                 .number = static_cast<std::uint32_t>(instance.transitions.size()),
                 .kind = written.kind,
                 .isFair = written.isFair,
                 .isUrgent = written.isUrgent,
                 .source = written.source,
                 .exit = written.kind == ir::SourceKind::Done ? kDone : written.exit,
                 .target = written.target,
                 .input = written.event,
                 .clauses = &tables_.clauses.front()});
  if (written.eventIndex != ir::kNone) {
    const std::int64_t index = evaluate(written.eventIndex).number;
    if (!errors_.empty()) return;
    transition.input =
        program_.indexed(written.event, model_.exprs[written.eventIndex].type, index);
  }
  const std::vector<bool>& timers = hasTimer_[instance.machine];
  const bool restartsTimer = !timers.empty() && timers[written.target];
  if (hasClauses(written) || restartsTimer) {
    Clauses& clauses = tables_.clauses.emplace_back();
    transition.clauses = &clauses;
    for (const auto& bound : bindings_.bound) clauses.boundValues.push_back(bound.second);
    clauses.through = followPath(instance.vertices[written.source].inner, written.through.all());
    clauses.into = followPath(instance.vertices[written.target].inner, written.into.all());
    if (written.condition != ir::kNone) clauses.condition = compile(written.condition);
    if (written.receive.channel != ir::kNone) {
      clauses.receive = {compileCell(written.receive.channel, true),
                         compile(written.receive.value)};
    }
    compileEffects(written, clauses);
    if (restartsTimer) clauses.resets.push_back(instance.timer);
    addTiming(instance, written, transition, clauses);
    transition.dependsOnData =
        (clauses.condition != ir::kNone && constantIn(clauses.condition) != 1) ||
        clauses.receive.cell != ir::kNone || !clauses.sends.empty();
  }
  if (transition.comparesClock() || transition.isUrgent) {
    instance.isTimed = instance.vertices[written.source].isTimed = program_.isTimed_ = true;
  }
  program_.hasDeadlines_ = program_.hasDeadlines_ || transition.hasAfter || transition.isUrgent;
  program_.hasFairness_ = program_.hasFairness_ || transition.isFair;
}

void Instantiator::addTransitions(Instance& instance) {
  const ir::Machine& machine = model_.machines[instance.machine];
  std::vector<Transition>& transitions = instance.transitions;
  transitions.reserve(machine.transitions.size());
  for (ir::TransitionId id = 0; id < machine.transitions.size(); ++id) {
    const ir::List<ir::BinderId>& binders = machine.transitions[id].binders;
    if (binders.empty()) {
      addTransition(instance, id);
    } else {
      forValues(binders.all(), [&] { addTransition(instance, id); });
    }
  }
  instance.leaving = Rows::grouping(instance.vertices.size(), transitions.size(),
                                    [&](std::uint32_t id) { return transitions[id].source; });
  const auto nearer = [&](std::uint32_t a, std::uint32_t b) {
    return transitions[a].priority() > transitions[b].priority();
  };
  for (VertexId vertex = 0; vertex < instance.vertices.size(); ++vertex) {
    if (!instance.vertices[vertex].isBox()) continue;
    const auto begin = instance.leaving.cells.begin() + instance.leaving.starts[vertex];
    const auto end = instance.leaving.cells.begin() + instance.leaving.starts[vertex + 1];
    if (!std::is_sorted(begin, end, nearer)) std::stable_sort(begin, end, nearer);
  }
}

}  // namespace gradus::checker
