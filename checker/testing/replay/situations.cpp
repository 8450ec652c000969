#include "situations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::replay {
namespace {

using checker::Interval;

constexpr std::size_t kMostListed = 20;
constexpr std::size_t kMostIntervals = 4;
constexpr std::size_t kBytesPerBound = 64;

/// The same moments as separate intervals, in order.
std::vector<Interval> merged(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end(), [](const Interval& a, const Interval& b) {
    return std::tie(a.low, a.lowIsStrict) < std::tie(b.low, b.lowIsStrict);
  });
  std::vector<Interval> separate{intervals.front()};
  for (const Interval& next : intervals) {
    Interval& last = separate.back();
    if (!last.high) break;
    if (next.low > *last.high ||
        (next.low == *last.high && next.lowIsStrict && last.highIsStrict)) {
      separate.push_back(next);
    } else if (!next.high || *next.high > *last.high ||
               (*next.high == *last.high && !next.highIsStrict)) {
      last.high = next.high;
      last.highIsStrict = next.highIsStrict;
    }
  }
  return separate;
}

std::string describeInterval(const Interval& when) {
  if (when.high == when.low) return "at " + when.low.str();
  const std::string start = (when.lowIsStrict ? "after " : "from ") + when.low.str();
  if (!when.high) return when.lowIsStrict ? start : start + " on";
  return start + (when.highIsStrict ? " until before " : " up to ") + when.high->str();
}

void noteCut(std::vector<std::string>& list, std::size_t total) {
  if (total > list.size()) list.push_back(fmt::format("and {} more", total - list.size()));
}

}  // namespace

Situations Situations::initial(const checker::ClockSpace& space, const checker::Time& start) {
  checker::Zone zone = space.initial();
  std::ignore = zone.constrain(checker::kElapsed, ir::Relation::Equal, start);
  Situations situations;
  situations.add({space.system().initial(), {}}, zone);
  return situations;
}

const Position* Situations::add(const Position& position, const checker::Zone& zone) {
  if (!overflow_.empty()) return nullptr;
  auto& [stored, zones] = *zones_.try_emplace(position).first;
  if (!checker::addToUnion(zones, zone)) return nullptr;
  isExact_ = isExact_ && zone.isExact();
  bytes_ += position.state.limbs().size_bytes() + position.owed.size() * sizeof(checker::EventId) +
            zone.size() * kBytesPerBound;
  if (++added_ > kMaxSituations) {
    overflow_ = checker::countOf(kMaxSituations, "combination") + " of a state and its clocks";
  } else if (zones.size() > kMaxZonesPerState) {
    overflow_ = checker::countOf(kMaxZonesPerState, "range") + " of clock values in one state";
  } else if (bytes_ > kMaxSituationBytes) {
    overflow_ = fmt::format("{} MB of states and clocks", kMaxSituationBytes >> 20U);
  }
  return &stored;
}

std::optional<std::string> reasonToGiveUp(const Situations& situations,
                                          const checker::Budget& budget) {
  if (budget.exhausted()) return "gave up here: the time allowed ran out";
  if (situations.overflow().empty()) return std::nullopt;
  return "gave up here: the steps so far leave open more than " + situations.overflow();
}

std::string describeInexactness() {
  return fmt::format(
      "no step was rejected, but more than {} clocks ran at once, and the guards on "
      "the others were not checked",
      checker::Zone::kMaxClocks);
}

void Allowances::add(const std::string& what, const checker::Zone& zone) {
  times_[what].push_back(zone.valuesOf(checker::kElapsed));
}

std::vector<std::string> Allowances::describe() const {
  std::vector<std::string> lines;
  for (const auto& [what, times] : times_) {
    if (lines.size() == kMostListed) break;
    const std::vector<Interval> intervals = merged(times);
    std::string& line = lines.emplace_back(what);
    for (std::size_t i = 0; i < std::min(intervals.size(), kMostIntervals); ++i) {
      line += (i == 0 ? ", " : " or ") + describeInterval(intervals[i]);
    }
    if (intervals.size() > kMostIntervals) line += ", and at later times";
  }
  noteCut(lines, times_.size());
  return lines;
}

std::vector<std::string> describeStates(const checker::System& system,
                                        const Situations& situations) {
  std::multimap<std::vector<checker::Place>, const checker::State*> inOrder;
  const checker::State* last = nullptr;
  for (const auto& [position, zones] : situations.all()) {
    if (last != nullptr && *last == position.state) continue;
    last = &position.state;
    inOrder.emplace(system.view(position.state).active, last);
  }
  std::vector<std::string> states;
  for (const auto& [active, state] : inOrder) {
    if (states.size() < kMostListed) states.push_back(checker::printBriefly(system, *state));
  }
  noteCut(states, inOrder.size());
  return states;
}

std::string printNames(const Names& names, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    // Of a long list, only the two ends.
    const bool isShown = i < kMostListed / 2 || i + kMostListed / 2 >= names.size();
    if (!isShown && i > kMostListed / 2) continue;
    if (i > 0) text += separator;
    text += isShown ? excerptOf(ir::printName(names[i]))
                    : fmt::format("<{} more>", names.size() - kMostListed);
  }
  return text;
}

}  // namespace gradus::replay
