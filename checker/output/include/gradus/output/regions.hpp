// A state and a move, divided among the regions.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gradus/semantics/step.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {

/// The part of an active path that one region holds, or the root outside all regions.
struct Strand {
  Place region;  ///< Empty for the root.
  Place end;     ///< From the root to a node, or to a box that a parallel machine fills.
};

/// In order of declaration. A parallel machine that is the root or fills a region has none.
std::vector<Strand> strandsOf(const System& system, const State& state);

/// For each firing of the step: the innermost region around it, or the empty place.
std::vector<Place> regionsThatMove(const System& system, const Step& step);

/// Whether `place` is `outer` or lies within it.
bool isWithin(const Place& place, const Place& outer);

/// Numbers the regions of a trace in order of declaration.
class Lifelines {
 public:
  Lifelines(const System& system, const std::vector<Step>& steps);

  /// Each region's own name or, where two share that, its path. The root has its machine's name.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The region must be that of a strand of one of the steps.
  [[nodiscard]] std::size_t indexOf(const Place& region) const;

 private:
  std::vector<Place> regions_;
  std::vector<std::string> names_;
};

}  // namespace gradus::checker
