#include "gradus/checker/natural.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <utility>

namespace gradus::checker {

struct Natural::Big {
  using Integer = boost::multiprecision::cpp_int;
  Integer value;

  static Natural wrap(Integer value) {
    Natural result;
    if (value < kBig) {
      result.small_ = value.convert_to<std::uint64_t>();
    } else {
      result.small_ = kBig;
      result.big_ = std::make_shared<const Big>(Big{std::move(value)});
    }
    return result;
  }
};

Natural Natural::promote(std::uint64_t value) { return Big::wrap(value); }

Natural Natural::addBig(const Natural& a, const Natural& b) {
  if (a.big_ && b.big_) return Big::wrap(a.big_->value + b.big_->value);
  const Natural& big = a.big_ ? a : b;
  const std::uint64_t addend = a.big_ ? b.small_ : a.small_;
  return addend == 0 ? big : Big::wrap(big.big_->value + addend);
}

Natural Natural::subtractBig(const Natural& a, const Natural& b) {
  return b.big_ ? Big::wrap(a.big_->value - b.big_->value) : Big::wrap(a.big_->value - b.small_);
}

std::strong_ordering Natural::compareBig(const Natural& a, const Natural& b) {
  return a.big_->value.compare(b.big_->value) <=> 0;
}

std::optional<Natural> Natural::parse(std::string_view decimal) {
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  if (decimal.empty() || !std::all_of(decimal.begin(), decimal.end(), isDigit)) return std::nullopt;
  // Boost reads a leading zero as octal.
  decimal.remove_prefix(std::min(decimal.find_first_not_of('0'), decimal.size() - 1));
  return Big::wrap(Big::Integer(std::string(decimal)));
}

std::size_t Natural::heapBytes() const {
  return big_ ? sizeof(Big) + big_->value.backend().size() * sizeof(std::uint64_t) : 0;
}

std::string Natural::str() const { return big_ ? big_->value.str() : std::to_string(small_); }

std::string Natural::reportStr() const { return big_ ? "many" : std::to_string(small_); }

std::string Natural::readable() const {
  if (!big_) {
    std::string digits = std::to_string(small_);
    for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
    return digits;
  }
  const std::size_t shift = boost::multiprecision::msb(big_->value) - 52;
  const double log = std::log10(Big::Integer(big_->value >> shift).convert_to<double>()) +
                     static_cast<double>(shift) * std::log10(2.0);
  const double exponent = std::floor(log - std::log10(0.995));
  return fmt::format("about {:.1f}e{:.0f}", std::pow(10.0, log - exponent), exponent);
}

}  // namespace gradus::checker
