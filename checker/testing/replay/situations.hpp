// Everywhere that the model may be, given the steps so far.
#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gradus/clocks/clock_space.hpp"
#include "gradus/testing/window.hpp"
#include "wording.hpp"

namespace gradus::replay {

using Outputs = boost::container::small_vector<checker::EventId, 2>;

struct Position {
  checker::State state;
  /// Outputs of the last move that a log has yet to show. No time passes until it has.
  Outputs owed;

  friend bool operator==(const Position&, const Position&) = default;
  friend std::size_t hash_value(const Position& position) {
    return hash_value(position.state) ^
           boost::hash_range(position.owed.begin(), position.owed.end());
  }
};

/// Positions with zones, of which none includes another of its position. The zones follow
/// checker::kElapsed. Clearing it keeps its memory.
class Situations {
 public:
  struct Situation {
    Position position;
    checker::Zone zone;
    std::uint32_t previous = ir::kNone;  ///< The one before it with the same position.
    bool isDropped = false;              ///< A later one includes it.
  };

  /// It adds nothing that is already included, and nothing once a limit is reached.
  void add(const Position& position, const checker::Zone& zone);
  void clear();
  void swap(Situations& other) noexcept;
  /// For a search that has followed those before `firstOpen`: removes those that end before
  /// `earliest` and before any of the rest begins, as time never leads back to them. It gives the
  /// new index of the first open one.
  std::size_t forgetPast(std::size_t firstOpen, const checker::Time& earliest);

  [[nodiscard]] bool has(const Position& position) const { return lastAt(position) != ir::kNone; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  /// In the order of adding, the dropped ones among them. `add` may move them.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Situation& operator[](std::size_t index) const { return slots_[index]; }
  /// Calls `visit(position, zone)` for each that is not dropped.
  template <class Visit>
  void forEach(Visit visit) const {
    for (std::size_t i = 0; i < size_; ++i) {
      if (!slots_[i].isDropped) visit(slots_[i].position, slots_[i].zone);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] bool overflows() const { return overflow_ != Overflow::None; }
  /// Which limit made it leave something out.
  [[nodiscard]] std::string describeOverflow() const;
  /// False if a zone has had to pass over a clock, and so may allow too much.
  [[nodiscard]] bool isExact() const { return isExact_; }

 private:
  enum class Overflow : std::uint8_t { None, Situations, Zones, Bytes, Steps };
  /// Up to this many are searched without the index.
  static constexpr std::size_t kFew = 12;

  [[nodiscard]] std::uint32_t lastAt(const Position& position) const;

  std::vector<Situation> slots_;
  std::size_t size_ = 0;
  boost::unordered_flat_map<Position, std::uint32_t> index_;
  std::size_t bytes_ = 0;
  std::size_t forgotten_ = 0;
  Overflow overflow_ = Overflow::None;
  bool isExact_ = true;
};

/// Why the work has to stop, if it has.
std::optional<std::string> reasonToGiveUp(const Situations& situations,
                                          const checker::Budget& budget);
/// Why a run in which nothing was rejected proves nothing, for zones that were not exact.
std::string describeInexactness();

/// What the model would have allowed, in words, and when.
using Allowances = std::map<std::string, simulation::Window>;

/// As in "input ack, from 2 up to 5". A long list is cut.
Names describeAllowances(const Allowances& allowances,
                         const std::function<std::string(const checker::Time&)>& print);
/// The states in words. A long list is cut.
Names describeStates(const checker::System& system, const Situations& situations);

}  // namespace gradus::replay
