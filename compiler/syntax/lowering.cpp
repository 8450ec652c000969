#include "syntax/lowering.hpp"

#include <fmt/format.h>

#include "gradus/ir/codes.hpp"

namespace gradus::compiler {
namespace {

class Lowering : public FormulaLowering {
 public:
  using FormulaLowering::FormulaLowering;

  void add(const Grammar::ItemContext& item) {
    if (item.head != nullptr) return add(*item.head);
    const Grammar::DeclarationContext& declaration = *item.plain;
    syntax::File& file = to_.file;
    if (declaration.path != nullptr) file.imports.push_back(nameOf(declaration.path));
    for (const auto* prop : declaration.props) file.props.push_back({nameOf(prop), spanOf(item)});
    if (declaration.timers != nullptr) add(*declaration.timers, file.clocks);
    if (declaration.var != nullptr) file.variables.push_back(variableOf(*declaration.var));
    if (declaration.queue != nullptr) file.variables.push_back(variableOf(*declaration.queue));
    if (declaration.enumName != nullptr) {
      file.enums.push_back(
          {nameOf(declaration.enumName), namesOf(declaration.values), spanOf(item)});
    }
    if (declaration.body == nullptr) return;

    const Tok first = lexeme(declaration.start).type;
    const bool isSpec = declaration.id != nullptr;
    auto& all = isSpec ? file.specs : first == Tok::Const ? file.constants : file.defines;
    syntax::NamedFormula& formula = all.emplace_back();
    formula.name = isSpec ? nameOf(declaration.id) : nameOf(declaration.defined);
    if (declaration.root != nullptr) formula.root = useOf(*declaration.root);
    if (isSpec)
      join(declaration.root != nullptr ? declaration.root->stop : declaration.id->stop, 1);
    formula.isTimed = first == Tok::Timed;
    formula.body = lower(declaration.body);
    formula.extent = spanOf(item);
  }

  void add(const Grammar::MemberContext& member, syntax::Machine& machine) {
    if (member.edge != nullptr) machine.transitions.push_back(transitionOf(*member.edge));
    if (member.vertices != nullptr) add(*member.vertices, machine);
    if (member.timers != nullptr) add(*member.timers, machine.clocks);
    if (member.copy != nullptr) add(*member.copy, machine);
    if (member.var != nullptr) machine.variables.push_back(variableOf(*member.var));
    if (member.act != nullptr) {
      syntax::Action& action = machine.actions.emplace_back();
      action.onEntering = lexeme(member.start).type == Tok::Enter;
      action.vertex = nameOf(member.act->id);
      action.span = spanWithoutSemicolon(member);
      for (const auto* clause : member.act->clauses) add(*clause, action.clauses);
    }
  }

 private:
  [[nodiscard]] ir::Span spanWithoutSemicolon(const antlr4::ParserRuleContext& context) const {
    return {to_.file.id, lexeme(context.start).begin,
            tokens_[context.stop->getTokenIndex() - 1].end};
  }

  template <typename Context>
  [[nodiscard]] std::vector<syntax::Name> namesOf(const std::vector<Context*>& ids) const {
    std::vector<syntax::Name> names;
    names.reserve(ids.size());
    for (const Context* id : ids) names.push_back(nameOf(id));
    return names;
  }

  void add(const Grammar::MachineHeadContext& head) {
    syntax::Machine& machine = to_.file.machines.emplace_back();
    machine.name = nameOf(head.id);
    machine.extent = spanOf(head);
    machine.isParallel = lexeme(head.start).type == Tok::Parallel;
    if (!head.parameters.empty()) join(head.id->stop, 1);
    machine.parameters = namesOf(head.parameters);
  }

  template <typename Context>
  syntax::Variable variableOf(const Context& context) {
    return {nameOf(context.id),    lexeme(context.start).type == Tok::Channel,
            lower(context.length), lower(*context.type),
            lower(context.value),  spanOf(context)};
  }

  syntax::MachineUse useOf(const Grammar::MachineUseContext& context) {
    syntax::MachineUse use{nameOf(context.id), {}, spanOf(context)};
    if (!context.arguments.empty()) join(context.id->stop, 1);
    for (const auto* argument : context.arguments) use.arguments.push_back(lower(argument));
    return use;
  }

  void add(const Grammar::ClocksContext& clocks, std::vector<syntax::Declared>& declared) {
    for (const auto* id : clocks.ids) declared.push_back({nameOf(id), spanOf(clocks)});
  }

  void add(const Grammar::NodesContext& nodes, syntax::Machine& machine) {
    const auto says = [&](Tok wanted) {
      return std::any_of(nodes.kinds.begin(), nodes.kinds.end(),
                         [&](const antlr4::Token* kind) { return lexeme(kind).type == wanted; });
    };
    const bool isEntry = says(Tok::Entry);
    const bool isExit = says(Tok::Exit);
    const bool isFinal = says(Tok::Final);
    for (const Grammar::NodeContext* node : nodes.list) {
      addVertex({nameOf(node->id), isEntry, isExit, isFinal, 0, 0, spanOf(nodes)}, node->props,
                machine);
    }
  }

