#include "units/unit_builder.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>
#include <new>
#include <thread>
#include <utility>

#include "gradus/base/sorted.hpp"
#include "units/pipeline.hpp"

namespace gradus::checker {

UnitBuilder::UnitBuilder(Workshop& workshop, const System& system, const State& entry,
                         UnitBuilder* owner)
    : workshop_(workshop), system_(system), owner_(owner) {
  unit_.instance = system.root();
  unit_.states.intern(entry);
  // Most units are small, and growing each list from nothing would be much of their cost.
  const Instance& instance = workshop.program[unit_.instance];
  unit_.next.starts.reserve(instance.vertices.size() + instance.vertices.size() / 2 + 2);
  unit_.next.cells.reserve(instance.transitions.size() + instance.vertices.size() / 2 + 2);
}

UnitBuilder::~UnitBuilder() { workshop_.budget.release(held_); }

void UnitBuilder::account() {
  // The rows will be turned round too, and a list that doubles needs its old room meanwhile.
  constexpr std::size_t kMostEdges = Target::kFirstPort / 2 * 3 / 2;
  const std::size_t bytes = unit_.states.bytes() * 3 / 2 + 2 * unit_.next.bytes() +
                            returns_.bytes() + 2 * unit_.marks.capacity() * sizeof(Unit::Mark) +
                            heldByBox_;
  // More could not be numbered, whatever memory is allowed.
  if (unit_.next.cells.size() > kMostEdges || unit_.marks.size() > kMostEdges)
    throw std::bad_alloc();
  if (bytes > held_) workshop_.budget.hold(bytes - std::exchange(held_, bytes));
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
  constexpr StateTable::Id kWorthTwoThreads = 2048;
  const bool mayShareWork = owner_ == nullptr && !workshop_.sharing.sharesWithin(unit_.instance);
  while (!box_ && explored_ < unit_.states.size() && workshop_.budget.spend() && !hasStopped()) {
    if (mayShareWork && unit_.states.size() - explored_ >= kWorthTwoThreads &&
        std::thread::hardware_concurrency() > 1) {
      exploreOnTwoThreads();
      continue;
    }
    fill(workshop_.batch);
    absorb(workshop_.batch);
  }
  return box_ && !hasStopped();
}

void UnitBuilder::exploreOnTwoThreads() {
  Pipeline pipeline(system_, workshop_.writer);
  unit_.isShallow = false;
  while (workshop_.budget.spend() && !hasStopped()) {
    pipeline.feed(unit_.states, explored_);
    const Batch* batch = pipeline.take();
    if (batch == nullptr) return;
    absorb(*batch);
  }
}

void UnitBuilder::fill(Batch& batch) {
  constexpr std::size_t kEdgesInBatch = 256;
  const Layout& layout = workshop_.layout;
  const Copy root = layout.root(unit_.instance);
  batch.clear();
  while (explored_ < unit_.states.size() && batch.edges.size() < kEdgesInBatch) {
    state_.assign(unit_.states[explored_++]);
    // The entry is a node even if it lies within a box.
    const std::optional<Copy> box =
        explored_ > 1 ? workshop_.sharing.sharedBox(state_, root) : std::nullopt;
    if (unit_.isShallow) {
      const VertexId vertex = layout.activeVertex(state_, root);
      unit_.isShallow =
          box ? box->depth == 1
              : vertex != ir::kNone && layout.inner(root, vertex).instance == ir::kNone;
    }
    if (box) {
      box_.emplace(OpenBox{state_, *box});
      return;
    }
    workshop_.writer.open(system_, state_, batch);
    if (owner_ != nullptr) addOuterTargets(batch);
    BatchWriter::close(system_, state_, owner_ == nullptr, batch);
  }
}

void UnitBuilder::addOuterTargets(Batch& batch) {
  const Expander& expander = workshop_.writer.expander();
  const Wiring& wiring = owner_->wiringAt(workshop_.layout.writtenBy(state_, unit_.instance));
  wiring.forTargets(expander, [&](const Target& target) {
    if (target.rank == Target::kFault) {
      batch.nodes.back().isFaulty = true;
    } else if (target.isPort()) {
      hasPorts_ = true;
      batch.addPort(target.rank + wiring.firstPort);
    } else {
      batch.addEdge(target.state);
    }
  });
  const VertexId exit = expander.exit();
  if (workshop_.program.terms().empty() || exit == ir::kNone) return;
  if (exit == kDone || workshop_.program[unit_.instance].vertices[exit].isExit) {
    const Ending ending(static_cast<Word>(&wiring - owner_->box_->wirings.data()), exit);
    if (endings_.empty() || endings_.back() != ending) endings_.push_back(ending);
  }
}

void UnitBuilder::addMark(const Duty& duty, Word target) {
  if (!dutyNumbers_) dutyNumbers_.emplace(workshop_.budget);
  Duty::Path key = duty.place;
  // The place tells the instance, and so which transitions these are.
  const Transition* transition = duty.transition;
  key.push_back(transition == nullptr ? ir::kNone : transition->number);
  const Word number = dutyNumbers_->intern({key.data(), key.size()});
  if (number == unit_.duties.size()) unit_.duties.push_back(transition);
  unit_.marks.push_back({number, target});
}

void UnitBuilder::absorb(const Batch& batch) {
  constexpr std::size_t kFetchedAhead = 12;
  StateTable& states = unit_.states;
  Rows& rows = unit_.next;
  const StateTable::Id before = states.size();
  std::size_t edge = 0;
  std::size_t duty = 0;
  for (const Batch::Node& node : batch.nodes) {
    const Local v = rows.size();
    const std::size_t firstEdge = edge;
    for (; edge < node.endOfEdges; ++edge) {
      if (edge + 2 * kFetchedAhead < batch.edges.size()) {
        states.prefetchSlot(batch.edges[edge + 2 * kFetchedAhead].hash);
        states.prefetchRow(batch.edges[edge + kFetchedAhead].hash);
      }
      const Batch::Edge& target = batch.edges[edge];
      rows.cells.push_back(
          target.size == ir::kNone
              ? target.start
              : states.intern({batch.limbs.data() + target.start, target.size}, target.hash));
    }
    if (duty < node.endOfDuties) {
      unit_.firstMark.resize(std::size_t{v} + 1, static_cast<std::uint32_t>(unit_.marks.size()));
      for (; duty < node.endOfDuties; ++duty) {
        addMark(batch.duties[duty],
                rows.cells[rows.starts.back() + batch.edgeOfDuty[duty] - firstEdge]);
      }
      unit_.firstMark.push_back(static_cast<std::uint32_t>(unit_.marks.size()));
    }
    endRow(rows);
    if (node.isDeadlock) unit_.deadlocks.push_back(v);
    if (node.isFaulty) unit_.faults.push_back(v);
    unit_.waits.push_back(node.waits);
    if (owner_ == nullptr && boxes_.empty()) foundAfter_.push_back(states.size());
  }
  workshop_.budget.found(states.size() - before);
  account();
}

const Wiring& UnitBuilder::wire(const State& state, const Wiring& outer) {
  OpenBox& box = *box_;
  const auto question = static_cast<Word>(box.wirings.size());
  const std::size_t ports = box.bindings.size();
  box.wirings.push_back(workshop_.wirer.wire(system_, state, box.copy, outer, box.bindings));
  constexpr std::size_t kBytesOfOffer = 2 * sizeof(Target);
  heldByBox_ += sizeof(Wiring) +
                (box.wirings.back().offers.size() + box.bindings.size() - ports) * kBytesOfOffer;
  account();
  if (workshop_.program.terms().empty()) return box.wirings.back();
  const Expander& expander = workshop_.wirer.expander();
  for (const bool isReady : {true, false}) {
    for (const Expander::Candidate& candidate : isReady ? expander.ready() : expander.blocked()) {
      const Transition* transition = candidate.transition;
      if (transition->exit == ir::kNone) {
        workshop_.writer.readiness().note(*transition, isReady);
      } else {
        box.exits.push_back({{question, transition->exit}, {transition, isReady}});
      }
    }
  }
  return box.wirings.back();
}

const Wiring& UnitBuilder::wiringAt(const State& written) {
  if (const auto known = box_->questions.find(written)) return box_->wirings[*known];
  // A box's wiring is made from its owner's, so go out as far as the question is new.
  const Layout& layout = workshop_.layout;
  const Wiring atRoot;
  const Wiring* outer = &atRoot;
  boost::container::small_vector<std::pair<UnitBuilder*, State>, 2> pending;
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
    outer = &pending.back().first->wire(pending.back().second, *outer);
  }
  return box_->wirings.back();
}

