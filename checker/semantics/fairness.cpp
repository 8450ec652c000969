#include "gradus/semantics/fairness.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "gradus/semantics/expander.hpp"

namespace gradus::checker {

std::vector<Duty> neglectedBy(const System& system, std::span<const State> lap) {
  struct Record {
    Duty duty;
    std::size_t states = 0;  ///< That offer it.
    std::size_t last = SIZE_MAX;
    bool isTaken = false;
  };
  std::map<std::tuple<bool, Duty::Path, const Transition*>, Record> records;
  Expander expander;
  State target;
  std::vector<Duty> duties;
  for (std::size_t i = 0; i < lap.size(); ++i) {
    expander.survey(system, lap[i]);
    for (const Offer& offer : expander.offers()) {
      if (!expander.fire(offer, target)) continue;
      duties.clear();
      expander.addDuties(offer, true, duties);
      for (const Duty& duty : duties) {
        Record& record = records[{!duty.isOfRegion(), duty.place, duty.transition}];
        record.duty = duty;
        if (std::exchange(record.last, i) != i) ++record.states;
        record.isTaken = record.isTaken || target == lap[(i + 1) % lap.size()];
      }
    }
  }
  duties.clear();
  for (const auto& [key, record] : records) {
    if (!record.isTaken && (!record.duty.isOfRegion() || record.states == lap.size())) {
      duties.push_back(record.duty);
    }
  }
  return duties;
}

}  // namespace gradus::checker
