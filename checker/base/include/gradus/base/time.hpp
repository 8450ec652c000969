// Moments, delays and bounds in exact arithmetic.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gradus/ir/model.hpp"

namespace gradus::checker {

/// A decimal of either sign. It holds any sum of a model's bounds that a walk can make.
class Time {
 public:
  static constexpr int kMaxPlaces = 36;
  static constexpr int kMaxWholeDigits = 30;

  Time() = default;
  /// digits / 10^places, with `places` from 0 to kMaxPlaces.
  Time(std::uint64_t digits, int places);
  explicit Time(const ir::Decimal& value) : Time(value.digits, value.scale) {}
  /// Reads `12`, `.5` or `1.5e-3`. Nothing for other text, a sign, or more digits than it holds.
  static std::optional<Time> parse(std::string_view text);

  /// The exact decimal, without an exponent or trailing zero decimals.
  [[nodiscard]] std::string str() const;
  /// How many decimals str() has.
  [[nodiscard]] int places() const;
  /// The decimals of a step that is small beside it, yet reads well: 0 for 30, 1 for 2, 2 for 0.5.
  [[nodiscard]] int tickPlaces() const;
  /// The value times 10^places, if that is whole and fits. `places` is from 0 to 18.
  [[nodiscard]] std::optional<std::int64_t> scaled(int places) const;
  [[nodiscard]] std::size_t hash() const;

  friend Time operator+(Time a, const Time& b) {
    a.whole_ += b.whole_;
    a.fraction_ += b.fraction_;
    if (a.fraction_ >= kOne) {
      a.fraction_ -= kOne;
      ++a.whole_;
    }
    return a;
  }
  friend Time operator-(Time a, const Time& b) {
    a.whole_ -= b.whole_;
    a.fraction_ -= b.fraction_;
    if (a.fraction_ < 0) {
      a.fraction_ += kOne;
      --a.whole_;
    }
    return a;
  }
  friend Time operator-(const Time& a) { return Time() - a; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend std::strong_ordering operator<=>(const Time&, const Time&) = default;

 private:
  __extension__ using Wide = __int128;
  static constexpr Wide kOne = Wide{1'000'000'000'000'000'000} * 1'000'000'000'000'000'000;

  static Wide powerOfTen(int exponent);
  static std::string digitsOf(Wide value);

  Wide whole_ = 0;     ///< Rounded down.
  Wide fraction_ = 0;  ///< From 0 to below kOne.
};

}  // namespace gradus::checker
