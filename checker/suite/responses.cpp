#include "responses.hpp"

#include <algorithm>
#include <optional>

namespace gradus::suite {
namespace {

using checker::Zone;
using Guard = std::vector<ir::Comparison>;

constexpr std::size_t kMaxParts = 64;

/// The parts of the zones in which the guard is false; all of them if those would be too many.
std::vector<Zone> withoutGuard(const std::vector<Zone>& zones, const Guard& guard) {
  std::vector<Zone> parts;
  for (const Zone& zone : zones) {
    for (const Zone& part : zone.failing(guard)) checker::addToUnion(parts, part);
  }
  return parts.size() <= kMaxParts ? parts : zones;
}

/// When an implementation must have taken an eventless transition. Nothing if it never must.
std::optional<Guard> dueWhen(const ir::Transition& transition, bool awaitsInput) {
  const Guard& guard = transition.guard;
  const auto waits = [](const ir::Comparison& c) { return c.relation >= ir::Relation::Equal; };
  // Beside an input that the state waits for, it is something that may happen instead.
  if (awaitsInput && std::none_of(guard.begin(), guard.end(), waits)) return std::nullopt;
  Guard due = guard;
  for (ir::Comparison& end : due) {
    const bool closesWindow =
        !waits(end) && std::any_of(guard.begin(), guard.end(), [&](const ir::Comparison& c) {
          return waits(c) && c.clock == end.clock;
        });
    if (!closesWindow) continue;
    if (end.relation == ir::Relation::Less) return std::nullopt;
    end.relation = ir::Relation::Equal;
  }
  return due;
}

bool mayRest(const checker::Stepper& stepper, const checker::State& state,
             std::vector<Zone> zones) {
  const std::vector<checker::TransitionRef> offered = stepper.offered(state);
  const bool awaitsInput = std::any_of(offered.begin(), offered.end(), [&](const auto& via) {
    const ir::Transition& transition = stepper.transition(via);
    return transition.event != ir::kNone && transition.kind != ir::SourceKind::Anywhere;
  });
  for (const checker::TransitionRef& via : offered) {
    const ir::Transition& transition = stepper.transition(via);
    if (transition.event != ir::kNone) continue;
    // Going round a loop that shows nothing looks the same as staying.
    if (transition.emits.empty() && stepper.target(state, via) == state) continue;
    if (const auto due = dueWhen(transition, awaitsInput)) zones = withoutGuard(zones, *due);
  }
  return !zones.empty();
}

}  // namespace

Responses::Responses(const checker::Stepper& stepper, const checker::ClockSpace& space,
                     const checker::Time& until, std::size_t limit)
    : stepper_(stepper), space_(space), until_(until), limit_(limit) {}

Responses::ListId Responses::extend(ListId list, const std::vector<ir::EventId>& events) {
  for (const ir::EventId event : events) {
    const auto [found, isNew] = listIds_.try_emplace({list, event}, lists_.size());
    if (isNew) lists_.push_back(found->first);
    list = found->second;
  }
  return list;
}

void Responses::add(const Key& key, Zone zone) {
  if (queue_.size() >= limit_) {
    isComplete_ = false;
    return;
  }
  zone.elapse();
  if (!zone.constrain(checker::kElapsed, ir::Relation::LessEqual, until_)) return;
  auto& [stored, zones] = *reached_.try_emplace(key).first;
  if (checker::addToUnion(zones, zone)) queue_.emplace_back(&stored, std::move(zone));
}

void Responses::take(const Key& from, const checker::TransitionRef& via, const Zone& zone) {
  for (Zone& next : space_.take(stepper_, from.first, via, zone)) {
    add({stepper_.target(from.first, via), extend(from.second, stepper_.transition(via).emits)},
        std::move(next));
  }
}

void Responses::start(const Outcome& outcome, const std::vector<Zone>& zones) {
  for (const Zone& zone : zones) add({outcome.state, extend(0, outcome.outputs)}, zone);
}

void Responses::startWithEvent(const Situation& situation, ir::EventId event) {
  std::vector<Zone> deaf = situation.zones;
  for (const checker::TransitionRef& via : stepper_.offered(situation.state)) {
    if (stepper_.transition(via).event != event) continue;
    for (const Zone& zone : situation.zones) take({situation.state, 0}, via, zone);
    deaf = withoutGuard(deaf, stepper_.transition(via).guard);
  }
  start({situation.state, {}}, deaf);
}

void Responses::explore() {
  // NOLINTNEXTLINE(modernize-loop-convert): the queue grows on the way.
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const auto [key, zone] = queue_[next];
    for (const checker::TransitionRef& via : stepper_.offered(key->first)) {
      if (stepper_.transition(via).event == ir::kNone) take(*key, via, zone);
    }
  }
}

std::vector<Zone> Responses::atLastMoment(std::vector<Zone> zones) const {
  std::vector<Zone> last;
  for (Zone& zone : zones) {
    if (zone.constrain(checker::kElapsed, ir::Relation::Equal, until_)) {
      checker::addToUnion(last, zone);
    }
  }
  return last;
}

std::vector<Outcome> Responses::resting() const {
  std::vector<Outcome> outcomes;
  for (const auto& [key, zones] : reached_) {
    if (!mayRest(stepper_, key.first, atLastMoment(zones))) continue;
    std::vector<ir::EventId> outputs;
    for (ListId list = key.second; list != 0; list = lists_[list].first) {
      outputs.push_back(lists_[list].second);
    }
    outcomes.push_back({key.first, {outputs.rbegin(), outputs.rend()}});
  }
  return outcomes;
}

std::vector<Zone> Responses::zonesOf(const Outcome& outcome) const {
  ListId list = 0;
  for (const ir::EventId event : outcome.outputs) {
    const auto longer = listIds_.find({list, event});
    if (longer == listIds_.end()) return {};
    list = longer->second;
  }
  const auto found = reached_.find({outcome.state, list});
  return found == reached_.end() ? std::vector<Zone>() : atLastMoment(found->second);
}

}  // namespace gradus::suite
