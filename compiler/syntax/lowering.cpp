#include "syntax/lowering.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <type_traits>

#include "gradus/ir/codes.hpp"

namespace gradus::compiler {
namespace {

constexpr std::size_t kMostDigits = 18;
constexpr std::uint64_t kLargestGrade = 1'000'000'000'000'000'000;

template <typename Enum>
Enum distanceFrom(Tok first, Tok type) {
  return static_cast<Enum>(static_cast<int>(type) - static_cast<int>(first));
}

class Lowering {
 public:
  Lowering(std::span<const Lexeme> tokens, const Destination& to) : tokens_(tokens), to_(to) {}

  void add(const Grammar::ItemContext& item) {
    if (item.head != nullptr) {
      to_.file.machines.push_back({nameOf(item.head->id), spanOf(item)});
      return;
    }
    const Grammar::DeclarationContext& declaration = *item.plain;
    if (declaration.path != nullptr) to_.file.imports.push_back(nameOf(declaration.path));
    for (const auto* prop : declaration.props) {
      to_.file.props.push_back({nameOf(prop), spanOf(item)});
    }
    if (declaration.timers != nullptr) add(*declaration.timers, to_.file.clocks);
    if (declaration.body == nullptr) return;

    const bool isSpec = declaration.id != nullptr;
    syntax::NamedFormula& formula = (isSpec ? to_.file.specs : to_.file.defines).emplace_back();
    formula.name = isSpec ? nameOf(declaration.id) : nameOf(declaration.defined);
    if (declaration.root != nullptr) formula.root = nameOf(declaration.root);
    formula.extent = spanOf(item);
    lowerChain(*declaration.body, formula.nodes);
  }

  void add(const Grammar::MemberContext& member, syntax::Machine& machine) {
    if (member.edge != nullptr) machine.transitions.push_back(lower(*member.edge));
    if (member.vertices != nullptr) add(*member.vertices, machine);
    if (member.timers != nullptr) add(*member.timers, machine.clocks);
    if (member.copy != nullptr) {
      syntax::Vertex box{nameOf(member.copy->id), nameOf(member.copy->machine), true};
      box.extent = spanOf(member);
      addVertex(box, member.copy->props, machine);
    }
  }

 private:
  using Nodes = std::vector<syntax::FormulaNode>;

  [[nodiscard]] const Lexeme& lexeme(const antlr4::Token* token) const {
    return tokens_[token->getTokenIndex()];
  }
  [[nodiscard]] ir::Span spanOf(const antlr4::Token* token) const {
    return {to_.file.id, lexeme(token).begin, lexeme(token).end};
  }
  [[nodiscard]] ir::Span spanOf(const antlr4::ParserRuleContext& context) const {
    return {to_.file.id, lexeme(context.start).begin, lexeme(context.stop).end};
  }
  [[nodiscard]] syntax::Name nameOf(const antlr4::Token* token) const {
    const std::string_view text = lexeme(token).in(to_.text);
    return {text.empty() ? ir::kNone : to_.names.intern(text), spanOf(token)};
  }
  [[nodiscard]] syntax::Name nameOf(const antlr4::ParserRuleContext* name) const {
    return nameOf(name->start);
  }

  void add(const Grammar::ClocksContext& clocks, std::vector<syntax::Declared>& declared) {
    for (const auto* id : clocks.ids) declared.push_back({nameOf(id), spanOf(clocks)});
  }

  void add(const Grammar::NodesContext& nodes, syntax::Machine& machine) {
    syntax::Vertex vertex;
    for (const antlr4::Token* kind : nodes.kinds) {
      vertex.isEntry |= lexeme(kind).type == Tok::Entry;
      vertex.isExit |= lexeme(kind).type == Tok::Exit;
      vertex.isFinal |= lexeme(kind).type == Tok::Final;
    }
    vertex.extent = spanOf(nodes);
    for (const Grammar::NodeContext* node : nodes.list) {
      vertex.name = nameOf(node->id);
      addVertex(vertex, node->props, machine);
    }
  }

  void addVertex(syntax::Vertex vertex, const Grammar::LabelsContext* labels,
                 syntax::Machine& machine) {
    if (labels != nullptr) {
      vertex.firstLabel = static_cast<std::uint32_t>(machine.labels.size());
      vertex.labelCount = static_cast<std::uint32_t>(labels->ids.size());
      for (const auto* id : labels->ids) machine.labels.push_back(nameOf(id));
    }
    machine.vertices.push_back(vertex);
  }

  syntax::Transition lower(const Grammar::TransitionContext& context) {
    syntax::Transition transition;
    transition.source = nameOf(context.source);
    transition.target = nameOf(context.target);
    if (context.anywhere != nullptr) transition.kind = ir::SourceKind::Anywhere;
    if (context.through != nullptr) {
      transition.kind = ir::SourceKind::Exit;
      transition.exit = nameOf(context.through);
    }
    transition.span = spanOf(context);
    transition.span.end = tokens_[context.stop->getTokenIndex() - 1].end;

    std::array<const Grammar::ClauseContext*, 4> seen{};
    for (const Grammar::ClauseContext* clause : context.clauses) {
      const auto*& first = seen[distanceFrom<std::size_t>(Tok::On, lexeme(clause->start).type)];
      if (first != nullptr) reportRepeated(*first, *clause);
      if (first == nullptr) first = clause;
      add(*clause, transition);
    }
    return transition;
  }

