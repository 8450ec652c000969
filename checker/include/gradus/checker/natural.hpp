// Exact lengths, offsets and sizes, however large.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace gradus::checker {

/// A natural number of any size. It is a plain integer below 2^63, and cheap to copy above.
class Natural {
 public:
  Natural() = default;
  Natural(std::uint64_t value) : small_(value) {
    if (value >= kBig) *this = promote(value);
  }
  /// Nothing unless the text is all decimal digits.
  static std::optional<Natural> parse(std::string_view decimal);

  /// The value, if it is below 2^63.
  [[nodiscard]] std::optional<std::uint64_t> small() const {
    return big_ ? std::nullopt : std::optional(small_);
  }
  /// The value, or `cap` if that is less.
  [[nodiscard]] std::uint64_t atMost(std::uint64_t cap) const {
    return small_ < cap ? small_ : cap;
  }
  /// How many bytes its digits take on the heap.
  [[nodiscard]] std::size_t heapBytes() const;

  /// The exact decimal.
  [[nodiscard]] std::string str() const;
  /// As the JSON report spells it: the decimal below 2^63, else `many`.
  [[nodiscard]] std::string reportStr() const;
  /// For people: `1,820`, or `about 4.3e301` from 2^63 up.
  [[nodiscard]] std::string readable() const;

  friend Natural operator+(const Natural& a, const Natural& b) {
    return a.big_ || b.big_ ? addBig(a, b) : Natural(a.small_ + b.small_);
  }
  /// `a` must not be less than `b`.
  friend Natural operator-(const Natural& a, const Natural& b) {
    return a.big_ ? subtractBig(a, b) : Natural(a.small_ - b.small_);
  }
  Natural& operator+=(const Natural& other) { return *this = *this + other; }
  friend std::strong_ordering operator<=>(const Natural& a, const Natural& b) {
    return a.big_ && b.big_ ? compareBig(a, b) : a.small_ <=> b.small_;
  }
  friend bool operator==(const Natural& a, const Natural& b) { return std::is_eq(a <=> b); }

 private:
  struct Big;
  static constexpr std::uint64_t kBig = std::uint64_t{1} << 63U;

  static Natural promote(std::uint64_t value);
  static Natural addBig(const Natural& a, const Natural& b);
  static Natural subtractBig(const Natural& a, const Natural& b);
  static std::strong_ordering compareBig(const Natural& a, const Natural& b);

  std::uint64_t small_ = 0;  ///< kBig whenever big_ is set.
  std::shared_ptr<const Big> big_;
};

}  // namespace gradus::checker
