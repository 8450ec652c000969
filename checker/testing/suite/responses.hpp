// All that a correct implementation can do in one call.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "purpose.hpp"

namespace gradus::suite {

/// How many outcomes are listed for one call.
inline constexpr std::size_t kMaxOutcomes = 32;

/// Where an implementation may be after a call.
struct Situation {
  const Location* at = nullptr;
  std::vector<checker::Zone> zones;  ///< Never empty. They follow checker::kElapsed.
  checker::Time now;
  std::size_t met = 0;  ///< How many waypoints are behind it.

  friend bool operator==(const Situation&, const Situation&) = default;
};

struct Response {
  std::vector<checker::EventId> outputs;
  Situation situation;
};

/// The outcomes reached from some starts by eventless moves, taken at any time up to a moment. An
/// implementation that only acts when it is called takes them at that moment.
class Responses {
 public:
  Responses(Behaviour& behaviour, std::span<const Waypoint> waypoints, const checker::Time& until);

  /// `outputs` have been emitted already.
  void start(const Situation& situation, const std::vector<checker::EventId>& outputs = {});
  /// Starts from wherever the input leads. A part of the situation that does not take it stays.
  void startWithInput(const Situation& situation, checker::EventId input);
  void explore();

  /// The outcomes in which an implementation may stay, since no deadline has come in them. Those
  /// that have met the most waypoints come first. Of ways that look alike, the one that meets the
  /// most counts.
  [[nodiscard]] std::vector<Response> resting() const;
  [[nodiscard]] bool isComplete() const { return isComplete_; }
  [[nodiscard]] std::size_t zonesExplored() const { return queue_.size(); }

 private:
  /// A list of outputs is its last one and the list before it. Id 0 is the empty list.
  using ListId = std::size_t;
  using ListEnd = std::pair<ListId, checker::EventId>;

  struct Key {
    const Location* at = nullptr;
    ListId outputs = 0;
    std::size_t met = 0;

    friend bool operator<(const Key& a, const Key& b) {
      return std::tie(a.at->id, a.outputs, a.met) < std::tie(b.at->id, b.outputs, b.met);
    }
  };

  ListId extend(ListId list, const std::vector<checker::EventId>& events);
  /// How many waypoints are met after a move. It may overtake probes.
  [[nodiscard]] std::size_t metAfter(const Key& from, const checker::Move& move) const;
  void add(const Key& key, const checker::Zone& zone);
  void take(const Key& from, const checker::Move& move, const checker::Zone& zone);
  void exploreFrom(std::size_t first, bool onlyWaypoints);
  void allowMore();

  Behaviour& behaviour_;
  std::span<const Waypoint> waypoints_;
  checker::Time until_;
  std::size_t spareZones_ = SIZE_MAX;
  std::size_t spareOutcomes_ = SIZE_MAX;
  std::vector<ListEnd> lists_ = std::vector<ListEnd>(1);
  std::map<ListEnd, ListId> listIds_;
  std::map<Key, std::vector<checker::Zone>> reached_;  ///< The clocks on arrival.
  std::vector<std::pair<const Key*, checker::Zone>> queue_;
  bool isComplete_ = true;
};

}  // namespace gradus::suite
