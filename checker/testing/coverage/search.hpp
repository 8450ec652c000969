// Finding what a model can reach, and how soon, one machine at a time.
#pragma once

#include <cstddef>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "graph.hpp"
#include "wildcards.hpp"

namespace gradus::testgen {

struct SearchOptions {
  bool timed = false;  ///< Heed the guards.
  /// If given, only these clocks are followed: the graph has every timed walk, and maybe others.
  const IdSet* clocks = nullptr;
  /// Take no `Box.*` transition in a state that an implementation leaves at once, by a transition
  /// with neither event nor guard.
  bool patient = false;
  /// If given, by goal: the search may stop once it has met these.
  const std::vector<bool>* wanted = nullptr;
  std::size_t limit = 0;  ///< For a timed search, as Options::searchLimit.
};

struct SearchResult {
  Graph graph;
  bool hasty = false;  ///< It met a state that an implementation leaves at once, inside a `*`.
  bool cut = false;    ///< Some zones were dropped, so a goal may be nearer than the graph says.
};

/// Nearer nodes come first, so a search that stops early still has the nearest goals.
SearchResult search(const Goals& goals, const checker::ClockSpace& space,
                    const std::vector<Exposure>& exposures, const SearchOptions& options,
                    checker::Budget& budget);

}  // namespace gradus::testgen
