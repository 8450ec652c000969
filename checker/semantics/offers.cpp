// Which transitions are ready in a state, and which of them a nearer one hides.
#include "gradus/semantics/expander.hpp"
#include "interpreter.hpp"

namespace gradus::checker {

std::uint32_t Expander::open(const Copy& copy, std::uint32_t parent, VertexId box) {
  // Here and below, entries are filled in place: building one and copying it stalls the processor.
  Active& active = active_.emplace_back();
  active.copy = copy;
  active.vertex = Layout(*program_).activeVertex(*state_, copy);
  active.parent = parent;
  active.box = box;
  active.firstReady = static_cast<std::uint32_t>(ready_.size());
  active.firstOffer = static_cast<std::uint32_t>(offers_.size());
  active.firstClaim = claims_;
  return static_cast<std::uint32_t>(active_.size() - 1);
}

[[gnu::flatten]] void Expander::survey(const System& system, const State& state, ClosedBox closed) {
  system_ = &system;
  program_ = &system.program();
  state_ = &state;
  closed_ = closed;
  active_.clear();
  ready_.clear();
  blocked_.clear();
  offers_.clear();
  members_.clear();
  endOfInputOffers_ = 0;
  if (claimedAt_.size() < program_->endOfInputs()) claimedAt_.resize(program_->endOfInputs());

  // Depth first. A copy makes its offers once all within it have made theirs.
  const Layout layout(*program_);
  VertexId finished = ir::kNone;  // The box of `at` that has just been done, if any.
  for (std::uint32_t at = open(layout.root(system.root()), ir::kNone, ir::kNone);
       at != ir::kNone;) {
    const Copy copy = active_[at].copy;
    const Instance& instance = (*program_)[copy.instance];
    VertexId box = ir::kNone;
    if (instance.isParallel) {
      const VertexId next = finished == ir::kNone ? 0 : finished + 1;
      if (next < instance.vertices.size()) box = next;
    } else if (finished == ir::kNone && instance.vertices[active_[at].vertex].isBox() &&
               copy.depth + 1 != closed.depth) {
      box = active_[at].vertex;
    }
    if (box != ir::kNone) {
      at = open(layout.inner(copy, box), at, box);
      finished = ir::kNone;
      continue;
    }
    active_[at].end = static_cast<std::uint32_t>(active_.size());
    if (!instance.isParallel) {
      offerOwn(at);
    } else if (endOfInputOffers_ > active_[at].firstOffer) {
      joinRegions(at);
    }
    active_[at].endOfReady = static_cast<std::uint32_t>(ready_.size());
    finished = active_[at].box;
    const bool isDone = active_[at].isDone;
    at = active_[at].parent;
    if (at != ir::kNone) active_[at].isDone &= isDone;
  }
}

VertexId Expander::exit() const {
  return active_[0].vertex == ir::kNone && active_[0].isDone ? kDone : active_[0].vertex;
}

bool Expander::isSourceActive(std::uint32_t owner, const Transition& transition) const {
  if (transition.kind == ir::SourceKind::Node) return true;
  if (active_[owner].copy.depth + 1 == closed_.depth) {
    return transition.kind == ir::SourceKind::Anywhere || closed_.exit == transition.exit ||
           closed_.exit == ClosedBox::kEveryExit;
  }
  std::uint32_t at = owner + 1;
  for (const VertexId box : transition.clauses->through) {
    if (active_[at].vertex != ir::kNone && active_[at].vertex != box) return false;
    for (++at; active_[at].box != box;) at = active_[at].end;
  }
  if (transition.kind == ir::SourceKind::Anywhere) return true;
  return transition.exit == kDone ? active_[at].isDone : active_[at].vertex == transition.exit;
}

bool Expander::isAllowed(const Copy& copy, const Clauses& clauses) {
  Interpreter interpreter(*program_, *state_, copy, fault_);
  if (clauses.condition != ir::kNone && interpreter.value(clauses.condition) == 0) return false;
  const std::vector<Term>& terms = program_->terms();
  if (clauses.receive.cell != ir::kNone) {
    const Term& cell = terms[clauses.receive.cell];
    const Variable& channel = program_->variables()[cell.variable];
    const Field length = interpreter.cell(cell);
    const std::uint64_t expected =
        static_cast<std::uint64_t>(interpreter.value(clauses.receive.value)) -
        static_cast<std::uint64_t>(channel.low);
    if (Bits::get(*state_, length) == 0 ||
        Bits::get(*state_, channel.slot(length.offset, 0)) != expected) {
      return false;
    }
  }
  bool hasRoom = true;
  for (const Update& one : clauses.sends) {
    const Field length = interpreter.cell(terms[one.cell]);
    std::uint64_t needed = Bits::get(*state_, length);
    for (const Update& other : clauses.sends) {
      if (interpreter.cell(terms[other.cell]).offset == length.offset) ++needed;
    }
    hasRoom = hasRoom && needed <= program_->variables()[terms[one.cell].variable].capacity;
  }
  return hasRoom;
}

void Expander::offerOwn(std::uint32_t owner) {
  Active& active = active_[owner];
  const Instance& instance = (*program_)[active.copy.instance];
  const Vertex& vertex = instance.vertices[active.vertex];
  active.isDone = vertex.isExit || vertex.isFinal;
  auto first = static_cast<std::uint32_t>(ready_.size());
  for (const std::uint32_t id : instance.leaving[active.vertex]) {
    const Transition& transition = instance.transitions[id];
    if (!isSourceActive(owner, transition)) continue;
    if (first < ready_.size() && ready_[first].transition->priority() != transition.priority()) {
      offerTier(first);
      first = static_cast<std::uint32_t>(ready_.size());
    }
    if (transition.dependsOnData) {
      fault_.reset();
      if (!isAllowed(active.copy, *transition.clauses) || fault_) {
        if (fault_)
          offers_.push_back({static_cast<std::uint32_t>(blocked_.size()), 1, ir::kNone, true});
        blocked_.emplace_back(&transition, owner, 0);
        continue;
      }
    }
    ready_.emplace_back(&transition, owner, first);
  }
  offerTier(first);
}

void Expander::offerTier(std::uint32_t first) {
  bool hasInput = false;
  for (std::uint32_t index = first; index < ready_.size(); ++index) {
    const Transition& transition = *ready_[index].transition;
    hasInput = hasInput || transition.input != ir::kNone;
    if (transition.kind == ir::SourceKind::Anywhere &&
        isClaimed(transition.input, active_[ready_[index].owner].firstClaim)) {
      continue;
    }
    Offer& offer = offers_.emplace_back();
    offer.first = static_cast<std::uint32_t>(members_.size());
    offer.count = 1;
    offer.input = transition.input;
    members_.push_back(index);
    if (offer.input != ir::kNone) endOfInputOffers_ = static_cast<std::uint32_t>(offers_.size());
  }
  for (std::uint32_t index = first; hasInput && index < ready_.size(); ++index) {
    const Transition& transition = *ready_[index].transition;
    const bool isSupposed = closed_.exit == ClosedBox::kEveryExit && transition.exit != ir::kNone;
    if (claimsInput(transition) && !isSupposed) claimedAt_[transition.input] = ++claims_;
  }
}

void Expander::addDuties(const Offer& offer, bool all, std::vector<Duty>& duties) const {
  const auto placeOf = [&](std::uint32_t at) {
    Duty::Path place(active_[at].copy.depth);
    for (; at != 0; at = active_[at].parent) place[active_[at].copy.depth - 1] = active_[at].box;
    return place;
  };
  for (std::uint32_t i = 0; i < offer.count; ++i) {
    const Candidate& candidate = candidateOf(offer, i);
    if (all || candidate.transition->isFair) {
      duties.push_back({placeOf(candidate.owner), candidate.transition});
    }
    for (std::uint32_t at = candidate.owner; at != 0; at = active_[at].parent) {
      const Instance& outer = (*program_)[active_[active_[at].parent].copy.instance];
      if (all ? outer.isParallel : outer.vertices[active_[at].box].isFair) {
        duties.push_back({placeOf(at)});
      }
    }
  }
}

}  // namespace gradus::checker
