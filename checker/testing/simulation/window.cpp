#include "gradus/testing/window.hpp"

#include <algorithm>
#include <tuple>

namespace gradus::simulation {
namespace {

using checker::Interval;
using checker::Time;

/// Whether some moment lies after all of `a` and before all of `b`.
bool hasGapBetween(const Interval& a, const Interval& b) {
  return a.high && (*a.high < b.low || (*a.high == b.low && a.highIsStrict && b.lowIsStrict));
}

void extend(Interval& interval, const Interval& other) {
  if (std::tie(other.low, other.lowIsStrict) < std::tie(interval.low, interval.lowIsStrict)) {
    interval.low = other.low;
    interval.lowIsStrict = other.lowIsStrict;
  }
  if (interval.high && (!other.high || *other.high > *interval.high ||
                        (*other.high == *interval.high && !other.highIsStrict))) {
    interval.high = other.high;
    interval.highIsStrict = other.highIsStrict;
  }
}

}  // namespace

void Window::add(const Interval& interval) {
  const auto first = std::partition_point(
      intervals_.begin(), intervals_.end(),
      [&interval](const Interval& old) { return hasGapBetween(old, interval); });
  Interval joined = interval;
  auto last = first;
  for (; last != intervals_.end() && !hasGapBetween(interval, *last); ++last) extend(joined, *last);
  intervals_.insert(intervals_.erase(first, last), joined);
}

std::optional<Time> Window::soonest(const Time& now) const {
  for (const Interval& interval : intervals_) {
    if (!interval.lowIsStrict) return interval.low;
    for (int places = (interval.low - now).tickPlaces(); places <= Time::kMaxPlaces; ++places) {
      const Time moment = interval.low + Time(1, places);
      if (!interval.high || moment < *interval.high) return moment;
    }
  }
  return std::nullopt;
}

std::string Window::describe(const std::function<std::string(const Time&)>& print) const {
  constexpr std::size_t kMostIntervals = 4;
  std::string text;
  for (std::size_t i = 0; i < std::min(intervals_.size(), kMostIntervals); ++i) {
    const Interval& when = intervals_[i];
    if (i > 0) text += " or ";
    if (when.high == when.low) {
      text += "at " + print(when.low);
      continue;
    }
    text += (when.lowIsStrict ? "after " : "from ") + print(when.low);
    if (when.high) {
      text += (when.highIsStrict ? " until before " : " up to ") + print(*when.high);
    } else if (!when.lowIsStrict) {
      text += " on";
    }
  }
  return intervals_.size() > kMostIntervals ? text + ", and at later times" : text;
}

}  // namespace gradus::simulation
