#include "gradus/base/time.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace gradus::checker {
namespace {

bool isAllDigits(std::string_view text) {
  return text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::optional<int> parseExponent(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.size() > 4 || !isAllDigits(text)) return std::nullopt;
  int value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return negative ? -value : value;
}

}  // namespace

Time::Wide Time::powerOfTen(int exponent) {
  static constexpr auto kPowers = [] {
    std::array<Wide, kMaxPlaces + 1> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    return powers;
  }();
  return kPowers[static_cast<std::size_t>(exponent)];
}

std::string Time::digitsOf(Wide value) {
  constexpr Wide kChunk = 1'000'000'000'000'000'000;
  std::string low = std::to_string(static_cast<std::uint64_t>(value % kChunk));
  if (value < kChunk) return low;
  return digitsOf(value / kChunk) + std::string(18 - low.size(), '0') + low;
}

Time::Time(std::uint64_t digits, int places)
    : whole_(places == 0 ? digits : digits / powerOfTen(places)),
      fraction_((digits - whole_ * powerOfTen(places)) * powerOfTen(kMaxPlaces - places)) {}

std::optional<Time> Time::parse(std::string_view text) {
  const std::size_t e = text.find_first_of("eE");
  const std::optional<int> exponent =
      e == std::string_view::npos ? 0 : parseExponent(text.substr(e + 1));
  text = text.substr(0, e);
  const std::string_view whole = text.substr(0, text.find('.'));
  const std::string_view decimals = text.substr(std::min(whole.size() + 1, text.size()));
  if (!exponent || (whole.empty() && decimals.empty())) return std::nullopt;
  if (!isAllDigits(whole) || !isAllDigits(decimals)) return std::nullopt;

  Time time;
  auto power = static_cast<std::int64_t>(whole.size()) + *exponent;
  for (const char digit : text) {
    if (digit == '.') continue;
    --power;
    if (digit == '0') continue;
    if (power >= kMaxWholeDigits || power < -kMaxPlaces) return std::nullopt;
    (power >= 0 ? time.whole_ : time.fraction_) +=
        (digit - '0') * powerOfTen(static_cast<int>(power >= 0 ? power : kMaxPlaces + power));
  }
  return time;
}

std::string Time::str() const {
  if (whole_ < 0) return '-' + (-*this).str();
  if (fraction_ == 0) return digitsOf(whole_);
  const std::string decimals = digitsOf(kOne + fraction_);
  return digitsOf(whole_) + '.' + decimals.substr(1, decimals.find_last_not_of('0'));
}

int Time::places() const {
  int places = 0;
  while (fraction_ % powerOfTen(kMaxPlaces - places) != 0) ++places;
  return places;
}

int Time::tickPlaces() const {
  const int own = places();
  return own < kMaxPlaces && *this < Time(10, own) ? own + 1 : own;
}

std::optional<std::int64_t> Time::scaled(int places) const {
  constexpr Wide kMost = std::numeric_limits<std::int64_t>::max();
  const Wide unit = powerOfTen(kMaxPlaces - places);
  if (fraction_ % unit != 0 || whole_ > kMost || whole_ < -kMost) return std::nullopt;
  const Wide value = whole_ * powerOfTen(places) + fraction_ / unit;
  if (value > kMost || value < -kMost) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

std::size_t Time::hash() const {
  return static_cast<std::size_t>(whole_) * 0x9E3779B97F4A7C15U ^
         static_cast<std::size_t>(fraction_ >> kMaxPlaces);
}

}  // namespace gradus::checker
