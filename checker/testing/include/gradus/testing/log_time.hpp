// Times as logs write them: numbers in some unit, or ISO 8601 dates.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "gradus/base/time.hpp"

namespace gradus::replay {

struct LogTime {
  checker::Time value;  ///< For a date, in seconds since the year 0 began, in UTC if it has a zone.
  bool isDate = false;
  std::optional<int> zone;  ///< In minutes east of UTC.
};

/// Reads `2.5`, `2026-12-23T05:00:01.5Z` or `2026-12-23 06:00:01,5 +01:00`.
std::optional<LogTime> parseLogTime(std::string_view text);

struct TimeUnit {
  std::string_view name;
  std::uint64_t nanoseconds = 1;

  friend bool operator==(const TimeUnit&, const TimeUnit&) = default;
};

inline constexpr std::string_view kUnitNames = "ns, us, ms, s, min, h or d";

/// One of kUnitNames, or a longer name such as `millis` or `seconds`, in any case.
std::optional<TimeUnit> unitNamed(std::string_view name);

}  // namespace gradus::replay
