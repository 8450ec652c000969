// Counting successors, for X.
#pragma once

#include <cstdint>

#include "gradus/base/count.hpp"
#include "sets/set_store.hpp"

namespace gradus::checker {

class NextCounts {
 public:
  NextCounts(const Units& units, SetStore& sets, Budget& budget)
      : units_(units), sets_(sets), budget_(budget), contexts_(budget) {}

  /// The states with more than `grade` successors in `goal`.
  SetId above(UnitId root, SetId goal, std::uint64_t grade);
  /// How many successors one state has in `goal`.
  [[nodiscard]] Count countAt(UnitId root, SetId goal, const Address& address) const;

 private:
  /// For a node or a return, given how many states in `goal` each port stands for.
  static std::uint64_t successorsIn(const Unit& unit, Local v, const SetView& goal,
                                    const Word* ports);

  const Units& units_;
  SetStore& sets_;
  Budget& budget_;
  WordTable contexts_;  ///< The unit, the goal, the least count wanted, and the ports' counts.
  boost::unordered_flat_map<Word, SetId> labels_;
};

}  // namespace gradus::checker
