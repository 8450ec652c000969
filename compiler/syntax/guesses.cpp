#include "syntax/guesses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "diagnostics/suggestion.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {
namespace {

struct Respelling {
  std::string_view written;
  Tok meant;
};

/// Habits from other languages, and what word processors make of our symbols.
constexpr auto kRespellings = std::to_array<Respelling>({
    // clang-format off
    {"<=>", Tok::Iff}, {"<-->", Tok::Iff}, {"⇔", Tok::Iff}, {"iff", Tok::Iff},
    {"-->", Tok::Arrow}, {"==>", Tok::Arrow}, {"=>", Tok::Arrow}, {"- >", Tok::Arrow},
    {"–>", Tok::Arrow}, {"—>", Tok::Arrow}, {"−>", Tok::Arrow}, {"⇒", Tok::Arrow},
    {"implies", Tok::Arrow}, {"to", Tok::Arrow},
    {"=>", Tok::GreaterEqual}, {"=<", Tok::LessEqual}, {"=", Tok::Equal},
    {"<>", Tok::NotEqual}, {"/=", Tok::NotEqual}, {"...", Tok::Range}, {"mod", Tok::Percent},
    {"and", Tok::And}, {"AND", Tok::And}, {"/\\", Tok::And}, {"^", Tok::And},
    {"or", Tok::Or}, {"OR", Tok::Or}, {"\\/", Tok::Or},
    {"not", Tok::Not}, {"NOT", Tok::Not}, {"~", Tok::Not},
    {":=", Tok::Assign}, {"==", Tok::Assign}, {":", Tok::Assign},
    {"<-", Tok::Assign}, {":=", Tok::Colon}, {"=", Tok::Colon}, {"::", Tok::Colon}, {"::", Tok::Dot}, {":", Tok::Scope},
    {":", Tok::On}, {"if", Tok::When}, {"/", Tok::Emit}, {"until", Tok::U},
    {";", Tok::Comma}, {",", Tok::And}, {"，", Tok::Comma}, {"；", Tok::Semicolon},
    {"]", Tok::CloseParen}, {")", Tok::CloseBracket},
    {"initial", Tok::Entry}, {"init", Tok::Entry}, {"node", Tok::State}, {"include", Tok::Import},
    {"property", Tok::Spec}, {"assert", Tok::Spec}, {"automaton", Tok::Machine},
    {"statemachine", Tok::Machine}, {"fsm", Tok::Machine}, {"module", Tok::Machine},
    {"region", Tok::Box}, {"timeout", Tok::After},
    // clang-format on
});

/// A mistake may show only this many tokens after it starts.
constexpr std::size_t kLookBack = 2;
constexpr std::size_t kLongestRun = 32;

class Guesser {
 public:
  explicit Guesser(const Failure& failure) : f_(failure), stop_(failure.attempt.stop) {}

  std::vector<Guess> all() {
    respellSymbols();
    quoteKeyword();
    quoteOddName();
    correctKeyword();
    removeToken();
    insertToken();
    return std::move(guesses_);
  }

 private:
  void replace(std::size_t index, std::size_t count, Tok type, std::string_view errorCode,
               std::string message, ir::Fix fix, bool plain) {
    const ir::Span span = f_.span(index, count);
    guesses_.push_back(
        {{index, count, {{type, span.begin, span.end}}},
         {ir::Severity::Error, errorCode, std::move(message), span, {}, {std::move(fix)}},
         plain});
  }

  void respell(std::size_t index, std::size_t count, Tok meant, bool plain) {
    const std::string_view right = spelling(meant);
    ir::Fix fix = didYouMean(f_.span(index, count), right);
    if (isWord(meant)) {  // A word in place of a symbol may need spaces.
      std::string& text = fix.edits[0].replacement;
      if (f_.tokens.touchesPrevious(index)) text.insert(0, " ");
      if (f_.tokens.touchesPrevious(index + count)) text += ' ';
    }
    replace(index, count, meant, ir::codes::kSyntax,
            fmt::format("expected {}, found {}", code(right), code(f_.text(index, count))),
            std::move(fix), plain);
  }

  [[nodiscard]] bool wouldPassAsName(Tok keyword) const {
    return isBetween(keyword, Tok::On, Tok::Fair) && !f_.expects(Tok::Semicolon);
  }

