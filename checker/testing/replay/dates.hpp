// ISO 8601 dates, as a number of seconds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "gradus/testing/log_time.hpp"

namespace gradus::replay {

/// Reads a date, with its time of day if it has one, from the start of a text, and moves past it.
/// Without `commaIsPoint`, a comma ends it.
std::optional<LogTime> takeDate(std::string_view& text, bool commaIsPoint = true);

/// `2026-12-23T06:00:01.5+01:00`
std::string printDate(const checker::Time& seconds, std::optional<int> zone);

/// The start of 1970, as LogTime counts.
checker::Time unixEpoch();

/// As parseLogTime, but it throws BadFile.
LogTime readLogTime(std::string_view text, std::size_t line);

}  // namespace gradus::replay
