// How a log's times relate to the model's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "log.hpp"

namespace gradus::replay {

/// The first record decides whether the times are dates, and their unit. It throws BadFile.
class Timeline {
 public:
  /// It adds to `notes` where a unit is in doubt.
  Timeline(const Record& first, const Options& options, Names& notes);

  /// Refuses a time that cannot be compared with the first one.
  void check(const Record& record) const;
  /// The log's time of the initial state; nothing if a run starts at its first line.
  [[nodiscard]] const std::optional<checker::Time>& start() const { return start_; }

  /// Rounded down in the last place, which keeps every difference that a guard can tell.
  [[nodiscard]] checker::Time toModel(const checker::Time& logTime, std::size_t line) const;
  [[nodiscard]] checker::Time toLog(const checker::Time& modelTime) const;
  /// As the log would write it.
  [[nodiscard]] std::string print(const checker::Time& logTime) const;

 private:
  void noteUnits(const Options& options, Names& notes) const;

  LogTime first_;
  std::optional<TimeUnit> heading_;
  std::optional<checker::Time> start_;
  /// A unit of the log is this fraction of the model's.
  std::uint64_t numerator_ = 1;
  std::uint64_t denominator_ = 1;
};

}  // namespace gradus::replay
