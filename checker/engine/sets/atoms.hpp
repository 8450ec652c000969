// The sets of states that atomic formulas stand for.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "gradus/semantics/condition.hpp"
#include "sets/set_store.hpp"

namespace gradus::checker {

class Atoms {
 public:
  Atoms(const Units& units, SetStore& sets, Budget& budget);

  /// For a formula without operands, under the root of a system.
  SetId setOf(const System& system, UnitId root, const ir::Formula& atom);
  /// The states at or within any of the sites.
  SetId atSites(UnitId root, std::span<const Site> sites);
  /// For an atom about data or events: the states in which it holds, or is out of range.
  SetId where(UnitId root, const Condition& atom, bool isOutOfRange);
  /// The states from which a step is out of range.
  SetId faults(UnitId root) { return listed(root, &Unit::faults, faults_); }
  /// The states that only an input can end.
  SetId waiting(const System& system, UnitId root);

 private:
  using SetsByUnit = boost::unordered_flat_map<UnitId, SetId>;

  SetId atPlace(UnitId root, const Place& place);
  /// The nodes that their units list.
  SetId listed(UnitId root, std::vector<Local> Unit::*list, SetsByUnit& done);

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
  SetsByUnit deadlocks_;
  SetsByUnit faults_;
  SetsByUnit waiting_;  ///< By root.
};

}  // namespace gradus::checker
