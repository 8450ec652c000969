// The states whose count is above a grade: the sets of nested graded formulas.
//
// A unit is labelled once for each context: the counts of its ports, capped at the grade. Large
// grades allow very many contexts, so those that the grade cannot tell apart share one labelling.
// A state's count is a sum of multiples of the ports' counts and a constant, none negative. So if
// every port's count changes by a factor between a <= 1 and b >= 1, so does every state's, and the
// labelling stands as long as the counts nearest the grade stay on their sides of it.
#pragma once

#include <cstdint>
#include <map>

#include "counting/path_counts.hpp"

namespace gradus::checker {

class Thresholds {
 public:
  Thresholds(const Units& units, SetStore& sets, Problems& problems, PathCounts& counts,
             Budget& budget)
      : units_(units), sets_(sets), problems_(problems), counts_(counts), budget_(budget) {}

  /// For a query on a root.
  SetId above(const PathQuery& query, std::uint64_t grade);

 private:
  class Labeller;

  const Units& units_;
  SetStore& sets_;
  Problems& problems_;
  PathCounts& counts_;
  Budget& budget_;
  std::map<std::pair<Word, std::uint64_t>, SetId> known_;  ///< By root tally and grade.
};

}  // namespace gradus::checker
