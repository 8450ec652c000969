// All that a correct implementation can do in one call.
#pragma once

#include <cstddef>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "purpose.hpp"

namespace gradus::suite {

/// Where an implementation may be after a call.
struct Situation {
  checker::State state;
  std::vector<checker::Zone> zones;  ///< Never empty. They follow checker::kElapsed.
  checker::Time now;
  std::size_t met = 0;  ///< How many waypoints are behind it.

  friend bool operator==(const Situation&, const Situation&) = default;
};

struct Response {
  std::vector<checker::EventId> outputs;
  Situation situation;
};

/// The outcomes reached from some starts by eventless transitions, taken at any time up to a
/// moment. An implementation that only acts when it is called takes them at that moment.
class Responses {
 public:
  Responses(const checker::System& system, const checker::ClockSpace& space, const Purpose& purpose,
            const checker::Time& until);

  void start(const Situation& situation);
  /// Starts from wherever the event leads. A part of the situation that does not take it stays.
  void startWithEvent(const Situation& situation, checker::EventId event);
  void explore();

  /// The outcomes in which an implementation may stay, since nothing has become due in them. Those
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
    checker::State state;
    ListId outputs = 0;
    std::size_t met = 0;

    friend bool operator<(const Key& a, const Key& b) {
      return std::tie(a.state, a.outputs, a.met) < std::tie(b.state, b.outputs, b.met);
    }
  };

  ListId extend(ListId list, const std::vector<checker::EventId>& events);
  [[nodiscard]] bool isWaypoint(const Key& from, const checker::Move& move) const;
  void add(const Key& key, const checker::Zone& zone);
  void take(const Key& from, const checker::Move& move, const checker::Zone& zone);
  void exploreFrom(std::size_t first, bool onlyWaypoints);

  const checker::System& system_;
  const checker::ClockSpace& space_;
  const Purpose& purpose_;
  checker::Time until_;
  std::size_t limit_ = SIZE_MAX;
  std::vector<ListEnd> lists_ = std::vector<ListEnd>(1);
  std::map<ListEnd, ListId> listIds_;
  std::map<Key, std::vector<checker::Zone>> reached_;  ///< The clocks on arrival.
  std::vector<std::pair<const Key*, checker::Zone>> queue_;
  bool isComplete_ = true;
};

}  // namespace gradus::suite
