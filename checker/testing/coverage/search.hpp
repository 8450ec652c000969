// Finding what a model can reach, and how soon.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "graph.hpp"
#include "suite/behaviour.hpp"
#include "wildcards.hpp"

namespace gradus::testgen {

/// Which steps a search takes. Each includes those before it.
enum class Manner : std::uint8_t {
  Sure,      ///< Those from which a correct implementation cannot turn away.
  Followed,  ///< Those that some correct implementation takes.
  Any,       ///< All of the model's, even if another transition is due first.
};

struct SearchOptions {
  bool timed = false;  ///< Heed the guards.
  /// For searchHierarchy. If given, only these clocks are followed: the graph has every timed walk,
  /// and maybe others.
  const IdSet* clocks = nullptr;
  Manner manner = Manner::Any;
  /// For searchStates: first go where a transition leads to a value that it has not led to before.
  bool byNovelty = false;
  /// If given, by goal: the search may stop once it has met these.
  const std::vector<bool>* wanted = nullptr;
  std::size_t limit = 0;  ///< As Options::searchLimit. An untimed searchHierarchy has none.
  std::size_t maxLength = SIZE_MAX;  ///< For searchStates, in transitions.
};

struct SearchResult {
  Graph graph;
  bool cut = false;  ///< Some zones were dropped, so a goal may be nearer than the graph says.
  Manner leastManner = Manner::Any;     ///< That allows all the steps that it met.
  std::optional<checker::Fault> fault;  ///< A step out of range, at which it stopped.
};

/// One machine at a time, for a plain hierarchy. Nearer nodes come first, so a search that stops
/// early still has the nearest goals.
SearchResult searchHierarchy(const Goals& goals, const checker::ClockSpace& space,
                             const std::vector<Exposure>& exposures, const SearchOptions& options,
                             checker::Budget& budget);

/// Over whole states, for any model. With Manner::Followed, it marks the edges that are not sure,
/// and the nodes of less risk come first.
SearchResult searchStates(const Goals& goals, suite::Behaviour& behaviour,
                          const SearchOptions& options, checker::Budget& budget);

}  // namespace gradus::testgen
