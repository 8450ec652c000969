// The sets of states that propositions, locations and `deadlock` stand for.
#pragma once

#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "sets/set_store.hpp"

namespace gradus::checker {

class Atoms {
 public:
  Atoms(const ir::Model& model, const Units& units, SetStore& sets, Budget& budget);

  /// For Op::Prop, Op::AtPath, Op::AtVertex and Op::Deadlock.
  SetId setOf(UnitId root, const ir::Formula& atom);

 private:
  using Site = std::pair<ir::MachineId, ir::VertexId>;

  /// The states at or within any of the sorted sites.
  SetId atSites(UnitId root, std::span<const Site> sites);
  SetId atPath(UnitId root, const std::vector<std::string>& path);
  SetId deadlocks(UnitId root);
  ir::VertexId vertexNamed(ir::MachineId machine, std::string_view name);

  const ir::Model& model_;
  const Units& units_;
  SetStore& sets_;
  Budget& budget_;
  std::vector<std::vector<Site>> sitesOfProp_;
  std::vector<std::vector<ir::MachineId>> users_;  ///< For each machine, those with a box of it.
  std::vector<Word> markOfMachine_;
  std::vector<std::pair<Word, SetId>> markOfUnit_;
  Word mark_ = 0;  ///< Tells the marks of this `atSites` from those of earlier ones.
  boost::unordered_flat_map<std::uint64_t, SetId> props_;  ///< By root and proposition.
  boost::unordered_flat_map<UnitId, SetId> deadlocks_;
  std::vector<boost::unordered_flat_map<std::string_view, ir::VertexId>> names_;
};

}  // namespace gradus::checker
