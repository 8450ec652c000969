#include "control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::exports {
namespace {

bool hasInput(const Choice& choice) { return choice.transition->event != ir::kNone; }

/// A transition hides the `*`s of its level that are less near.
std::size_t nearnessOf(const ir::Transition& transition) {
  if (transition.kind == ir::SourceKind::Node) return 0;  // No box of its level is active with it.
  if (transition.kind == ir::SourceKind::Anywhere) return 1 + transition.through.size();
  return std::numeric_limits<std::size_t>::max();
}

}  // namespace

Control::Control(const ir::Model& model, Layout& layout, Data& data, Terms& terms)
    : model_(model),
      layout_(layout),
      data_(data),
      terms_(terms),
      hasRegions_(layout.threads().size() > 1),
      hasChoices_(hasRegions_ || data.isUsed() || layout.hasFairTransition()) {
  // A region comes after the thread around it.
  for (auto thread = layout.threads().rbegin(); thread != layout.threads().rend(); ++thread) {
    survey(*thread);
  }
}

// Which moves are offered

Choice Control::choiceOf(const ir::Transition& transition, const Scope& scope) {
  Choice choice{scope, &transition};
  if (hasInput(choice)) {
    choice.input = model_.events[transition.event];
    if (const ir::ExprId index = transition.eventIndex; index != ir::kNone) {
      const ir::Value value = constantOf(model_, index, scope.bindings);
      choice.input += "[" + ir::nameOfValue(model_, model_.exprs[index].type, value) + "]";
    }
    inputs_.insert(choice.input);
  }
  const std::vector<Spot> source = layout_.follow(
      *scope.module, ir::sourcePath(model_, scope.module->id, transition), scope.bindings);
  Term active = layout_.at(source);
  if (transition.kind == ir::SourceKind::Done) {
    active = terms_.all({active, isDone(*source.back().inner())});
  }
  const Fallible allowed = data_.allows(transition, scope);
  data_.fail(terms_.all({active, allowed.fault}));
  choice.offered = choice.ready = terms_.all({active, allowed.value});
  return choice;
}

Term Control::handled(const std::string& input, std::vector<Term>& handlers) {
  if (handlers.size() > 1) {
    handlers = {terms_.define(terms_.unique(smvName("handled", input)), terms_.any(handlers))};
  }
  return terms_.any(handlers);
}

void Control::survey(const Thread& thread) {
  ThreadMoves& moves = threads_[&thread];
  std::vector<std::size_t> starts;  // Of each level's choices.
  for (const std::vector<const Module*>& level : thread.levels) {
    starts.push_back(moves.choices.size());
    for (const Module* module : level) {
      for (const ir::Transition& transition : module->machine->transitions) {
        for (const ir::Bindings& bindings :
             bindAll(model_, transition.binders, module->bindings(), terms_)) {
          Choice choice = choiceOf(transition, {module, bindings});
          if (!choice.ready.isFalse()) moves.choices.push_back(std::move(choice));
        }
      }
    }
  }
  starts.push_back(moves.choices.size());

  // From the innermost level out, so that the transitions that hide a `*` come before it.
  for (std::size_t level = thread.levels.size(); level-- > 0;) {
    for (const Module* module : thread.levels[level]) {
      for (const Module::Region& region : module->regions) {
        for (auto& [input, handlers] : threads_.at(region.thread).handlers) {
          moves.handlers[input].push_back(handled(input, handlers));
        }
      }
    }
    std::map<std::size_t, std::vector<Choice*>, std::greater<>> tiers;
    for (std::size_t i = starts[level]; i < starts[level + 1]; ++i) {
      Choice& choice = moves.choices[i];
      if (hasInput(choice)) tiers[nearnessOf(*choice.transition)].push_back(&choice);
    }
    for (const auto& [nearness, tier] : tiers) {
      for (Choice* choice : tier) {
        if (choice->transition->kind != ir::SourceKind::Anywhere) continue;
        const Term hidden = handled(choice->input, moves.handlers[choice->input]);
        choice->offered = terms_.all({choice->ready, terms_.negation(hidden)});
      }
      for (const Choice* choice : tier) {
        if (choice->transition->guard.empty())
          moves.handlers[choice->input].push_back(choice->ready);
      }
    }
  }

  // A hidden `*` may count, since the transition that hides it does.
  std::vector<Term> ways;
  std::set<std::string_view> seen;
  for (const Choice& choice : moves.choices) {
    if (seen.insert(choice.ready.text).second) ways.push_back(choice.ready);
  }
  for (const Thread* region : thread.regions) ways.push_back(threads_.at(region).canMove);
  moves.canMove = terms_.define("can_move" + thread.suffix, terms_.any(ways));
}

