// Finite traces that can be timed, found by following the clocks through the flat states.
//
// It finds what deviations from earlier traces miss: a guard that takes many laps to meet, or an
// end before or past that of the traces at hand. It flattens what it visits, so it is given a
// fixed allowance.
#pragma once

#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <deque>
#include <functional>
#include <vector>

#include "evidence/trace_timer.hpp"
#include "gradus/clocks/clock_space.hpp"

namespace gradus::checker {

class ZoneSearch {
 public:
  using StateTest = std::function<bool(const State&)>;

  /// A path moves on from the states that pass `goesOn`, and may end in one that passes `ends`.
  /// The work done is taken from `allowance`.
  ZoneSearch(const System& system, const ClockSpace& space, StateTest goesOn, StateTest ends,
             std::size_t& allowance, Budget& budget);

  /// Starts where the legs end, with the clock values that they can leave.
  void startAfter(const Legs& legs);
  /// The states of another path, the shortest first. Empty if it finds no more.
  std::vector<State> findNext();

 private:
  struct Visit {
    State state;
    Zone zone;
    std::size_t parent;  ///< For a start, its own index.
  };

  bool spend(std::size_t work);
  void reach(const State& state, const Zone& arrival, std::size_t parent);
  void expand(std::size_t index);
  [[nodiscard]] std::vector<State> pathTo(std::size_t index) const;

  const System& system_;
  const ClockSpace& space_;
  StateTest goesOn_;
  StateTest ends_;
  std::size_t& allowance_;
  Budget& budget_;
  std::deque<Visit> visits_;
  std::size_t next_ = 0;
  boost::unordered_flat_map<State, std::vector<Zone>, boost::hash<State>> reached_;
};

}  // namespace gradus::checker
