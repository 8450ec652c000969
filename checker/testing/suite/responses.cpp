#include "responses.hpp"

#include <algorithm>

#include "deadlines.hpp"

namespace gradus::suite {
namespace {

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

}  // namespace

Responses::Responses(const checker::System& system, const checker::ClockSpace& space,
                     const Purpose& purpose, const checker::Time& until)
    : system_(system), space_(space), purpose_(purpose), until_(until) {}

Responses::ListId Responses::extend(ListId list, const std::vector<checker::EventId>& events) {
  for (const checker::EventId event : events) {
    const auto [found, isNew] = listIds_.try_emplace({list, event}, lists_.size());
    if (isNew) lists_.push_back(found->first);
    list = found->second;
  }
  return list;
}

bool Responses::isWaypoint(const Key& from, const checker::Move& move) const {
  return from.met < purpose_.size() && purpose_[from.met].move == move &&
         purpose_[from.met].from == from.state;
}

void Responses::add(const Key& key, const Zone& zone) {
  if (queue_.size() >= limit_) {
    isComplete_ = false;
    return;
  }
  auto& [stored, zones] = *reached_.try_emplace(key).first;
  if (checker::addToUnion(zones, zone)) queue_.emplace_back(&stored, zone);
}

void Responses::take(const Key& from, const checker::Move& move, const Zone& zone) {
  for (const Zone& next : space_.take(move, zone)) {
    add({move.target, extend(from.outputs, move.outputs),
         from.met + (isWaypoint(from, move) ? 1 : 0)},
        next);
  }
}

void Responses::start(const Situation& situation) {
  for (const Zone& zone : situation.zones) add({situation.state, 0, situation.met}, zone);
}

void Responses::startWithEvent(const Situation& situation, checker::EventId event) {
  const Key from{situation.state, 0, situation.met};
  std::vector<Zone> deaf = situation.zones;
  for (const checker::Move& move : system_.moves(situation.state)) {
    if (move.input != event) continue;
    for (const Zone& zone : situation.zones) take(from, move, zone);
    deaf = withoutGuard(deaf, move.guard);
  }
  for (const Zone& zone : deaf) add(from, zone);
}

// The walk comes first, then where it ends, so that the limit cuts off neither.
void Responses::explore() {
  exploreFrom(0, true);
  const auto furthest = std::max_element(
      queue_.begin(), queue_.end(), [](auto& a, auto& b) { return a.first->met < b.first->met; });
  const auto end = static_cast<std::size_t>(furthest - queue_.begin());
  limit_ = queue_.size() + kMaxZonesOffTheWalk;
  if (end > 0) exploreFrom(end, false);
  limit_ = queue_.size() + kMaxZonesOffTheWalk;
  exploreFrom(0, false);
}

void Responses::exploreFrom(std::size_t first, bool onlyWaypoints) {
  for (std::size_t next = first; next < queue_.size(); ++next) {
    auto [key, zone] = queue_[next];
    zone.elapse();
    if (!zone.constrain(checker::kElapsed, ir::Relation::LessEqual, until_)) continue;
    for (const checker::Move& move : system_.moves(key->state)) {
      if (move.input == ir::kNone && (!onlyWaypoints || isWaypoint(*key, move))) {
        take(*key, move, zone);
      }
    }
  }
}

std::vector<Response> Responses::resting() const {
  std::vector<Response> responses;
  const Key* last = nullptr;
  for (const auto& [key, arrivals] : reached_) {
    const std::vector<Deadline> deadlines = deadlinesIn(system_, key.state);
    std::vector<Zone> zones;
    for (const Zone& arrival : arrivals) {
      for (Stay& stay : staysFrom(arrival, deadlines, StayKind::MayRest)) {
        if (stay.zone.constrain(checker::kElapsed, ir::Relation::Equal, until_)) {
          checker::addToUnion(zones, stay.zone);
        }
      }
    }
    if (zones.empty()) continue;
    if (last == nullptr || last->state != key.state || last->outputs != key.outputs) {
      std::vector<checker::EventId> outputs;
      for (ListId list = key.outputs; list != 0; list = lists_[list].first) {
        outputs.push_back(lists_[list].second);
      }
      responses.push_back({{outputs.rbegin(), outputs.rend()}, {key.state, {}, until_}});
    }
    last = &key;
    Situation& situation = responses.back().situation;
    situation.met = key.met;
    for (const Zone& zone : zones) checker::addToUnion(situation.zones, zone);
  }
  const auto progressOf = [this](const Situation& situation) {
    return std::pair(situation.met, situation.met < purpose_.size() &&
                                        situation.state == purpose_[situation.met].from);
  };
  std::stable_sort(responses.begin(), responses.end(), [&](const Response& a, const Response& b) {
    return progressOf(a.situation) > progressOf(b.situation);
  });
  return responses;
}

}  // namespace gradus::suite
