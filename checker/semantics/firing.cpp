// Where a move leads: its effects and actions, in their order.
#include "gradus/semantics/expander.hpp"
#include "interpreter.hpp"

namespace gradus::checker {
namespace {

/// For a record: the message at the head of a channel, or the one just sent to it.
Message messageIn(const Variable& channel, VariableId id, std::uint32_t cell, std::uint64_t stored,
                  std::size_t firing) {
  return {id, (cell - channel.offset) / channel.cellBits(),
          static_cast<std::int64_t>(stored + static_cast<std::uint64_t>(channel.low)),
          static_cast<std::uint32_t>(firing)};
}

}  // namespace

void Expander::observe(std::uint32_t bit, State& state) const {
  if (bit != ir::kNone) Bits::set(state, {bit, 1}, Bits::get(system_->watched(), {bit, 1}));
}

void Expander::emit(const Copy& copy, const Output& output, State& state) {
  if (output.index == ir::kNone) {
    observe(program_->bitOfOutput(output.event), state);
    if (record_ != nullptr) record_->outputs.push_back(output.event);
    return;
  }
  const std::int64_t index = Interpreter(*program_, state, copy, fault_).value(output.index);
  for (const auto& [value, bit] : output.observed) {
    if (value == index) observe(bit, state);
  }
  if (record_ != nullptr)
    record_->outputs.push_back(program_->indexed(output.event, output.type, index));
}

void Expander::receive(const Copy& copy, const Update& expected, State& state) {
  const Term& cell = program_->terms()[expected.cell];
  const Variable& channel = program_->variables()[cell.variable];
  const Field length = Interpreter(*program_, state, copy, fault_).cell(cell);
  const std::uint64_t left = Bits::get(state, length) - 1;
  if (record_ != nullptr) {
    const std::uint64_t head = Bits::get(state, channel.slot(length.offset, 0));
    record_->received = messageIn(channel, cell.variable, length.offset, head, 0);
  }
  for (std::uint64_t i = 0; i <= left; ++i) {
    Bits::set(state, channel.slot(length.offset, i),
              i < left ? Bits::get(state, channel.slot(length.offset, i + 1)) : 0);
  }
  Bits::set(state, length, left);
}

void Expander::send(const Copy& copy, std::span<const Update> sends, State& state) {
  const std::vector<Term>& terms = program_->terms();
  Interpreter interpreter(*program_, state, copy, fault_);
  // Every message is worked out before the first is sent.
  messages_.clear();
  for (const Update& one : sends) {
    const Field length = interpreter.cell(terms[one.cell]);
    messages_.emplace_back(length, interpreter.stored(one));
  }
  for (std::size_t i = 0; i < messages_.size(); ++i) {
    const Term& cell = terms[sends[i].cell];
    const Variable& channel = program_->variables()[cell.variable];
    const auto& [length, message] = messages_[i];
    const std::uint64_t position = Bits::get(state, length);
    if (position == channel.capacity) {
      return interpreter.fail({Fault::Kind::FullChannel, cell.source, cell.variable});
    }
    Bits::set(state, channel.slot(length.offset, position), message);
    Bits::set(state, length, position + 1);
    if (record_ == nullptr) continue;
    record_->sent.push_back(
        messageIn(channel, cell.variable, length.offset, message, record_->firings.size() - 1));
  }
}

void Expander::apply(const Copy& copy, const Effects& effects, State& state) {
  for (const Output& output : effects.outputs) emit(copy, output, state);
  if (!effects.sends.empty()) send(copy, effects.sends, state);
  Interpreter interpreter(*program_, state, copy, fault_);
  for (const Update& assignment : effects.assignments) {
    const Field cell = interpreter.cell(program_->terms()[assignment.cell]);
    Bits::set(state, cell, interpreter.stored(assignment));
  }
  if (record_ == nullptr) return;
  for (const ClockId clock : effects.resets)
    record_->resets.push_back(system_->clockOf(copy, clock));
}

void Expander::fill(const Copy& copy, std::span<const VertexId> way, State& state) {
  const Instance& instance = (*program_)[copy.instance];
  Bits::copy(instance.initialValues, 0, instance.ownBits, state, copy.offset);
  for (ClockId clock = instance.firstOwnClock; record_ != nullptr && clock < instance.endOfClocks;
       ++clock) {
    record_->resets.push_back(system_->clockOf(copy, clock));
  }
  const std::span<const VertexId> rest = way.subspan(way.empty() ? 0 : 1);
  if (!instance.isParallel) {
    arrivals_.push_back({copy, way.empty() ? instance.entry : way[0], rest});
    return;
  }
  for (auto region = static_cast<VertexId>(instance.vertices.size()); region-- > 0;) {
    arrivals_.push_back({copy, region, !way.empty() && way[0] == region ? rest : rest.first(0)});
  }
}

void Expander::arrive(State& state) {
  while (!arrivals_.empty()) {
    const Arrival arrival = arrivals_.back();
    arrivals_.pop_back();
    const Instance& instance = (*program_)[arrival.copy.instance];
    const Vertex& vertex = instance.vertices[arrival.vertex];
    if (!instance.isParallel) {
      Bits::set(state, {arrival.copy.offset, instance.vertexBits}, arrival.vertex);
    }
    if (vertex.enter != nullptr) apply(arrival.copy, *vertex.enter, state);
    if (vertex.isBox())
      fill(Layout(*program_).inner(arrival.copy, arrival.vertex), arrival.way, state);
  }
}

Move Expander::start(const System& system, VertexId vertex) {
  system_ = &system;
  program_ = &system.program();
  fault_.reset();
  Move move{.target = program_->initialHeader()};
  record_ = &move;
  fill(Layout(*program_).root(system.root()), {&vertex, vertex == ir::kNone ? 0U : 1U},
       move.target);
  arrive(move.target);
  record_ = nullptr;
  return move;
}

void Expander::fireOne(const Candidate& candidate, State& state) {
  const Active& owner = active_[candidate.owner];
  const Copy& copy = owner.copy;
  const Instance& instance = (*program_)[copy.instance];
  const Transition& transition = *candidate.transition;
  const Clauses& clauses = *transition.clauses;
  if (record_ != nullptr) record_->firings.push_back({copy, &transition});
  if (clauses.receive.cell != ir::kNone) receive(copy, clauses.receive, state);
  for (std::uint32_t at = owner.end; program_->hasLeaveActions() && at-- > candidate.owner;) {
    const Active& left = active_[at];
    if (left.vertex == ir::kNone) continue;
    const Effects* action = (*program_)[left.copy.instance].vertices[left.vertex].leave;
    if (action != nullptr) apply(left.copy, *action, state);
  }
  if (transition.kind != ir::SourceKind::Node) {
    Bits::clear(state, copy.offset + instance.ownBits, copy.offset + instance.bits);
  }
  apply(copy, clauses, state);
  const Vertex& target = instance.vertices[transition.target];
  if (!target.isBox() && target.enter == nullptr) {
    return Bits::set(state, {copy.offset, instance.vertexBits}, transition.target);
  }
  arrivals_.push_back({copy, transition.target, clauses.into});
  arrive(state);
}

bool Expander::fire(const Offer& offer, State& target, Move* record) {
  fault_.reset();
  if (offer.isFaulty) {
    const auto [copy, transition] = firingOf(offer);
    isAllowed(copy, *transition->clauses);
    return false;
  }
  record_ = record;
  target.assign(state_->limbs());
  if (program_->observations() > 0) {
    Bits::clear(target, 0, program_->observations());
    if (offer.input != ir::kNone) observe(program_->bitOfInput(offer.input), target);
  }
  for (std::uint32_t i = 0; i < offer.count; ++i)
    fireOne(ready_[members_[offer.first + i]], target);
  record_ = nullptr;
  return !fault_;
}

}  // namespace gradus::checker
