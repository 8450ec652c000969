#include "next_call.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "deadlines.hpp"

namespace gradus::suite {
namespace {

using checker::Interval;
using checker::Time;
using checker::Zone;

void keepEarlier(std::optional<Interval>& kept, const std::optional<Interval>& other) {
  if (other && (!kept || std::tie(other->low, other->lowIsStrict) <
                             std::tie(kept->low, kept->lowIsStrict))) {
    kept = other;
  }
}

class CallChooser {
 public:
  CallChooser(const checker::System& system, const checker::ClockSpace& space,
              const Situation& situation, const Waypoint& waypoint)
      : system_(system),
        space_(space),
        situation_(situation),
        now_(situation.now),
        waypoint_(waypoint),
        aimed_(waypoint.move) {}

  std::optional<NextCall> choose(const CallManner& manner) {
    if (!mayComeBack()) return std::nullopt;
    for (const Deadline& deadline : deadlinesIn(system_, situation_.state)) {
      for (const Zone& zone : situation_.zones) consider(sureMoment(zone, deadline.when));
    }
    if (situation_.state == waypoint_.from && aimed_.input != ir::kNone) {
      const std::optional<Time> time = momentToSend();
      if (time == now_) return NextCall{Call::Kind::Send, now_};
      consider(time);
    } else if (situation_.state == waypoint_.from) {
      for (const Zone& zone : situation_.zones) {
        const std::optional<Interval> open = momentsOf(zone, aimed_.guard);
        if (!open) continue;
        consider(open->high);
        if (!manner.isSparing || !next_) {
          consider(std::max(waypoint_.time, sureMoment(zone, aimed_.guard).value_or(now_)));
        }
      }
    }
    if (!next_) return std::nullopt;
    const std::optional<Interval> opening = nextOpening(manner.lookedBefore);
    if (opening && justBefore(*opening) < *next_) {
      return NextCall{Call::Kind::Advance, justBefore(*opening), opening->low};
    }
    return NextCall{Call::Kind::Advance, *next_};
  }

 private:
  void consider(const std::optional<Time>& moment) {
    if (moment && now_ < *moment && (!next_ || *moment < *next_)) next_ = moment;
  }

  /// Whether eventless transitions may lead to the state that the waypoint leaves, whatever the
  /// guards.
  [[nodiscard]] bool mayComeBack() const {
    constexpr std::size_t kMostStates = 256;
    std::set<checker::State> seen{situation_.state};
    std::vector<const checker::State*> queue{&*seen.begin()};
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows on the way.
    for (std::size_t next = 0; next < queue.size(); ++next) {
      if (*queue[next] == waypoint_.from || queue.size() > kMostStates) return true;
      for (const checker::Move& move : system_.moves(*queue[next])) {
        if (move.input != ir::kNone) continue;
        const auto [state, isNew] = seen.insert(move.target);
        if (isNew) queue.push_back(&*state);
      }
    }
    return false;
  }

  /// When the guard may be true, from now on.
  static std::optional<Interval> momentsOf(Zone zone, const Guard& guard) {
    zone.elapse();
    if (!zone.meet(guard)) return std::nullopt;
    return zone.valuesOf(checker::kElapsed);
  }

  /// A moment at which even the least clocks of the zone have just met the guard's lower bounds.
  [[nodiscard]] std::optional<Time> sureMoment(const Zone& zone, const Guard& guard) const {
    const std::optional<Interval> open = momentsOf(zone, guard);
    if (!open) return std::nullopt;
    Time moment = now_;
    std::optional<int> tickPlaces;  // If the moment has to be passed.
    for (const checker::ClockConstraint& c : guard) {
      if (!isLowerBound(c)) continue;
      const Interval values = zone.valuesOf(c.clock);
      const Time reached = now_ + c.bound - values.low;
      if (reached < moment) continue;
      if (reached > moment) tickPlaces.reset();
      moment = reached;
      if (c.relation == ir::Relation::Greater && !values.lowIsStrict) {
        tickPlaces = c.bound.tickPlaces();
      }
    }
    if (!tickPlaces) return moment;
    const auto isLate = [&](const Time& time) {
      return open->high && moment < *open->high &&
             (time > *open->high || (time == *open->high && open->highIsStrict));
    };
    while (*tickPlaces < Time::kMaxPlaces && isLate(moment + Time(1, *tickPlaces))) ++*tickPlaces;
    const Time passed = moment + Time(1, *tickPlaces);
    return moment < waypoint_.time ? std::min(passed, waypoint_.time) : passed;
  }

  /// The planned time if the input can be taken then, else the first that suits its guard.
  [[nodiscard]] std::optional<Time> momentToSend() const {
    Time sure = now_;
    for (const Zone& zone : situation_.zones) {
      sure = std::max(sure, sureMoment(zone, aimed_.guard).value_or(now_));
    }
    const Time planned = std::max(now_, waypoint_.time);
    for (const Time& time : {std::max(sure, planned), sure, planned}) {
      for (Zone zone : situation_.zones) {
        zone.elapse();
        if (zone.constrain(checker::kElapsed, ir::Relation::Equal, time) &&
            !space_.take(aimed_, zone).empty()) {
          return time;
        }
      }
    }
    return std::nullopt;
  }

  /// The moments of the eventless transition that opens first, among those that are still shut and
  /// have not just been looked at.
  [[nodiscard]] std::optional<Interval> nextOpening(const std::optional<Time>& lookedBefore) const {
    std::optional<Interval> first;
    for (const checker::Move& move : system_.moves(situation_.state)) {
      if (move.input != ir::kNone) continue;
      std::optional<Interval> own;
      for (const Zone& zone : situation_.zones) {
        keepEarlier(own, momentsOf(zone, move.guard));
      }
      if (own && own->low > now_ && justBefore(*own) > now_ &&
          (own->lowIsStrict || own->low != lookedBefore)) {
        keepEarlier(first, own);
      }
    }
    return first;
  }

  [[nodiscard]] Time justBefore(const Interval& moments) const {
    return moments.lowIsStrict ? moments.low : moments.low - tickFor(moments.low - now_);
  }

  const checker::System& system_;
  const checker::ClockSpace& space_;
  const Situation& situation_;
  const Time& now_;
  const Waypoint& waypoint_;
  const checker::Move& aimed_;
  std::optional<Time> next_;  ///< The first moment considered.
};

}  // namespace

std::optional<NextCall> nextCall(const checker::System& system, const checker::ClockSpace& space,
                                 const Situation& situation, const Waypoint& waypoint,
                                 const CallManner& manner) {
  return CallChooser(system, space, situation, waypoint).choose(manner);
}

}  // namespace gradus::suite
