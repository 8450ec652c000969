// The loops with which lassos end.
#pragma once

#include <map>
#include <vector>

#include "counting/fair_cycles.hpp"
#include "evidence/summaries.hpp"

namespace gradus::checker {

struct Loop {
  std::vector<Local> vertices;
  Natural length;
};

/// Fair loops, by the node or box that they start at: one from each vertex that lies on any or, in
/// a large unit, from those nearest the entry and at least one in each component. Each is a
/// shortest one, unless that is unfair: then it takes a detour for each duty.
std::map<Local, Loop> findLoops(const Summary& summary, Fairness fairness, Budget& budget);

}  // namespace gradus::checker
