#include <fmt/format.h>

#include <utility>

#include "follow.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::replay {
namespace {

/// `Try1.Wait on ack emit done`
std::string describeStep(const std::string& state, const SavedStep& step) {
  std::string text = state;
  if (step.event) text += " on " + printNames({*step.event}, "");
  if (step.outputs && !step.outputs->empty()) text += " emit " + printNames(*step.outputs, ", ");
  return text;
}

class TestFollower {
 public:
  TestFollower(const checker::ClockSpace& space, checker::Budget& budget, const SavedTest& test,
               Result& result)
      : system_(space.system()), space_(space), budget_(budget), test_(test), result_(result) {}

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
    return !step.state || *step.state == system_.names(system_.view(state).common);
  }

  [[nodiscard]] bool matches(const SavedStep& step, const checker::Move* move,
                             const checker::State& target) const {
    const SavedStep actual = savedAs(move);
    return step.event == actual.event && (!step.outputs || step.outputs == actual.outputs) &&
           fits(step, target);
  }

  /// Calls `visit(move, target, zone)` for every way to make one step that matches `like`, unless
  /// that is null.
  template <class Visit>
  void forEachStep(const Situations& from, const SavedStep* like, Visit visit) {
    const std::optional<checker::Time> time = like != nullptr ? like->time : std::nullopt;
    for (const auto& [position, zones] : from.all()) {
      const checker::State& state = position.state;
      std::vector<checker::Move> moves = system_.moves(state);
      const checker::State repeated = moves.empty() ? system_.repeated(state) : state;
      const bool repeats = moves.empty() && (like == nullptr || matches(*like, nullptr, repeated));
      if (!budget_.spend(moves.size())) return;
      std::erase_if(moves, [&](const checker::Move& move) {
        return like != nullptr && !matches(*like, &move, move.target);
      });
      for (const checker::Zone& before : zones) {
        if (!budget_.spend(moves.size() + before.size())) return;
        for (checker::Zone& zone : space_.wait(state, before)) {
          if (time && !zone.constrain(checker::kElapsed, ir::Relation::Equal, *time)) continue;
          if (repeats) visit(nullptr, repeated, zone);
          for (const checker::Move& move : moves) {
            for (checker::Zone& next : space_.take(move, zone)) visit(&move, move.target, next);
          }
        }
      }
    }
  }

  [[nodiscard]] Situations start(const SavedStep& step) const {
    const bool isInitial = matches(step, nullptr, system_.initial()) &&
                           step.time.value_or(checker::Time()) == checker::Time();
    return isInitial ? Situations::initial(space_, {}) : Situations();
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
    for (const auto& [position, zones] : from.all()) {
      const std::vector<checker::Move> moves = system_.moves(position.state);
      if (moves.empty() && fits(step, system_.repeated(position.state))) return true;
      for (const checker::Move& move : moves) {
        if (fits(step, move.target)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::string nameOf(const checker::State& state) const {
    return checker::printBriefly(system_, state);
  }

  std::vector<std::string> allowedFrom(const Situations& from) {
    Allowances allowances;
    forEachStep(
        from, nullptr,
        [&](const checker::Move* move, const checker::State& target, const checker::Zone& zone) {
          allowances.add(describeStep(nameOf(target), savedAs(move)), zone);
        });
    return allowances.describe();
  }

  Finding& report(Verdict verdict, std::size_t index, std::string message) {
    return result_.findings.emplace_back(
        Finding{verdict, test_.steps[index].offset, std::move(message), test_.name, index + 1});
  }

  void reject(const Situations& before, std::size_t index) {
    const SavedStep& step = test_.steps[index];
    const std::string what =
        describeStep(step.state ? printNames(*step.state, ".") : "a step", step);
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
  const SavedTest& test_;
  Result& result_;
};

}  // namespace

void followTest(const checker::ClockSpace& space, checker::Budget& budget, const SavedTest& test,
                Result& result) {
  TestFollower(space, budget, test, result).run();
}

}  // namespace gradus::replay
