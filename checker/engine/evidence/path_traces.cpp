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

bool ShownSteps::visit(const Fold& path, bool remember) {
  std::vector<const Fold*> pending{&path};
  boost::unordered_flat_set<const Fold*> seen;
  while (!pending.empty()) {
    const Fold& fold = *pending.back();
    pending.pop_back();
    for (std::size_t i = 0; i < fold.items.size(); ++i) {
      const Fold* inner = fold.items[i].inner;
      if (inner != nullptr && !folds_.contains(inner) &&
          (remember ? folds_ : seen).insert(inner).second) {
        pending.push_back(inner);
      }
      if (i == 0) continue;
      const std::pair step(fold.machine, pairKey(fold.items[i - 1].vertex, fold.items[i].vertex));
      if (remember) steps_.insert(step);
      if (!remember && !steps_.contains(step)) return true;
    }
  }
  return false;
}

PathTraces::PathTraces(Terrain& terrain, std::function<Terrain*()> toChoices, Folds& folds,
                       ir::MachineId root, State start, Budget& budget)
    : terrain_(terrain),
      toChoices_(std::move(toChoices)),
      folds_(folds),
      root_(root),
      start_(std::move(start)),
      budget_(budget) {}

void PathTraces::accept(const Run& run, const Natural& scanned) {
  // The first trace is the shortest, so it is the last to be made longer.
  const Merit order = found_.empty() ? Merit::Lap : Merit::NewSteps;
  if (!run.isLasso()) ended_.emplace(order, run.fold->length, found_.size());
  found_.push_back({run, scanned, run.fold});
}

void PathTraces::scan(std::size_t index) {
  Found& trace = found_[index];
  const Run& run = trace.run;
  if (trace.avoided && trace.scanned >= *trace.avoided) return;
  // A state is scanned only with its successor written, so a lasso stays one lap ahead.
  const Natural margin = run.isLasso() ? run.loop : 1;
  if (run.isLasso() &&
      (trace.unrolled == run.fold || trace.scanned + margin == trace.unrolled->length)) {
    trace.unrolled = folds_.unroll(*trace.unrolled, run.loop);
  }
  const Natural until = trace.unrolled->length - margin;
  for (Turn& turn : findTurns(terrain_, *trace.unrolled, trace.scanned, until, budget_)) {
    trace.lastTurn = turn.offset;
    Natural length = turn.offset + Terrain::distance(turn.to);
    budget_.hold(2 * (sizeof(Candidate) + sizeof(Entry) + length.heapBytes()));
    unbuilt_.emplace(Merit::NewSteps, std::move(length), candidates_.size());
    candidates_.push_back({index, trace.unrolled, std::move(turn)});
  }
  const bool turnsEachLap = run.isLasso() && trace.lastTurn && *trace.lastTurn + run.loop >= until;
  if (trace.scanned < until || turnsEachLap) {
    unfinished_.emplace(Merit::NewSteps, trace.scanned, index);
  }
}

bool PathTraces::extend(std::size_t index) {
  Terrain* toChoice = toChoices_();
  if (toChoice == nullptr) return false;
  Found& trace = found_[index];
  const Spot end = toChoice->locate(folds_.publish(trace.run).last());
  if (!Terrain::isLive(end)) return false;
  const Run forced =
      toChoice->complete(Draft(folds_, *trace.run.fold, trace.run.fold->length - 1), end);

  const State choice = folds_.publish(forced).last();
  const std::vector<Spot> options = Terrain::liveSuccessors(terrain_.locate(choice));
  const auto best = std::min_element(
      options.begin(), options.end(),
      [](const Spot& a, const Spot& b) { return Terrain::distance(a) < Terrain::distance(b); });
  Draft draft(folds_, *forced.fold, forced.fold->length - 1);
  draft.add({choice.back()});
  trace.run = terrain_.complete(std::move(draft), *best);
  trace.unrolled = trace.run.fold;
  shown_.add(*trace.run.fold);
  ended_.emplace(index == 0 ? Merit::Lap : Merit::NewSteps, trace.run.fold->length, index);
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
  return avoided && candidate.turn.offset >= *avoided;
}

PathTraces::Merit PathTraces::meritOf(const Run& run) {
  if (shown_.addsAny(*run.fold))
    return run.fold->revisits ? Merit::LapWithNewSteps : Merit::NewSteps;
  return run.fold->revisits ? Merit::Lap : Merit::OldSteps;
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
    built_.emplace(now, candidate.run.fold->length, index);
  }
}

void PathTraces::buildPromising() {
  // Merit shows only once a candidate is built, so each choice looks at a limited number.
  constexpr std::size_t kTracesChosenWithCare = 100;
  constexpr std::size_t kMostItems = 20000;
  std::size_t tries = found_.size() < kTracesChosenWithCare ? 64 : 4;
  const std::size_t lastItem = folds_.items() + kMostItems;
  for (review(); !unbuilt_.empty() && budget_.spend(); review()) {
    if (!built_.empty()) {
      const bool unbeatable = std::get<0>(built_.top()) == Merit::NewSteps &&
                              std::get<1>(built_.top()) <= std::get<1>(unbuilt_.top()) + 1;
      if (unbeatable || --tries == 0 || folds_.items() > lastItem) return;
    }
    const std::size_t index = takeFirst(unbuilt_);
    Candidate& candidate = candidates_[index];
    if (isAvoided(candidate)) continue;
    Draft draft(folds_, *candidate.along, candidate.turn.offset);
    draft.add({candidate.turn.node});
    candidate.run = terrain_.complete(std::move(draft), candidate.turn.to);
    built_.emplace(candidate.run.fold->revisits ? Merit::LapWithNewSteps : Merit::NewSteps,
                   candidate.run.fold->length, index);
  }
}

bool PathTraces::findNext(bool mayExtend) {
  if (found_.empty()) {
    const Spot start = terrain_.locate(start_);
    if (!Terrain::isLive(start)) return false;
    accept(terrain_.complete(Draft(folds_, root_, start_), start), 0);
    return true;
  }
  for (; started_ < found_.size(); ++started_) {
    shown_.add(*found_[started_].run.fold);
    scan(started_);
  }
  for (buildPromising(); built_.empty(); buildPromising()) {
    if (!budget_.spend() || !refill(mayExtend)) return false;
  }
  const Candidate& chosen = candidates_[takeFirst(built_)];
  accept(chosen.run, chosen.turn.offset + 1);
  return true;
}

}  // namespace gradus::checker
