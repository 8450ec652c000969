// Which moves a state offers.
#include "gradus/semantics/expander.hpp"

namespace gradus::checker {

void Expander::survey(const Program& program, InstanceId root, const State& state,
                      ClosedBox closed) {
  program_ = &program;
  state_ = &state;
  closed_ = closed;
  active_.clear();
  ready_.clear();
  offers_.clear();
  members_.clear();
  if (claimedAt_.size() < program.endOfInputs()) claimedAt_.resize(program.endOfInputs());
  firstClaim_ = claims_;

  const Layout layout(program);
  layout.forActive(state, layout.root(root), [&](const Copy& copy, VertexId vertex) {
    active_.push_back({copy, vertex, 0, claims_});
    return copy.depth + 1 != closed.depth;
  });
  for (auto owner = static_cast<std::uint32_t>(active_.size()); owner-- > 0;) offerOwn(owner);
}

bool Expander::isSourceActive(const Active& owner, const Transition& transition) const {
  if (transition.kind != ir::SourceKind::Exit) return true;
  if (owner.copy.depth + 1 == closed_.depth) {
    return closed_.exit == transition.exit || closed_.exit == ClosedBox::kEveryExit;
  }
  const Layout layout(*program_);
  return layout.activeVertex(*state_, layout.inner(owner.copy, owner.vertex)) == transition.exit;
}

void Expander::offerOwn(std::uint32_t owner) {
  const Active& active = active_[owner];
  const Instance& instance = (*program_)[active.copy.instance];
  for (const bool stars : {false, true}) {
    const auto first = static_cast<std::uint32_t>(ready_.size());
    for (const std::uint32_t id : instance.leaving[active.vertex]) {
      const Transition& transition = instance.transitions[id];
      if ((transition.kind == ir::SourceKind::Anywhere) != stars) continue;
      if (isSourceActive(active, transition)) ready_.push_back({&transition, owner, first});
    }
    offerTier(first);
  }
}

void Expander::offerTier(std::uint32_t first) {
  for (std::uint32_t index = first; index < ready_.size(); ++index) {
    const Transition& transition = *ready_[index].transition;
    if (transition.kind == ir::SourceKind::Anywhere &&
        isClaimed(transition.input, active_[ready_[index].owner].firstClaim)) {
      continue;
    }
    offers_.push_back({static_cast<std::uint32_t>(members_.size()), 1, transition.input});
    members_.push_back(index);
  }
  for (std::uint32_t index = first; index < ready_.size(); ++index) {
    const Transition& transition = *ready_[index].transition;
    const bool isSupposed =
        closed_.exit == ClosedBox::kEveryExit && transition.kind == ir::SourceKind::Exit;
    if (claimsInput(transition) && !isSupposed) claimedAt_[transition.input] = ++claims_;
  }
}

ClockGuard Expander::guardOf(const Ready& ready) const { return ready.transition->clauses->guard; }

Move Expander::describe(const Offer& offer) {
  Move move;
  move.input = offer.input;
  const Ready& ready = ready_[members_[offer.first]];
  move.firings.push_back(firingOf(offer));
  move.guard = guardOf(ready);
  if (ready.transition->kind == ir::SourceKind::Anywhere && offer.input != ir::kNone) {
    for (std::uint32_t index = active_[ready.owner].firstReady; index < ready.nearer; ++index) {
      const Ready& other = ready_[index];
      if (other.transition->input != offer.input) continue;
      move.yieldsTo.push_back({{active_[other.owner].copy, other.transition}, guardOf(other)});
    }
  }
  fire(offer, move.target, &move);
  return move;
}

}  // namespace gradus::checker
