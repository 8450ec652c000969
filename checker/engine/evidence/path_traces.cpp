#include "evidence/path_traces.hpp"

#include <algorithm>

namespace gradus::checker {
namespace {

template <class Queue>
std::size_t takeFirst(Queue& queue) {
  const std::size_t index = std::get<2>(queue.top());
  queue.pop();
  return index;
}

}  // namespace

PathTraces::PathTraces(Unfolding& unfolding, std::function<Unfolding*()> toChoices, Visits& visits,
                       const System& system, Address start, Budget& budget)
    : unfolding_(unfolding),
      toChoices_(std::move(toChoices)),
      visits_(visits),
      system_(system),
      start_(std::move(start)),
      budget_(budget),
      shown_(system) {}

void PathTraces::accept(const Run& run, const Natural& scanned, const Natural& shownAt) {
  // The first trace is the shortest, so it is the last to be made longer.
  const Merit order = found_.empty() ? Merit::Lap : Merit::NewSteps;
  if (!run.isLasso()) ended_.emplace(order, run.visit->length, found_.size());
  found_.push_back({run, scanned, run.visit, shownAt});
}

void PathTraces::scan(std::size_t index) {
  Found& trace = found_[index];
  const Run& run = trace.run;
  if (trace.avoided && trace.scanned >= *trace.avoided) return;
  // A state is scanned only with its successor written, so a lasso stays one lap ahead.
  const Natural margin = run.isLasso() ? run.loop : 1;
  if (run.isLasso() &&
      (trace.unrolled == run.visit || trace.scanned + margin == trace.unrolled->length)) {
    trace.unrolled = visits_.unroll(*trace.unrolled, run.loop);
  }
  const Natural until = trace.unrolled->length - margin;
  for (Deviation& deviation :
       findDeviations(unfolding_, *trace.unrolled, trace.scanned, until, budget_)) {
    trace.lastDeviation = deviation.offset;
    Natural length = deviation.offset + Unfolding::distance(deviation.to);
    budget_.hold(2 * (sizeof(Candidate) + sizeof(Entry) + length.heapBytes()));
    // Otherwise the many reorderings of old steps would crowd out a longer trace with a new one.
    const bool isStale =
        deviation.from.copy == deviation.to.copy &&
        shown_.isStale(deviation.to.copy->unit(), deviation.from.vertex, deviation.to.vertex);
    unbuilt_.emplace(isStale ? Merit::OldSteps : Merit::NewSteps, std::move(length),
                     candidates_.size());
    candidates_.push_back({index, trace.unrolled, std::move(deviation)});
  }
  const bool deviatesEachLap =
      run.isLasso() && trace.lastDeviation && *trace.lastDeviation + run.loop >= until;
  if (trace.scanned < until || deviatesEachLap) {
    unfinished_.emplace(Merit::NewSteps, trace.scanned, index);
  }
}

bool PathTraces::extend(std::size_t index) {
  Unfolding* toChoice = toChoices_();
  if (toChoice == nullptr) return false;
  Found& trace = found_[index];
  const Configuration end = toChoice->locate(trace.run.visit->end());
  if (!Unfolding::isLive(end)) return false;
  const Run forced =
      toChoice->complete(Draft(visits_, *trace.run.visit, trace.run.visit->length - 1), end);

  const std::vector<Configuration> options =
      Unfolding::liveSuccessors(unfolding_.locate(forced.visit->end()));
  const auto best = std::min_element(options.begin(), options.end(),
                                     [](const Configuration& a, const Configuration& b) {
                                       return Unfolding::distance(a) < Unfolding::distance(b);
                                     });
  trace.run =
      unfolding_.complete(Draft::through(visits_, *forced.visit, forced.visit->length - 1), *best);
  trace.unrolled = trace.run.visit;
  shown_.add(*trace.run.visit);
  ended_.emplace(index == 0 ? Merit::Lap : Merit::NewSteps, trace.run.visit->length, index);
  return true;
}

bool PathTraces::refill(bool mayExtend) {
  if (!unfinished_.empty()) {
    scan(takeFirst(unfinished_));
    return true;
  }
  if (!mayExtend || ended_.empty()) return false;
  if (const std::size_t index = takeFirst(ended_); extend(index)) scan(index);
  return true;
}

bool PathTraces::isAvoided(const Candidate& candidate) const {
  const std::optional<Natural>& avoided = found_[candidate.parent].avoided;
  return avoided && candidate.deviation.offset >= *avoided;
}

PathTraces::Merit PathTraces::meritOf(const Run& run) {
  if (shown_.addsAny(*run.visit))
    return run.visit->revisits ? Merit::LapWithNewSteps : Merit::NewSteps;
  return run.visit->revisits ? Merit::Lap : Merit::OldSteps;
}

void PathTraces::review() {
  while (!built_.empty()) {
    const Merit was = std::get<0>(built_.top());
    const Candidate& candidate = candidates_[std::get<2>(built_.top())];
    if (isAvoided(candidate)) {
      built_.pop();
      continue;
    }
    // Merit only ever falls, and only by steps no longer being new.
    const Merit now = was == Merit::OldSteps || was == Merit::Lap ? was : meritOf(candidate.run);
    if (now == was) return;
    const std::size_t index = takeFirst(built_);
    built_.emplace(now, candidate.run.visit->length, index);
  }
}

void PathTraces::buildPromising() {
  // Merit shows only once a candidate is built, so each choice looks at a limited number.
  constexpr std::size_t kTracesChosenWithCare = 100;
  constexpr std::size_t kMostItems = 20000;
  std::size_t tries = found_.size() < kTracesChosenWithCare ? 64 : 4;
  const std::size_t lastItem = visits_.items() + kMostItems;
  for (review(); !unbuilt_.empty() && budget_.spend(); review()) {
    if (!built_.empty()) {
      const bool unbeatable = std::get<0>(built_.top()) == Merit::NewSteps &&
                              std::get<1>(built_.top()) <= std::get<1>(unbuilt_.top()) + 1;
      if (unbeatable || --tries == 0 || visits_.items() > lastItem) return;
    }
    const std::size_t index = takeFirst(unbuilt_);
    Candidate& candidate = candidates_[index];
    if (isAvoided(candidate)) continue;
    Draft draft = Draft::through(visits_, *candidate.along, candidate.deviation.offset);
    candidate.run = unfolding_.complete(std::move(draft), candidate.deviation.to);
    built_.emplace(candidate.run.visit->revisits ? Merit::LapWithNewSteps : Merit::NewSteps,
                   candidate.run.visit->length, index);
  }
}

bool PathTraces::findNext(bool mayExtend) {
  if (found_.empty()) {
    const Configuration start = unfolding_.locate(start_);
    if (!Unfolding::isLive(start)) return false;
    const Run run = unfolding_.complete(Draft(visits_, unfolding_.root().unit(), start_), start);
    accept(run, 0, run.visit->length - 1);
    return true;
  }
  for (; started_ < found_.size(); ++started_) {
    shown_.add(*found_[started_].run.visit);
    scan(started_);
  }
  for (buildPromising(); built_.empty(); buildPromising()) {
    if (!budget_.spend() || !refill(mayExtend)) return false;
  }
  const Candidate& chosen = candidates_[takeFirst(built_)];
  const Found& parent = found_[chosen.parent];
  const bool sharesEnd = !parent.run.isLasso() && parent.shownAt <= chosen.deviation.offset;
  accept(chosen.run, chosen.deviation.offset + 1,
         sharesEnd ? Natural(parent.shownAt) : chosen.run.visit->length - 1);
  return true;
}

}  // namespace gradus::checker
