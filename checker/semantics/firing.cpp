// Where a move leads.
#include "bits.hpp"
#include "gradus/semantics/expander.hpp"

namespace gradus::checker {

void Expander::enter(Copy copy, VertexId vertex, State& state, Move* record) {
  while (true) {
    const Instance& instance = (*program_)[copy.instance];
    Bits::set(state, {copy.offset, instance.vertexBits}, vertex);
    if (!instance.vertices[vertex].isBox()) return;
    copy = Layout(*program_).inner(copy, vertex);
    const Instance& inner = (*program_)[copy.instance];
    vertex = inner.entry;
    if (record == nullptr) continue;
    for (ClockId clock = inner.firstOwnClock; clock < inner.endOfClocks; ++clock) {
      record->resets.push_back(clock);
    }
  }
}

State Expander::enter(const Program& program, InstanceId root, VertexId vertex) {
  program_ = &program;
  State state;
  enter(Layout(program).root(root), vertex, state, nullptr);
  return state;
}

void Expander::fire(const Offer& offer, State& target, Move* record) {
  target.assign(state_->limbs());
  const auto [copy, transition] = firingOf(offer);
  const Instance& instance = (*program_)[copy.instance];
  Bits::clear(target, copy.offset + instance.ownBits, copy.offset + instance.bits);
  if (record != nullptr) {
    record->outputs = transition->clauses->outputs;
    record->resets = transition->clauses->resets;
  }
  enter(copy, transition->target, target, record);
}

}  // namespace gradus::checker
