#include "gradus/output/regions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gradus/output/phrases.hpp"

namespace gradus::checker {

bool isWithin(const Place& place, const Place& outer) {
  return outer.size() <= place.size() && std::equal(outer.begin(), outer.end(), place.begin());
}

std::vector<Strand> strandsOf(const System& system, const State& state) {
  const Program& program = system.program();
  std::vector<Strand> strands;
  const Place* previous = nullptr;
  const std::vector<Place> nodes = system.activeNodes(state);
  for (const Place& node : nodes) {
    // The strands that end before it parts from the node before are there already.
    const auto known =
        previous == nullptr
            ? node.begin()
            : std::mismatch(node.begin(), node.end(), previous->begin(), previous->end()).first;
    auto start = node.begin();
    InstanceId instance = system.root();
    for (auto at = node.begin(); at != node.end(); ++at) {
      if (program[instance].isParallel) {
        if (at > start && at > known)
          strands.push_back({{node.begin(), start}, {node.begin(), at}});
        start = at + 1;
      }
      instance = program[instance].vertices[*at].inner;
    }
    strands.push_back({{node.begin(), start}, node});
    previous = &node;
  }
  return strands;
}

std::vector<Place> regionsThatMove(const System& system, const Step& step) {
  std::vector<Place> regions;
  if (!step.move) return regions;
  const Program& program = system.program();
  for (const Firing& firing : step.move->firings) {
    Place& place = regions.emplace_back();
    // A transition does not leave its own copy, so that is still active.
    if (program.hasRegions()) place = system.placeOf(step.state, firing.copy);
    std::size_t length = 0;
    InstanceId instance = system.root();
    for (std::size_t depth = 0; depth < place.size(); ++depth) {
      if (program[instance].isParallel) length = depth + 1;
      instance = program[instance].vertices[place[depth]].inner;
    }
    place.resize(length);
  }
  return regions;
}

Lifelines::Lifelines(const System& system, const std::vector<Step>& steps) {
  std::set<Place> found;
  for (const Step& step : steps) {
    for (Strand& strand : strandsOf(system, step.state)) found.insert(std::move(strand.region));
  }
  regions_.assign(found.begin(), found.end());
  std::map<std::string, std::size_t> uses;
  for (const Place& region : regions_) {
    names_.push_back(region.empty() ? system.program().printInstance(system.root())
                                    : printBriefly(system, region, region.size() - 1));
    ++uses[names_.back()];
  }
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (uses[names_[i]] > 1 && !regions_[i].empty()) names_[i] = printBriefly(system, regions_[i]);
  }
}

std::size_t Lifelines::indexOf(const Place& region) const {
  return static_cast<std::size_t>(std::lower_bound(regions_.begin(), regions_.end(), region) -
                                  regions_.begin());
}

}  // namespace gradus::checker
