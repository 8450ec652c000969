// An entry of a difference bound matrix: `x - y < value` or `x - y <= value`.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

#include "gradus/base/time.hpp"

namespace gradus::checker {

/// A time as a whole number of some decimal unit. It is much faster than `Time`.
using Ticks = std::int64_t;
/// Sums of a thousand constants up to this do not overflow.
inline constexpr Ticks kMaxTicks = Ticks{1} << 50U;

/// A smaller bound is a tighter one. The default is `<= 0`.
template <class Value>
class Bound;

template <>
class Bound<Time> {
 public:
  Bound() = default;
  Bound(const Time& value, bool isInclusive) : value_(value), isInclusive_(isInclusive) {}
  static Bound infinity() {
    Bound bound;
    bound.isInfinite_ = true;
    return bound;
  }

  [[nodiscard]] bool isInfinite() const { return isInfinite_; }
  [[nodiscard]] bool isInclusive() const { return isInclusive_; }
  [[nodiscard]] const Time& value() const { return value_; }
  [[nodiscard]] std::size_t hash() const {
    return value_.hash() + (isInfinite_ ? 2 : 0) + (isInclusive_ ? 1 : 0);
  }

  Bound operator+(const Bound& other) const {
    if (isInfinite_ || other.isInfinite_) return infinity();
    return {value_ + other.value_, isInclusive_ && other.isInclusive_};
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend std::strong_ordering operator<=>(const Bound&, const Bound&) = default;

 private:
  bool isInfinite_ = false;
  Time value_;
  bool isInclusive_ = true;
};

template <>
class Bound<Ticks> {
 public:
  Bound() = default;
  Bound(Ticks value, bool isInclusive) : code_(2 * value + (isInclusive ? 1 : 0)) {}
  static Bound infinity() { return Bound(INT64_MAX); }

  [[nodiscard]] bool isInfinite() const { return code_ == INT64_MAX; }
  [[nodiscard]] bool isInclusive() const { return (code_ & 1) != 0; }
  [[nodiscard]] Ticks value() const { return code_ >> 1; }
  [[nodiscard]] std::size_t hash() const { return static_cast<std::size_t>(code_); }

  Bound operator+(const Bound& other) const {
    if (isInfinite() || other.isInfinite()) return infinity();
    return Bound(code_ + other.code_ - ((code_ | other.code_) & 1));
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend std::strong_ordering operator<=>(const Bound&, const Bound&) = default;

 private:
  explicit Bound(std::int64_t code) : code_(code) {}

  std::int64_t code_ = 1;  ///< Twice the value, plus 1 if it is inclusive.
};

}  // namespace gradus::checker
