// The shortest ways of a path problem, for each unit. They do not depend on what lies outside it.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "counting/problems.hpp"
#include "evidence/loops.hpp"

namespace gradus::checker {

struct Routes {
  Word id = 0;
  const Summary* summary = nullptr;
  std::vector<const Routes*> children;
  PathTree inside;  ///< To the end of a path or of a loop's first lap, without leaving the unit.
  Loops loops;

  [[nodiscard]] const Unit& unit() const { return *summary->unit; }
};

class Router {
 public:
  Router(const Units& units, const SetStore& sets, Visits& visits, Budget& budget)
      : units_(units), sets_(sets), visits_(visits), budget_(budget) {}

  /// Null if the budget runs out.
  const Routes* routes(const PathQuery& query);
  /// The shortest visit to a box that leaves by this return.
  const Visit* visit(const Summary& owner, Local box, Local ret);

 private:
  const Summary* summary(const PathQuery& query, std::span<const Routes* const> children);

  const Units& units_;
  const SetStore& sets_;
  Visits& visits_;
  Budget& budget_;
  PathSearch search_;
  LoopFinder loopFinder_{budget_};
  std::deque<Summary> summaries_;
  std::deque<Routes> routes_;
  boost::unordered_flat_map<std::uint64_t, const Summary*> summariesByGo_;
  boost::unordered_flat_map<PathQuery, const Routes*> routesByQuery_;
};

}  // namespace gradus::checker
