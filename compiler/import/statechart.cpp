#include "statechart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/ir/characters.hpp"

namespace gradus::importer {

void refuse(std::size_t line, std::string message) {
  throw Notice{Notice::Kind::Error, line, std::move(message)};
}

void Effects::append(const Effects& more) {
  outputs.insert(outputs.end(), more.outputs.begin(), more.outputs.end());
  assignments.insert(assignments.end(), more.assignments.begin(), more.assignments.end());
}

void Namer::reserve(std::string_view name) { taken_.insert(ir::normalized(name)); }

std::string Namer::unique(const std::string& wanted) {
  std::string name = wanted;
  while (!taken_.insert(ir::normalized(name)).second) {
    name = fmt::format("{}_{}", wanted, ++lastNumber_[wanted] + 1);
  }
  return name;
}

VertexId Statechart::addVertex(std::string id, Kind kind, RegionId region, std::size_t at) {
  const auto vertex = static_cast<VertexId>(vertices.size());
  vertices.push_back({std::move(id), kind, region, at});
  regions[region].vertices.push_back(vertex);
  return vertex;
}

RegionId Statechart::addRegion(VertexId owner) {
  const auto region = static_cast<RegionId>(regions.size());
  regions.push_back({owner});
  vertices[owner].regions.push_back(region);
  return region;
}

Transition& Statechart::addTransition(VertexId source, VertexId target, std::size_t at) {
  return transitions.emplace_back(Transition{source, target, at});
}

VertexId Statechart::pseudostate(RegionId region, Kind kind, std::size_t at) {
  Region& r = regions[region];
  VertexId& vertex = kind == Kind::Initial   ? r.initial
                     : kind == Kind::Final   ? r.final
                     : kind == Kind::History ? r.history
                                             : r.deepHistory;
  if (vertex == kNone) vertex = addVertex("", kind, region, at);
  return vertex;
}

void Statechart::index() {
  for (Region& region : regions) region.vertices.clear();
  for (VertexId id = 0; id < vertices.size(); ++id) {
    if (!vertices[id].isRemoved) regions[vertices[id].region].vertices.push_back(id);
  }
  for (Vertex& vertex : vertices) {
    std::erase_if(vertex.regions,
                  [this](RegionId region) { return regions[region].vertices.empty(); });
  }
  for (const Vertex& vertex : vertices) {
    if (vertex.isComposite()) pathTo(regions[vertex.regions[0]].vertices[0]);
  }
}

std::vector<VertexId> Statechart::pathTo(VertexId vertex) {
  std::vector<VertexId> path;
  for (VertexId at = vertex; at != kNone; at = parentOf(at)) {
    if (path.size() > kMaxDepth) {
      refuse(vertices[vertex].line, fmt::format("states are nested more than {} deep", kMaxDepth));
    }
    path.push_back(at);
  }
  spend(path.size());
  std::reverse(path.begin(), path.end());
  return path;
}

std::size_t Statechart::keptLevels(const std::vector<VertexId>& from,
                                   const std::vector<VertexId>& to) const {
  const auto common = static_cast<std::size_t>(
      std::mismatch(from.begin(), from.end(), to.begin(), to.end()).first - from.begin());
  const bool staysInOneRegion = common < from.size() && common < to.size() &&
                                vertices[from[common]].region == vertices[to[common]].region;
  return staysInOneRegion ? common : common - 1;
}

std::vector<std::vector<std::size_t>> Statechart::transitionsBy(VertexId Transition::*end) const {
  std::vector<std::vector<std::size_t>> lists(vertices.size());
  for (std::size_t i = 0; i < transitions.size(); ++i) lists[transitions[i].*end].push_back(i);
  return lists;
}

void Statechart::untranslated(Texts& place, std::size_t at, const std::string& message) {
  notices.push_back({Notice::Kind::Untranslated, at, message});
  place.push_back("Not translated: " + message);
}

void Statechart::guess(Texts& place, std::size_t at, const std::string& message) {
  notices.push_back({Notice::Kind::Guess, at, message});
  place.push_back("A guess: " + message);
}

void Statechart::spend(std::size_t steps) {
  if ((work += steps) <= kMaxWork) return;
  refuse(line,
         "the diagram is too large to import: too many of its transitions cross many levels, "
         "or must be written for each state inside a composite");
}

}  // namespace gradus::importer
