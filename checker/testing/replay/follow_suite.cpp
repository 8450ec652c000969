#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "follow.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/testing/simulator.hpp"
#include "situations.hpp"
#include "values.hpp"

namespace gradus::replay {
namespace {

/// `Try1.Wait on ack emit done`
std::string describeStep(const std::string& state, const SavedStep& step) {
  std::string text = state;
  if (step.event) text += " on " + printNames({*step.event}, "");
  if (step.outputs && !step.outputs->empty()) text += " emit " + printNames(*step.outputs, ", ");
  return text;
}

/// `Try1.Wait (tries = 2)`, as far as the step says.
std::string describeState(const SavedStep& step) {
  Names places;
  for (const Names& path : step.active.value_or(std::vector<Names>())) {
    if (places.size() < kMostListed) places.push_back(printNames(path, "."));
  }
  if (places.empty()) places.push_back(step.state ? printNames(*step.state, ".") : "a step");
  Names values;
  for (const auto& [name, value] : step.values) {
    if (values.size() < kMostListed) values.push_back(excerptOf(name) + " = " + excerptOf(value));
  }
  noteCut(values, step.values.size());
  const std::string text = fmt::format("{}", fmt::join(places, ", "));
  return values.empty() ? text : fmt::format("{} ({})", text, fmt::join(values, ", "));
}

bool sameNames(const Names& a, const Names& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), ir::sameName);
}

bool takesEvent(const SavedStep& a, const SavedStep& b) {
  return a.event && b.event ? ir::sameName(*a.event, *b.event) : a.event == b.event;
}

class TestFollower {
 public:
  TestFollower(const checker::ClockSpace& space, checker::Budget& budget,
               const ir::SourceFile& file, const SavedTest& test, Result& result)
      : system_(space.system()),
        space_(space),
        budget_(budget),
        file_(file),
        test_(test),
        result_(result) {}

  void run() {
    Situations now;
    bool isExact = true;
    for (std::size_t index = 0; index < test_.steps.size(); ++index) {
      const SavedStep& step = test_.steps[index];
      Situations next = index == 0 ? start(step) : advance(now, step);
      if (const auto reason = reasonToGiveUp(next, budget_)) {
        report(Verdict::Unknown, index, *reason);
        return;
      }
      if (const auto fault = std::exchange(fault_, std::nullopt); fault && next.empty()) {
        report(Verdict::Invalid, index,
               "the model goes out of range here: " + simulation::describeFault(system_, *fault));
        return;
      }
      if (next.empty()) {
        reject(now, index);
        return;
      }
      now = std::move(next);
      isExact = isExact && now.isExact();
      ++result_.steps;
    }
    const std::size_t last = test_.steps.size() - 1;
    if (test_.loop && !leadsTo(now, test_.steps[*test_.loop])) {
      Finding& finding =
          report(Verdict::Rejected, last,
                 fmt::format("the model does not go from here back to step {}", *test_.loop + 1));
      finding.states = describeStates(system_, now);
      finding.allowed = allowedFrom(now);
    } else if (!isExact) {
      report(Verdict::Unknown, last, describeInexactness());
    } else {
      ++result_.allowedTests;
    }
  }

 private:
  /// A move, or staying put for null, as a test would have saved it.
  [[nodiscard]] SavedStep savedAs(const checker::Move* move) const {
    SavedStep step{.outputs = Names()};
    if (move == nullptr) return step;
    const checker::Program& program = system_.program();
    if (move->input != ir::kNone) step.event = program.nameOf(move->input);
    for (const checker::EventId event : move->outputs)
      step.outputs->push_back(program.nameOf(event));
    return step;
  }

  [[nodiscard]] bool fits(const SavedStep& step, const checker::State& state) const {
    const checker::StateView view = system_.view(state);
    const auto isAt = [this](const Names& path, const checker::Place& place) {
      return sameNames(path, system_.names(place));
    };
    return (!step.state || isAt(*step.state, view.common)) &&
           (!step.active || std::equal(step.active->begin(), step.active->end(),
                                       view.active.begin(), view.active.end(), isAt)) &&
           std::all_of(step.values.begin(), step.values.end(), [&](const auto& value) {
             return hasValue(system_, view, value.first, value.second).value_or(false);
           });
  }

  [[nodiscard]] bool matches(const SavedStep& step, const checker::Move* move,
                             const checker::State& target) const {
    const SavedStep actual = savedAs(move);
    return takesEvent(step, actual) &&
           (!step.outputs || sameNames(*step.outputs, *actual.outputs)) && fits(step, target);
  }

