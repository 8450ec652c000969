#include "evidence/folds.hpp"

#include <algorithm>

namespace gradus::checker {

Folds::Folds(const ir::Model& model, Budget& budget)
    : model_(model),
      budget_(budget),
      folds_(std::make_shared<std::deque<KnownFold>>()),
      guarded_(model.machines.size()) {
  std::size_t mostVertices = 0;
  for (std::size_t m = 0; m < model.machines.size(); ++m) {
    const ir::Machine& machine = model.machines[m];
    mostVertices = std::max(mostVertices, machine.vertices.size());
    for (const ir::Transition& t : machine.transitions) {
      if (t.guard.empty()) continue;
      guarded_[m].resize(machine.vertices.size());
      guarded_[m][t.source] = true;
    }
  }
  lastFoldOfVertex_.resize(mostVertices);
}

const KnownFold* Folds::make(ir::MachineId machine, std::vector<Fold::Item> items,
                             const Natural* length) {
  KnownFold& fold = folds_->emplace_back();
  fold.machine = machine;
  fold.items = std::move(items);
  std::uint64_t nodes = 0;
  for (const Fold::Item& item : fold.items) {
    fold.revisits |= std::exchange(lastFoldOfVertex_[item.vertex], &fold) == &fold;
    fold.nearGuard |= !guarded_[machine].empty() && guarded_[machine][item.vertex];
    if (item.inner == nullptr) {
      ++nodes;
      continue;
    }
    const KnownFold& inner = KnownFold::of(*item.inner);
    fold.depth = std::max(fold.depth, inner.depth + 1);
    fold.revisits |= inner.revisits;
    fold.nearGuard |= inner.nearGuard;
    if (length == nullptr) fold.length += inner.length;
  }
  fold.length = length != nullptr ? *length : fold.length + nodes;
  items_ += fold.items.size();
  budget_.charge(fold.items.size());
  budget_.hold(sizeof(KnownFold) + (fold.items.capacity() + 1) * sizeof(Fold::Item) +
               (length != nullptr ? 0 : fold.length.heapBytes()));
  return &fold;
}

const KnownFold* Folds::unroll(const KnownFold& fold, const Natural& loop) {
  // A loop is the last few items of one visit, and never a single box.
  std::vector<const Fold*> spine{&fold};
  for (const Fold* inner = fold.items.back().inner; inner != nullptr && inner->length >= loop;
       inner = inner->items.back().inner) {
    spine.push_back(inner);
  }
  const std::vector<Fold::Item>& lap = spine.back()->items;
  auto first = lap.end();
  for (Natural covered; covered < loop; covered += first->length()) --first;
  std::vector<Fold::Item> items = lap;
  items.insert(items.end(), first, lap.end());
  const KnownFold* result = make(spine.back()->machine, std::move(items));
  for (spine.pop_back(); !spine.empty(); spine.pop_back()) {
    items = spine.back()->items;
    items.back().inner = result;
    result = make(spine.back()->machine, std::move(items));
  }
  return result;
}

Path Folds::share(const Run& run) const {
  return {std::shared_ptr<const Fold>(folds_, run.fold),
          run.isLasso() ? std::optional(run.fold->length - run.loop) : std::nullopt};
}

Path Folds::publish(Run run) {
  constexpr std::uint64_t kMostStepsBack = 64;
  Path path = share(run);
  const Natural start = path.loopAt().value_or(0);
  if (start == 0 || path.stateAt(start - 1) != path.last()) return path;
  const std::uint64_t window = start.atMost(kMostStepsBack);
  const std::vector<State> before = path.states(start - window, window);
  const std::vector<State> end = path.states(path.length() - window, window);
  const auto same = std::mismatch(before.rbegin(), before.rend(), end.rbegin()).first;
  const Natural last = path.length() - static_cast<std::uint64_t>(same - before.rbegin() + 1);
  Draft draft(*this, *run.fold, last);
  draft.add({path.stateAt(last).back()});
  run.fold = draft.finish();
  return share(run);
}

Path Folds::publish(ir::MachineId root, const std::vector<State>& states) {
  Draft draft(*this, root, states.front());
  const State* last = &states.front();
  for (const State& next : states) {
    const auto shared = std::mismatch(next.begin(), next.end() - 1, last->begin(), last->end());
    draft.leaveTo(static_cast<std::size_t>(shared.first - next.begin()));
    for (auto box = shared.first; box != next.end() - 1; ++box) draft.enter(*box);
    draft.add({next.back()});
    last = &next;
  }
  return share({draft.finish()});
}

Draft::Draft(Folds& folds, ir::MachineId root, const State& state)
    : folds_(folds), levels_{{root, ir::kNone, {}}} {
  for (std::size_t depth = 0; depth + 1 < state.size(); ++depth) enter(state[depth]);
}

Draft::Draft(Folds& folds, const Fold& path, Natural offset) : folds_(folds) {
  ir::VertexId box = ir::kNone;
  for (const Fold* fold = &path; fold != nullptr;) {
    auto item = fold->items.begin();
    for (; offset >= item->length(); ++item) offset = offset - item->length();
    levels_.push_back({fold->machine, box, {fold->items.begin(), item}});
    box = item->vertex;
    fold = item->inner;
  }
}

void Draft::enter(ir::VertexId box) {
  const ir::Machine& owner = folds_.model().machines[levels_.back().machine];
  levels_.push_back({owner.vertices[box].machine, box, {}});
}

void Draft::leaveTo(std::size_t depth) {
  while (levels_.size() > depth + 1) {
    Level level = std::move(levels_.back());
    levels_.pop_back();
    add({level.box, folds_.make(level.machine, std::move(level.items))});
  }
}

const KnownFold* Draft::finish() {
  leaveTo(0);
  return folds_.make(levels_[0].machine, std::move(levels_[0].items));
}

}  // namespace gradus::checker
