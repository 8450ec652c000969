#include "dates.hpp"

#include <fmt/format.h>

#include <charconv>
#include <chrono>
#include <cstdint>
#include <cstdlib>

#include "wording.hpp"

namespace gradus::replay {
namespace {

using checker::Time;

constexpr std::int64_t kSecondsADay = 86400;
constexpr std::int64_t kDaysBefore1970 = 719528;
/// So many digits always fit in 64 bits.
constexpr std::size_t kShortDigits = 18;

std::size_t leadingDigits(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  return count;
}

std::uint64_t valueOfDigits(std::string_view digits) {
  std::uint64_t value = 0;
  for (const char digit : digits) value = value * 10 + static_cast<std::uint64_t>(digit - '0');
  return value;
}

template <char... kCharacters>
bool takeOneOf(std::string_view& text) {
  if (text.empty() || ((text[0] != kCharacters) && ...)) return false;
  text.remove_prefix(1);
  return true;
}

/// Takes a separator, unless that is 0, and then a number of two digits, up to `most`.
inline bool takeField(std::string_view& text, char separator, int most, int& value) {
  const std::size_t start = separator == 0 ? 0 : 1;
  if (text.size() < start + 2 || (separator != 0 && text[0] != separator)) return false;
  const int tens = text[start] - '0';
  const int ones = text[start + 1] - '0';
  if (tens < 0 || ones < 0 || ones > 9 || 10 * tens + ones > most) return false;
  value = 10 * tens + ones;
  text.remove_prefix(start + 2);
  return true;
}

Time takeFraction(std::string_view& text, bool commaIsPoint) {
  std::string_view rest = text;
  if (!takeOneOf<'.'>(rest) && !(commaIsPoint && takeOneOf<','>(rest))) return {};
  const std::size_t places = leadingDigits(rest);
  if (places == 0 || places > kShortDigits) return {};
  text = rest.substr(places);
  return {valueOfDigits(rest.substr(0, places)), static_cast<int>(places)};
}

std::optional<int> takeZone(std::string_view& text) {
  if (takeOneOf<'Z', 'z'>(text)) return 0;
  std::string_view rest = text;
  takeOneOf<' '>(rest);
  int hours = 0;
  int minutes = 0;
  const bool isWest = rest.starts_with('-');
  if (rest.starts_with("UTC") || rest.starts_with("GMT")) {
    rest.remove_prefix(3);
  } else if (!takeField(rest, isWest ? '-' : '+', 23, hours)) {
    return std::nullopt;
  } else if (!takeField(rest, ':', 59, minutes)) {
    takeField(rest, 0, 59, minutes);
  }
  // What runs on into a word is the start of an event.
  if (std::string_view after = rest;
      !after.empty() && !takeOneOf<' ', '\t', ',', ';', ']'>(after)) {
    return std::nullopt;
  }
  text = rest;
  return (hours * 60 + minutes) * (isWest ? -1 : 1);
}

/// Most times are short, and this is several times as fast as Time::parse.
std::optional<Time> parseShortNumber(std::string_view text) {
  const std::size_t digits = leadingDigits(text);
  if (digits == 0 || digits > kShortDigits) return std::nullopt;
  if (digits < text.size() && text[digits] != '.') return std::nullopt;
  const Time whole(valueOfDigits(text.substr(0, digits)), 0);
  text.remove_prefix(digits);
  const Time value = whole + takeFraction(text, false);
  return text.empty() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::optional<LogTime> takeDate(std::string_view& text, bool commaIsPoint) {
  std::string_view rest = text;
  int century = 0;
  int year = 0;
  int month = 0;
  int day = 0;
  if (!takeField(rest, 0, 99, century) || !takeField(rest, 0, 99, year)) return std::nullopt;
  year += 100 * century;
  const bool isBasic = !rest.starts_with('-');  // As in 20261223T050001Z.
  const char dash = isBasic ? '\0' : '-';
  if (!takeField(rest, dash, 12, month) || !takeField(rest, dash, 31, day)) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (!date.ok() || year == 0) return std::nullopt;

  int hour = 0;
  int minute = 0;
  int second = 0;
  LogTime time{.isDate = true};
  const char colon = isBasic ? '\0' : ':';
  if (std::string_view clock = rest;
      (takeOneOf<'T', 't'>(clock) || (!isBasic && takeOneOf<' '>(clock))) &&
      takeField(clock, 0, 24, hour) && takeField(clock, colon, 59, minute)) {
    if (takeField(clock, colon, 60, second)) time.value = takeFraction(clock, commaIsPoint);
    if (hour == 24 && (minute + second > 0 || time.value != Time())) return std::nullopt;
    time.zone = takeZone(clock);
    rest = clock;
  } else if (isBasic || rest.substr(0, 4).find(':') != std::string_view::npos) {
    return std::nullopt;
  } else {
    hour = 0;
  }
  const std::int64_t days = std::chrono::sys_days(date).time_since_epoch().count();
  const std::int64_t minutes = hour * 60 + minute - time.zone.value_or(0);
  const std::int64_t seconds = (days + kDaysBefore1970) * kSecondsADay + minutes * 60 + second;
  time.value = time.value + Time(static_cast<std::uint64_t>(seconds), 0);
  text = rest;
  return time;
}

std::string printDate(const Time& seconds, std::optional<int> zone) {
  constexpr std::int64_t kDaysBefore10000 = 3652425;
  const int offset = zone.value_or(0);
  const std::string text = seconds.str();
  std::int64_t whole = 0;
  const auto [fraction, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (error != std::errc() || whole / kSecondsADay >= kDaysBefore10000) return "the far future";
  whole += std::int64_t{offset} * 60;
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(whole / kSecondsADay - kDaysBefore1970))};
  std::string printed =
      fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                  whole / 3600 % 24, whole / 60 % 60, whole % 60, fraction);
  if (offset == 0) return zone ? printed + 'Z' : printed;
  return fmt::format("{}{}{:02}:{:02}", printed, offset < 0 ? '-' : '+', std::abs(offset) / 60,
                     std::abs(offset) % 60);
}

Time unixEpoch() { return {kDaysBefore1970 * kSecondsADay, 0}; }

std::optional<LogTime> parseLogTime(std::string_view text) {
  if (const std::optional<Time> number = parseShortNumber(text)) return LogTime{*number};
  std::string_view rest = text;
  if (std::optional<LogTime> date = takeDate(rest); date && rest.empty()) return date;
  if (const std::optional<Time> number = Time::parse(text)) return LogTime{*number};
  return std::nullopt;
}

LogTime readLogTime(std::string_view text, std::size_t line) {
  if (const std::optional<LogTime> time = parseLogTime(text)) return *time;
  if (text.empty()) throw BadFile(line, "this line has no time");
  const bool looksLikeADate =
      leadingDigits(text) > 0 && text.substr(0, 5).find_first_of("-/:") != std::string_view::npos;
  if (!looksLikeADate) throw BadFile(line, describeBadTime(text));
  throw BadFile(line, fmt::format("'{}' is not a time: a date must exist, and be written as ISO "
                                  "8601 has it, as in 2026-12-23T05:00:01.5Z",
                                  excerptOf(text)));
}

}  // namespace gradus::replay
