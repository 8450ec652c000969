#include "units/unit_builder.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <utility>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {

UnitBuilder::UnitBuilder(Workshop& workshop, const System& system, const State& entry,
                         UnitBuilder* owner)
    : workshop_(workshop), system_(system), owner_(owner) {
  unit_.instance = system.root();
  unit_.states.intern(entry);
}

UnitBuilder::~UnitBuilder() { workshop_.budget.release(held_); }

void UnitBuilder::account() {
  // The rows will be turned round too, and a list that doubles needs its old room meanwhile.
  const std::size_t bytes =
      unit_.states.bytes() * 3 / 2 + 2 * unit_.next.bytes() + returns_.bytes();
  if (bytes > held_) workshop_.budget.hold(bytes - std::exchange(held_, bytes));
}

void UnitBuilder::addTarget(Rows& rows, const Target& target, Word firstPort) {
  hasPorts_ = hasPorts_ || target.isPort();
  rows.cells.push_back(target.isPort() ? target.rank + firstPort
                                       : unit_.states.intern(target.state));
}

void UnitBuilder::endRow(Rows& rows) {
  constexpr std::ptrdiff_t kShortRow = 64;
  const auto first = rows.cells.begin() + rows.starts.back();
  auto end = first;
  if (rows.cells.end() - first <= kShortRow) {
    for (auto cell = first; cell != rows.cells.end(); ++cell) {
      if (std::find(first, end, *cell) == end) *end++ = *cell;
    }
  } else {
    boost::unordered_flat_set<Word> seen;
    for (auto cell = first; cell != rows.cells.end(); ++cell) {
      if (seen.insert(*cell).second) *end++ = *cell;
    }
  }
  workshop_.budget.charge(static_cast<std::size_t>(end - first));
  rows.cells.erase(end, rows.cells.end());
  rows.endRow();
}

bool UnitBuilder::explore() {
  const Copy root = workshop_.layout.root(unit_.instance);
  while (explored_ < unit_.states.size() && workshop_.budget.spend()) {
    state_.assign(unit_.states[explored_++]);
    // The entry is a node even if it lies within a box.
    const std::optional<Copy> box =
        explored_ > 1 ? workshop_.sharing.sharedBox(state_, root) : std::nullopt;
    const Copy inner = workshop_.layout.inner(root, workshop_.layout.activeVertex(state_, root));
    if (box ? box->depth > 1 : inner.instance != ir::kNone) unit_.isShallow = false;
    if (box) {
      box_.emplace(OpenBox{state_, *box});
      return true;
    }
    expandNode();
    account();
  }
  return false;
}

void UnitBuilder::expandNode() {
  const Layout& layout = workshop_.layout;
  Expander& expander = workshop_.expander;
  Rows& rows = unit_.next;
  expander.survey(workshop_.program, unit_.instance, state_);
  for (const Offer& offer : expander.offers()) {
    expander.fire(offer, target_);
    rows.cells.push_back(unit_.states.intern(target_));
  }
  if (owner_ != nullptr) {
    const Wiring& wiring = owner_->wiringAt(layout.writtenBy(state_, unit_.instance));
    wiring.forTargets(layout.activeVertex(state_, layout.root(unit_.instance)), expander,
                      [&](const Target& target) { addTarget(rows, target, wiring.firstPort); });
  }
  if (rows.cells.size() == rows.starts.back()) {
    if (!system_.mayStop(state_, owner_ == nullptr)) unit_.deadlocks.push_back(rows.size());
    rows.cells.push_back(unit_.states.intern(system_.repeated(state_)));
  }
  endRow(rows);
}

