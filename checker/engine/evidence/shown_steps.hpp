// The steps that traces have taken so far, so that the next can be one that tells something new.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <vector>

#include "evidence/visits.hpp"

namespace gradus::checker {

/// Steps are told apart as their machines declare them, whichever copy takes them, with whatever
/// values and in whatever order.
class ShownSteps {
 public:
  explicit ShownSteps(const System& system);

  bool addsAny(const Visit& path) { return scan(path, false); }
  void add(const Visit& path) { scan(path, true); }
  /// Whether an edge of a unit is known to tell nothing new. That is only looked into where data or
  /// regions give one transition many edges.
  bool isStale(const Unit& unit, Local from, Local to) {
    return byTransition_ && !look(unit, from, to, false);
  }

 private:
  /// A machine with two of its vertices, or with kNone and one of its transitions.
  using Key = std::pair<ir::MachineId, std::uint64_t>;

  bool scan(const Visit& path, bool remember);
  /// Whether the edge has a step that is not remembered.
  bool look(const Unit& unit, Local from, Local to, bool remember);
  const std::vector<Key>& transitionsOf(const Unit& unit, Local from, Local to);

  const System& system_;
  bool byTransition_;
  boost::unordered_flat_set<Key> steps_;
  /// Saves most look-ups: for each vertex, the end of the last edge from it that was found shown.
  boost::unordered_flat_map<const Unit*, std::vector<Local>> lastShown_;
  boost::unordered_flat_set<const Visit*> visits_;  ///< All of whose steps are shown.
  boost::unordered_flat_map<std::pair<const Unit*, std::uint64_t>, std::vector<Key>> transitions_;
};

}  // namespace gradus::checker
