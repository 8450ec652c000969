// Making a mutant's mistake in a program, and saying what it is.
#include <fmt/format.h>

#include "gradus/ir/print.hpp"
#include "mutants.hpp"

namespace gradus::testgen {
namespace {

/// An output that the model does not have.
constexpr checker::EventId kStrayOutput = ir::kNone - 1;

checker::Time offByOnePercent(const checker::Time& bound, int direction) {
  const checker::Time percent = checker::Time::parse(bound.str() + "e-2").value_or(checker::Time());
  return direction < 0 ? bound - percent : bound + percent;
}

/// Whether a bound is that of an `after` with one time, whose two comparisons move together.
bool isWholeAfter(const checker::Transition& t, std::size_t index) {
  const checker::ClockGuard& guard = t.clauses->guard;
  return t.hasAfter && index + 2 == guard.size() && guard[index].bound == guard.back().bound;
}

void mutateEffects(const Mutant& mutant, checker::Effects& effects) {
  const auto drop = [&mutant](auto& list) { list.erase(list.begin() + mutant.which); };
  if (mutant.mistake == Mistake::MissingOutput) drop(effects.outputs);
  if (mutant.mistake == Mistake::WrongOutput) effects.outputs[mutant.which] = {kStrayOutput};
  if (mutant.mistake == Mistake::ExtraOutput) effects.outputs.push_back({kStrayOutput});
  if (mutant.mistake == Mistake::MissingAssignment) drop(effects.assignments);
  if (mutant.mistake == Mistake::MissingSend) drop(effects.sends);
  if (mutant.mistake == Mistake::MissingReset) drop(effects.resets);
}

void mutateTransition(const Mutant& mutant, const checker::Program& program,
                      checker::InstanceId instance, std::uint32_t number,
                      checker::ProgramEditor& editor) {
  if (mutant.mistake == Mistake::MissingTransition || mutant.mistake == Mistake::FailingWildcard) {
    return editor.disable(instance, number);
  }
  checker::Clauses& clauses = editor.clauses(instance, number);
  mutateEffects(mutant, clauses);
  if (mutant.mistake == Mistake::WrongTarget) {
    editor.transition(instance, number).target = mutant.which;
    clauses.into.clear();
    if (program[instance].timer != ir::kNone) clauses.resets.push_back(program[instance].timer);
  } else if (mutant.mistake == Mistake::WrongBound) {
    checker::Time& bound = clauses.guard[mutant.which].bound;
    bound = offByOnePercent(bound, mutant.direction);
    if (isWholeAfter(program[instance].transitions[number], mutant.which))
      clauses.guard.back().bound = bound;
  } else if (mutant.mistake == Mistake::ExtraReset) {
    const bool isOfFile = program.model().clocks[mutant.which].owner == ir::kNone;
    checker::ClockId clock = isOfFile ? 0 : program[instance].firstOwnClock;
    while (program.definitionOfClock(instance, clock) != mutant.which) ++clock;
    clauses.resets.push_back(clock);
  } else if (mutant.mistake == Mistake::OffByOne) {
    for (const checker::TermId term : comparisonsIn(program, clauses.condition)) {
      if (program.terms()[term].source == mutant.which) editor.shift(term, mutant.direction);
    }
  }
}

}  // namespace

void Mutants::apply(const Mutant& mutant, checker::ProgramEditor& editor) const {
  const Subject& subject = subjects_[mutant.subject];
  for (const auto& [instance, number] : subject.members) {
    if (subject.kind == Subject::Kind::Transition) {
      mutateTransition(mutant, program_, instance, number, editor);
    } else if (subject.kind == Subject::Kind::Node) {
      checker::Clauses& clauses =
          editor.addTransition(instance, number, mutant.which, mutant.input);
      if (mutant.which == number) clauses.outputs.push_back({kStrayOutput});
      if (program_[instance].timer != ir::kNone) clauses.resets.push_back(program_[instance].timer);
    } else {
      const bool isEnter = subject.kind == Subject::Kind::Enter;
      mutateEffects(mutant,
                    editor.action(instance, number,
                                  isEnter ? &checker::Vertex::enter : &checker::Vertex::leave));
    }
  }
}

std::string Mutants::printSubject(const Subject& subject) const {
  if (subject.kind == Subject::Kind::Node) return hierarchy_.printVertex(subject.vertex);
  if (subject.kind != Subject::Kind::Transition) {
    return (subject.kind == Subject::Kind::Enter ? "entering " : "leaving ") +
           hierarchy_.printVertex(subject.vertex);
  }
  const ir::Model& model = hierarchy_.model();
  const ir::List<ir::BinderId>& binders = hierarchy_.transition(subject.transition).binders;
  std::string text = hierarchy_.printTransition(subject.transition);
  for (std::size_t i = 0; i < binders.size(); ++i) {
    const ir::Binder& binder = model.binders[binders[i]];
    text += fmt::format(
        "{}{} = {}{}", i == 0 ? " (" : ", ", ir::printPropName(binder.name),
        ir::printValue(model, binder.domain.type, {transitionOf(subject).clauses->boundValues[i]}),
        i + 1 == binders.size() ? ")" : "");
  }
  return text;
}

std::string Mutants::printBoundMistake(const Mutant& mutant) const {
  const checker::Transition& t = transitionOf(subjects_[mutant.subject]);
  const checker::Time& bound = t.clauses->guard[mutant.which].bound;
  return fmt::format("has {} for {}", offByOnePercent(bound, mutant.direction).str(), bound.str());
}

std::string Mutants::print(const Mutant& mutant) const {
  const ir::Model& model = hierarchy_.model();
  const Subject& subject = subjects_[mutant.subject];
  const auto [instance, member] = subject.members[0];
  const auto printCell = [&](const checker::Update& update) {
    return ir::printExpr(model, program_.terms()[update.cell].source);
  };
  const auto printOutput = [&] {
    return program_.print(effectsOf(subject).outputs[mutant.which].event);
  };
  const std::string text = printSubject(subject) + " ";
  switch (mutant.mistake) {
    case Mistake::MissingTransition:
      return text + "is missing";
    case Mistake::WrongTarget:
      return text + "leads to " + program_.print(instance, mutant.which);
    case Mistake::MissingOutput:
      return text + "does not emit " + printOutput();
    case Mistake::WrongOutput:
      return text + "emits something else for " + printOutput();
    case Mistake::ExtraOutput:
      return text + "has an extra output";
    case Mistake::ExtraTransition:
      return text + "takes " + program_.print(mutant.input) +
             (mutant.which == member ? ", with an output"
                                     : ", to " + program_.print(instance, mutant.which));
    case Mistake::FailingWildcard:
      return text + "fails in " + hierarchy_.system().print(mutant.place);
    case Mistake::WrongBound:
      return text + printBoundMistake(mutant);
    case Mistake::MissingReset: {
      const ir::ClockId clock =
          program_.definitionOfClock(instance, effectsOf(subject).resets[mutant.which]);
      return text + (clock == ir::kNone
                         ? "does not restart the timer"
                         : "does not reset " + ir::printName(model.clocks[clock].name));
    }
    case Mistake::ExtraReset:
      return text + "resets " + ir::printName(model.clocks[mutant.which].name);
    case Mistake::RestartedTimers:
      return text + "restarts the timers of other machines";
    case Mistake::OffByOne:
      return text + fmt::format("compares with 1 {} in {}", mutant.direction < 0 ? "less" : "more",
                                ir::printExpr(model, mutant.which));
    case Mistake::MissingAssignment:
      return text + "does not set " + printCell(effectsOf(subject).assignments[mutant.which]);
    case Mistake::MissingSend:
      break;
  }
  return text + "does not send to " + printCell(effectsOf(subject).sends[mutant.which]);
}

ir::Span Mutants::spanOf(const Mutant& mutant) const {
  const Subject& subject = subjects_[mutant.subject];
  return subject.kind == Subject::Kind::Transition ? hierarchy_.transition(subject.transition).span
                                                   : hierarchy_.vertex(subject.vertex).span;
}

}  // namespace gradus::testgen
