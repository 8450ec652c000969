#include "gradus/semantics/layout.hpp"

#include "bits.hpp"

namespace gradus::checker {

bool Layout::isActive(const State& state, Copy copy, std::span<const VertexId> path) const {
  for (const VertexId vertex : path) {
    const VertexId active = activeVertex(state, copy);
    if (active != vertex && active != ir::kNone) return false;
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
  Bits::clear(part, 0, program_->observations());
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

bool Layout::usesVariables(InstanceId instance) const {
  const Instance& own = (*program_)[instance];
  return own.firstVariable != own.endOfVariables || own.used != program_->observedBits();
}

bool Layout::onlyReadsAny(InstanceId instance) const {
  const Instance& own = (*program_)[instance];
  return Bits::countWithout(own.used, own.written) > program_->observations();
}

std::uint32_t Layout::writtenBits(InstanceId instance) const {
  return Bits::countWithout((*program_)[instance].written, {});
}

std::uint32_t Layout::bitsBeside(InstanceId owner, InstanceId inner) const {
  const Instance& outer = (*program_)[owner];
  return outer.ownBits - outer.vertexBits +
         Bits::countWithout(outer.written, (*program_)[inner].used);
}

}  // namespace gradus::checker
