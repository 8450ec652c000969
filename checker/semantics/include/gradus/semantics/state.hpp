// A state of a system, packed into bits. Only `semantics/` knows what they mean.
#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

namespace gradus::checker {

/// A run of up to 64 bits in a state.
struct Field {
  std::uint32_t offset = 0;
  std::uint32_t width = 0;
};

/// All bits past the last limb read as 0.
[[gnu::always_inline]] inline std::uint64_t readField(std::span<const std::uint64_t> limbs,
                                                      Field field) {
  const std::uint32_t index = field.offset / 64;
  const std::uint32_t shift = field.offset % 64;
  std::uint64_t value = index < limbs.size() ? limbs[index] >> shift : 0;
  if (shift + field.width > 64 && index + 1 < limbs.size())
    value |= limbs[index + 1] << (64 - shift);
  return field.width >= 64 ? value : value & ((std::uint64_t{1} << field.width) - 1);
}

/// Compare it, hash it and hand it to its `System`, which can give a view of it.
class State {
 public:
  using Limb = std::uint64_t;
  static constexpr std::uint32_t kLimbBits = 64;

  State() = default;
  explicit State(std::span<const Limb> limbs) : limbs_(limbs.begin(), limbs.end()) {}

  /// For tables that store states. All bits past the last limb are 0.
  [[nodiscard]] std::span<const Limb> limbs() const { return {limbs_.data(), limbs_.size()}; }
  void assign(std::span<const Limb> limbs) {
    if (limbs.size() != limbs_.size()) limbs_.resize(limbs.size());
    for (std::size_t i = 0; i < limbs.size(); ++i) limbs_[i] = limbs[i];
  }
  /// The limbs up to the last that is not 0.
  [[nodiscard]] std::span<const Limb> significant() const {
    std::size_t size = limbs_.size();
    while (size > 0 && limbs_[size - 1] == 0) --size;
    return {limbs_.data(), size};
  }

  friend bool operator==(const State& a, const State& b) {
    const auto x = a.significant();
    const auto y = b.significant();
    return std::equal(x.begin(), x.end(), y.begin(), y.end());
  }
  /// An arbitrary order, for sorted containers.
  friend bool operator<(const State& a, const State& b) {
    const auto x = a.significant();
    const auto y = b.significant();
    return std::lexicographical_compare(x.begin(), x.end(), y.begin(), y.end());
  }
  friend std::size_t hash_value(const State& state) { return hashOf(state.significant()); }
  static std::uint64_t hashOf(std::span<const Limb> limbs) {
    std::uint64_t hash = 0;
    // From the end, so that trailing zeros change nothing.
    for (std::size_t i = limbs.size(); i-- > 0;) {
      hash = (hash ^ limbs[i]) * 0x9E3779B97F4A7C15ULL;
      hash = (hash ^ (hash >> 32U)) * 0xD6E8FEB86659FD93ULL;
      hash ^= hash >> 29U;
    }
    return hash;
  }

 private:
  friend struct Bits;

  boost::container::small_vector<Limb, 2> limbs_;
};

}  // namespace gradus::checker
