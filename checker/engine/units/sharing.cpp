#include "units/sharing.hpp"

#include <algorithm>
#include <cmath>

#include "gradus/base/components.hpp"

namespace gradus::checker {
namespace {

double valuationsOf(std::uint32_t bits) {
  constexpr std::uint32_t kMostBits = 64;
  return std::ldexp(1, static_cast<int>(std::min(bits, kMostBits)));
}

bool changesState(const Program& program, const Effects* action) {
  return action != nullptr &&
         (!action->assignments.empty() ||
          std::any_of(action->outputs.begin(), action->outputs.end(), [&](const Output& output) {
            return output.index != ir::kNone || program.bitOfOutput(output.event) != ir::kNone;
          }));
}

}  // namespace

Sharing::Sharing(const Program& program, Inlining inlining)
    : program_(program), layout_(program), facts_(program.instances().size()) {
  const auto count = static_cast<InstanceId>(facts_.size());
  for (InstanceId id = 0; id < count; ++id) gatherFacts(id);
  for (InstanceId id = count; id-- > 0;) {
    Facts& facts = facts_[id];
    facts.copies = std::max(facts.copies, 1.0);
    inlinePaths(id);
    if (facts.hasFairTransition) findBoxesOnCycles(id);
    for (const Vertex& vertex : program[id].vertices) {
      if (!vertex.isBox()) continue;
      Facts& inner = facts_[vertex.inner];
      inner.isOpenToStar = inner.isOpenToStar || facts.isOpenToStar;
      inner.isOnCycle = inner.isOnCycle || facts.isOnCycle;
      inner.isOpenToFairStar = inner.isOpenToFairStar || facts.isOpenToFairStar;
      inner.isReentered = inner.isReentered || facts.isReentered;
      inner.depth = std::max(inner.depth, facts.depth + 1);
      inner.copies += facts.copies * valuationsOf(layout_.bitsBeside(id, vertex.inner));
    }
  }
  for (InstanceId id = 0; id < count; ++id) decideBoxes(id, inlining);
}

void Sharing::gatherFacts(InstanceId id) {
  const Instance& instance = program_[id];
  Facts& facts = facts_[id];
  facts.hasData = instance.isParallel || layout_.usesVariables(id);
  facts.size = instance.isParallel ? 1 : 0;
  for (const Vertex& vertex : instance.vertices) {
    if (changesState(program_, vertex.leave)) {
      facts.changesOnLeaving = true;
      facts.changesAtExit = facts.changesAtExit || vertex.isExit;
    }
    facts.hasFairRegion = facts.hasFairRegion || vertex.isFair;
    const double size = vertex.isBox() ? facts_[vertex.inner].size : 1;
    facts.size = instance.isParallel ? facts.size * size : facts.size + size;
    if (!vertex.isBox()) continue;
    const Facts& inner = facts_[vertex.inner];
    facts.hasData = facts.hasData || inner.hasData;
    facts.changesOnLeaving = facts.changesOnLeaving || inner.changesOnLeaving;
    facts.hasFairTransition = facts.hasFairTransition || inner.hasFairTransition;
    facts.hasFairRegion = facts.hasFairRegion || inner.hasFairRegion;
  }
  if (instance.isParallel) facts.changesAtExit = facts.changesOnLeaving;
  facts.size *= valuationsOf(instance.ownBits - instance.vertexBits);
  facts.hasFairTransition = facts.hasFairTransition ||
                            (program_.hasFairness() &&
                             std::any_of(instance.transitions.begin(), instance.transitions.end(),
                                         [](const Transition& t) { return t.isFair; }));
}

void Sharing::markInlined(InstanceId id, VertexId box) {
  facts_[id].inlined.resize(program_[id].vertices.size());
  facts_[id].inlined[box] = true;
}

void Sharing::inlinePaths(InstanceId id) {
  for (const Transition& t : program_[id].transitions) {
    if (t.kind == ir::SourceKind::Node) continue;
    InstanceId inner = program_[id].vertices[t.source].inner;
    if (t.kind == ir::SourceKind::Anywhere) facts_[inner].isOpenToStar = true;
    if (t.isFair && t.kind == ir::SourceKind::Anywhere) facts_[inner].isOpenToFairStar = true;
    if (t.source == t.target) facts_[inner].isReentered = true;
    if (t.isFair || !t.clauses->through.empty()) markInlined(id, t.source);
    for (const VertexId box : t.clauses->through) {
      markInlined(inner, box);
      inner = program_[inner].vertices[box].inner;
    }
  }
}

void Sharing::findBoxesOnCycles(InstanceId id) {
  const Instance& instance = program_[id];
  Rows graph = instance.leaving;
  for (std::uint32_t& cell : graph.cells) cell = instance.transitions[cell].target;
  const std::vector<VertexId> component =
      cyclicComponents(graph, [](VertexId, VertexId) { return true; });
  for (VertexId box = 0; box < component.size(); ++box) {
    const Vertex& vertex = instance.vertices[box];
    if (vertex.isBox() && component[box] != ir::kNone) facts_[vertex.inner].isOnCycle = true;
  }
}

bool Sharing::paysToShare(InstanceId id) const {
  constexpr double kLeastSize = 16;
  constexpr std::uint32_t kDeepestInlined = 32;
  constexpr std::uint32_t kMostPortBits = 12;
  const Facts& facts = facts_[id];
  if (!facts.hasData || facts.depth > kDeepestInlined) return true;
  // A shared box has a unit for each value on entering it, with a port for each on leaving it.
  const double ports = valuationsOf(std::min(layout_.writtenBits(id), kMostPortBits));
  return facts.copies > ports && facts.size > std::max(ports, kLeastSize);
}

void Sharing::decideBoxes(InstanceId id, Inlining inlining) {
  const Instance& instance = program_[id];
  Facts& facts = facts_[id];
  for (VertexId box = 0; !instance.isParallel && box < instance.vertices.size(); ++box) {
    if (!instance.vertices[box].isBox()) continue;
    const Facts& inner = facts_[instance.vertices[box].inner];
    const bool hidesChanges = inner.changesAtExit || (inner.changesOnLeaving && inner.isOpenToStar);
    // A loop that leaves a fair region is fair to it, unless it is entered again in the same step.
    const bool hidesDuties = (inner.hasFairTransition && inner.isOnCycle) ||
                             inner.isOpenToFairStar || (inner.hasFairRegion && inner.isReentered);
    if (hidesChanges || hidesDuties ||
        (inlining == Inlining::WhereItPays && !paysToShare(instance.vertices[box].inner))) {
      markInlined(id, box);
    }
    facts.sharesWithin =
        facts.sharesWithin || inner.sharesWithin || facts.inlined.empty() || !facts.inlined[box];
  }
}

std::optional<Copy> Sharing::sharedBox(const State& state, Copy copy) const {
  while (facts_[copy.instance].sharesWithin) {
    const std::vector<bool>& inlined = facts_[copy.instance].inlined;
    const VertexId vertex = layout_.activeVertex(state, copy);
    copy = layout_.inner(copy, vertex);
    if (copy.instance == ir::kNone) break;
    if (inlined.empty() || !inlined[vertex]) return copy;
  }
  return std::nullopt;
}

}  // namespace gradus::checker
