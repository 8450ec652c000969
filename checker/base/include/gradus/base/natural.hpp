// Exact lengths, offsets and sizes, however large.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace gradus::checker {

/// A natural number of any size, in one word: the integer below 2^63, else shared digits.
class Natural {
 public:
  Natural() = default;
  Natural(std::uint64_t value) : word_(value < kBig ? value : promote(value)) {}
  Natural(const Natural& other) : word_(other.word_) {
    if (isBig()) retain();
  }
  Natural(Natural&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Natural& operator=(Natural other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Natural() {
    if (isBig()) release();
  }
  /// Nothing unless the text is all decimal digits.
  static std::optional<Natural> parse(std::string_view decimal);

  /// The value, if it is below 2^63.
  [[nodiscard]] std::optional<std::uint64_t> small() const {
    return isBig() ? std::nullopt : std::optional(word_);
  }
  /// The value, or `cap` if that is less.
  [[nodiscard]] std::uint64_t atMost(std::uint64_t cap) const {
    return !isBig() && word_ < cap ? word_ : cap;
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
    return a.isBig() || b.isBig() ? addBig(a, b) : Natural(a.word_ + b.word_);
  }
  /// `a` must not be less than `b`.
  friend Natural operator-(const Natural& a, const Natural& b) {
    return a.isBig() ? subtractBig(a, b) : Natural(a.word_ - b.word_);
  }
  Natural& operator+=(const Natural& other) { return *this = *this + other; }
  [[gnu::always_inline]] friend std::strong_ordering operator<=>(const Natural& a,
                                                                 const Natural& b) {
    return a.isBig() && b.isBig() ? compareBig(a, b) : a.word_ <=> b.word_;
  }
  friend bool operator==(const Natural& a, const Natural& b) { return std::is_eq(a <=> b); }

 private:
  struct Big;
  static constexpr std::uint64_t kBig = std::uint64_t{1} << 63U;

  [[nodiscard]] bool isBig() const { return word_ >= kBig; }
  [[nodiscard]] const Big& big() const;
  void retain() const;
  void release() const;
  static std::uint64_t promote(std::uint64_t value);
  static Natural addBig(const Natural& a, const Natural& b);
  static Natural subtractBig(const Natural& a, const Natural& b);
  static std::strong_ordering compareBig(const Natural& a, const Natural& b);

  std::uint64_t word_ = 0;  ///< From kBig up: kBig plus half the address of a Big.
};

}  // namespace gradus::checker
