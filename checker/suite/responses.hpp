// All that a correct implementation can do in one call.
#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "script.hpp"

namespace gradus::suite {

/// Where an implementation may be. Its zones follow checker::kElapsed.
struct Situation {
  checker::State state;
  std::vector<checker::Zone> zones;
};

/// The outcomes reached from some starts by eventless transitions, taken at any time up to a
/// moment.
class Responses {
 public:
  /// It stops exploring after `limit` zones.
  Responses(const checker::Stepper& stepper, const checker::ClockSpace& space,
            const checker::Time& until, std::size_t limit);

  void start(const Outcome& outcome, const std::vector<checker::Zone>& zones);
  /// Starts from wherever the event leads. A part of the situation that does not take it stays.
  void startWithEvent(const Situation& situation, ir::EventId event);
  void explore();

  /// The outcomes in which an implementation may stay, since no eventless transition is due.
  [[nodiscard]] std::vector<Outcome> resting() const;
  /// The clocks at the last moment, given this outcome.
  [[nodiscard]] std::vector<checker::Zone> zonesOf(const Outcome& outcome) const;
  [[nodiscard]] bool isComplete() const { return isComplete_; }

 private:
  /// A list of outputs is its last one and the list before it. Id 0 is the empty list.
  using ListId = std::size_t;
  using ListEnd = std::pair<ListId, ir::EventId>;
  using Key = std::pair<checker::State, ListId>;

  ListId extend(ListId list, const std::vector<ir::EventId>& events);
  void add(const Key& key, checker::Zone zone);
  void take(const Key& from, const checker::TransitionRef& via, const checker::Zone& zone);
  [[nodiscard]] std::vector<checker::Zone> atLastMoment(std::vector<checker::Zone> zones) const;

  const checker::Stepper& stepper_;
  const checker::ClockSpace& space_;
  checker::Time until_;
  std::size_t limit_;
  std::vector<ListEnd> lists_ = std::vector<ListEnd>(1);
  std::map<ListEnd, ListId> listIds_;
  std::map<Key, std::vector<checker::Zone>> reached_;
  std::vector<std::pair<const Key*, checker::Zone>> queue_;
  bool isComplete_ = true;
};

}  // namespace gradus::suite
