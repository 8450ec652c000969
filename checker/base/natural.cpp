#include "gradus/base/natural.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <utility>

namespace gradus::checker {

struct Natural::Big {
  using Integer = boost::multiprecision::cpp_int;
  Integer value;
  mutable std::atomic<std::size_t> owners = 1;

  static std::uint64_t keep(Integer value) {
    return kBig + std::bit_cast<std::uintptr_t>(new Big{std::move(value)}) / 2;
  }
  static Natural wrap(Integer value) {
    Natural result;
    result.word_ = value < kBig ? value.convert_to<std::uint64_t>() : keep(std::move(value));
    return result;
  }
};

const Natural::Big& Natural::big() const {
  return *std::bit_cast<const Big*>(static_cast<std::uintptr_t>((word_ - kBig) * 2));
}

void Natural::retain() const { ++big().owners; }

void Natural::release() const {
  if (--big().owners == 0) delete &big();
}

std::uint64_t Natural::promote(std::uint64_t value) { return Big::keep(value); }

Natural Natural::addBig(const Natural& a, const Natural& b) {
  if (a.isBig() && b.isBig()) return Big::wrap(a.big().value + b.big().value);
  const Natural& large = a.isBig() ? a : b;
  const std::uint64_t addend = a.isBig() ? b.word_ : a.word_;
  return addend == 0 ? large : Big::wrap(large.big().value + addend);
}

Natural Natural::subtractBig(const Natural& a, const Natural& b) {
  return b.isBig() ? Big::wrap(a.big().value - b.big().value) : Big::wrap(a.big().value - b.word_);
}

std::strong_ordering Natural::compareBig(const Natural& a, const Natural& b) {
  return a.word_ == b.word_ ? std::strong_ordering::equal
                            : a.big().value.compare(b.big().value) <=> 0;
}

std::optional<Natural> Natural::parse(std::string_view decimal) {
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  if (decimal.empty() || !std::all_of(decimal.begin(), decimal.end(), isDigit)) return std::nullopt;
  // Boost reads a leading zero as octal.
  decimal.remove_prefix(std::min(decimal.find_first_not_of('0'), decimal.size() - 1));
  return Big::wrap(Big::Integer(std::string(decimal)));
}

std::size_t Natural::heapBytes() const {
  return isBig() ? sizeof(Big) + big().value.backend().size() * sizeof(std::uint64_t) : 0;
}

std::string Natural::str() const { return isBig() ? big().value.str() : std::to_string(word_); }

std::string Natural::reportStr() const { return isBig() ? "many" : std::to_string(word_); }

std::string Natural::readable() const {
  if (!isBig()) {
    std::string digits = std::to_string(word_);
    for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
    return digits;
  }
  const std::size_t shift = boost::multiprecision::msb(big().value) - 52;
  const double log = std::log10(Big::Integer(big().value >> shift).convert_to<double>()) +
                     static_cast<double>(shift) * std::log10(2.0);
  const double exponent = std::floor(log - std::log10(0.995));
  return fmt::format("about {:.1f}e{:.0f}", std::pow(10.0, log - exponent), exponent);
}

}  // namespace gradus::checker