  void respellSymbols() {
    const bool inClosedLabels =
        f_.attempt.construct == Construct::Labels && f_.tokens.unclosedBraces() <= 0;
    for (const auto& [written, meant] : kRespellings) {
      if (wouldPassAsName(meant)) continue;
      for (std::size_t index = stop_ - std::min(stop_, kLookBack); index <= stop_; ++index) {
        for (std::size_t count = 1;
             count <= written.size() && f_.type(index + count - 1) != Tok::End; ++count) {
          const bool plain = f_.type(index) == Tok::Word || count > 1 ||
                             isOddCharacter(f_.type(index)) || meant == Tok::Equal ||
                             (meant == Tok::Comma && inClosedLabels);
          if (index + count >= stop_ && f_.text(index, count) == written) {
            respell(index, count, meant, plain);
          }
        }
      }
    }
  }

  void quoteKeyword() {
    for (const std::size_t index : {stop_, stop_ - 1}) {
      if (index > stop_ || !isFormulaKeyword(f_.type(index))) continue;
      // In a formula, `AG;` lacks its operand; it does not misuse a name.
      const bool inFormula = f_.hasFormula() && index > 1;
      if (inFormula ? !isBetween(f_.type(index), Tok::E, Tok::U) : index != stop_) continue;
      const std::string quoted = ir::printPropName(f_.text(index));
      replace(index, 1, Tok::Word, ir::codes::kKeywordAsName,
              fmt::format("{} is a formula keyword, so a proposition, define or value of that name "
                          "needs quotes",
                          code(f_.text(index))),
              replacing("write " + code(quoted), f_.span(index), quoted), !inFormula);
    }
  }

  /// `half-open`, `2nd`, `“ready”` and `'ready'`, and an import's path without quotes.
  void quoteOddName() {
    const bool isPath = f_.type(0) == Tok::Import && f_.scope == Scope::File;
    if (!isPath && !isOddCharacter(f_.type(stop_)) && f_.type(stop_) != Tok::Integer) return;
    const auto isPart = [&](std::size_t index) {
      const Tok type = f_.type(index);
      return isWord(type) || type == Tok::Integer || isOddCharacter(type) ||
             (isPath && (type == Tok::Dot || type == Tok::Range));
    };
    const auto isQuote = [&](std::size_t index) {
      const std::string_view text = f_.text(index);
      return text == "“" || text == "”" || text == "„" || text == "‘" || text == "’" || text == "'";
    };
    std::size_t first = stop_;
    std::size_t last = stop_;
    if (isQuote(first)) {
      do {
        if (++last - first > kLongestRun || f_.tokens.startsLine(last)) return;
      } while (!isQuote(last));
      const std::string_view name =
          f_.to.text.substr(f_.span(first).end, f_.span(last).begin - f_.span(first).end);
      quote(first, last, name, "a name takes straight double quotes");
      // Without its quotes, the token interns as the name that it was meant to be.
      Lexeme& lexeme = guesses_.back().splice.inserted[0];
      lexeme = {Tok::Quoted, f_.span(first).end, f_.span(last).begin};
      return;
    }
    if (!isPart(first)) return;
    while (first > 0 && f_.tokens.touchesPrevious(first) && isPart(first - 1)) --first;
    while (last - first < kLongestRun && f_.tokens.touchesPrevious(last + 1) && isPart(last + 1)) {
      ++last;
    }
    const std::string_view name = f_.text(first, last - first + 1);
    const bool atEdge =
        !isPath && (isOddCharacter(f_.type(first)) || isOddCharacter(f_.type(last)));
    const bool isOperand =
        f_.attempt.construct == Construct::Formula || (f_.hasFormula() && first > 1);
    if (atEdge || (isOperand && first == last)) return;
    quote(first, last, name,
          isPath ? "the path of an import needs double quotes"
                 : fmt::format(fmt::runtime(f_.type(first) == Tok::Integer
                                                ? "a name that starts with a digit needs quotes"
                                                : "a name with {} in it needs quotes"),
                               code(f_.text(stop_))));
  }

  void quote(std::size_t first, std::size_t last, std::string_view name, std::string message) {
    std::string quoted = ir::printName(name);
    if (!quoted.starts_with('"')) quoted = '"' + quoted + '"';
    const std::size_t count = last - first + 1;
    replace(first, count, Tok::Quoted,
            isOddCharacter(f_.type(stop_)) ? ir::codes::kInvalidCharacter : ir::codes::kSyntax,
            std::move(message), replacing("write " + code(quoted), f_.span(first, count), quoted),
            true);
  }