// These two recurse as deep as regions nest, which the layout limits.
Term Control::isDone(const Module& module) {
  std::vector<Term> parts;
  for (const Spot& spot : Layout::spotsOf(module)) {
    terms_.spend();
    if (module.machine->isParallel) {
      parts.push_back(isDone(*spot.inner()));
    } else if (spot.vertex().isExit || spot.vertex().isFinal) {
      parts.push_back(layout_.at(spot));
    }
  }
  return module.machine->isParallel ? terms_.all(parts) : terms_.any(parts);
}

Term Control::mayStop(const Thread& thread) {
  std::vector<Term> ways;
  for (const std::vector<const Module*>& level : thread.levels) {
    for (const Module* module : level) {
      std::vector<Term> regions;
      for (const Spot& spot : Layout::spotsOf(*module)) {
        const bool endsAll = spot.vertex().isExit && thread.isOutermost && module->level == 0;
        if (module->machine->isParallel) {
          regions.push_back(mayStop(*spot.inner()->thread));
        } else if (endsAll || spot.vertex().isFinal) {
          ways.push_back(layout_.at(spot));
        }
      }
      if (!regions.empty()) ways.push_back(terms_.all(regions));
    }
  }
  return terms_.any(ways);
}

// Where they lead

std::string Control::entryName(const Module& module) {
  const bool isPlain =
      !module.machine->isParallel && module.inner[module.machine->entry] == nullptr;
  return isPlain ? ""
                 : fmt::format("entry#{}${}{}", module.name, module.begin, module.thread->suffix);
}

Term Control::entering(const Module& module) {
  if (std::string name = entryName(module); !name.empty()) return {std::move(name)};
  return terms_.all({layout_.at(Spot{&module, module.machine->entry}),
                     layout_.empty(module.begin + 1, module.end)});
}

Term Control::arrival(const std::vector<Spot>& path) {
  std::vector<Term> parts;
  for (const Spot& spot : path) {
    const Module& module = *spot.module;
    const Module* inner = spot.inner();
    if (module.machine->isParallel) {
      terms_.spend(module.regions.size());
      for (const Spot& other : Layout::spotsOf(module)) {
        if (other.index != spot.index) parts.push_back(entering(*other.inner()));
      }
      continue;
    }
    parts.push_back(layout_.at(spot));
    parts.push_back(layout_.empty(module.begin + 1, inner != nullptr ? inner->begin : module.end));
    if (inner != nullptr) parts.push_back(layout_.empty(inner->end, module.end));
  }
  if (const Module* inner = path.back().inner()) parts.push_back(entering(*inner));
  return terms_.all(parts);
}

// The sections

Term Control::takes(const Thread& thread, std::size_t choice) const {
  return hasChoices_ ? equation("move" + thread.suffix, std::to_string(choice + 1)) : truth(true);
}

Term Control::leaves(const Thread& thread, std::uint32_t level) {
  const std::vector<Choice>& choices = choicesOf(thread);
  const auto end = std::partition_point(choices.begin(), choices.end(), [&](const Choice& choice) {
    return choice.scope.module->level <= level;
  });
  if (end == choices.begin()) return truth(false);
  const Term move{"move" + thread.suffix, Term::Binding::Atom, 0, std::ssize(choices)};
  return terms_.all({terms_.apply(ir::ExprOp::Greater, move, number(0)),
                     terms_.apply(ir::ExprOp::LessEqual, move, number(end - choices.begin()))});
}

Term Control::moved(const std::vector<const Thread*>& threads) {
  std::vector<Term> ways;
  ways.reserve(threads.size());
  for (const Thread* thread : threads) ways.push_back({"moves" + thread->suffix});
  return terms_.any(ways);
}

Term Control::inputIs(const Choice* choice) const {
  if (!hasRegions_ || inputs_.empty()) return truth(true);
  return equation(
      "input", choice != nullptr && hasInput(*choice) ? smvName("input", choice->input) : "none");
}

Term Control::stepOf(const Thread& thread) {
  const std::vector<Choice>& choices = choicesOf(thread);
  std::vector<std::string> cases;
  for (std::size_t i = 0; i < choices.size();) {
    const Module& module = *choices[i].scope.module;
    std::vector<std::string> own;
    for (; i < choices.size() && choices[i].scope.module == &module; ++i) {
      const Choice& choice = choices[i];
      const Term target = arrival(layout_.follow(
          module, ir::targetPath(module.id, *choice.transition), choice.scope.bindings));
      own.push_back(
          terms_.all({takes(thread, i), inputIs(&choice), choice.offered, Terms::next(target)})
              .text);
    }
    const Term around = terms_.all(
        {layout_.kept(thread.top().begin, module.begin), terms_.negation(moved(thread.regions))});
    cases.push_back(fmt::format("{}(\n      {})", around.isTrue() ? "" : around.text + " & ",
                                fmt::join(own, "\n    | ")));
  }
  // Otherwise its own slots stay as they are.
  const Term takesOne = hasChoices_ ? leaves(thread, ir::kNone) : threads_.at(&thread).canMove;
  if (hasChoices_)
    terms_.define("moves" + thread.suffix, terms_.any({takesOne, moved(thread.regions)}));
  std::vector<Term> rest{terms_.negation(takesOne)};
  for (const std::uint32_t slot : thread.slots) rest.push_back(layout_.kept(slot, slot + 1));
  for (const Thread* region : thread.regions) rest.push_back({"step" + region->suffix});
  cases.push_back(terms_.all(rest).text);
  return {fmt::to_string(fmt::join(cases, "\n  | ")), Term::Binding::Or};
}

