#include "timed/zone_graph.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <new>
#include <utility>

#include "units/frontier.hpp"

namespace gradus::checker {

template <class Value>
std::size_t ZoneGraph<Value>::HashProfile::operator()(const Profile* profile) const {
  std::size_t hash = 0;
  for (const BasicActiveClock<Value>& entry : profile->active) {
    boost::hash_combine(hash, entry.clock);
    for (const std::optional<Value>* bound : {&entry.lower, &entry.upper}) {
      boost::hash_combine(hash, *bound ? Bound<Value>(**bound, true).hash() : 0);
    }
  }
  for (const Deadline& deadline : profile->deadlines) {
    boost::hash_combine(hash, deadline.end.clock + deadline.end.bound.hash());
  }
  return hash;
}

template <class Value>
bool ZoneGraph<Value>::SameProfile::operator()(const Profile* a, const Profile* b) const {
  const auto same = [](const Deadline& x, const Deadline& y) {
    return x.end.clock == y.end.clock && x.end.bound == y.end.bound &&
           x.canBeMissed == y.canBeMissed;
  };
  return a->active == b->active && std::equal(a->deadlines.begin(), a->deadlines.end(),
                                              b->deadlines.begin(), b->deadlines.end(), same);
}

template <class Value>
ZoneGraph<Value>::ZoneGraph(const ClockSpace& space, TimedGoal& goal, int places, Budget& budget)
    : space_(space),
      goal_(goal),
      budget_(budget),
      blank_(places, kMaxSearchClocks),
      mayFault_(space.system().program().mayGoOutOfRange()) {}

template <class Value>
StateTable::Id ZoneGraph<Value>::intern(const State& state) {
  const StateTable::Id id = states_.intern(state);
  if (id < known_.size()) return id;
  const ActiveClocks active = goal_.activeAt(space_, state);
  if (active.size() > kMaxSearchClocks) throw std::bad_alloc();
  Profile profile{{}, space_.system().deadlines(state)};
  profile.active.reserve(active.size());
  for (const ActiveClock& exact : active) {
    BasicActiveClock<Value>& entry = profile.active.emplace_back();
    entry.clock = exact.clock;
    if (exact.lower) entry.lower = blank_.valueOf(*exact.lower);
    if (exact.upper) entry.upper = blank_.valueOf(*exact.upper);
  }
  auto shared = profileIndex_.find(&profile);
  if (shared == profileIndex_.end()) {
    profileBytes_ += 2 * sizeof(Profile) + active.size() * sizeof(BasicActiveClock<Value>) +
                     profile.deadlines.capacity() * sizeof(Deadline);
    shared = profileIndex_.insert(&profiles_.emplace_back(std::move(profile))).first;
  }
  budget_.found(1);
  known_.push_back({*shared, goal_.factsAt(state)});
  return id;
}

template <class Value>
void ZoneGraph<Value>::noteFault(const std::optional<Fault>& fault, std::optional<Move> move) {
  if (fault && !fault_) fault_ = TimedFault{*fault, std::move(move)};
}

// A faulty condition asks nothing of the clocks: it is worked out whatever they read.
template <class Value>
void ZoneGraph<Value>::noteFaultOf(const Offer& offer, const Zone& zone) {
  Move move;
  expander_.addDemands(offer, move);
  if (moving_.enabling(zone, move).empty()) return;
  for (std::uint32_t i = 0; i < offer.count; ++i)
    move.firings.push_back(expander_.firingOf(offer, i));
  noteFault(expander_.fault(), std::move(move));
}

template <class Value>
void ZoneGraph<Value>::arrive(StateTable::Id state, bool wasDue, Zone& zone, const Move* move,
                              std::span<const Negation> negations, const Visit& visit) {
  const Known known = known_[state];
  const bool isDue = known.facts.isDue(wasDue);
  if (isDue && !wasDue) zone.reset(kWaited);
  if (wasDue && !isDue) zone.forget(kWaited);
  for (auto& stay : waiting_.wait(zone, known.profile->deadlines)) {
    stay.zone.extrapolate(known.profile->active);
    budget_.charge(stay.zone.size() * (1 + stay.zone.clocks().size() / 4) / 8);
    visit({{state, isDue}, stay.zone, move, negations, stay.missed});
  }
}

template <class Value>
void ZoneGraph<Value>::visitInitial(const Visit& visit) {
  const StateTable::Id state = intern(expander_.start(space_.system(), ir::kNone).target);
  noteFault(expander_.fault());
  Zone zone = blank_;
  for (const BasicActiveClock<Value>& entry : known_[state].profile->active) {
    if (entry.clock != kWaited || goal_.isDueAtStart()) zone.reset(entry.clock);
  }
  arrive(state, goal_.isDueAtStart(), zone, nullptr, {}, visit);
}

template <class Value>
void ZoneGraph<Value>::visitSuccessors(Locus locus, const Zone& zone, const Visit& visit) {
  constexpr std::size_t kWorkOfMove = 16;
  const System& system = space_.system();
  source_.assign(states_[locus.state]);
  if (mayFault_) noteFault(goal_.faultIn(source_));
  expander_.survey(system, source_);
  for (const Offer& offer : expander_.offers()) {
    budget_.charge(kWorkOfMove + source_.limbs().size());
    const std::optional<Move> described = expander_.describe(offer);
    if (!described) {
      noteFaultOf(offer, zone);
      continue;
    }
    const Move& move = *described;
    if (moving_.enabling(zone, move).empty()) continue;
    const StateTable::Id target = intern(move.target);
    for (auto& part : moving_.complete(move, known_[target].profile->active)) {
      arrive(target, locus.isDue, part.zone, &move, part.negations, visit);
    }
  }
}

template <class Value>
RunStep ZoneGraph<Value>::stepOf(const Edge& edge) const {
  RunStep step{stateOf(edge.locus)};
  step.missed.assign(edge.missed.begin(), edge.missed.end());
  step.isDue = edge.locus.isDue;
  if (edge.move == nullptr) return step;
  const Move& move = step.move.emplace(*edge.move);
  for (std::size_t i = 0; i < edge.negations.size(); ++i) {
    const Negation& negation = edge.negations[i];
    const std::ptrdiff_t index = negation.constraint - edge.move->yieldsTo[i].guard.data();
    step.negations.push_back({move.yieldsTo[i].guard.data() + index, negation.relation});
  }
  return step;
}

template <class Value>
bool ZoneGraph<Value>::shows(Locus locus, const Zone& zone) {
  return known_[locus.state].facts.mayShow && goal_.showing(stateOf(locus), zone);
}

template <class Value>
std::size_t ZoneGraph<Value>::bytes() const {
  return states_.bytes() + known_.capacity() * sizeof(Known) + profileBytes_;
}

template <class Value>
Reached ZoneGraph<Value>::reached() const {
  return {states_.size(), findContributors(space_.system(), states_)};
}

template class ZoneGraph<Time>;
template class ZoneGraph<Ticks>;

}  // namespace gradus::checker
