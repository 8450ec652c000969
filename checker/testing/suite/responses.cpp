#include "responses.hpp"

#include <algorithm>

namespace gradus::suite {
namespace {

using checker::EventId;
using checker::Move;
using checker::Zone;

constexpr std::size_t kMaxParts = 64;
/// How many zones are explored past the last waypoint that a call can meet, and how many beside
/// them.
constexpr std::size_t kMaxZonesOffTheWalk = 256;

/// The parts of the zones in which the guard is false; all of them if those would be too many.
std::vector<Zone> withoutGuard(const std::vector<Zone>& zones, const Guard& guard) {
  std::vector<Zone> parts;
  for (const Zone& zone : zones) {
    for (const Zone& part : zone.failing(guard)) checker::addToUnion(parts, part);
  }
  return parts.size() <= kMaxParts ? parts : zones;
}

/// Regions may take their steps in any order, so each order gets as far as the planned one.
void equateInterleavings(std::vector<Response>& responses) {
  for (auto a = responses.begin(); a != responses.end(); ++a) {
    for (auto b = a + 1; b != responses.end() && b->situation.at == a->situation.at; ++b) {
      if (!std::is_permutation(a->outputs.begin(), a->outputs.end(), b->outputs.begin(),
                               b->outputs.end())) {
        continue;
      }
      a->situation.met = b->situation.met = std::max(a->situation.met, b->situation.met);
    }
  }
}

}  // namespace

Responses::Responses(Behaviour& behaviour, std::span<const Waypoint> waypoints,
                     const checker::Time& until)
    : behaviour_(behaviour), waypoints_(waypoints), until_(until) {}

Responses::ListId Responses::extend(ListId list, const std::vector<EventId>& events) {
  for (const EventId event : events) {
    const auto [found, isNew] = listIds_.try_emplace({list, event}, lists_.size());
    if (isNew) lists_.push_back(found->first);
    list = found->second;
  }
  return list;
}

std::size_t Responses::metAfter(const Key& from, const Move& move) const {
  std::size_t next = from.met;
  while (move.input == ir::kNone && next < waypoints_.size() && waypoints_[next].move == nullptr) {
    ++next;
  }
  return next < waypoints_.size() && waypoints_[next].move == &move ? next + 1 : from.met;
}

void Responses::add(const Key& key, const Zone& zone) {
  if (spareZones_ == 0 || spareOutcomes_ == 0) {
    isComplete_ = false;
    return;
  }
  const auto [entry, isNew] = reached_.try_emplace(key);
  if (!checker::addToUnion(entry->second, zone)) return;
  queue_.emplace_back(&entry->first, zone);
  --spareZones_;
  if (isNew && key.at->deadlines.empty()) --spareOutcomes_;
}

void Responses::take(const Key& from, const Move& move, const Zone& zone) {
  for (const Zone& next : behaviour_.take(move, zone)) {
    add({&behaviour_.at(move.target), extend(from.outputs, move.outputs), metAfter(from, move)},
        next);
  }
}

void Responses::start(const Situation& situation, const std::vector<EventId>& outputs) {
  const Key key{situation.at, extend(0, outputs), situation.met};
  for (const Zone& zone : situation.zones) add(key, zone);
}

void Responses::startWithInput(const Situation& situation, EventId input) {
  Key from{situation.at, 0, situation.met};
  std::vector<Zone> refusing = situation.zones;
  for (const Move& move : behaviour_.movesOn(*situation.at, input)) {
    for (const Zone& zone : situation.zones) take(from, move, zone);
    refusing = withoutGuard(refusing, move.guard);
  }
  if (from.met < waypoints_.size() && waypoints_[from.met].kind == Waypoint::Kind::Refusal) {
    ++from.met;
  }
  for (const Zone& zone : refusing) add(from, zone);
}

void Responses::allowMore() {
  spareZones_ = kMaxZonesOffTheWalk;
  spareOutcomes_ = kMaxOutcomes + 1;
}

// The walk comes first, then where it ends, so that the limit cuts off neither.
void Responses::explore() {
  exploreFrom(0, true);
  const auto furthest = std::max_element(
      queue_.begin(), queue_.end(), [](auto& a, auto& b) { return a.first->met < b.first->met; });
  const auto end = static_cast<std::size_t>(furthest - queue_.begin());
  allowMore();
  if (end > 0) exploreFrom(end, false);
  if (!isComplete_ && spareOutcomes_ == 0) return;
  allowMore();
  exploreFrom(0, false);
}

void Responses::exploreFrom(std::size_t first, bool onlyWaypoints) {
  for (std::size_t next = first; next < queue_.size(); ++next) {
    const Key& key = *queue_[next].first;
    if (key.at->eventless.empty()) continue;
    // Declared deadlines stop time. Those that a test assumes bind only where it looks.
    std::vector<Zone> waited;
    for (Zone& part : behaviour_.space().wait(key.at->state, queue_[next].second)) {
      if (part.constrain(checker::kElapsed, ir::Relation::LessEqual, until_)) {
        waited.push_back(std::move(part));
      }
    }
    for (const Move& move : key.at->eventless) {
      if (onlyWaypoints && metAfter(key, move) == key.met) continue;
      for (const Zone& part : waited) take(key, move, part);
    }
  }
}

std::vector<Response> Responses::resting() const {
  std::vector<Response> responses;
  const Key* last = nullptr;
  for (const auto& [key, arrivals] : reached_) {
    std::vector<Zone> zones;
    for (const Zone& arrival : arrivals) {
      for (Stay& stay : staysFrom(arrival, key.at->deadlines, StayKind::MayRest)) {
        if (stay.zone.constrain(checker::kElapsed, ir::Relation::Equal, until_)) {
          checker::addToUnion(zones, stay.zone);
        }
      }
    }
    if (zones.empty()) continue;
    if (last == nullptr || last->at != key.at || last->outputs != key.outputs) {
      std::vector<EventId> outputs;
      for (ListId list = key.outputs; list != 0; list = lists_[list].first) {
        outputs.push_back(lists_[list].second);
      }
      responses.push_back({{outputs.rbegin(), outputs.rend()}, {key.at, {}, until_}});
    }
    last = &key;
    Situation& situation = responses.back().situation;
    situation.met = key.met;
    for (const Zone& zone : zones) checker::addToUnion(situation.zones, zone);
  }
  if (behaviour_.system().program().hasRegions()) equateInterleavings(responses);
  const auto progressOf = [this](const Situation& situation) {
    return std::pair(situation.met, situation.met < waypoints_.size() &&
                                        situation.at == waypoints_[situation.met].from);
  };
  std::stable_sort(responses.begin(), responses.end(), [&](const Response& a, const Response& b) {
    return progressOf(a.situation) > progressOf(b.situation);
  });
  return responses;
}

}  // namespace gradus::suite