  void add(const Grammar::ClauseContext& clause, syntax::Transition& transition) {
    if (clause.event != nullptr) {
      transition.event = nameOf(clause.event);
      return;
    }
    if (!transition.effects) transition.effects = std::make_unique<syntax::Effects>();
    syntax::Effects& effects = *transition.effects;
    for (const Grammar::ComparisonContext* comparison : clause.guard) {
      const auto relation =
          distanceFrom<ir::Relation>(Tok::Less, lexeme(comparison->relation).type);
      effects.guard.push_back(
          {nameOf(comparison->clock), relation, boundOf(comparison->stop), spanOf(*comparison)});
    }
    auto& names = lexeme(clause.start).type == Tok::Emit ? effects.emits : effects.resets;
    for (const auto* id : clause.ids) names.push_back(nameOf(id));
  }

  void reportRepeated(const Grammar::ClauseContext& first, const Grammar::ClauseContext& again) {
    const Tok keyword = lexeme(again.start).type;
    const char* advice = keyword == Tok::On     ? "write one transition for each event"
                         : keyword == Tok::When ? "join the comparisons with `&`"
                                                : "list all the names in one clause, with commas";
    to_.sink
        .error(ir::codes::kDuplicateClause, spanOf(again),
               fmt::format("this transition has a second {} clause", code(spelling(keyword))))
        .notes = {{"the first is here", spanOf(first)}, {advice, {}}};
  }

  ir::Decimal boundOf(const antlr4::Token* token) {
    std::string digits(lexeme(token).in(to_.text));
    std::size_t scale = 0;
    if (const std::size_t point = digits.find('.'); point != std::string::npos) {
      digits.erase(digits.find_last_not_of('0') + 1).erase(point, 1);
      scale = digits.size() - point;
    }
    digits.erase(0, digits.find_first_not_of('0'));
    if (digits.size() > kMostDigits || scale > kMostDigits) {
      to_.sink.error(ir::codes::kInvalidNumber, spanOf(token),
                     fmt::format("a bound has at most {} digits", kMostDigits));
      return {};
    }
    return {digits.empty() ? 0 : std::stoull(digits), static_cast<std::uint8_t>(scale)};
  }

  std::uint64_t gradeOf(const antlr4::Token* token) {
    const std::string_view digits = lexeme(token).in(to_.text);
    std::uint64_t grade = 0;
    const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), grade);
    if (read.ec != std::errc::result_out_of_range && grade <= kLargestGrade) return grade;
    to_.sink.error(ir::codes::kInvalidNumber, spanOf(token), "a grade is at most 10^18");
    return kLargestGrade;
  }

  static std::uint32_t append(syntax::FormulaNode&& node, Nodes& nodes) {
    nodes.push_back(std::move(node));
    return static_cast<std::uint32_t>(nodes.size() - 1);
  }

  static ir::Op operatorOf(const Grammar::FormulaContext& /*chain*/) { return ir::Op::Implies; }
  static ir::Op operatorOf(const Grammar::EquivalenceContext& /*chain*/) { return ir::Op::Iff; }
  static ir::Op operatorOf(const Grammar::DisjunctionContext& /*chain*/) { return ir::Op::Or; }
  static ir::Op operatorOf(const Grammar::ConjunctionContext& /*chain*/) { return ir::Op::And; }

  template <typename Context>
  std::uint32_t lowerChain(const Context& chain, Nodes& nodes) {
    if constexpr (std::is_same_v<Context, Grammar::UnaryContext>) {
      return chain.inner != nullptr ? lowerChain(*chain.inner, nodes) : lowerUnary(chain, nodes);
    } else {
      if (chain.operands.size() == 1) return lowerChain(*chain.operands[0], nodes);
      syntax::FormulaNode node{.op = operatorOf(chain), .span = spanOf(chain)};
      for (const auto* operand : chain.operands) {
        node.operands.push_back(lowerChain(*operand, nodes));
      }
      return append(std::move(node), nodes);
    }
  }

  std::uint32_t lowerUnary(const Grammar::UnaryContext& unary, Nodes& nodes) {
    syntax::FormulaNode node{.span = spanOf(unary)};
    if (unary.operand != nullptr) node.operands = {lowerChain(*unary.operand, nodes)};
    if (unary.left != nullptr) {
      node.operands = {lowerChain(*unary.left, nodes), lowerChain(*unary.right, nodes)};
    }
    describe(unary, node);
    return append(std::move(node), nodes);
  }

  void describe(const Grammar::UnaryContext& unary, syntax::FormulaNode& node) {
    const Tok first = lexeme(unary.start).type;
    if (first == Tok::Not) {
      node.op = ir::Op::Not;
    } else if (isBetween(first, Tok::True, Tok::Deadlock)) {
      node.op = distanceFrom<ir::Op>(Tok::True, first);
    } else if (isBetween(first, Tok::EX, Tok::AG)) {
      node.op = first < Tok::AX ? ir::Op::Exists : ir::Op::All;
      node.temporal = distanceFrom<ir::Temporal>(first < Tok::AX ? Tok::EX : Tok::AX, first);
    } else if (first == Tok::E || first == Tok::A) {
      node.op = first == Tok::E ? ir::Op::Exists : ir::Op::All;
      node.temporal = unary.temporal == nullptr
                          ? ir::Temporal::Until
                          : distanceFrom<ir::Temporal>(Tok::X, lexeme(unary.temporal).type);
      if (unary.grade != nullptr) node.grade = gradeOf(unary.grade);
    } else if (unary.place != nullptr) {
      node.op = unary.place->scope != nullptr ? ir::Op::AtVertex : ir::Op::AtPath;
      for (const auto* id : unary.place->ids) node.names.push_back(nameOf(id));
    } else {
      node.op = ir::Op::Prop;
      node.names = {nameOf(unary.start)};
    }
  }

  std::span<const Lexeme> tokens_;
  const Destination& to_;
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
