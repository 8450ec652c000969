#include "syntax/reader.hpp"

#include <fmt/format.h>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "syntax/allow.hpp"
#include "syntax/habits.hpp"
#include "syntax/recovery.hpp"

namespace gradus::compiler {
namespace {

/// Follows the grammar's `file` rule, and mends mistakes in how machines open and close.
class FileReader {
 public:
  explicit FileReader(const Destination& to) : to_(to), tokens_(to.text), recovery_(parser_) {}

  void read() {
    while (!to_.sink.closed() && !ended_ && tokens_[0].type != Tok::End) {
      const Tok first = tokens_[0].type;
      if (first == Tok::CloseBrace && !open_.empty()) {
        tokens_.drop(1);
        closeMachine();
      } else if (first == Tok::CloseBrace || first == Tok::Semicolon) {
        dropSpare();
      } else {
        readDeclaration(open_.empty() ? Scope::File : Scope::Machine);
      }
    }
    while (!open_.empty()) closeUnclosedMachine();
    if (!to_.sink.closed()) applyDirectives(tokens_.directives(), outline_, to_);
  }

 private:
  [[nodiscard]] ir::Span spanOf(const Lexeme& lexeme) const {
    return {to_.file.id, lexeme.begin, lexeme.end};
  }
  syntax::Machine& machine() { return to_.file.machines[open_.back()]; }

  void readDeclaration(Scope scope) {
    const auto tokens = tokens_.declaration();
    if (tokens.size() > kMaxDeclarationTokens) {
      to_.sink.limitExceeded(
          spanOf(tokens[0]),
          fmt::format("this declaration is longer than the limit of {} names and symbols",
                      kMaxDeclarationTokens));
      return;
    }
    Attempt attempt = parser_.parse(tokens, scope);
    if (attempt.parsed()) {
      accept(scope, attempt.stop);
    } else if (tokens_.endBefore(0) == 0 && reportDiagram()) {
      ended_ = true;
    } else if (attempt.outcome == Attempt::Outcome::TooDeep) {
      to_.sink.limitExceeded(
          spanOf(tokens_[attempt.stop]),
          fmt::format("this formula is nested deeper than the limit of {} levels",
                      kMaxFormulaDepth));
    } else if (attempt.stop <= 1 && scope == Scope::Machine && tokens_.startsItem(0) &&
               !tokens_.startsMember(0)) {
      readItemInMachine();
    } else if (attempt.stop == 0 && scope == Scope::File && tokens_.startsMember(0)) {
      skipMembersOutside();
    } else {
      recover({tokens_, to_, scope, std::move(attempt)});
    }
  }

  bool reportDiagram() {
    std::optional<ir::Diagnostic> error = recogniseDiagram(to_.text, to_.file.id);
    if (error) to_.sink.report(std::move(*error));
    to_.file.damaged |= error.has_value();
    return error.has_value();
  }

  void accept(Scope scope, std::size_t count) {
    const bool opens = scope == Scope::File && opensMachine(tokens_[0].type);
    if (scope == Scope::Machine) parser_.addMember(to_, machine());
    if (scope == Scope::File) parser_.addItem(to_);
    if (opens) open_.push_back(to_.file.machines.size() - 1);
    outline_.declarations.push_back({to_.file.id, tokens_[0].begin, tokens_.endBefore(count)});
    tokens_.drop(count);
  }

  void recover(const Failure& failure) {
    const Tok found = failure.type(failure.attempt.stop);
    bracesHidden_ |=
        found == Tok::UnclosedComment ||
        (found == Tok::UnclosedQuote &&
         failure.text(failure.attempt.stop).find_first_of("{}") != std::string_view::npos);
    if (recovery_.recover(failure)) return;
    to_.file.damaged = true;
    if (!open_.empty()) machine().damaged = true;
  }

  void closeMachine() {
    machine().extent.end = tokens_.endBefore(0);
    outline_.machines.push_back(machine().extent);
    open_.pop_back();
  }

