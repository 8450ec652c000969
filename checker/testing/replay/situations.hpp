// Everywhere that the model may be, given the steps so far.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "recording.hpp"

namespace gradus::replay {

struct Position {
  checker::State state;
  /// Outputs of the last transition that a log has yet to show. No time passes until it has.
  std::vector<checker::EventId> owed;

  friend bool operator<(const Position& a, const Position& b) {
    return std::tie(a.state, a.owed) < std::tie(b.state, b.owed);
  }
};

/// Positions, each with the zones of its clocks. The zones follow checker::kElapsed.
class Situations {
 public:
  /// Only the initial state, at this time.
  static Situations initial(const checker::ClockSpace& space, const checker::Time& start);

  /// The position as stored, if the zone adds anything to it and no limit is reached; else null.
  const Position* add(const Position& position, const checker::Zone& zone);

  [[nodiscard]] const std::map<Position, std::vector<checker::Zone>>& all() const { return zones_; }
  [[nodiscard]] bool empty() const { return zones_.empty(); }
  /// Which limit made it leave something out; empty if none did.
  [[nodiscard]] const std::string& overflow() const { return overflow_; }
  /// False if a zone has had to pass over a clock, and so may allow too much.
  [[nodiscard]] bool isExact() const { return isExact_; }

 private:
  std::map<Position, std::vector<checker::Zone>> zones_;
  std::size_t added_ = 0;
  std::size_t bytes_ = 0;
  std::string overflow_;
  bool isExact_ = true;
};

/// Why the work has to stop, if it has.
std::optional<std::string> reasonToGiveUp(const Situations& situations,
                                          const checker::Budget& budget);
/// Why a run in which nothing was rejected proves nothing, for zones that were not exact.
std::string describeInexactness();

/// Collects what the model would have allowed, and when.
class Allowances {
 public:
  /// `zone` holds the clocks at the moment when it happens.
  void add(const std::string& what, const checker::Zone& zone);
  /// As in "input ack, from 2 to 5". A long list is cut.
  [[nodiscard]] std::vector<std::string> describe() const;

 private:
  std::map<std::string, std::vector<checker::Interval>> times_;
};

/// The states in words. A long list is cut.
std::vector<std::string> describeStates(const checker::System& system,
                                        const Situations& situations);
/// Names as the language spells them, with a separator between them.
std::string printNames(const Names& names, std::string_view separator);

}  // namespace gradus::replay