std::vector<Term> Control::jointRules() {
  std::vector<Term> rules{terms_.any(
      {{"moves"},
       terms_.all({terms_.negation(threads_.at(&layout_.root()).canMove), inputIs(nullptr)})})};
  for (const Module& module : layout_.modules()) {
    // Without an input, one region moves. With one, so does each that is sure to take it.
    Term earlier = truth(false);
    std::vector<Term> twice;
    std::vector<Term> misses;
    for (const Module::Region& region : module.regions) {
      const Term moves = moved({region.thread});
      twice.push_back(terms_.all({earlier, moves}));
      earlier = terms_.any({earlier, moves});
      for (auto& [input, handlers] : threads_.at(region.thread).handlers) {
        misses.push_back(terms_.all({equation("input", smvName("input", input)),
                                     handled(input, handlers), terms_.negation(moves)}));
      }
    }
    rules.push_back(terms_.negation(terms_.all({inputIs(nullptr), terms_.any(twice)})));
    rules.push_back(terms_.negation(terms_.all({earlier, terms_.any(misses)})));
  }
  return rules;
}

// Each copy has duties of its own, although the copies in a thread share their variables.
std::string Control::justiceOf(const Thread& thread) {
  std::string text;
  for (const Term& copy : layout_.copiesOf(thread.top())) {
    const Term isAble = terms_.all({copy, threads_.at(&thread).canMove});
    text +=
        fmt::format("\nJUSTICE {}\n", terms_.any({terms_.negation(isAble), moved({&thread})}).text);
  }
  return text;
}

// COMPASSION would say the same, but NuSMV 2.6 gets it wrong in a model with input variables.
std::string Control::strongFairness() {
  std::string text;
  std::size_t count = 0;
  for (const Thread& thread : layout_.threads()) {
    const std::vector<Choice>& choices = choicesOf(thread);
    for (std::size_t i = 0; i < choices.size(); ++i) {
      if (!choices[i].transition->isFair) continue;
      for (const Term& copy : layout_.copiesOf(*choices[i].scope.module)) {
        terms_.define(fmt::format("offered#{}", ++count), terms_.all({copy, choices[i].offered}));
        terms_.define(fmt::format("taken#{}", count), terms_.all({copy, takes(thread, i)}));
        text += fmt::format("(G F offered#{0} -> G F taken#{0}) ->\n  ", count);
      }
    }
  }
  return text;
}

std::string Control::inputs() const {
  std::string text;
  if (!hasChoices_) return text;
  if (hasRegions_ && !inputs_.empty()) {
    text += "  input : {none";
    for (const std::string& input : inputs_) text += ", " + smvName("input", input);
    text += "};\n";
  }
  for (const Thread& thread : layout_.threads()) {
    const std::size_t count = choicesOf(thread).size();
    if (count > 0) text += fmt::format("  move{} : 0..{};\n", thread.suffix, count);
  }
  return text.empty() ? text : "IVAR\n" + text + "\n";
}

std::string Control::constraints() {
  for (const Module& module : layout_.modules()) {
    if (const std::string name = entryName(module); !name.empty()) {
      terms_.define(name,
                    arrival({{&module, module.machine->isParallel ? 0 : module.machine->entry}}));
    }
  }
  const Thread& root = layout_.root();
  terms_.define("deadlock", terms_.all({terms_.negation(threads_.at(&root).canMove),
                                        terms_.negation(mayStop(root))}));
  std::string text =
      fmt::format("INIT\n  {}\n\nTRANS\n  {}\n", entering(root.top()).text, stepOf(root).text);
  for (const Term& rule : hasChoices_ ? jointRules() : std::vector<Term>()) {
    if (!rule.isTrue()) text += fmt::format("\nTRANS\n  {}\n", rule.text);
  }
  for (const Thread& thread : layout_.threads()) {
    if (&thread != &root) terms_.define("step" + thread.suffix, stepOf(thread));
    if (thread.isFair) text += justiceOf(thread);
  }
  return text;
}

}  // namespace gradus::exports
