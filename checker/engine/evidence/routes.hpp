// The shortest ways of a path problem, for each unit. They do not depend on what lies outside it.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include "counting/problems.hpp"
#include "evidence/courses.hpp"

namespace gradus::checker {

struct Routes {
  Word id = 0;
  const Passages* passages = nullptr;
  std::vector<const Routes*> children;
  Course inside;  ///< To the end of a path or of a loop's first lap, without leaving the unit.
  std::map<Local, Loop> loops;

  [[nodiscard]] const Unit& unit() const { return *passages->unit; }
};

class Router {
 public:
  Router(const Units& units, const SetStore& sets, Folds& folds, Budget& budget)
      : units_(units), sets_(sets), folds_(folds), budget_(budget) {}

  /// Null if the budget runs out.
  const Routes* routes(const PathQuery& query);
  /// The shortest visit to a box that leaves by this return.
  const KnownFold* visit(const Passages& owner, Local box, Local ret);

 private:
  const Passages* passages(const PathQuery& query, std::span<const Routes* const> children);

  const Units& units_;
  const SetStore& sets_;
  Folds& folds_;
  Budget& budget_;
  std::deque<Passages> passages_;
  std::deque<Routes> routes_;
  boost::unordered_flat_map<std::uint64_t, const Passages*> passagesByGo_;
  boost::unordered_flat_map<PathQuery, const Routes*> routesByQuery_;
};

}  // namespace gradus::checker