const Wiring& UnitBuilder::wiringAt(const State& written) {
  if (const auto known = box_->questions.find(written)) return box_->wirings[*known];
  // A box's wiring is made from its owner's, so go out as far as the question is new.
  const Layout& layout = workshop_.layout;
  const Wiring atRoot;
  const Wiring* outer = &atRoot;
  std::vector<std::pair<UnitBuilder*, State>> pending;
  State question = written;
  for (UnitBuilder* builder = this; builder != nullptr; builder = builder->owner_) {
    OpenBox& box = *builder->box_;
    if (const StateTable::Id id = box.questions.intern(question); id < box.wirings.size()) {
      outer = &box.wirings[id];
      break;
    }
    State& state = pending.emplace_back(builder, box.state).second;
    layout.setWrittenBy(state, box.copy.instance, question);
    question = layout.writtenBy(state, builder->unit_.instance);
  }
  for (; !pending.empty(); pending.pop_back()) {
    const auto& [builder, state] = pending.back();
    OpenBox& box = *builder->box_;
    outer = &box.wirings.emplace_back(
        workshop_.wirer.wire(builder->unit_.instance, state, box.copy, *outer, box.bindings));
  }
  return box_->wirings.back();
}

void UnitBuilder::closeBox(UnitId child, const std::vector<Word>& reachedPorts) {
  boxes_.push_back(explored_ - 1);
  unit_.children.push_back(child);
  unit_.fillings.push_back(box_->copy);
  returnCounts_.push_back(static_cast<Word>(reachedPorts.size()));
  for (const Word port : reachedPorts) {
    for (const Target& target : box_->bindings[port]) addTarget(returns_, target, 0);
    endRow(returns_);
  }
  box_.reset();
  account();
}

Unit UnitBuilder::finish(std::vector<Word>& reachedPorts) {
  workshop_.budget.release(std::exchange(held_, 0));
  Unit unit = std::move(unit_);
  Rows& next = unit.next;
  unit.firstBox = next.size();
  unit.firstReturn = unit.states.size();
  unit.firstPort = unit.firstReturn + returns_.size();

  if (!boxes_.empty()) {
    unit.stateOf.reserve(unit.firstReturn);
    auto box = boxes_.begin();
    for (StateTable::Id id = 0; id < unit.firstReturn; ++id) {
      if (box != boxes_.end() && *box == id) {
        ++box;
      } else {
        unit.stateOf.push_back(id);
      }
    }
    unit.stateOf.insert(unit.stateOf.end(), boxes_.begin(), boxes_.end());
    unit.localOf.resize(unit.firstReturn);
    for (Local v = 0; v < unit.firstReturn; ++v) unit.localOf[unit.stateOf[v]] = v;
  }
  if (hasPorts_) {
    for (const Rows* rows : {&next, &returns_}) {
      for (const Word cell : rows->cells) {
        if (cell >= Target::kFirstPort) reachedPorts.push_back(cell - Target::kFirstPort);
      }
    }
    sortUnique(reachedPorts);
  }
  unit.size = unit.firstPort + static_cast<Local>(reachedPorts.size());
  const auto localOf = [&](Word cell) {
    if (cell < Target::kFirstPort) return unit.vertexOf(cell);
    const auto port =
        std::lower_bound(reachedPorts.begin(), reachedPorts.end(), cell - Target::kFirstPort);
    return unit.firstPort + static_cast<Local>(port - reachedPorts.begin());
  };
  if (hasPorts_ || !boxes_.empty()) {
    std::transform(next.cells.begin(), next.cells.end(), next.cells.begin(), localOf);
  }

  next.starts.reserve(unit.size + 1);
  next.cells.reserve(next.cells.size() + returns_.size() + returns_.cells.size());
  Local ret = unit.firstReturn;
  for (const Word count : returnCounts_) {
    for (Word i = 0; i < count; ++i) next.cells.push_back(ret++);
    next.endRow();
  }
  for (Word row = 0; row < returns_.size(); ++row) {
    for (const Word cell : returns_[row]) next.cells.push_back(localOf(cell));
    next.endRow();
  }
  for (Word port = 0; port < unit.ports(); ++port) next.endRow();
  unit.previous = next.reversed();
  return unit;
}

}  // namespace gradus::checker
