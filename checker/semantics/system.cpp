// The steps of a system.
#include "gradus/semantics/system.hpp"

#include <algorithm>
#include <utility>

#include "bits.hpp"
#include "gradus/semantics/expander.hpp"
#include "gradus/semantics/formulas.hpp"

namespace gradus::checker {
namespace {

Expander& scratchExpander() {
  thread_local Expander expander;
  return expander;
}

std::vector<Move> describeAll(Expander& expander) {
  std::vector<Move> moves;
  moves.reserve(expander.offers().size());
  for (const Offer& offer : expander.offers()) {
    if (std::optional<Move> move = expander.describe(offer)) moves.push_back(std::move(*move));
  }
  return moves;
}

}  // namespace

System::System(std::shared_ptr<const Program> program, InstanceId root)
    : program_(std::move(program)), root_(root) {}

System::System(std::shared_ptr<const Program> program, const ir::Spec& spec)
    : program_(std::move(program)), root_(program_->rootOf(spec)) {
  if (program_->observations() == 0) return;
  for (const ir::FormulaId id : subformulas(model(), spec.formula)) {
    const ir::Formula& atom = model().formulas[id];
    if (atom.op != ir::Op::On && atom.op != ir::Op::Emit) continue;
    Bits::set(watched_, {program_->bitObserving(atom), 1}, 1);
  }
}

System System::withRoot(InstanceId root) const {
  System other = *this;
  other.root_ = root;
  return other;
}

State System::initial() const { return entering(ir::kNone); }

std::vector<EventId> System::initialOutputs() const {
  return scratchExpander().start(*this, ir::kNone).outputs;
}

State System::entering(VertexId vertex) const {
  return scratchExpander().start(*this, vertex).target;
}

std::vector<Move> System::moves(const State& state) const {
  Expander& expander = scratchExpander();
  expander.survey(*this, state);
  return describeAll(expander);
}

std::vector<Move> System::movesOutOf(const State& state, VertexId exit) const {
  Expander& expander = scratchExpander();
  expander.survey(*this, state, {1, exit});
  return describeAll(expander);
}

std::vector<FaultyMove> System::faultsIn(const State& state) const {
  std::vector<FaultyMove> faults;
  if (program_->terms().empty()) return faults;
  Expander& expander = scratchExpander();
  expander.survey(*this, state);
  State target;
  for (const Offer& offer : expander.offers()) {
    if (expander.fire(offer, target)) continue;
    faults.push_back({expander.fault().value_or(Fault()), {}});
    expander.addDemands(offer, faults.back().move);
    for (std::uint32_t i = 0; i < offer.count; ++i) {
      faults.back().move.firings.push_back(expander.firingOf(offer, i));
    }
  }
  return faults;
}

std::vector<Deadline> System::deadlines(const State& state) const {
  std::vector<Deadline> deadlines;
  if (!program_->hasDeadlines()) return deadlines;
  Expander& expander = scratchExpander();
  expander.survey(*this, state);
  expander.addDeadlines(deadlines);
  return deadlines;
}

State System::repeated(const State& state) const { return observing(state, ir::kNone, {}); }

State System::observing(State state, EventId input, const std::vector<EventId>& outputs) const {
  const auto observe = [&](std::uint32_t bit) {
    if (bit != ir::kNone) Bits::set(state, {bit, 1}, Bits::get(watched_, {bit, 1}));
  };
  Bits::clear(state, 0, program_->observations());
  observe(program_->bitOfInput(input));
  for (const EventId output : outputs) observe(program_->bitOfOutput(output));
  return state;
}

template <class Visit>
void System::forMovesBetween(const State& from, const State& to, const Visit& visit) const {
  Expander& expander = scratchExpander();
  expander.survey(*this, from);
  for (const Offer& offer : expander.offers()) {
    // Most offers can be told from the vertex that they enter, without copying a deep state.
    const auto [copy, transition] = expander.firingOf(offer);
    if (activeVertex(to, copy) != transition->target) continue;
    std::optional<Move> move = expander.describe(offer);
    if (move && move->target == to) visit(std::move(*move));
  }
}

std::vector<Move> System::movesBetween(const State& from, const State& to) const {
  std::vector<Move> moves;
  forMovesBetween(from, to, [&](Move&& move) { moves.push_back(std::move(move)); });
  return moves;
}

std::optional<Move> System::plainestMove(const State& from, const State& to) const {
  const auto rank = [](const Move& move) {
    const bool isFair = std::any_of(move.firings.begin(), move.firings.end(),
                                    [](const Firing& firing) { return firing.transition->isFair; });
    return std::pair(!move.isUnguarded(), !isFair);
  };
  std::optional<Move> best;
  forMovesBetween(from, to, [&](Move&& move) {
    if (!best || rank(move) < rank(*best)) best = std::move(move);
  });
  return best;
}

bool System::mayStop(const State& state, bool isWhole) const {
  const Layout layout(*program_);
  bool rests = true;
  std::uint32_t outermost =
      isWhole ? ir::kNone : 0;  // The depth past the first sequential machine.
  layout.forActive(state, layout.root(root_), [&](const Copy& copy, VertexId id) {
    const Instance& instance = (*program_)[copy.instance];
    if (copy.depth < outermost) outermost = instance.isParallel ? ir::kNone : copy.depth + 1;
    const Vertex& vertex = instance.vertices[id];
    rests =
        rests && (vertex.isBox() || vertex.isFinal || (vertex.isExit && copy.depth < outermost));
    return rests;
  });
  return rests;
}

bool System::isDeadlock(const State& state) const {
  Expander& expander = scratchExpander();
  expander.survey(*this, state);
  return expander.offers().empty() && !mayStop(state);
}

ClockConstraint System::constraintOf(const ir::ClockAtom& atom, const State& state) const {
  const ir::Comparison& written = atom.comparison;
  ClockConstraint constraint{ir::kNone, written.relation, Time(written.bound), written.clock,
                             written.span};
  const Layout layout(*program_);
  Copy copy = layout.root(root_);
  for (const ir::PathStep& step : atom.path) {
    const Instance& instance = (*program_)[copy.instance];
    VertexId box = instance.isParallel ? 0 : step.vertex;
    while (instance.vertices[box].definition != step.vertex ||
           (step.index != ir::kNone &&
            instance.indexes[box] != model().exprs[step.index].value.number)) {
      ++box;
    }
    if (!layout.isActive(state, copy, {&box, 1})) return constraint;
    copy = layout.inner(copy, box);
  }
  ClockId clock = model().clocks[written.clock].owner == ir::kNone
                      ? 0
                      : (*program_)[copy.instance].firstOwnClock;
  while (program_->definitionOfClock(copy.instance, clock) != written.clock) ++clock;
  constraint.clock = clockOf(copy, clock);
  return constraint;
}

}  // namespace gradus::checker