  void closeUnclosedMachine() {
    if (!bracesHidden_) {
      const ir::Span gap{to_.file.id, tokens_.endBefore(0), tokens_.endBefore(0)};
      const ir::Span& extent = machine().extent;
      const bool oneLine = !hasLineBreak(to_.text.substr(extent.begin, gap.end - extent.begin));
      ir::Diagnostic& error =
          to_.sink.error(ir::codes::kSyntax, gap,
                         "expected `}` to close machine " + codeName(to_.names[machine().name.id]));
      error.notes = {{"it opens here", extent}};
      error.fixes = {
          replacing("add the `}`", gap, std::string(oneLine ? " " : lineEndingOf(to_.text)) + '}')};
    }
    tokens_.assumeClosingBrace();
    closeMachine();
  }

  void dropSpare() {
    const std::size_t count = tokens_[1].type == Tok::Semicolon ? 2 : 1;
    const Lexeme spare{tokens_[0].type, tokens_[0].begin, tokens_.endBefore(count)};
    const std::string shown = code(spare.in(to_.text));
    if (spare.type == Tok::Semicolon || !bracesHidden_) {
      to_.sink.error(ir::codes::kSyntax, spanOf(spare), "unexpected " + shown).fixes = {
          replacing("remove the " + shown, spanOf(spare), "")};
    }
    tokens_.discard(count);
  }

  void readItemInMachine() {
    if (bracesHidden_ || tokens_.unclosedBraces() > 0) {
      closeUnclosedMachine();
      return;
    }
    ir::Diagnostic& error =
        to_.sink.error(ir::codes::kMisplacedDeclaration, spanOf(tokens_[0]),
                       code(tokens_[0].in(to_.text)) + " belongs outside any machine");
    error.notes = {{"this machine is still open", machine().name.span}};
    if (opensMachine(tokens_[0].type)) {
      error.notes.push_back({"to nest one machine in another, use `box name : Machine;`", {}});
      to_.file.damaged = true;
    }
    const std::uint32_t begin = tokens_[0].begin;
    while (!to_.sink.closed() && tokens_[0].begin == begin && tokens_[0].type != Tok::End) {
      readDeclaration(Scope::File);
    }
  }

  /// A run of them is one mistake, together with the `}` that may follow it.
  void skipMembersOutside() {
    const std::uint32_t begin = tokens_[0].begin;
    const bool isTransition = !isName(tokens_[1].type);
    const std::string what = isTransition ? "a transition" : code(tokens_[0].in(to_.text));
    if (!bracesHidden_) {
      ir::Diagnostic& error = to_.sink.error(ir::codes::kMisplacedDeclaration, spanOf(tokens_[0]),
                                             what + " belongs inside a machine");
      if (!outline_.machines.empty()) {
        const ir::Span& last = outline_.machines.back();
        error.notes = {{"the machine before it ends here", {last.file, last.end - 1, last.end}}};
      }
    }
    std::ptrdiff_t depth = 0;
    do {
      depth += braceStep(tokens_[0].type);
      if (depth < 0) tokens_.discard(1);
      if (depth >= 0) tokens_.drop(1);
    } while (depth >= 0 && tokens_[0].type != Tok::End &&
             (tokens_.startsMember(0) || !tokens_.startsItem(0)));
    doubtNames(to_, begin, tokens_.endBefore(0));
    to_.file.damaged = true;
    if (!to_.file.machines.empty()) to_.file.machines.back().damaged = true;
  }

  const Destination& to_;
  TokenWindow tokens_;
  PieceParser parser_;
  Recovery recovery_;
  std::vector<std::size_t> open_;  ///< Indices of machines; more than one only by mistake.
  Outline outline_;
  bool ended_ = false;         ///< The text is no model at all.
  bool bracesHidden_ = false;  ///< An unclosed quote or comment swallowed some.
};

}  // namespace

void readFile(const Destination& destination) { FileReader(destination).read(); }

}  // namespace gradus::compiler
