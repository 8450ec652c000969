#include "gradus/testing/simulator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gradus::simulation {

using checker::Time;
using checker::Zone;

Simulator::Simulator(checker::System system) : space_(std::move(system)) { restart(); }

void Simulator::restart() {
  history_.clear();
  waits_.clear();
  resetAt_.clear();
  now_ = Time();
  last_ = {system().initial()};
  if (isTimed()) {
    last_.time = now_;
    zone_ = space_.initial();
    zone_.reset(checker::kElapsed);
  }
  findChoices();
}

void Simulator::findChoices() {
  choices_.clear();
  for (checker::Move& move : system().moves(state())) choices_.push_back({std::move(move)});
  faults_ = system().faultsIn(state());
  if (!isTimed()) {
    for (Choice& choice : choices_) {
      choice.window.add({});
      choice.delay = Time();
    }
    return;
  }
  Window future;
  checker::Successor successor;
  const std::vector<Zone> zones = space_.wait(state(), zone_);
  std::erase_if(faults_, [&](const checker::FaultyMove& faulty) {
    return std::all_of(zones.begin(), zones.end(), [&](const Zone& zone) {
      return successor.enabling(zone, faulty.move).empty();
    });
  });
  for (const Zone& zone : zones) {
    future.add(zone.valuesOf(checker::kElapsed));
    for (Choice& choice : choices_) {
      for (const auto& part : successor.enabling(zone, choice.move)) {
        choice.window.add(part.zone.valuesOf(checker::kElapsed));
      }
    }
  }
  const std::optional<Time>& end = future.intervals().back().high;
  longestWait_ = end ? std::optional(*end - now_) : std::nullopt;
  for (Choice& choice : choices_) {
    if (const std::optional<Time> moment = choice.window.soonest(now_))
      choice.delay = *moment - now_;
  }
}

bool Simulator::passTime(const Time& delay) {
  const Time moment = now_ + delay;
  if (!isTimed()) return true;
  for (Zone& zone : space_.wait(state(), zone_)) {
    if (!zone.constrain(checker::kElapsed, ir::Relation::Equal, moment)) continue;
    zone_ = std::move(zone);
    now_ = moment;
    return true;
  }
  return false;
}

bool Simulator::wait(const Time& delay) {
  if (delay < Time() || !passTime(delay)) return false;
  history_.push_back(kWait);
  waits_.push_back(delay);
  findChoices();
  return true;
}

bool Simulator::take(std::size_t choice) {
  if (choice >= choices_.size()) return false;
  const std::optional<Time> delay = choices_[choice].delay;
  if (!delay || !passTime(*delay)) return false;
  checker::Move& move = choices_[choice].move;
  if (isTimed()) {
    zone_ = space_.take(move, zone_).at(0);
    for (const checker::ClockId clock : move.resets) resetAt_[clock] = now_;
    last_.time = now_;
  }
  before_ = std::exchange(last_.state, move.target);
  last_.move = std::move(move);
  history_.push_back(static_cast<std::uint32_t>(choice));
  findChoices();
  return true;
}

void Simulator::repeat(const std::vector<std::uint32_t>& history, const std::vector<Time>& waits,
                       const std::function<void(const Simulator&)>& visit) {
  restart();
  visit(*this);
  for (const std::uint32_t action : history) {
    if (action == kWait) {
      wait(waits[waits_.size()]);
    } else {
      take(action);
      visit(*this);
    }
  }
}

bool Simulator::back() {
  if (history_.empty()) return false;
  history_.pop_back();
  repeat(std::exchange(history_, {}), std::exchange(waits_, {}), [](const Simulator& /*at*/) {});
  return true;
}

void Simulator::forEachStep(const std::function<void(const Simulator&)>& visit) const {
  Simulator(*this).repeat(history_, waits_, visit);
}

std::vector<checker::Step> Simulator::steps() const {
  std::vector<checker::Step> steps;
  forEachStep([&steps](const Simulator& at) { steps.push_back(at.last()); });
  return steps;
}

Time Simulator::valueOf(checker::ClockId clock) const {
  const auto found = resetAt_.find(clock);
  return found == resetAt_.end() ? now_ : now_ - found->second;
}

std::vector<ClockReading> Simulator::clocks() const {
  const checker::Program& program = system().program();
  std::vector<ClockReading> readings;
  for (checker::ClockId clock = 0; clock < program.fileClocks(); ++clock) {
    readings.push_back({{}, program.definitionOfClock(system().root(), clock), valueOf(clock)});
  }
  for (const checker::Copy& copy : system().copies(state())) {
    const checker::Instance& instance = program[copy.instance];
    for (checker::ClockId clock = instance.firstOwnClock; clock < instance.endOfClocks; ++clock) {
      const ir::ClockId definition = program.definitionOfClock(copy.instance, clock);
      if (definition == ir::kNone) continue;
      readings.push_back(
          {system().placeOf(state(), copy), definition, valueOf(system().clockOf(copy, clock))});
    }
  }
  return readings;
}

std::string describeWhen(const Simulator& simulator, const Choice& choice) {
  if (!choice.delay) return "not possible any more";
  const bool isAnyTime = choice.isPossibleNow() && !choice.window.intervals()[0].high;
  return isAnyTime || !simulator.isTimed() ? "" : choice.window.describe();
}

std::string describeFault(const checker::System& system, const checker::Fault& fault) {
  const ir::Diagnostic error = system.diagnose(fault);
  if (error.span.file == ir::kNone) return error.message;
  const ir::SourceFile& file = *system.model().files[error.span.file];
  return fmt::format("{} ({}:{})", error.message, file.path(), file.locate(error.span.begin).line);
}

}  // namespace gradus::simulation
