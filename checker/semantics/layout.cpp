#include "gradus/semantics/layout.hpp"

#include "bits.hpp"

namespace gradus::checker {

VertexId Layout::activeVertex(const State& state, const Copy& copy) const {
  return static_cast<VertexId>(
      Bits::get(state, {copy.offset, (*program_)[copy.instance].vertexBits}));
}

bool Layout::isActive(const State& state, Copy copy, std::span<const VertexId> path) const {
  for (const VertexId vertex : path) {
    if (activeVertex(state, copy) != vertex) return false;
    copy = inner(copy, vertex);
  }
  return true;
}

State Layout::cut(const State& state, const Copy& copy, std::uint32_t end) const {
  State part;
  const std::uint32_t header = program_->headerBits();
  if (copy.depth == 0) {
    Bits::copy(state, 0, header, part, 0);
  } else {
    Bits::copyMasked(state, (*program_)[copy.instance].used, part);
  }
  Bits::copy(state, copy.offset, end, part, header);
  return part;
}

State Layout::within(const State& state, const Copy& copy) const {
  return cut(state, copy, copy.offset + (*program_)[copy.instance].bits);
}

State Layout::around(const State& state, const Copy& copy, const Copy& box) const {
  State part = cut(state, copy, box.offset);
  setWrittenBy(part, box.instance, {});
  return part;
}

State Layout::writtenBy(const State& state, InstanceId instance) const {
  State written;
  Bits::copyMasked(state, (*program_)[instance].written, written);
  return written;
}

void Layout::setWrittenBy(State& state, InstanceId instance, const State& written) const {
  Bits::copyMasked(written, (*program_)[instance].written, state);
}

}  // namespace gradus::checker
