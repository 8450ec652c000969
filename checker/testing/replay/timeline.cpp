#include "timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/case_conv.hpp>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "dates.hpp"

namespace gradus::replay {
namespace {

using checker::Time;

constexpr TimeUnit kSecond{"s", 1'000'000'000};

/// The same as `rescaled` where a decimal of 64 bits holds the result exactly, and much faster.
std::optional<Time> rescaledQuickly(const Time& time, std::uint64_t numerator,
                                    std::uint64_t denominator) {
  for (int places = 0; places <= 9; places += 3) {
    const std::optional<std::int64_t> ticks = time.scaled(places);
    if (!ticks) continue;
    for (; numerator % 10 == 0 && places > 0; numerator /= 10) --places;
    for (; denominator % 10 == 0; denominator /= 10) ++places;
    const auto digits = static_cast<std::uint64_t>(*ticks);
    if (denominator != 1 || digits > UINT64_MAX / numerator) break;
    return Time(digits * numerator, places);
  }
  return std::nullopt;
}

/// time * numerator / denominator, rounded down, by long multiplication and division. Nothing if it
/// is too large. The time is not negative.
std::optional<Time> rescaled(const Time& time, std::uint64_t numerator, std::uint64_t denominator) {
  if (const std::optional<Time> quick = rescaledQuickly(time, numerator, denominator)) return quick;
  std::string digits = time.str();
  int places = 0;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    places = static_cast<int>(digits.size() - point);
  }
  const auto valueOf = [](char digit) { return static_cast<std::uint64_t>(digit - '0'); };
  std::uint64_t carry = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    carry += valueOf(*digit) * numerator;
    *digit = static_cast<char>('0' + carry % 10);
    carry /= 10;
  }
  if (carry > 0) digits.insert(0, std::to_string(carry));
  std::uint64_t remainder = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    remainder = remainder * 10 + valueOf(digits[i]);
    digits[i] = static_cast<char>('0' + remainder / denominator);
    remainder %= denominator;
    if (i + 1 == digits.size() && remainder > 0 && places < Time::kMaxPlaces) {
      digits += '0';
      ++places;
    }
  }
  return Time::parse(digits + "e-" + std::to_string(places));
}

/// The unit in which a number would be a moment of this century, counted from 1970.
std::optional<TimeUnit> epochUnitOf(const Time& time) {
  const std::string text = time.str();
  const std::size_t digits = std::min(text.find('.'), text.size());
  if (text[0] > '4') return std::nullopt;
  return unitNamed(digits == 13 ? "ms" : digits == 16 ? "us" : digits == 19 ? "ns" : "");
}

}  // namespace

std::optional<TimeUnit> unitNamed(std::string_view name) {
  static constexpr std::array<std::pair<TimeUnit, std::string_view>, 7> kUnits{{
      {{"ns", 1}, " ns nsec nanos nanosecond nanoseconds "},
      {{"us", 1'000}, " us \xC2\xB5s \xCE\xBCs usec micros microsecond microseconds "},
      {{"ms", 1'000'000}, " ms msec millis millisecond milliseconds "},
      {kSecond, " s sec secs second seconds "},
      {{"min", 60 * kSecond.nanoseconds}, " min mins minute minutes "},
      {{"h", 3600 * kSecond.nanoseconds}, " h hr hour hours "},
      {{"d", 86400 * kSecond.nanoseconds}, " d day days "},
  }};
  if (name.find(' ') != std::string_view::npos) return std::nullopt;
  const std::string word = boost::to_lower_copy(fmt::format(" {} ", name));
  for (const auto& [unit, spellings] : kUnits) {
    if (spellings.find(word) != std::string_view::npos) return unit;
  }
  return std::nullopt;
}

Timeline::Timeline(const Record& first, const Options& options, Names& notes)
    : first_(first.time), heading_(first.unit) {
  std::optional<TimeUnit> log = options.logUnit ? options.logUnit : heading_;
  std::optional<TimeUnit> model = options.modelUnit;
  if (first_.isDate) {
    log = kSecond;
    model = model.value_or(kSecond);
  }
  if (log && model) {
    const std::uint64_t common = std::gcd(log->nanoseconds, model->nanoseconds);
    numerator_ = log->nanoseconds / common;
    denominator_ = model->nanoseconds / common;
  }
  noteUnits(options, notes);

  if (!options.start) {
    if (!first_.isDate && !options.columns.session && !options.startAnywhere) start_ = Time();
    return;
  }
  start_ = options.start->value;
  if (options.start->isDate && !first_.isDate) {
    throw BadFile(first.line, "--start is a date, but the log's times are numbers");
  }
  if (first_.isDate && !options.start->isDate) {
    start_ = *start_ + unixEpoch();
  } else if (first_.zone && !options.start->zone) {
    const Time offset(static_cast<std::uint64_t>(std::abs(*first_.zone)) * 60, 0);
    start_ = *first_.zone < 0 ? *start_ + offset : *start_ - offset;
  }
}

void Timeline::noteUnits(const Options& options, Names& notes) const {
  constexpr std::string_view kUnconverted = "but they were read as if in the model's unit";
  const std::optional<TimeUnit> named = options.logUnit ? options.logUnit : heading_;
  if (first_.isDate) {
    if (options.logUnit)
      notes.emplace_back("the log's times are dates, so --log-unit was not used");
  } else if (named) {
    if (options.modelUnit) return;
    notes.push_back(fmt::format("the log's times are in {}, {}; name that with --model-unit",
                                named->name, kUnconverted));
  } else if (const auto unit = epochUnitOf(first_.value); unit && unit != options.modelUnit) {
    notes.push_back(
        fmt::format("the log's times look like {0} since 1970, {1}; if they are, give "
                    "--log-unit {0}{2}",
                    unit->name, kUnconverted, options.modelUnit ? "" : " and --model-unit"));
  }
}

void Timeline::check(const Record& record) const {
  const LogTime& time = record.time;
  if (time.isDate != first_.isDate) {
    throw BadFile(record.line, time.isDate ? "this time is a date, but the first was a number"
                                           : "this time is a number, but the first was a date");
  }
  if (time.zone.has_value() != first_.zone.has_value()) {
    throw BadFile(record.line, time.zone ? "this time has a zone, but the first had none"
                                         : "this time has no zone, but the first had one");
  }
  if (record.unit != heading_) {
    throw BadFile(record.line, "the key of this time names another unit than that of the first");
  }
}

Time Timeline::toModel(const Time& logTime, std::size_t line) const {
  if (logTime < Time()) return {};
  if (numerator_ == denominator_) return logTime;
  if (const auto time = rescaled(logTime, numerator_, denominator_)) return *time;
  throw BadFile(line, fmt::format("in the model's unit, this time has more than {} digits",
                                  Time::kMaxWholeDigits));
}

Time Timeline::toLog(const Time& modelTime) const {
  constexpr std::size_t kPlacesKept = 18;
  if (numerator_ == denominator_) return modelTime;
  // This undoes the rounding of `toModel`.
  const std::string text =
      (rescaled(modelTime, denominator_, numerator_).value_or(modelTime) + Time(1, 20)).str();
  const std::size_t point = std::min(text.find('.'), text.size());
  return Time::parse(text.substr(0, point + 1 + kPlacesKept)).value_or(modelTime);
}

std::string Timeline::print(const Time& logTime) const {
  return first_.isDate ? printDate(logTime, first_.zone) : logTime.str();
}

}  // namespace gradus::replay
