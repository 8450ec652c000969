// The steps of a system.
#include "gradus/semantics/system.hpp"

#include <algorithm>
#include <utility>

#include "gradus/semantics/expander.hpp"

namespace gradus::checker {
namespace {

Expander& scratchExpander() {
  thread_local Expander expander;
  return expander;
}

std::vector<Move> describeAll(Expander& expander) {
  std::vector<Move> moves;
  moves.reserve(expander.offers().size());
  for (const Offer& offer : expander.offers()) moves.push_back(expander.describe(offer));
  return moves;
}

}  // namespace

System::System(std::shared_ptr<const Program> program, InstanceId root)
    : program_(std::move(program)), root_(root) {}

System::System(std::shared_ptr<const Program> program, const ir::Spec& spec)
    : program_(std::move(program)), root_(program_->rootOf(spec)) {}

System System::withRoot(InstanceId root) const {
  System other = *this;
  other.root_ = root;
  return other;
}

State System::initial() const { return entering((*program_)[root_].entry); }

State System::entering(VertexId vertex) const {
  return scratchExpander().enter(*program_, root_, vertex);
}

std::vector<Move> System::moves(const State& state) const {
  Expander& expander = scratchExpander();
  expander.survey(*program_, root_, state);
  return describeAll(expander);
}

std::vector<Move> System::movesOutOf(const State& state, VertexId exit) const {
  Expander& expander = scratchExpander();
  expander.survey(*program_, root_, state, {1, exit});
  return describeAll(expander);
}

State System::repeated(const State& state) const { return state; }

std::vector<Move> System::movesBetween(const State& from, const State& to) const {
  Expander& expander = scratchExpander();
  expander.survey(*program_, root_, from);
  std::vector<Move> moves;
  State target;
  for (const Offer& offer : expander.offers()) {
    // Most offers can be told from the vertex that they enter, without copying a deep state.
    const auto [copy, transition] = expander.firingOf(offer);
    if (activeVertex(to, copy) != transition->target) continue;
    expander.fire(offer, target);
    if (target == to) moves.push_back(expander.describe(offer));
  }
  return moves;
}

std::optional<Move> System::plainestMove(const State& from, const State& to) const {
  std::vector<Move> moves = movesBetween(from, to);
  if (moves.empty()) return std::nullopt;
  const auto plain =
      std::find_if(moves.begin(), moves.end(), [](const Move& move) { return move.isUnguarded(); });
  return std::move(plain != moves.end() ? *plain : moves.front());
}

bool System::mayStop(const State& state, bool isWhole) const {
  const Layout layout(*program_);
  bool rests = true;
  layout.forActive(state, layout.root(root_), [&](const Copy& copy, VertexId id) {
    const Vertex& vertex = (*program_)[copy.instance].vertices[id];
    if (!vertex.isBox()) rests = vertex.isFinal || (vertex.isExit && isWhole && copy.depth == 0);
    return true;
  });
  return rests;
}

bool System::isDeadlock(const State& state) const {
  Expander& expander = scratchExpander();
  expander.survey(*program_, root_, state);
  return expander.offers().empty() && !mayStop(state);
}

ClockId System::clockOf(const Copy& /*copy*/, ClockId clock) const { return clock; }

}  // namespace gradus::checker
