// A system as an implementation runs it: by itself it takes eventless moves, by their deadlines.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "deadlines.hpp"
#include "gradus/clocks/clock_space.hpp"

namespace gradus::suite {

/// A state with what is known of it. A Behaviour has one for each state that it has met.
struct Location {
  checker::State state;
  std::uint32_t id = 0;  ///< Counts from 0, in the order in which they are met.
  std::vector<checker::Move> eventless;
  std::vector<Deadline> deadlines;
  std::vector<checker::EventId> inputs;  ///< Those that it offers, in order of id.

 private:
  friend class Behaviour;

  mutable std::map<checker::EventId, std::vector<checker::Move>> movesOn_;
  mutable std::optional<checker::ActiveClocks> active_;
};

/// One way to wait in a state, and then take a move.
struct Leg {
  Guard onArrival;
  Guard onLeaving;  ///< Beside the move's own guard.
  bool isAtOnce = false;
  bool isSure = false;  ///< A correct implementation cannot do anything else.
  checker::Zone zone;   ///< Just after the move.
};

/// It keeps what it works out, so one thread may use it at a time.
class Behaviour {
 public:
  explicit Behaviour(const checker::System& system);
  Behaviour(const Behaviour&) = delete;
  Behaviour& operator=(const Behaviour&) = delete;

  [[nodiscard]] const checker::System& system() const { return space_.system(); }
  [[nodiscard]] const checker::ClockSpace& space() const { return space_; }
  [[nodiscard]] bool isTimed() const { return system().program()[system().root()].isTimed; }
  /// About how much memory it has taken since the last call.
  [[nodiscard]] std::size_t takeBytes() { return std::exchange(bytes_, 0); }

  /// Drops all locations, because the program has changed.
  void forget();

  const Location& at(const checker::State& state);
  /// With kNone, the eventless moves.
  const std::vector<checker::Move>& movesOn(const Location& from, checker::EventId input);
  const checker::ActiveClocks& activeAt(const Location& location);

  /// The clocks just after a move that is taken at once.
  std::vector<checker::Zone> take(const checker::Move& move, const checker::Zone& zone);
  /// Extrapolates a zone on arrival, and keeps the legs from it as they are.
  void extrapolate(const Location& location, checker::Zone& zone);
  /// The ways to take a move from some clocks on arrival without passing a deadline, sure ones
  /// first.
  std::vector<Leg> legs(const Location& from, const checker::Move& move,
                        const checker::Zone& arrival);
  /// Whether an implementation that takes `other` has turned away from `move`. Both are offered,
  /// and are eventless or have the same input.
  bool competes(const Location& from, const checker::Move& move, const checker::Move& other);

 private:
  void keep(const Location& location, checker::Move move);
  bool commute(const checker::Move& a, const checker::Move& b);

  checker::ClockSpace space_;
  DeadlineRules rules_;
  checker::Successor successor_;
  std::deque<Location> locations_;
  boost::unordered_flat_map<checker::State, const Location*> known_;
  std::size_t bytes_ = 0;
};

/// Whether one of a state's eventless moves has a deadline.
bool hasDeadline(const Location& from, const checker::Move& move);

}  // namespace gradus::suite
