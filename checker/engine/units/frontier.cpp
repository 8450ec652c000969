#include "units/frontier.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <set>

namespace gradus::checker {

Path Frontier::pathTo(StateTable::Id id) const {
  std::vector<State> path{State(states[id])};
  while (id != 0) {
    const auto finder = std::upper_bound(foundAfter.begin(), foundAfter.end(), id);
    id = static_cast<StateTable::Id>(finder - foundAfter.begin());
    path.emplace_back(states[id]);
  }
  std::reverse(path.begin(), path.end());
  return {system, path};
}

std::vector<std::pair<std::string, std::size_t>> findContributors(const System& system,
                                                                  const StateTable& states) {
  constexpr std::size_t kMostCells = 100'000;
  constexpr std::size_t kMostSamples = 2000;
  constexpr std::size_t kMostParts = 5;
  constexpr std::uint64_t kScatter = 2654435761;
  const std::size_t cells = system.values(State(states[0])).size() + states[0].size() * 8;
  const std::size_t samples = std::clamp<std::size_t>(kMostCells / cells, 16, kMostSamples);
  std::map<std::string, std::set<std::size_t>> seen;  // The hashes of each part's values.
  for (std::size_t i = 0; i < std::min<std::size_t>(samples, states.size()); ++i) {
    const StateView view =
        system.view(State(states[static_cast<StateTable::Id>(i * kScatter % states.size())]));
    std::map<std::string, std::size_t> hashes{{"", boost::hash_value(view.active)}};
    for (const Binding& binding : view.values) {
      std::string name = system.model().variables[binding.definition].name;
      if (!binding.owner.empty()) name.insert(0, system.print(binding.owner) + '.');
      boost::hash_combine(hashes[name], binding.contents);
    }
    for (const auto& [name, hash] : hashes) seen[name].insert(hash);
  }
  std::vector<std::pair<std::string, std::size_t>> parts;
  for (const auto& [name, values] : seen) {
    if (values.size() > 1) parts.emplace_back(name, values.size());
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  parts.resize(std::min(parts.size(), kMostParts));
  return parts;
}

}  // namespace gradus::checker
