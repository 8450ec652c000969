// A number of paths.
#pragma once

#include <compare>
#include <cstdint>
#include <string>

namespace gradus::checker {

/// Exact below 2^63. Beyond that it is `many`, which stays apart from `infinite`.
class Count {
 public:
  constexpr Count() = default;
  constexpr Count(std::uint64_t value) : value_(value < kMany ? value : kMany) {}
  static constexpr Count many() { return {kMany}; }
  static constexpr Count infinite() {
    Count count;
    count.value_ = kMany + 1;
    return count;
  }

  [[nodiscard]] constexpr bool isExact() const { return value_ < kMany; }
  [[nodiscard]] constexpr bool isInfinite() const { return value_ > kMany; }
  /// The value, or `cap` if that is less.
  [[nodiscard]] constexpr std::uint64_t atMost(std::uint64_t cap) const {
    return value_ < cap ? value_ : cap;
  }
  /// The decimal, `many` or `infinite`.
  [[nodiscard]] std::string str() const {
    if (isExact()) return std::to_string(value_);
    return isInfinite() ? "infinite" : "many";
  }

  friend constexpr Count operator+(Count a, Count b) {
    if (a.isExact() && b.isExact()) return {a.value_ + b.value_};
    return a.value_ < b.value_ ? b : a;
  }
  /// Zero times anything is zero.
  friend constexpr Count operator*(Count a, Count b) {
    if (a.value_ == 0 || b.value_ == 0) return {};
    if (a.isInfinite() || b.isInfinite()) return infinite();
    std::uint64_t product = 0;
    return __builtin_mul_overflow(a.value_, b.value_, &product) ? many() : Count(product);
  }
  constexpr Count& operator+=(Count other) { return *this = *this + other; }
  friend constexpr std::strong_ordering operator<=>(Count a, Count b) {
    return a.value_ <=> b.value_;
  }
  friend constexpr bool operator==(Count a, Count b) { return a.value_ == b.value_; }

 private:
  static constexpr std::uint64_t kMany = std::uint64_t{1} << 63U;
  std::uint64_t value_ = 0;
};

}  // namespace gradus::checker
