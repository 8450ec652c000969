// Counting the paths of a query.
//
// Keep the edges from `go` states to live ones. A live state's count is then its number of maximal
// paths, which is 1 + x for the least solution of  x(v) = max(outdegree(v) - 1, 0) + Σ
// x(successors). We call x the surplus. The equation is linear, so a unit is summed up by a few
// coefficients.
#pragma once

#include <deque>
#include <vector>

#include "counting/problems.hpp"
#include "gradus/base/count.hpp"

namespace gradus::checker {

/// A problem with its live ports chosen:  x(entry) = surplus + Σ paths[p] · x(p).
struct Tally {
  Word id = 0;
  ProblemId problem = 0;
  std::vector<bool> live;              ///< For each vertex.
  std::vector<const Tally*> children;  ///< For each box.
  Count surplus;
  std::vector<Count> paths;  ///< From the entry to each port.
};

class PathCounts {
 public:
  PathCounts(const Units& units, Problems& problems, Budget& budget)
      : units_(units), problems_(problems), budget_(budget), contexts_(budget) {}

  /// For a query on a root. Null if the budget runs out.
  const Tally* tally(const PathQuery& query);
  /// The count of every vertex, given those of the ports.
  void solve(const Tally& tally, std::span<const Count> ports, std::vector<Count>& counts);
  /// The exact count in one state.
  Count countAt(const PathQuery& query, const Address& address);

 private:
  void sumUp(Tally& tally);

  const Units& units_;
  Problems& problems_;
  Budget& budget_;
  std::deque<Tally> tallies_;
  boost::unordered_flat_map<std::uint64_t, const Tally*> bySetting_;
  WordTable contexts_;                        ///< A tally's id, then the counts of its ports.
  std::deque<std::vector<Count>> solutions_;  ///< For each of those.
  std::vector<Count> values_;
  std::vector<Word> degrees_;
  std::vector<Local> pending_;
};

}  // namespace gradus::checker
