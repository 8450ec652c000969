#include "next_call.hpp"

#include <algorithm>
#include <set>
#include <tuple>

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
  CallChooser(Behaviour& behaviour, const Situation& situation, const Waypoint& waypoint,
              const CallManner& manner)
      : behaviour_(behaviour),
        situation_(situation),
        at_(*situation.at),
        now_(situation.now),
        waypoint_(waypoint),
        manner_(manner) {}

  std::optional<NextCall> choose() {
    for (const Deadline& deadline : at_.deadlines) {
      for (const Zone& zone : situation_.zones) consider(sureMoment(zone, deadline.when));
    }
    const bool isThere = &at_ == waypoint_.from;
    if (waypoint_.kind == Waypoint::Kind::Look) {
      consider(manner_.planned);
    } else if (isThere && waypoint_.input != ir::kNone) {
      const std::optional<Time> time =
          waypoint_.move != nullptr ? momentToSend() : std::max(now_, manner_.planned);
      if (time == now_) return NextCall{Call::Kind::Send, now_};
      consider(time);
    } else if (isThere) {
      considerWindowOf(waypoint_.move->guard);
    } else if (!next_ || !mayComeBack()) {
      return std::nullopt;
    }
    if (!next_) return std::nullopt;
    const std::optional<Interval> opening = nextOpening();
    if (opening && justBefore(*opening) < *next_) {
      return NextCall{Call::Kind::Advance, justBefore(*opening), opening->low};
    }
    return NextCall{Call::Kind::Advance, *next_};
  }

 private:
  void consider(const std::optional<Time>& moment) {
    if (moment && now_ < *moment && (!next_ || *moment < *next_)) next_ = moment;
  }

  void considerWindowOf(const Guard& guard) {
    for (const Zone& zone : situation_.zones) {
      const std::optional<Interval> open = momentsOf(zone, guard);
      if (!open) continue;
      consider(open->high);
      if (manner_.isSparing && next_) continue;
      consider(std::max(manner_.planned, sureMoment(zone, guard).value_or(now_)));
      // An implementation that acts only when it is called needs a last call within the window.
      if (open->highIsStrict && open->high && manner_.lookedBefore != open->high) {
        closing_ = open->high;
      }
    }
  }

  /// Whether eventless moves may lead to the state that the waypoint leaves, whatever the guards.
  [[nodiscard]] bool mayComeBack() const {
    constexpr std::size_t kMostStates = 256;
    std::set<const Location*> seen{&at_};
    std::vector<const Location*> queue{&at_};
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows on the way.
    for (std::size_t next = 0; next < queue.size(); ++next) {
      if (queue[next] == waypoint_.from || queue.size() > kMostStates) return true;
      for (const checker::Move& move : queue[next]->eventless) {
        const Location* target = &behaviour_.at(move.target);
        if (seen.insert(target).second) queue.push_back(target);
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
    return moment < manner_.planned ? std::min(passed, manner_.planned) : passed;
  }

  /// How much of the situation takes the waypoint's input at a moment.
  enum class Share : std::uint8_t { None, Some, All };

  [[nodiscard]] Share shareTaking(const Time& time) const {
    const checker::Move& move = *waypoint_.move;
    bool some = false;
    bool all = true;
    for (Zone zone : situation_.zones) {
      for (const Deadline& deadline : at_.deadlines) {
        const std::optional<Interval> due = momentsOf(zone, deadline.when);
        const bool comesFirst = due && (due->low < time || (due->low == time && !due->lowIsStrict));
        all = all && (!comesFirst || waypoint_.detours > 0);
      }
      zone.elapse();
      if (!zone.constrain(checker::kElapsed, ir::Relation::Equal, time)) return Share::None;
      some = some || !behaviour_.take(move, zone).empty();
      all = all && zone.failing(move.guard).empty();
      for (const auto& higher : move.yieldsTo) all = all && !Zone(zone).meet(higher.guard);
    }
    if (!some) return Share::None;
    return all ? Share::All : Share::Some;
  }

  /// The planned time if the input is sure to be taken then; else the nearest time that is, or at
  /// least one at which it may be.
  [[nodiscard]] std::optional<Time> momentToSend() const {
    if (!behaviour_.isTimed()) return now_;
    const Guard& guard = waypoint_.move->guard;
    const Time planned = std::max(now_, manner_.planned);
    Time first = now_;
    Time last = planned;
    for (const Zone& zone : situation_.zones) {
      first = std::max(first, sureMoment(zone, guard).value_or(now_));
      for (const checker::ClockConstraint& c : guard) {
        const std::optional<Time> high = zone.valuesOf(c.clock).high;
        if (!isUpperBound(c) || !high) continue;
        const Time end = now_ + c.bound - *high;
        if (end > planned) continue;
        last = std::min(last, c.relation == ir::Relation::Less ? end - tickFor(c.bound) : end);
      }
    }
    for (const Share share : {Share::All, Share::Some}) {
      for (const Time& time : {std::max(first, planned), std::max(first, last), first, planned}) {
        if (shareTaking(time) == share) return time;
      }
    }
    return std::nullopt;
  }

  /// The moments of the eventless move that opens first, among those that are still shut and have
  /// not just been looked at. The strict end of the waypoint's window counts as an opening too.
  [[nodiscard]] std::optional<Interval> nextOpening() const {
    std::optional<Interval> first;
    if (closing_ && *closing_ > now_ && justBefore({*closing_}) > now_) first = Interval{*closing_};
    for (const checker::Move& move : at_.eventless) {
      std::optional<Interval> own;
      for (const Zone& zone : situation_.zones) {
        keepEarlier(own, momentsOf(zone, move.guard));
      }
      if (own && own->low > now_ && justBefore(*own) > now_ &&
          (own->lowIsStrict || own->low != manner_.lookedBefore)) {
        keepEarlier(first, own);
      }
    }
    return first;
  }

  [[nodiscard]] Time justBefore(const Interval& moments) const {
    return moments.lowIsStrict ? moments.low : moments.low - tickFor(moments.low - now_);
  }

  Behaviour& behaviour_;
  const Situation& situation_;
  const Location& at_;
  const Time& now_;
  const Waypoint& waypoint_;
  const CallManner& manner_;
  std::optional<Time> next_;     ///< The first moment considered.
  std::optional<Time> closing_;  ///< The strict end of the waypoint's window.
};

}  // namespace

std::optional<NextCall> nextCall(Behaviour& behaviour, const Situation& situation,
                                 const Waypoint& waypoint, const CallManner& manner) {
  return CallChooser(behaviour, situation, waypoint, manner).choose();
}

}  // namespace gradus::suite
