#include "features/english.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "documents/words.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxExcerptBytes = 200;
/// How many operators and atoms are put into words. It also bounds the recursion.
constexpr std::size_t kMaxWordedFormulas = 40;
constexpr std::size_t kMaxWordedOperands = 8;

class Interpreter {
 public:
  explicit Interpreter(const Snapshot& snapshot) : snapshot_(snapshot) {}

  std::string clause(ir::FormulaId id) {
    if (id == ir::kNone) return "…";
    const ir::Formula& formula = snapshot_.model().formulas[id];
    if (isAtom(id) || ++worded_ > kMaxWordedFormulas) return atom(formula, true);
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

  [[nodiscard]] std::string atom(const ir::Formula& formula, bool holds) const {
    const std::string text = excerpt(snapshot_, formula.span);
    const char* is = holds ? "is" : "is not";
    if (formula.op == ir::Op::Deadlock) return fmt::format("the machine {} deadlocked", is);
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

  static std::string paths(const ir::Formula& formula) {
    const bool exists = formula.op == ir::Op::Exists;
    if (formula.grade == 0) return exists ? "some path" : "every path";
    if (exists) return fmt::format("at least {} distinct paths", formula.grade + 1);
    return fmt::format("all paths but at most {}", formula.grade);
  }

  std::string alongPath(const ir::Formula& formula) {
    switch (formula.temporal) {
      case ir::Temporal::Next:
        return "after the next step, " + clause(formula.operands[0]);
      case ir::Temporal::Finally:
        return "sooner or later " + clause(formula.operands[0]);
      case ir::Temporal::Globally:
        return "at every step, " + clause(formula.operands[0]);
      default:
        return joined(formula, formula.operands.size(), " until, sooner or later, ");
    }
  }

  const Snapshot& snapshot_;
  std::size_t worded_ = 0;
};

}  // namespace

std::string inEnglish(const Snapshot& snapshot, ir::FormulaId formula) {
  std::string sentence = Interpreter(snapshot).clause(formula) + ".";
  // A sentence may also start with one of the user's names, where case matters.
  for (const char* opening : {"on every path", "on some path", "on at least", "on all paths",
                              "the machine is", "it is false"}) {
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
