// The steps that traces have taken so far, so that the next can be one that tells something new.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "evidence/visits.hpp"

namespace gradus::checker {

/// Steps are told apart as their machines declare them, whichever copy takes them.
class ShownSteps {
 public:
  explicit ShownSteps(const System& system) : system_(system) {}

  bool addsAny(const Visit& path) { return scan(path, false); }
  void add(const Visit& path) { scan(path, true); }

 private:
  bool scan(const Visit& path, bool remember);

  const System& system_;
  boost::unordered_flat_set<std::pair<ir::MachineId, std::uint64_t>> steps_;
  boost::unordered_flat_set<const Visit*> visits_;  ///< All of whose steps are shown.
};

}  // namespace gradus::checker
