#include "gradus/semantics/state_table.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {

std::optional<StateTable::Id> StateTable::find(const State& state) const {
  const Limbs limbs = state.significant();
  if (slots_.empty()) {
    const Id id = scan(limbs);
    return id == size_ ? std::nullopt : std::optional(id);
  }
  const std::uint64_t slot = slots_[probe(limbs, State::hashOf(limbs))];
  return slot == 0 ? std::nullopt : std::optional(idIn(slot));
}

StateTable::Id StateTable::scan(Limbs limbs) const {
  Id id = 0;
  while (id < size_ && !rowIs(id, limbs)) ++id;
  return id;
}

StateTable::Id StateTable::internAmongFew(Limbs limbs) {
  const Id found = scan(limbs);
  if (found < size_) return found;
  addRow(limbs);
  if (size_ <= kFew) return found;
  slots_.resize(std::size_t{1} << kFirstSlotBits);
  for (Id id = 0; id < size_; ++id) {
    const std::uint64_t hash = State::hashOf((*this)[id]);
    slots_[probe((*this)[id], hash)] = (hash & kUpperHalf) | (id + 1);
  }
  return found;
}

void StateTable::addRow(Limbs limbs) {
  if (limbs.size() > stride_) widen(limbs.size());
  if (rows_.empty()) rows_.reserve(4 * stride_);
  for (std::size_t i = 0; i < stride_; ++i) rows_.push_back(i < limbs.size() ? limbs[i] : 0);
  ++size_;
}

StateTable::Id StateTable::add(Limbs limbs, std::uint64_t hash, std::size_t slot) {
  addRow(limbs);
  slots_[slot] = (hash & kUpperHalf) | size_;
  if (std::size_t{size_} * 8 > slots_.size() * 5) growIndex();
  return size_ - 1;
}

void StateTable::widen(std::size_t stride) {
  std::vector<State::Limb> rows(size_ * stride);
  for (Id id = 0; id < size_; ++id) std::copy_n((*this)[id].data(), stride_, &rows[id * stride]);
  rows_ = std::move(rows);
  stride_ = stride;
}

void StateTable::growIndex() {
  // A slot holds the bits of the hash that place it, so this reads no row and writes in order.
  const std::vector<std::uint64_t> old =
      std::exchange(slots_, std::vector<std::uint64_t>(2 * slots_.size()));
  --shift_;
  for (const std::uint64_t slot : old) {
    if (slot == 0) continue;
    std::size_t at = firstSlot(slot);
    while (slots_[at] != 0) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }
}

}  // namespace gradus::checker