  /// Calls `visit(move, target, zone)` for every way to make one step that matches `like`, unless
  /// that is null.
  template <class Visit>
  void forEachStep(const Situations& from, const SavedStep* like, Visit visit) {
    const std::optional<checker::Time> time = like != nullptr ? like->time : std::nullopt;
    from.forEach([&](const Position& position, const checker::Zone& before) {
      if (!budget_.spend(before.size())) return;
      const checker::State& state = position.state;
      std::vector<checker::Move> moves = system_.moves(state);
      const std::vector<checker::FaultyMove> faults = system_.faultsIn(state);
      budget_.charge(moves.size());
      const checker::State repeated = moves.empty() ? system_.repeated(state) : state;
      const bool repeats =
          moves.empty() && faults.empty() && (like == nullptr || matches(*like, nullptr, repeated));
      std::erase_if(moves, [&](const checker::Move& move) {
        return like != nullptr && !matches(*like, &move, move.target);
      });
      for (checker::Zone& zone : space_.wait(state, before)) {
        if (time && !zone.constrain(checker::kElapsed, ir::Relation::Equal, *time)) continue;
        for (const checker::FaultyMove& faulty : faults) {
          if (like != nullptr && takesEvent(*like, savedAs(&faulty.move)) &&
              !checker::Successor().enabling(zone, faulty.move).empty()) {
            fault_ = faulty.fault;
          }
        }
        if (repeats) visit(nullptr, repeated, zone);
        for (const checker::Move& move : moves) {
          for (checker::Zone& next : space_.take(move, zone)) visit(&move, move.target, next);
        }
      }
    });
  }

  [[nodiscard]] Situations start(const SavedStep& step) const {
    Situations situations;
    const checker::Move entering{.outputs = system_.initialOutputs()};
    if (matches(step, &entering, system_.initial()) &&
        step.time.value_or(checker::Time()) == checker::Time()) {
      checker::Zone zone = space_.initial();
      zone.reset(checker::kElapsed);
      situations.add({system_.initial()}, zone);
    }
    return situations;
  }

  Situations advance(const Situations& from, const SavedStep& step) {
    Situations next;
    forEachStep(
        from, &step,
        [&](const checker::Move* /*move*/, const checker::State& target, checker::Zone& zone) {
          space_.extrapolate(target, zone);
          next.add({target, {}}, zone);
        });
    return next;
  }

  /// Only one lap is timed, so the guards do not count here.
  [[nodiscard]] bool leadsTo(const Situations& from, const SavedStep& step) const {
    bool isFound = false;
    from.forEach([&](const Position& position, const checker::Zone& /*zone*/) {
      const std::vector<checker::Move> moves = system_.moves(position.state);
      isFound = isFound || (moves.empty() && fits(step, system_.repeated(position.state)));
      for (const checker::Move& move : moves) isFound = isFound || fits(step, move.target);
    });
    return isFound;
  }

  [[nodiscard]] std::string nameOf(const checker::State& state) const {
    return printWithValues(system_, state);
  }

  std::vector<std::string> allowedFrom(const Situations& from) {
    Allowances allowances;
    forEachStep(
        from, nullptr,
        [&](const checker::Move* move, const checker::State& target, const checker::Zone& zone) {
          allowances[describeStep(nameOf(target), savedAs(move))].add(
              zone.valuesOf(checker::kElapsed));
        });
    return describeAllowances(allowances, &checker::Time::str);
  }

  Finding& report(Verdict verdict, std::size_t index, std::string message) {
    Finding& finding = result_.findings.emplace_back(
        findingAt(file_, test_.steps[index].offset, verdict, std::move(message)));
    finding.test = test_.name;
    finding.step = index + 1;
    return finding;
  }

  void reject(const Situations& before, std::size_t index) {
    const SavedStep& step = test_.steps[index];
    const std::string what = describeStep(describeState(step), step);
    Finding& finding = report(Verdict::Rejected, index,
                              fmt::format("the model does not allow {}{}", what,
                                          step.time ? " at time " + step.time->str() : ""));
    finding.states = describeStates(system_, before);
    finding.allowed =
        index == 0 ? Names{nameOf(system_.initial()) + ", at 0"} : allowedFrom(before);
  }

  const checker::System& system_;
  const checker::ClockSpace& space_;
  checker::Budget& budget_;
  const ir::SourceFile& file_;
  const SavedTest& test_;
  Result& result_;
  std::optional<checker::Fault> fault_;  ///< Of a move that the present step may have meant.
};

}  // namespace

void followTest(const checker::ClockSpace& space, checker::Budget& budget,
                const ir::SourceFile& file, const SavedTest& test, Result& result) {
  TestFollower(space, budget, file, test, result).run();
}

}  // namespace gradus::replay