void UnitBuilder::closeBox(UnitId child, const Outcome& outcome) {
  const std::vector<Word>& reachedPorts = outcome.ports;
  for (const auto& [ending, seen] : box_->exits) {
    if (inSorted(outcome.endings, ending))
      workshop_.writer.readiness().note(*seen.first, seen.second);
  }
  boxes_.push_back(explored_ - 1);
  unit_.children.push_back(child);
  unit_.fillings.push_back(box_->copy);
  returnCounts_.push_back(static_cast<Word>(reachedPorts.size()));
  for (const Word port : reachedPorts) {
    for (const Target& target : box_->bindings[port]) {
      hasPorts_ = hasPorts_ || target.isPort();
      returns_.cells.push_back(target.isPort() ? target.rank : unit_.states.intern(target.state));
    }
    endRow(returns_);
  }
  box_.reset();
  heldByBox_ = 0;
  account();
}

Frontier UnitBuilder::abandon() {
  Frontier frontier{system_, std::move(unit_.states), std::move(foundAfter_),
                    std::move(unit_.deadlocks)};
  // The states after the first box are numbered apart from the nodes.
  if (!unit_.faults.empty() && unit_.faults[0] < frontier.foundAfter.size())
    frontier.fault = unit_.faults[0];
  frontier.exhaustion = workshop_.budget.exhaustion();
  return frontier;
}

Unit UnitBuilder::finish(Outcome& outcome) {
  std::vector<Word>& reachedPorts = outcome.ports;
  sortUnique(endings_);
  outcome.endings = std::move(endings_);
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
    for (Unit::Mark& mark : unit.marks) mark.target = localOf(mark.target);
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
