#include "features/english.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <optional>

#include "documents/words.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxExcerptBytes = 200;
/// How many operators and atoms are put into words. It also bounds the recursion.
constexpr std::size_t kMaxWordedFormulas = 40;
constexpr std::size_t kMaxWordedOperands = 8;

class Interpreter {
 public:
  Interpreter(const Snapshot& snapshot, bool isTimed) : snapshot_(snapshot), isTimed_(isTimed) {}

  std::string clause(ir::FormulaId id) {
    if (id == ir::kNone) return "…";
    const ir::Formula& formula = snapshot_.model().formulas[id];
    if (isAtom(id) || ++worded_ > kMaxWordedFormulas) return atom(formula, true);
    if (const auto binding = bindingOf(formula)) return *binding + clause(formula.operands[0]);
    switch (formula.op) {
      case ir::Op::Not:
        return negation(formula.operands[0]);
      case ir::Op::And:
        return joined(formula, formula.operands.size(), " and ");
      case ir::Op::Or:
        return joined(formula, formula.operands.size(), " or ");
      case ir::Op::Iff:
        return joined(formula, formula.operands.size(), " exactly when ");
      case ir::Op::Implies: {
        const std::string conditions = joined(formula, formula.operands.size() - 1, " and ");
        return fmt::format("if {}, then {}", conditions, clause(formula.operands.back()));
      }
      default:
        return fmt::format("on {}, {}", paths(formula), alongPath(formula));
    }
  }

 private:
  [[nodiscard]] bool isAtom(ir::FormulaId id) const {
    if (id == ir::kNone) return false;
    const ir::Formula& formula = snapshot_.model().formulas[id];
    return formula.operands.empty() || formula.op == ir::Op::Define;
  }

  /// "for every i in 0..2, ", if the formula is a `forall` or an `exists` written out.
  [[nodiscard]] std::optional<std::string> bindingOf(const ir::Formula& formula) const {
    const auto& all = snapshot_.model().formulas;
    const auto& operands = formula.operands;
    if (formula.op != ir::Op::And && formula.op != ir::Op::Or) return std::nullopt;
    if (operands.size() < 2 || operands[0] == ir::kNone || operands[1] == ir::kNone ||
        all[operands[0]].span != all[operands[1]].span) {
      return std::nullopt;
    }
    const std::string text = excerpt(snapshot_, formula.span);
    const std::size_t name = text.find(' ');
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos || colon < name) return std::nullopt;
    const std::size_t past = text.find_last_not_of(' ', colon - 1) + 1;
    return (formula.op == ir::Op::And ? "for every" : "for some") + text.substr(name, past - name) +
           ", ";
  }

  [[nodiscard]] std::string atom(const ir::Formula& formula, bool holds) const {
    const std::string text = excerpt(snapshot_, formula.span);
    const char* is = holds ? "is" : "is not";
    if (formula.op == ir::Op::Deadlock) return fmt::format("the machine {} deadlocked", is);
    if ((formula.op == ir::Op::On || formula.op == ir::Op::Emit) && text.ends_with(')')) {
      const std::size_t open = text.find('(') + 1;
      return fmt::format("the last step {} the {} {}", holds ? "had" : "did not have",
                         formula.op == ir::Op::On ? "input" : "output",
                         text.substr(open, text.size() - 1 - open));
    }
    if (text.starts_with('@') && formula.operands.empty()) {
      return fmt::format("the machine {} in {}", is, text.substr(1));
    }
    return text + (holds ? " holds" : " does not hold");
  }

  std::string negation(ir::FormulaId id) {
    if (isAtom(id)) return atom(snapshot_.model().formulas[id], false);
    return fmt::format("it is false that ({})", clause(id));
  }

  /// In parentheses, unless it cannot be misread without.
  std::string enclosed(ir::FormulaId id) {
    if (id == ir::kNone || isAtom(id)) return clause(id);
    const ir::Formula& formula = snapshot_.model().formulas[id];
    const bool isLiteral = formula.op == ir::Op::Not && isAtom(formula.operands[0]);
    return isLiteral ? clause(id) : fmt::format("({})", clause(id));
  }

  std::string joined(const ir::Formula& formula, std::size_t count, const char* word) {
    std::string text;
    for (std::size_t i = 0; i < std::min(count, kMaxWordedOperands); ++i) {
      text.append(i > 0 ? word : "").append(enclosed(formula.operands[i]));
    }
    if (count > kMaxWordedOperands)
      text += fmt::format("{}{} more", word, count - kMaxWordedOperands);
    return text;
  }

  [[nodiscard]] std::string paths(const ir::Formula& formula) const {
    const bool exists = formula.op == ir::Op::Exists;
    if (isTimed_) return exists ? "some timed run" : "every timed run";
    if (formula.grade == 0) return exists ? "some path" : "every path";
    if (exists) return fmt::format("at least {} distinct paths", formula.grade + 1);
    return fmt::format("all paths but at most {}", formula.grade);
  }

  std::string alongPath(const ir::Formula& formula) {
    switch (formula.temporal) {
      case ir::Temporal::Next:
        return "after the next step, " + clause(formula.operands[0]);
      case ir::Temporal::Finally:
        if (formula.within) {
          return fmt::format("within a time of {}, {}", ir::printDecimal(*formula.within),
                             clause(formula.operands[0]));
        }
        return "sooner or later " + clause(formula.operands[0]);
      case ir::Temporal::Globally:
        return (isTimed_ ? "at every moment, " : "at every step, ") + clause(formula.operands[0]);
      default:
        return joined(formula, formula.operands.size(), " until, sooner or later, ");
    }
  }

  const Snapshot& snapshot_;
  bool isTimed_;
  std::size_t worded_ = 0;
};

}  // namespace

std::string inEnglish(const Snapshot& snapshot, ir::FormulaId formula, bool isTimed) {
  std::string sentence = Interpreter(snapshot, isTimed).clause(formula) + ".";
  // A sentence may also start with one of the user's names, where case matters.
  for (const char* opening : {"on every ", "on some ", "for every ", "for some ", "the last step",
                              "on at least", "on all paths", "the machine is", "it is false"}) {
    if (sentence.starts_with(opening)) sentence[0] = static_cast<char>(std::toupper(sentence[0]));
  }
  if (snapshot.model().formulas[formula].op == ir::Op::Implies) sentence[0] = 'I';
  return sentence;
}

std::string excerpt(const Snapshot& snapshot, const ir::Span& span) {
  if (span.file == ir::kNone) return "…";
  const Words words(snapshot.text(span));
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (text.size() > kMaxExcerptBytes) return text + " …";
    if (i > 0 && words.tokens()[i].begin > words.tokens()[i - 1].end) text += ' ';
    text += words[i];
  }
  return text;
}

}  // namespace gradus::lsp
