#include "responses.hpp"

#include <algorithm>

#include "due.hpp"

namespace gradus::suite {
namespace {

using checker::Zone;

constexpr std::size_t kMaxParts = 64;
/// How many zones are explored past the last aim that a call can meet, and how many beside them.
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

Responses::Responses(const checker::Stepper& stepper, const checker::ClockSpace& space,
                     const Aims& aims, const checker::Time& until)
    : stepper_(stepper), space_(space), aims_(aims), until_(until) {}

Responses::ListId Responses::extend(ListId list, const std::vector<ir::EventId>& events) {
  for (const ir::EventId event : events) {
    const auto [found, isNew] = listIds_.try_emplace({list, event}, lists_.size());
    if (isNew) lists_.push_back(found->first);
    list = found->second;
  }
  return list;
}

bool Responses::isAim(const Key& from, const checker::TransitionRef& via) const {
  return from.met < aims_.size() && aims_[from.met].via == via &&
         aims_[from.met].from == from.state;
}

void Responses::add(const Key& key, const Zone& zone) {
  if (queue_.size() >= limit_) {
    isComplete_ = false;
    return;
  }
  auto& [stored, zones] = *reached_.try_emplace(key).first;
  if (checker::addToUnion(zones, zone)) queue_.emplace_back(&stored, zone);
}

void Responses::take(const Key& from, const checker::TransitionRef& via, Zone zone) {
  for (const Zone& next : space_.take(stepper_, from.state, via, std::move(zone))) {
    add({stepper_.target(from.state, via), extend(from.outputs, stepper_.transition(via).emits),
         from.met + (isAim(from, via) ? 1 : 0)},
        next);
  }
}

void Responses::start(const Situation& situation) {
  for (const Zone& zone : situation.zones) add({situation.state, 0, situation.met}, zone);
}

void Responses::startWithEvent(const Situation& situation, ir::EventId event) {
  const Key from{situation.state, 0, situation.met};
  std::vector<Zone> deaf = situation.zones;
  for (const checker::TransitionRef& via : stepper_.offered(situation.state)) {
    if (stepper_.transition(via).event != event) continue;
    for (const Zone& zone : situation.zones) take(from, via, zone);
    deaf = withoutGuard(deaf, stepper_.transition(via).guard);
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

void Responses::exploreFrom(std::size_t first, bool onlyAims) {
  for (std::size_t next = first; next < queue_.size(); ++next) {
    auto [key, zone] = queue_[next];
    zone.elapse();
    if (!zone.constrain(checker::kElapsed, ir::Relation::LessEqual, until_)) continue;
    for (const checker::TransitionRef& via : stepper_.offered(key->state)) {
      if (stepper_.transition(via).event == ir::kNone && (!onlyAims || isAim(*key, via))) {
        take(*key, via, zone);
      }
    }
  }
}

std::vector<Response> Responses::resting() const {
  std::vector<Response> responses;
  const Key* last = nullptr;
  for (const auto& [key, arrivals] : reached_) {
    const std::vector<Due> dues = dueIn(stepper_, key.state);
    std::vector<Zone> zones;
    for (const Zone& arrival : arrivals) {
      for (Stay& stay : staysFrom(arrival, dues, StayKind::MayRest)) {
        if (stay.zone.constrain(checker::kElapsed, ir::Relation::Equal, until_)) {
          checker::addToUnion(zones, stay.zone);
        }
      }
    }
    if (zones.empty()) continue;
    if (last == nullptr || last->state != key.state || last->outputs != key.outputs) {
      std::vector<ir::EventId> outputs;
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
    return std::pair(situation.met,
                     situation.met < aims_.size() && situation.state == aims_[situation.met].from);
  };
  std::stable_sort(responses.begin(), responses.end(), [&](const Response& a, const Response& b) {
    return progressOf(a.situation) > progressOf(b.situation);
  });
  return responses;
}

}  // namespace gradus::suite
