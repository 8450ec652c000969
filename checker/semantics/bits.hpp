// Reading and writing the bits of a state.
#pragma once

#include <bit>

#include "gradus/semantics/state.hpp"

namespace gradus::checker {

/// A state grows as it is written, and reads as 0 past its end.
struct Bits {
  using Limb = State::Limb;
  static constexpr std::uint32_t kLimb = State::kLimbBits;

  static constexpr Limb ones(std::uint32_t width) {
    return width >= kLimb ? ~Limb{0} : (Limb{1} << width) - 1;
  }
  static Limb limb(const State& state, std::size_t index) {
    return index < state.limbs_.size() ? state.limbs_[index] : 0;
  }
  /// One past the last bit that may be set.
  static std::uint32_t end(const State& state) {
    return static_cast<std::uint32_t>(state.limbs_.size()) * kLimb;
  }

  [[gnu::always_inline]] static Limb get(const State& state, Field field) {
    return readField(state.limbs(), field);
  }

  /// The value must fit the field.
  [[gnu::always_inline]] static void set(State& state, Field field, Limb value) {
    const std::uint32_t index = field.offset / kLimb;
    const std::uint32_t shift = field.offset % kLimb;
    merge(state, index, ones(field.width) << shift, value << shift);
    if (shift + field.width > kLimb) {
      merge(state, index + 1, ones(field.width) >> (kLimb - shift), value >> (kLimb - shift));
    }
  }

  static void clear(State& state, std::uint32_t begin, std::uint32_t until) {
    for (until = std::min(until, end(state)); begin < until; begin += kLimb) {
      set(state, {begin, std::min(kLimb, until - begin)}, 0);
    }
  }

  static void fill(State& state, std::uint32_t begin, std::uint32_t until) {
    for (; begin < until; begin += kLimb) {
      const std::uint32_t width = std::min(kLimb, until - begin);
      set(state, {begin, width}, ones(width));
    }
  }

  /// Copies the bits from `begin` up to `until` into bits of `to` that are 0.
  static void copy(const State& from, std::uint32_t begin, std::uint32_t until, State& to,
                   std::uint32_t at) {
    for (until = std::min(until, end(from)); begin < until; begin += kLimb, at += kLimb) {
      const std::uint32_t width = std::min(kLimb, until - begin);
      set(to, {at, width}, get(from, {begin, width}));
    }
  }

  /// Makes `to` agree with `from` on the bits that are set in `mask`.
  static void copyMasked(const State& from, const State& mask, State& to) {
    for (std::uint32_t i = 0; i < mask.limbs_.size(); ++i) {
      merge(to, i, mask.limbs_[i], limb(from, i) & mask.limbs_[i]);
    }
  }

  static void unite(State& state, const State& other) { copyMasked(other, other, state); }
  static void keepOnly(State& state, const State& mask) {
    for (std::size_t i = 0; i < state.limbs_.size(); ++i) state.limbs_[i] &= limb(mask, i);
  }
  static bool overlap(const State& a, const State& b) {
    for (std::size_t i = 0; i < a.limbs_.size(); ++i) {
      if ((a.limbs_[i] & limb(b, i)) != 0) return true;
    }
    return false;
  }
  /// How many bits are set in the state and not in the mask.
  static std::uint32_t countWithout(const State& state, const State& mask) {
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < state.limbs_.size(); ++i) {
      count += static_cast<std::uint32_t>(std::popcount(state.limbs_[i] & ~limb(mask, i)));
    }
    return count;
  }

 private:
  [[gnu::always_inline]] static void merge(State& state, std::uint32_t index, Limb mask,
                                           Limb value) {
    if (index >= state.limbs_.size()) {
      if (value == 0) return;
      grow(state, index + 1);
    }
    state.limbs_[index] = (state.limbs_[index] & ~mask) | value;
  }
  [[gnu::noinline]] static void grow(State& state, std::size_t limbs) {
    state.limbs_.resize(limbs);
  }
};

}  // namespace gradus::checker
