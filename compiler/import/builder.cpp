#include "builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "gradus/ir/characters.hpp"
#include "labels.hpp"
#include "text.hpp"

namespace gradus::importer {
namespace {

/// The lines that `\n` and `<br>` part, each on one line.
Texts brokenLines(std::string_view text) {
  Texts lines;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\\' && text[i] != '<') continue;
    for (const std::string_view mark : {"\\n", "\\l", "\\r", "<br>", "<br/>", "<br />"}) {
      if (!text.substr(i).starts_with(mark)) continue;
      lines.push_back(oneLine(text.substr(start, i - start)));
      start = i + mark.size();
      i = start - 1;
      break;
    }
  }
  lines.push_back(oneLine(text.substr(start)));
  std::erase(lines, "");
  return lines;
}

}  // namespace

VertexId Builder::find(std::string_view id) const {
  const auto found = states_.find(ir::normalized(oneLine(id)));
  return found == states_.end() ? kNone : found->second;
}

bool Builder::isInside(VertexId vertex) {
  const VertexId owner = chart.regions[region()].owner;
  if (owner == kNone || !chart.vertices[vertex].isComposite()) return false;
  const std::vector<VertexId> path = chart.pathTo(owner);
  return std::find(path.begin(), path.end(), vertex) != path.end();
}

VertexId Builder::state(std::string_view id, Claim claim) {
  std::string name = oneLine(id);
  if (name.empty()) refuse(line, "expected the name of a state");
  const auto [found, isNew] = states_.try_emplace(ir::normalized(name));
  if (isNew) found->second = chart.addVertex(std::move(name), Kind::State, region(), line);
  const VertexId vertex = found->second;
  claims_.resize(chart.vertices.size());
  if (claim > claims_[vertex] && !isInside(vertex)) {
    claims_[vertex] = claim;
    chart.vertices[vertex].region = region();
  }
  return vertex;
}

void Builder::applyStereotype(VertexId vertex, std::string_view stereotype) {
  static constexpr std::array<std::pair<std::string_view, Kind>, 13> kKinds{{
      {"choice", Kind::Choice},
      {"junction", Kind::Choice},
      {"fork", Kind::Fork},
      {"join", Kind::Join},
      {"end", Kind::Final},
      {"history", Kind::History},
      {"history*", Kind::DeepHistory},
      {"entryPoint", Kind::Choice},
      {"exitPoint", Kind::Choice},
      {"inputPin", Kind::Choice},
      {"outputPin", Kind::Choice},
      {"expansionInput", Kind::Choice},
      {"expansionOutput", Kind::Choice},
  }};
  for (const auto& [name, kind] : kKinds) {
    if (boost::iequals(stereotype, name)) chart.vertices[vertex].kind = kind;
  }
  if (boost::iequals(stereotype, "start")) arrow(pseudostate(Kind::Initial), vertex, "");
}

void Builder::arrow(VertexId source, VertexId target, std::string_view label) {
  Transition& transition = chart.addTransition(source, target, line);
  if (!label.empty())
    readLabel(chart, transition, fmt::format("{}", fmt::join(brokenLines(label), " ")));
}

void Builder::describe(VertexId vertex, std::string_view text) {
  for (const std::string& part : brokenLines(text)) readDescription(chart, vertex, part, line);
}

void Builder::comment(VertexId vertex, std::string_view lead, std::string_view text) {
  Texts& place = vertex == kNone ? chart.comments : chart.vertices[vertex].comments;
  for (const std::string& part : brokenLines(text))
    place.push_back(fmt::format("{}: {}", lead, part));
}

void Builder::open(VertexId vertex) {
  if (vertex == kNone) {
    open_.push_back({region(), line});
    return;
  }
  if (!chart.vertices[vertex].isComposite()) chart.addRegion(vertex);
  open_.push_back({chart.vertices[vertex].regions[0], line});
}

void Builder::divide() {
  if (region() == kTop) {
    // All so far becomes the first region of a state around the whole.
    const auto before = static_cast<VertexId>(chart.vertices.size());
    whole_ = chart.addVertex("", Kind::State, kTop, line);
    const RegionId first = chart.addRegion(whole_);
    std::swap(chart.regions[kTop], chart.regions[first]);
    std::swap(chart.regions[kTop].owner, chart.regions[first].owner);
    for (VertexId id = 0; id < before; ++id) {
      if (chart.vertices[id].region == kTop) chart.vertices[id].region = first;
    }
    claims_.assign(chart.vertices.size(), Claim::Declaration);
    chart.addTransition(chart.pseudostate(kTop, Kind::Initial, line), whole_, line);
    open_.insert(open_.begin(), {first, line});
    open_.back().region = first;
  }
  open_.back().region = chart.addRegion(chart.regions[region()].owner);
}

void Builder::close() {
  if (open_.size() == (whole_ == kNone ? 0 : 1)) refuse(line, "this `}` closes nothing");
  open_.pop_back();
}

Statechart Builder::finish() {
  if (open_.size() > (whole_ == kNone ? 0 : 1))
    refuse(open_.back().line, "the `{` on this line is never closed");
  if (states_.empty() && chart.transitions.empty()) refuse(chart.line, "the diagram has no states");
  return std::move(chart);
}

}  // namespace gradus::importer
