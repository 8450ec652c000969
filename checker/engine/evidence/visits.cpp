#include "evidence/visits.hpp"

#include <algorithm>
#include <utility>

#include "gradus/base/descend.hpp"

namespace gradus::checker {

Address Visit::end() const {
  Address address;
  for (const Visit* visit = this; visit != nullptr; visit = visit->items.back().inner) {
    address.push_back(visit->items.back().vertex);
  }
  return address;
}

Visits::Visits(const Units& units, Budget& budget)
    : units_(units),
      budget_(budget),
      folds_(std::make_shared<std::deque<Fold>>()),
      builder_(units.program(), *folds_) {}

const Visit* Visits::make(const Unit& unit, std::vector<Visit::Item> items, const Natural* length) {
  if (items.capacity() > items.size() + items.size() / 4 + 2) items.shrink_to_fit();
  Visit& visit = visits_.emplace_back(Visit{&unit, std::move(items)});
  const auto number = static_cast<Word>(visits_.size());
  if (lastVisitOfVertex_.size() < unit.firstReturn) lastVisitOfVertex_.resize(unit.firstReturn);
  std::uint64_t nodes = 0;
  for (const Visit::Item& item : visit.items) {
    visit.revisits |= std::exchange(lastVisitOfVertex_[item.vertex], number) == number;
    if (item.inner == nullptr) {
      ++nodes;
      continue;
    }
    visit.revisits |= item.inner->revisits;
    if (length == nullptr) visit.length += item.inner->length;
  }
  visit.length = length != nullptr ? *length : visit.length + nodes;
  items_ += visit.items.size();
  budget_.charge(visit.items.size());
  budget_.hold(sizeof(Visit) + (visit.items.capacity() + 1) * sizeof(Visit::Item) +
               (length != nullptr ? 0 : visit.length.heapBytes()));
  return &visit;
}

const Visit* Visits::unroll(const Visit& visit, const Natural& loop) {
  // A loop is the last few items of one visit, and never a single box.
  std::vector<const Visit*> spine{&visit};
  for (const Visit* inner = visit.items.back().inner; inner != nullptr && inner->length >= loop;
       inner = inner->items.back().inner) {
    spine.push_back(inner);
  }
  const std::vector<Visit::Item>& lap = spine.back()->items;
  auto first = lap.end();
  for (Natural covered; covered < loop; covered += first->length()) --first;
  std::vector<Visit::Item> items = lap;
  items.insert(items.end(), first, lap.end());
  const Visit* result = make(*spine.back()->unit, std::move(items));
  for (spine.pop_back(); !spine.empty(); spine.pop_back()) {
    items = spine.back()->items;
    items.back().inner = result;
    result = make(*spine.back()->unit, std::move(items));
  }
  return result;
}

Path Visits::share(const System& system, const Run& run) {
  const auto known = [](const Visit* visit) {
    return visit->published != nullptr ? std::optional(visit->published) : std::nullopt;
  };
  const auto open = [](const Visit* visit, std::vector<const Visit*>& below) {
    for (const Visit::Item& item : visit->items) {
      if (item.inner != nullptr) below.push_back(item.inner);
    }
  };
  const auto close = [&](const Visit* visit, std::span<const Fold* const> /*inner*/) {
    const Unit& unit = *visit->unit;
    builder_.begin(unit.instance, visit->items.size());
    for (const Visit::Item& item : visit->items) {
      builder_.add(unit.limbs(item.vertex), unit.childDepth(item.vertex),
                   item.inner != nullptr ? item.inner->published : nullptr);
    }
    budget_.hold(sizeof(Fold) + visit->items.size() * sizeof(Fold::Item));
    return visit->published = builder_.finish(&visit->length);
  };
  // This is no more work than making the visits was, so it is not worth interrupting.
  Budget unlimited;
  const Fold* fold =
      descend<const Fold*>(run.visit, unlimited, known, open, close).value_or(nullptr);
  return {system, std::shared_ptr<const Fold>(folds_, fold),
          run.isLasso() ? std::optional(run.visit->length - run.loop) : std::nullopt};
}

Path Visits::publish(const System& system, Run run) {
  constexpr std::uint64_t kMostStepsBack = 64;
  Path path = share(system, run);
  const Natural start = path.loopAt().value_or(0);
  if (start == 0 || path.stateAt(start - 1) != path.last()) return path;
  const std::uint64_t window = start.atMost(kMostStepsBack);
  const std::vector<State> before = path.states(start - window, window);
  const std::vector<State> end = path.states(path.length() - window, window);
  const auto same = std::mismatch(before.rbegin(), before.rend(), end.rbegin()).first;
  const Natural last = path.length() - static_cast<std::uint64_t>(same - before.rbegin() + 1);
  run.visit = Draft::through(*this, *run.visit, last).finish();
  return share(system, run);
}

Draft::Draft(Visits& visits, const Unit& root, const Address& address)
    : visits_(visits), levels_{{&root, ir::kNone, {}}} {
  for (std::size_t depth = 0; depth + 1 < address.size(); ++depth) enter(address[depth]);
}

Draft::Draft(Visits& visits, const Visit& path, Natural offset) : visits_(visits) {
  for (const Visit* visit = &path; visit != nullptr;) {
    auto item = visit->items.begin();
    for (; offset >= item->length(); ++item) offset = offset - item->length();
    levels_.push_back({visit->unit, node_, {visit->items.begin(), item}});
    node_ = item->vertex;
    visit = item->inner;
  }
}

Draft Draft::through(Visits& visits, const Visit& path, const Natural& offset) {
  Draft draft(visits, path, offset);
  draft.add({draft.node_});
  return draft;
}

void Draft::enter(Local box) {
  levels_.push_back({&visits_.units().child(*levels_.back().unit, box), box, {}});
}

void Draft::leaveTo(std::size_t depth) {
  while (levels_.size() > depth + 1) {
    Level level = std::move(levels_.back());
    levels_.pop_back();
    add({level.box, visits_.make(*level.unit, std::move(level.items))});
  }
}

const Visit* Draft::finish() {
  leaveTo(0);
  return visits_.make(*levels_[0].unit, std::move(levels_[0].items));
}

}  // namespace gradus::checker