  void add(const Grammar::BoxContext& context, syntax::Machine& machine) {
    const Tok first = lexeme(context.start).type;
    syntax::Vertex vertex{.name = nameOf(context.id),
                          .isEntry = first == Tok::Entry,
                          .extent = spanOf(context),
                          .box = std::make_unique<syntax::Box>()};
    if (context.regions != nullptr) {
      join(context.id->stop, 1);
      vertex.box->regions = lower(*context.regions);
    }
    vertex.box->machine = useOf(*context.machine);
    vertex.box->isFair = first == Tok::Fair;
    addVertex(std::move(vertex), context.props, machine);
  }

  void addVertex(syntax::Vertex vertex, const Grammar::LabelsContext* labels,
                 syntax::Machine& machine) {
    if (labels != nullptr) {
      vertex.firstLabel = static_cast<std::uint32_t>(machine.labels.size());
      vertex.labelCount = static_cast<std::uint32_t>(labels->ids.size());
      for (const auto* id : labels->ids) machine.labels.push_back(nameOf(id));
    }
    machine.vertices.push_back(std::move(vertex));
  }

  syntax::Transition transitionOf(const Grammar::TransitionContext& context) {
    syntax::Transition transition;
    transition.source = nameOf(context.source);
    transition.fromAnywhere = context.from != nullptr && context.from->anywhere != nullptr;
    if (context.from != nullptr || !context.into.empty()) {
      transition.ways = std::make_unique<syntax::Ways>();
      if (context.from != nullptr) addSteps(context.from->steps, transition.ways->from);
      addSteps(context.into, transition.ways->into);
    }
    transition.target = nameOf(context.target);
    transition.span = spanWithoutSemicolon(context);
    for (const Grammar::ClauseContext* clause : context.clauses) {
      if (clause->event != nullptr) {
        transition.event = nameOf(clause->event);
        if (context.clauses.size() == 1 && clause->at == nullptr) break;
      }
      if (!transition.clauses) transition.clauses = std::make_unique<syntax::Clauses>();
      add(*clause, *transition.clauses);
    }
    return transition;
  }

  void add(const Grammar::ClauseContext& clause, syntax::Clauses& to) {
    const Tok keyword = lexeme(clause.start).type;
    const auto kind = keyword == Tok::For ? syntax::Clause::For
                                          : distanceFrom(Tok::On, keyword, syntax::Clause::On);
    if (const ir::Span* first = to.find(kind)) {
      reportRepeated(*first, clause);
    } else {
      to.written.emplace_back(kind, spanOf(clause));
    }
    for (const auto* binder : clause.binders) to.binders.push_back(lower(*binder));
    if (keyword == Tok::On) to.eventIndex = lower(clause.at);
    if (keyword == Tok::When) to.guard = lower(clause.condition);
    addSteps(clause.outputs, to.emits);
    for (const auto* id : clause.ids) to.resets.push_back(nameOf(id));
    for (const auto* message : clause.messages) {
      join(message->queue->stop, 1);
      (keyword == Tok::Send ? to.sends : to.receives)
          .push_back({lower(message->queue), lower(message->value)});
    }
    for (const auto* assignment : clause.assignments) {
      to.assignments.push_back({lower(assignment->target), lower(assignment->value)});
    }
    if (keyword == Tok::After) {
      to.earliest = lower(clause.earliest);
      to.latest = lower(clause.latest);
    }
  }

  static const char* adviceOnRepeating(Tok keyword) {
    switch (keyword) {
      case Tok::On:
        return "write one transition for each event";
      case Tok::Receive:
        return "a transition receives one message";
      case Tok::When:
        return "join the conditions with `&`";
      case Tok::After:
      case Tok::Urgent:
      case Tok::Fair:
        return "keep one of them";
      default:
        return "list them all in one clause, with commas";
    }
  }

  void reportRepeated(const ir::Span& first, const Grammar::ClauseContext& again) {
    const Tok keyword = lexeme(again.start).type;
    to_.sink
        .error(ir::codes::kDuplicateClause, spanOf(again),
               fmt::format("this declaration has a second {} clause", code(spelling(keyword))))
        .notes = {{"the first is here", first}, {adviceOnRepeating(keyword), {}}};
  }
};

}  // namespace

void lowerItem(const Grammar::ItemContext& item, std::span<const Lexeme> tokens,
               const Destination& destination) {
  Lowering(tokens, destination).add(item);
}

void lowerMember(const Grammar::MemberContext& member, std::span<const Lexeme> tokens,
                 const Destination& destination, syntax::Machine& machine) {
  Lowering(tokens, destination).add(member, machine);
}

}  // namespace gradus::compiler
