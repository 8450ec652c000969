// Numbering states, for searches that meet millions of them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "gradus/semantics/state.hpp"

namespace gradus::checker {

/// Gives equal states the same number, counting from 0: rows of limbs, and an open-addressing
/// index into them once there are more than a few.
class StateTable {
 public:
  using Id = std::uint32_t;
  using Limbs = std::span<const State::Limb>;

  Id intern(const State& state) {
    const Limbs limbs = state.significant();
    return intern(limbs, State::hashOf(limbs));
  }
  /// For a batch: ask for the slot of each hash well ahead, then for its row, and then intern it.
  void prefetchSlot(std::uint64_t hash) const {
    if (!slots_.empty()) __builtin_prefetch(&slots_[firstSlot(hash)]);
  }
  void prefetchRow(std::uint64_t hash) const {
    const std::uint64_t slot = slots_.empty() ? 0 : slots_[firstSlot(hash)];
    if (slot != 0) __builtin_prefetch(rows_.data() + idIn(slot) * stride_);
  }
  /// The last limb must not be 0.
  Id intern(Limbs limbs, std::uint64_t hash) {
    if (slots_.empty()) return internAmongFew(limbs);
    const std::size_t slot = probe(limbs, hash);
    return slots_[slot] != 0 ? idIn(slots_[slot]) : add(limbs, hash, slot);
  }
  [[nodiscard]] std::optional<Id> find(const State& state) const;

  void clear() {
    rows_.clear();
    slots_.clear();
    stride_ = 1;
    shift_ = 64 - kFirstSlotBits;
    size_ = 0;
  }

  [[nodiscard]] Limbs operator[](Id id) const { return {rows_.data() + id * stride_, stride_}; }
  [[nodiscard]] Id size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const {
    return (rows_.capacity() + slots_.capacity()) * sizeof(std::uint64_t);
  }

 private:
  /// A slot is 0, or the upper half of a hash above a number plus 1.
  static constexpr std::uint64_t kUpperHalf = ~std::uint64_t{0} << 32U;
  static constexpr std::uint32_t kFirstSlotBits = 7;
  static constexpr Id kFew = 32;

  static Id idIn(std::uint64_t slot) { return static_cast<Id>(slot) - 1; }
  [[nodiscard]] std::size_t firstSlot(std::uint64_t hash) const { return hash >> shift_; }
  [[nodiscard]] bool rowIs(Id id, Limbs limbs) const {
    if (limbs.size() > stride_) return false;
    const State::Limb* row = rows_.data() + id * stride_;
    for (std::size_t i = 0; i < stride_; ++i) {
      if (row[i] != (i < limbs.size() ? limbs[i] : 0)) return false;
    }
    return true;
  }
  /// The slot of the state, or the free one where it belongs.
  [[nodiscard]] std::size_t probe(Limbs limbs, std::uint64_t hash) const {
    for (std::size_t at = firstSlot(hash);; at = (at + 1) & (slots_.size() - 1)) {
      const std::uint64_t slot = slots_[at];
      if (slot == 0 || (((slot ^ hash) & kUpperHalf) == 0 && rowIs(idIn(slot), limbs))) return at;
    }
  }
  /// size() if it is not there.
  [[nodiscard]] Id scan(Limbs limbs) const;
  Id internAmongFew(Limbs limbs);
  void addRow(Limbs limbs);
  Id add(Limbs limbs, std::uint64_t hash, std::size_t slot);
  void widen(std::size_t stride);
  void growIndex();

  std::vector<State::Limb> rows_;
  std::size_t stride_ = 1;
  std::vector<std::uint64_t> slots_;
  std::uint32_t shift_ = 64 - kFirstSlotBits;
  Id size_ = 0;
};

}  // namespace gradus::checker