  void correctKeyword() {
    for (const std::size_t index : {stop_, stop_ - 1}) {
      if (index > stop_ || f_.type(index) != Tok::Word) continue;
      for (auto type = static_cast<int>(Tok::Import); type < static_cast<int>(Tok::Word); ++type) {
        Suggestion suggestion(f_.text(index));
        const std::string_view keyword = spelling(static_cast<Tok>(type));
        // Any short name is one letter away from `EX` or `U`; only their case can be a slip.
        const bool isOperator = type >= static_cast<int>(Tok::E);
        if (isOperator && !equalIgnoringCase(f_.text(index), keyword)) continue;
        suggestion.consider(keyword);
        if (suggestion.best()) respell(index, 1, static_cast<Tok>(type), false);
      }
    }
  }

  void removeToken() {
    const auto remove = [&](std::size_t index, ir::Diagnostic error) {
      error.fixes = {replacing("remove the " + code(f_.text(index)), f_.span(index), "")};
      guesses_.push_back({{index, 1, {}}, std::move(error)});
    };
    const auto unexpected = [&](std::size_t index) {
      return ir::Diagnostic{ir::Severity::Error, ir::codes::kSyntax,
                            "unexpected " + code(f_.text(index)), f_.span(index)};
    };
    const Tok type = f_.type(stop_);
    if (f_.typeBefore(stop_) == Tok::Comma && (type == Tok::Semicolon || type == Tok::CloseBrace)) {
      remove(stop_ - 1, unexpected(stop_ - 1));
    }
    if (type == Tok::Stray && (f_.hasFormula() || !f_.expects(Tok::Integer)))
      remove(stop_, explainUnexpected(f_));
    const bool doubled = stop_ > 0 && f_.text(stop_ - 1) == f_.text(stop_);
    const bool closes = type == Tok::CloseParen || type == Tok::CloseBracket ||
                        (type == Tok::CloseBrace && f_.tokens.unclosedBraces() < 0);
    if (doubled || closes || type == Tok::Comma || type == Tok::Colon || type == Tok::At) {
      remove(stop_, unexpected(stop_));
    }
  }

  void insert(Tok type) {
    const ir::Span gap = f_.gapBefore(stop_);
    const std::string_view text = spelling(type);
    const bool opens = type == Tok::OpenBrace && f_.scope == Scope::Machine;
    const bool tight =
        type == Tok::Comma || type == Tok::CloseBrace || (type == Tok::Colon && f_.hasFormula());
    const bool before = opens || type == Tok::On || type == Tok::When;
    const ir::Span place = before ? startOf(f_.span(stop_)) : gap;
    guesses_.push_back({{stop_, 0, {{type, gap.begin, gap.end}}},
                        {ir::Severity::Error,
                         ir::codes::kSyntax,
                         fmt::format("expected {} {} {}", code(text), before ? "before" : "after",
                                     code(f_.text(before ? stop_ : stop_ - 1))),
                         place,
                         {},
                         {replacing("add the " + code(text), place,
                                    fmt::format("{}{}{}", tight || before ? "" : " ", text,
                                                before && !opens ? " " : ""))}}});
  }

  void insertToken() {
    if (stop_ == 0 ||
        (isName(f_.type(stop_)) && isBetween(f_.type(stop_ - 1), Tok::Integer, Tok::Decimal) &&
         f_.tokens.touchesPrevious(stop_))) {
      return;
    }
    for (const Tok type :
         {Tok::Comma, Tok::Colon, Tok::Assign, Tok::Arrow, Tok::On, Tok::When, Tok::And}) {
      // Between two formulas any operator could be missing.
      const bool fits = !f_.hasFormula() || type == Tok::Colon || type == Tok::Assign;
      if (fits && !wouldPassAsName(type)) insert(type);
    }
    if (f_.scope == Scope::Machine) {
      if (f_.tokens.unclosedBraces() < 0) insert(Tok::OpenBrace);
      if (f_.tokens.unclosedBraces() > 0) insert(Tok::CloseBrace);
    }
  }

  const Failure& f_;
  std::size_t stop_;
  std::vector<Guess> guesses_;
};

}  // namespace

std::vector<Guess> guessesFor(const Failure& failure) { return Guesser(failure).all(); }

}  // namespace gradus::compiler
