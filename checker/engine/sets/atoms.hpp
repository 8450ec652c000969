// The sets of states that propositions, locations and `deadlock` stand for.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "sets/set_store.hpp"

namespace gradus::checker {

class Atoms {
 public:
  Atoms(const Units& units, SetStore& sets, Budget& budget);

  /// For a formula without operands, under the root of a system.
  SetId setOf(const System& system, UnitId root, const ir::Formula& atom);

 private:
  /// The states at or within any of the sites.
  SetId atSites(UnitId root, std::span<const Site> sites);
  SetId atPlace(UnitId root, const Place& place);
  SetId deadlocks(UnitId root);

  const Program& program_;
  Layout layout_;
  const Units& units_;
  SetStore& sets_;
  Budget& budget_;
  std::vector<std::vector<Site>> sitesOfProp_;
  std::vector<std::vector<ir::MachineId>> users_;  ///< For each machine, those with a box of it.
  std::vector<Word> firstVertex_;                  ///< For each machine, in `markOfVertex_`.
  /// Each call of `atSites` marks the sites, the machines that declare one, those that contain
  /// one, and the units that it has done.
  Word mark_ = 0;
  std::vector<Word> markOfVertex_;
  std::vector<Word> markOfOwner_;
  std::vector<Word> markOfMachine_;
  std::vector<std::pair<Word, SetId>> markOfUnit_;
  boost::unordered_flat_map<std::uint64_t, SetId> props_;  ///< By root and proposition.
  boost::unordered_flat_map<UnitId, SetId> deadlocks_;
};

}  // namespace gradus::checker
