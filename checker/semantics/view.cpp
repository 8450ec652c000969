// The views of a system's states, and its places.
#include <algorithm>

#include "bits.hpp"
#include "gradus/base/sorted.hpp"
#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {
namespace {

/// What `describe(instance, vertex)` gives for each element of a place.
template <class Describe>
auto describeEach(const Program& program, InstanceId instance, const Place& place,
                  const Describe& describe) {
  std::vector<decltype(describe(instance, VertexId{}))> result;
  result.reserve(place.size());
  for (const VertexId vertex : place) {
    result.push_back(describe(instance, vertex));
    instance = program[instance].vertices[vertex].inner;
  }
  return result;
}

}  // namespace

std::vector<Place> System::activeNodes(const State& state) const {
  const Layout layout(*program_);
  constexpr std::size_t kUsualDepth = 16;
  std::vector<Place> nodes(1);
  nodes[0].reserve(kUsualDepth);
  layout.forActive(state, layout.root(root_), [&](const Copy& copy, VertexId vertex) {
    // Going back up starts another region, within the same boxes as the last one.
    if (copy.depth < nodes.back().size()) {
      nodes.push_back(Place(nodes.back().begin(), nodes.back().begin() + copy.depth));
    }
    nodes.back().push_back(vertex);
    return true;
  });
  return nodes;
}

StateView System::view(const State& state) const {
  StateView view{activeNodes(state), {}, values(state)};
  const Place& first = view.active.front();
  const Place& last = view.active.back();
  view.common.assign(first.begin(),
                     std::mismatch(first.begin(), first.end(), last.begin(), last.end()).first);
  return view;
}

std::optional<State> System::stateOf(const StateView& view) const {
  const Layout layout(*program_);
  State state;
  for (const Place& place : view.active) {
    Copy copy = layout.root(root_);
    for (const VertexId vertex : place) {
      if (copy.instance == ir::kNone) return std::nullopt;
      const Instance& instance = (*program_)[copy.instance];
      if (vertex >= instance.vertices.size()) return std::nullopt;
      if (!instance.isParallel) Bits::set(state, {copy.offset, instance.vertexBits}, vertex);
      copy = layout.inner(copy, vertex);
    }
    // Two places in one machine would leave the bits of both boxes behind.
    if (&place != &view.active.front() &&
        !layout.isActive(state, layout.root(root_), *(&place - 1))) {
      return std::nullopt;
    }
  }
  if (!std::is_sorted(view.active.begin(), view.active.end()) ||
      activeNodes(state) != view.active || !setValues(view.values, state)) {
    return std::nullopt;
  }
  return state;
}

std::vector<ir::PropId> System::props(const State& state) const {
  const Layout layout(*program_);
  std::vector<ir::PropId> props;
  layout.forActive(state, layout.root(root_), [&](const Copy& copy, VertexId vertex) {
    const std::vector<ir::PropId>& own = program_->definitionOf(copy.instance, vertex).props;
    props.insert(props.end(), own.begin(), own.end());
    return true;
  });
  sortUnique(props);
  return props;
}

std::vector<Copy> System::copies(const State& state) const {
  const Layout layout(*program_);
  std::vector<Copy> copies{layout.root(root_)};
  layout.forActive(state, layout.root(root_), [&](const Copy& copy, VertexId vertex) {
    if ((*program_)[copy.instance].vertices[vertex].isBox()) {
      copies.push_back(layout.inner(copy, vertex));
    }
    return true;
  });
  return copies;
}

VertexId System::activeVertex(const State& state, const Copy& copy) const {
  return Layout(*program_).activeVertex(state, copy);
}

Place System::placeOf(const State& state, const Copy& copy) const {
  const Layout layout(*program_);
  Place place;
  layout.forActive(state, layout.root(root_), [&](const Copy& outer, VertexId vertex) {
    if (outer.depth >= copy.depth) return false;
    const Copy inner = layout.inner(outer, vertex);
    const bool holdsCopy = inner.instance != ir::kNone && inner.offset <= copy.offset &&
                           copy.offset < inner.offset + (*program_)[inner.instance].bits;
    if (holdsCopy) place.push_back(vertex);
    return holdsCopy;
  });
  return place;
}

std::vector<Site> System::sites(const Place& place) const {
  return describeEach(*program_, root_, place, [&](InstanceId id, VertexId vertex) {
    return Site{(*program_)[id].machine, (*program_)[id].vertices[vertex].definition};
  });
}

const ir::Vertex& System::vertexAt(const Place& place) const {
  const Site site = sites(place).back();
  return model().machines[site.machine].vertices[site.vertex];
}

std::vector<std::string> System::names(const Place& place) const {
  return describeEach(*program_, root_, place,
                      [&](InstanceId id, VertexId vertex) { return program_->nameOf(id, vertex); });
}

std::vector<std::string> System::printedNames(const Place& place) const {
  return describeEach(*program_, root_, place,
                      [&](InstanceId id, VertexId vertex) { return program_->print(id, vertex); });
}

std::string System::print(const Place& place) const {
  std::string text;
  for (const std::string& name : printedNames(place)) text += (text.empty() ? "" : ".") + name;
  return text;
}

Place System::resolve(const std::vector<std::string>& names) const {
  Place place;
  InstanceId instance = root_;
  for (const std::string& name : names) {
    const VertexId vertex =
        instance == ir::kNone ? ir::kNone : program_->findVertex(instance, name);
    if (vertex == ir::kNone) break;
    place.push_back(vertex);
    instance = (*program_)[instance].vertices[vertex].inner;
  }
  return place;
}

}  // namespace gradus::checker
