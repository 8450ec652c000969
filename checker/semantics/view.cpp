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

StateView System::view(const State& state) const {
  const Layout layout(*program_);
  StateView view;
  layout.forActive(state, layout.root(root_), [&](const Copy& /*copy*/, VertexId vertex) {
    view.common.push_back(vertex);
    return true;
  });
  view.active.push_back(view.common);
  return view;
}

std::optional<State> System::stateOf(const StateView& view) const {
  if (view.active.size() != 1) return std::nullopt;
  const Layout layout(*program_);
  State state;
  Copy copy = layout.root(root_);
  for (const VertexId vertex : view.active[0]) {
    if (copy.instance == ir::kNone) return std::nullopt;
    const Instance& instance = (*program_)[copy.instance];
    if (vertex >= instance.vertices.size()) return std::nullopt;
    Bits::set(state, {copy.offset, instance.vertexBits}, vertex);
    copy = layout.inner(copy, vertex);
  }
  return copy.instance == ir::kNone ? std::optional(std::move(state)) : std::nullopt;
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
