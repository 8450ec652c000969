#include "gradus/mutation/implementation.hpp"

#include <algorithm>

namespace gradus::mutation {
namespace {

using oracle::Ticks;

constexpr int kMostMovesInACall = 3000;

Ticks nanosecond() {
  static const Ticks ticks = oracle::ticksOf(ir::Decimal{1, 9});
  return ticks;
}

}  // namespace

Implementation::Implementation(const ir::Model& model, const Root& root, Habits habits)
    : system_(model, root.machine, root.arguments),
      habits_(habits),
      random_(habits.seed),
      initial_(entryOf(system_.initial())),
      initialOutputs_(system_.start().outputs) {}

Implementation::Entry* Implementation::entryOf(const oracle::State& state) {
  const auto [found, isNew] = entries_.try_emplace(state);
  if (isNew) found->second = {state, oracle::describe(state)};
  return &found->second;
}

std::size_t Implementation::indexOf(const oracle::Clock& clock) {
  const std::size_t index = clocks_.try_emplace(clock, clocks_.size()).first->second;
  resetAt_.resize(clocks_.size());
  return index;
}

std::vector<oracle::ClockTest> Implementation::testsOf(const oracle::Firing& firing) const {
  std::vector<oracle::ClockTest> tests = firing.tests;
  const auto isOfWindow = [&](const oracle::ClockTest& test) {
    return test.clock == firing.tests[0].clock && test.relation != ir::Relation::Equal;
  };
  if (!habits_.isLate || !firing.input.empty() ||
      !std::all_of(tests.begin(), tests.end(), isOfWindow)) {
    return tests;
  }
  const oracle::ClockTest* end = nullptr;
  for (const oracle::ClockTest& test : firing.tests) {
    if (test.relation < ir::Relation::Equal && (end == nullptr || test.bound < end->bound))
      end = &test;
  }
  if (end == nullptr) return tests;
  tests.push_back({end->clock, ir::Relation::GreaterEqual,
                   end->bound - (end->relation == ir::Relation::Less ? nanosecond() : 0)});
  return tests;
}

void Implementation::enter(Entry* entry) {
  at_ = entry;
  if (entry->isFilled) return;
  for (const oracle::Firing& firing : system_.ready(entry->state)) {
    for (const oracle::ClockTest& test : testsOf(firing)) {
      entry->comparisons.push_back({indexOf(test.clock), test.relation, test.bound});
    }
  }
  entry->isFilled = true;
}

std::vector<Implementation::Row> Implementation::workOutRows() {
  oracle::Clocks clocks = system_.clocksIn(at_->state);
  for (auto& [clock, reading] : clocks) {
    const std::size_t index = indexOf(clock);
    reading = now_ - resetAt_[index];
  }
  const auto isTrue = [&](const oracle::ClockTest& test) {
    return oracle::compare(clocks.at(test.clock), test.relation, test.bound);
  };
  std::vector<Row> rows;
  for (const oracle::Move& move : system_.moves(at_->state, &clocks)) {
    const std::vector<oracle::ClockTest> tests = testsOf(move.firings[0]);
    const auto restartsOwnWait = [&](const oracle::ClockTest& test) {
      return move.resets.contains(test.clock) && test.relation >= ir::Relation::Equal &&
             (test.bound > 0 || test.relation == ir::Relation::Greater);
    };
    const bool isIdle =
        move.input.empty() && move.outputs.empty() && move.target == at_->state &&
        std::none_of(move.firings[0].tests.begin(), move.firings[0].tests.end(), restartsOwnWait);
    if (isIdle || !std::all_of(tests.begin(), tests.end(), isTrue)) continue;
    Row& row = rows.emplace_back(Row{move.input, move.outputs, {}, entryOf(move.target)});
    for (const auto& [clock, reading] :
         system_.clocksIn(move.target, oracle::later(clocks, 1), move.resets)) {
      if (reading == 0) row.resets.push_back(indexOf(clock));
    }
  }
  return rows;
}

const std::vector<Implementation::Row>& Implementation::rowsNow() {
  std::vector<bool> truths;
  truths.reserve(at_->comparisons.size());
  for (const Comparison& c : at_->comparisons) {
    truths.push_back(oracle::compare(now_ - resetAt_[c.clock], c.relation, c.bound));
  }
  const auto known = at_->rows.find(truths);
  return known != at_->rows.end() ? known->second
                                  : at_->rows.emplace(truths, workOutRows()).first->second;
}

bool Implementation::takeOne(const std::string& input) {
  const Row* chosen = nullptr;
  std::size_t options = 0;
  for (const Row& row : rowsNow()) {
    if (row.input != input) continue;
    if (++options == 1 || habits_.choice == Habits::Choice::Last ||
        (habits_.choice == Habits::Choice::Random && random_() % options == 0)) {
      chosen = &row;
    }
  }
  if (chosen == nullptr) return false;
  outputs_.insert(outputs_.end(), chosen->outputs.begin(), chosen->outputs.end());
  for (const std::size_t clock : chosen->resets) resetAt_[clock] = now_;
  enter(chosen->target);
  return true;
}

void Implementation::reset() {
  now_ = 0;
  hangs_ = false;
  std::fill(resetAt_.begin(), resetAt_.end(), 0);
  outputs_ = initialOutputs_;
  enter(initial_);
  advanceTo(0);
}

void Implementation::send(const std::string& input) {
  takeOne(input);
  advanceTo(now_);
}

void Implementation::advanceTo(Ticks time) {
  if (habits_.isPolled) now_ = time;
  for (int turns = 0; turns < kMostMovesInACall && !hangs_; ++turns) {
    if (takeOne("")) continue;
    if (now_ == time) return;
    Ticks next = time;
    for (const Comparison& c : at_->comparisons) {
      const Ticks moment =
          resetAt_[c.clock] + c.bound + (c.relation == ir::Relation::Greater ? nanosecond() : 0);
      if (moment > now_) next = std::min(next, moment);
    }
    now_ = next;
  }
  hangs_ = true;
}

std::vector<std::string> Implementation::offeredInputs() {
  std::vector<std::string> inputs;
  for (const Row& row : rowsNow()) {
    if (!row.input.empty()) inputs.push_back(row.input);
  }
  return inputs;
}

std::vector<std::pair<Ticks, Ticks>> Implementation::boundsAndTheirMoments() const {
  std::vector<std::pair<Ticks, Ticks>> bounds;
  bounds.reserve(at_->comparisons.size());
  for (const Comparison& c : at_->comparisons)
    bounds.emplace_back(c.bound, resetAt_[c.clock] + c.bound);
  return bounds;
}

}  // namespace gradus::mutation
