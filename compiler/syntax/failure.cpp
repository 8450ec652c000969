#include "syntax/failure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"

namespace gradus::compiler {
namespace {

constexpr std::string_view kSpecForm = "a spec is written `spec name: FORMULA;`";

std::string_view wantedName(const Failure& failure) {
  const Tok previous = failure.typeBefore(failure.attempt.stop);
  switch (failure.attempt.construct) {
    case Construct::Labels:
      return "a proposition";
    case Construct::Grade:
      return "a whole number or a constant";
    case Construct::Domain:
      return "a type";
    case Construct::Location:
      return "a state or box";
    case Construct::Transition:
      if (previous == Tok::Arrow) return "a state or box";
      if (previous == Tok::Dot)
        return failure.expects(Tok::Star) ? "an exit or `*`" : "a state or box";
      if (previous == Tok::On || previous == Tok::Emit) return "an event";
      if (previous == Tok::Send || previous == Tok::Receive) return "a channel";
      if (previous == Tok::Do) return "a variable";
      return previous == Tok::Reset ? "a clock" : "a name";
    default:
      return previous == Tok::Colon || previous == Tok::For ? "the name of a machine" : "a name";
  }
}

/// What had to come, in the user's words.
std::string wanted(const Failure& failure) {
  const Attempt& attempt = failure.attempt;
  if (attempt.construct == Construct::Start) {
    if (failure.scope == Scope::File) return "a declaration";
    if (attempt.stop == 0) return "a state, box, variable, clock or transition";
    return isBetween(failure.type(0), Tok::Entry, Tok::Box) || failure.type(0) == Tok::Clock ||
                   failure.type(0) == Tok::Var || isBetween(failure.type(0), Tok::Enter, Tok::Leave)
               ? "a name"
               : "`->`";
  }
  if (attempt.construct == Construct::Domain && failure.expects(Tok::Word)) return "a type";
  if (failure.expects(Tok::Not)) return failure.hasFormula() ? "a formula" : "an expression";
  if (failure.expects(Tok::Decimal)) return "a value";
  if (failure.expects(Tok::Word)) return std::string(wantedName(failure));
  if (failure.expects(Tok::Quoted)) return "a path in double quotes";
  if (failure.expects(Tok::Emit)) return "`emit`, `do` or `reset`";
  if (failure.expects(Tok::X)) return "`X`, `F`, `G` or `[`";
  for (const Tok closer :
       {Tok::Semicolon, Tok::CloseParen, Tok::CloseBracket, Tok::CloseBrace, Tok::Arrow}) {
    if (failure.expects(closer)) return code(spelling(closer));
  }
  return attempt.expected.empty() ? "something else" : code(spelling(attempt.expected.back()));
}

/// What else could have come instead of the token that ends a list or a formula.
std::string_view alternative(const Failure& failure) {
  if (failure.expects(Tok::Word) || failure.attempt.construct == Construct::Start) return "";
  const bool ends = failure.expects(Tok::Semicolon);
  if (failure.hasFormula()) {
    const bool closes = failure.expects(Tok::CloseParen) || failure.expects(Tok::CloseBracket) ||
                        failure.expects(Tok::U);
    return ends || closes ? "an operator or " : "";
  }
  if (failure.attempt.construct == Construct::Transition) return ends ? "a clause or " : "";
  const bool isList =
      ends && (failure.type(0) == Tok::Prop || failure.type(0) == Tok::Clock ||
               (isBetween(failure.type(0), Tok::Entry, Tok::Final) && failure.type(1) != Tok::Box));
  return isList || failure.attempt.construct == Construct::Labels ? "`,` or " : "";
}

std::string_view formulaAdvice(Tok previous, Tok found, const Failure& failure) {
  if ((isRelation(found) || found == Tok::Assign || found == Tok::Integer) &&
      isFormulaKeyword(previous)) {
    return "a grade is written as in `E>2 F p` or `A<=2 G p`";
  }
  if (isBetween(found, Tok::X, Tok::G) && failure.expects(Tok::Not)) {
    return "`X`, `F` and `G` need a quantifier, as in `AG` (on all paths) or `EG` (on some path)";
  }
  if (found == Tok::Within || (found == Tok::OpenBracket && previous == Tok::AF)) {
    return "a deadline is written `AF q within D` or `AG (p -> AF q within D)`, with parentheses "
           "around a `q` of several parts";
  }
  if ((found == Tok::OpenBracket || found == Tok::Less) && failure.expects(Tok::Not)) {
    return "\"always\" is `AG`, and \"eventually\" is `AF`";
  }
  if ((previous == Tok::On || previous == Tok::Emit) && isName(found)) {
    return "in a formula, an event is written `on(go)` or `emit(done)`";
  }
  if (failure.expects(Tok::In) && !failure.expects(Tok::Word))
    return "a quantifier is written `forall i in 0..2 : FORMULA`";
  if (failure.expects(Tok::Word) && !failure.expects(Tok::Not)) {
    return found == Tok::Colon && previous == Tok::Spec ? kSpecForm : "";
  }
  if (found == Tok::U || failure.expects(Tok::U) ||
      (found == Tok::OpenParen && failure.expects(Tok::X))) {
    return "until is written `E[f U g]` or `A[f U g]`";
  }
  if (found == Tok::Dot || found == Tok::Scope) {
    return "a location is written `@Box.State` or `@Machine::State`";
  }
  if (found == Tok::Colon && failure.type(0) == Tok::Define) {
    return "a define is written `define name = FORMULA;`";
  }
  return failure.expects(Tok::Colon) ? kSpecForm : "";
}

/// How a declaration that starts with this keyword is written.
std::string_view formOf(Tok keyword) {
  switch (keyword) {
    case Tok::Box:
    case Tok::Fair:
      return "a box is written `box name : Machine;`";
    case Tok::Var:
      return "a variable has a type and an initial value, as in `var tries : 0..3 = 0;`";
    case Tok::Channel:
      return "a channel has a type and a size, as in `channel link : Msg size 2;`";
    case Tok::Const:
      return "a constant is written `const N = 3;`";
    case Tok::Enum:
      return "an enum is written `enum Msg { syn, ack }`";
    case Tok::Machine:
    case Tok::Parallel:
      return "parameters are plain names, as in `machine Retry(limit) {`";
    default:
      return "";
  }
}

std::string_view clauseAdvice(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  const Tok found = failure.type(stop);
  const Tok previous = failure.typeBefore(stop);
  if (isBetween(previous, Tok::Integer, Tok::Decimal) && isName(found) &&
      failure.tokens.touchesPrevious(stop)) {
    return "a number is plain digits, with no unit or exponent";
  }
  switch (failure.clause()) {
    case Tok::For:
      return "a transition is repeated as in `for i in 0..2, m in Msg`";
    case Tok::Do:
      return "assignments are written `do n = n + 1, done = true`";
    case Tok::Send:
    case Tok::Receive:
      return "a message is written `channel(value)`";
    default:
      if (!failure.expects(Tok::Semicolon)) return "";
      if (found == Tok::Comma || found == Tok::Arrow || found == Tok::Or) {
        return "a transition has one target, and at most one event";
      }
      if (found == Tok::Colon) {
        return "a label `event [guard] / action` is written `on event when guard emit action`";
      }
      return "the clauses are `for`, `on`, `receive`, `when`, `after`, `urgent`, `emit`, `send`, "
             "`do`, `reset` and `fair`";
  }
}

std::string_view advice(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  const Tok found = failure.type(stop);
  const Tok previous = failure.typeBefore(stop);
  if (isRelation(found) && stop > 1 && isRelation(failure.type(stop - 2))) {
    return "comparisons do not chain; write `a < b & b < c`";
  }
  if (failure.hasFormula()) return formulaAdvice(previous, found, failure);
  const Construct construct = failure.attempt.construct;
  if (stop == 0 && failure.scope == Scope::File) {
    return "a file declares with `machine`, `parallel`, `spec`, `timed spec`, `define`, `prop`, "
           "`const`, `enum`, `var`, `channel`, `clock` and `import`";
  }
  if (stop == 1 && found == Tok::Assign && construct == Construct::Transition) {
    return "assignments belong to a transition, with commas between: `do n = 0, done = true;`";
  }
  if (previous == Tok::OpenBracket && stop > 2 && failure.type(stop - 3) == Tok::Box) {
    return "an array of regions is written `box seat[i in 0..2] : Guest;`";
  }
  if (stop == 0 || (stop == 1 && construct == Construct::Transition && !isOddCharacter(found))) {
    return "a machine holds `entry`, `state`, `exit`, `final`, `box`, `var`, `clock`, `enter`, "
           "`leave` and transitions `a -> b;`";
  }
  if (isOddCharacter(found) && !failure.expects(Tok::Minus) &&
      (construct == Construct::Start || failure.expects(Tok::Word))) {
    return "a name is letters, digits and `_`; any other needs double quotes";
  }
  if (construct == Construct::Labels) {
    return "braces after a vertex list its propositions; to nest states, use a `box`";
  }
  if (construct == Construct::Domain) return "a type is `bool`, an enum, or a range such as `0..3`";
  if (construct == Construct::Transition || failure.clause() != Tok::End)
    return clauseAdvice(failure);
  if (failure.isHead() && failure.type(2) != Tok::OpenParen) return "";
  return formOf(failure.type(failure.type(1) == Tok::Box ? 1 : 0));
}

std::string describeCharacter(std::string_view text) {
  std::size_t offset = 0;
  const auto character = static_cast<std::uint32_t>(ir::nextCharacter(text, offset));
  if (character > ' ' && character < 0x7F) return code(text);
  const std::string number = fmt::format("U+{:04X}", character);
  return character <= 0xA0 ? number : fmt::format("{} ({})", code(text), number);
}

}  // namespace

bool Failure::expects(Tok type) const {
  return std::find(attempt.expected.begin(), attempt.expected.end(), type) !=
         attempt.expected.end();
}

Tok Failure::clause() const {
  if (scope != Scope::Machine || isBetween(type(0), Tok::Entry, Tok::Box) || type(0) == Tok::Var) {
    return Tok::End;
  }
  for (std::size_t i = attempt.stop; i-- > 2;) {
    const bool mayEndClause = isName(type(i - 1)) ||
                              isBetween(type(i - 1), Tok::Integer, Tok::Decimal) ||
                              type(i - 1) == Tok::CloseParen || type(i - 1) == Tok::CloseBracket;
    if ((type(i) == Tok::For || isBetween(type(i), Tok::On, Tok::Fair)) && mayEndClause)
      return type(i);
  }
  return Tok::End;
}

ir::Diagnostic explainUnexpected(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  ir::Diagnostic error{ir::Severity::Error, ir::codes::kSyntax, "", failure.span(stop)};
  switch (failure.type(stop)) {
    case Tok::UnclosedComment:
      error.message = "this comment has no closing `*/`";
      error.span.end = error.span.begin + 2;
      return error;
    case Tok::UnclosedQuote:
      error.message = "this quoted name has no closing `\"` on its line";
      return error;
    case Tok::Stray:
      error.code = ir::codes::kInvalidCharacter;
      error.message = "unexpected character " + describeCharacter(failure.text(stop));
      break;
    default:
      error.message = fmt::format("expected {}{}, found {}", alternative(failure), wanted(failure),
                                  code(failure.text(stop)));
  }
  if (const std::string_view note = advice(failure); !note.empty()) {
    error.notes = {{std::string(note), {}}};
  }
  return error;
}

ir::Diagnostic explainIncomplete(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  ir::Diagnostic error{
      ir::Severity::Error, ir::codes::kSyntax,
      fmt::format("expected {} after {}", wanted(failure), code(failure.text(stop - 1))),
      failure.gapBefore(stop)};
  if (failure.expects(Tok::Word) ||
      !(failure.expects(Tok::CloseParen) || failure.expects(Tok::CloseBracket))) {
    return error;
  }
  for (std::size_t i = stop, depth = 0; i-- > 0;) {
    const Tok type = failure.type(i);
    if (type == Tok::CloseParen || type == Tok::CloseBracket) ++depth;
    if ((type == Tok::OpenParen || type == Tok::OpenBracket) && depth-- == 0) {
      error.notes = {{"to close this " + code(spelling(type)), failure.span(i)}};
      break;
    }
  }
  return error;
}

}  // namespace gradus::compiler
