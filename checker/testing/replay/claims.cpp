#include "claims.hpp"

#include <algorithm>

#include "gradus/ir/characters.hpp"
#include "values.hpp"

namespace gradus::replay {
namespace {

/// A log may spell names in ever new ways, so what was looked up is forgotten at this many.
constexpr std::size_t kMostSpellingsKept = 100000;

}  // namespace

const std::vector<checker::Place>& Claims::placesOf(const std::string& text) {
  if (const auto found = places_.find(text); found != places_.end()) return found->second;
  if (places_.size() == kMostSpellingsKept) places_.clear();
  std::vector<checker::Place>& places = places_[text];
  for (const Names& path : readPaths(text)) {
    places.push_back(system_.resolve(path));
    if (places.back().size() == path.size()) continue;
    places.clear();
    break;
  }
  // A cell need not quote a name of the root's that has dots or commas.
  if (places.empty() && !system_.resolve({text}).empty()) places = {system_.resolve({text})};
  return places;
}

bool Claims::isKnown(const Entry& entry) {
  if (entry.kind == Entry::Kind::State) return !placesOf(entry.name).empty();
  if (variables_.size() == kMostSpellingsKept) variables_.clear();
  const auto [known, isNew] = variables_.try_emplace(entry.name);
  if (isNew) {
    const std::size_t path = entry.name.size() - withoutPath(entry.name).size();
    known->second = alphabet_.hasVariable(entry.name) &&
                    (path == 0 || !placesOf(entry.name.substr(0, path - 1)).empty());
  }
  return known->second;
}

bool Claims::holds(const Entry& entry, const checker::StateView& view) {
  if (entry.kind == Entry::Kind::Value) {
    return hasValue(system_, view, entry.name, entry.value).value_or(true);
  }
  const auto isActive = [&view](const checker::Place& place) {
    return std::any_of(view.active.begin(), view.active.end(), [&](const checker::Place& node) {
      return place.size() <= node.size() && std::equal(place.begin(), place.end(), node.begin());
    });
  };
  const std::vector<checker::Place>& places = placesOf(entry.name);
  return std::all_of(places.begin(), places.end(), isActive);
}

std::string Claims::describe(const Entry& entry) {
  if (entry.kind == Entry::Kind::Value)
    return excerptOf(entry.name) + " = " + excerptOf(entry.value);
  std::string text;
  for (const Names& path : readPaths(entry.name)) {
    text += (text.empty() ? "" : ", ") + printNames(path, ".");
  }
  constexpr std::size_t kLongest = 400;
  return "state " + (text.empty() ? excerptOf(entry.name) : ir::cutShort(text, kLongest));
}

}  // namespace gradus::replay
