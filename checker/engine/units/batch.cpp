#include "units/batch.hpp"

namespace gradus::checker {

void Batch::clear() {
  nodes.clear();
  edges.clear();
  limbs.clear();
  duties.clear();
  edgeOfDuty.clear();
}

void Batch::addEdge(const State& target) {
  const std::span<const State::Limb> bits = target.significant();
  Edge& edge = edges.emplace_back();
  edge.hash = State::hashOf(bits);
  edge.start = static_cast<std::uint32_t>(limbs.size());
  edge.size = static_cast<std::uint32_t>(bits.size());
  for (const State::Limb limb : bits) limbs.push_back(limb);
}

[[gnu::flatten]] void BatchWriter::open(const System& system, const State& state, Batch& batch) {
  const Program& program = system.program();
  Batch::Node& node = batch.nodes.emplace_back(Batch::Node{.waits = true});
  expander_.survey(system, state);
  for (const Offer& offer : expander_.offers()) {
    if (!expander_.fire(offer, target_)) {
      node.isFaulty = true;
      continue;
    }
    node.waits = node.waits && offer.input != ir::kNone;
    if (program.hasFairness()) {
      expander_.addDuties(offer, false, batch.duties);
      node.waits = node.waits && batch.duties.size() == batch.edgeOfDuty.size();
      batch.edgeOfDuty.resize(batch.duties.size(), static_cast<std::uint32_t>(batch.edges.size()));
    }
    batch.addEdge(target_);
  }
  if (program.terms().empty()) return;
  for (const Expander::Candidate& ready : expander_.ready())
    readiness_.note(*ready.transition, true);
  for (const Expander::Candidate& held : expander_.blocked())
    readiness_.note(*held.transition, false);
}

void BatchWriter::close(const System& system, const State& state, bool isWhole, Batch& batch) {
  const std::size_t count = batch.nodes.size();
  Batch::Node& node = batch.nodes.back();
  if (batch.edges.size() == (count > 1 ? batch.nodes[count - 2].endOfEdges : 0)) {
    node.isDeadlock = !node.isFaulty && !system.mayStop(state, isWhole);
    node.waits = false;
    batch.addEdge(system.repeated(state));
  }
  node.endOfEdges = static_cast<std::uint32_t>(batch.edges.size());
  node.endOfDuties = static_cast<std::uint32_t>(batch.duties.size());
}

}  // namespace gradus::checker
