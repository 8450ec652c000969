#include "syntax/habits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {
namespace {

constexpr std::size_t kLongestHabit = 200;

constexpr int bracketStep(Tok type) {
  if (type == Tok::OpenParen || type == Tok::OpenBracket) return 1;
  return type == Tok::CloseParen || type == Tok::CloseBracket ? -1 : 0;
}

class HabitFinder {
 public:
  explicit HabitFinder(const Failure& failure) : f_(failure), stop_(failure.attempt.stop) {}

  std::optional<Habit> find() {
    if (stop_ > kLongestHabit) return std::nullopt;
    using Finder = std::optional<Habit> (HabitFinder::*)();
    constexpr auto kFinders = std::to_array<Finder>(
        {&HabitFinder::pseudostate, &HabitFinder::fairness, &HabitFinder::sources,
         &HabitFinder::otherwise, &HabitFinder::bracketed, &HabitFinder::dottedEvent,
         &HabitFinder::promelaMessage, &HabitFinder::nodeAction, &HabitFinder::unit,
         &HabitFinder::power, &HabitFinder::call, &HabitFinder::conditional,
         &HabitFinder::increment, &HabitFinder::uppaalOperator, &HabitFinder::leadsTo,
         &HabitFinder::boundedFinally});
    for (const Finder finder : kFinders) {
      if (std::optional<Habit> habit = (this->*finder)()) return habit;
    }
    return std::nullopt;
  }

 private:
  static Habit habit(const ir::Span& span, std::string message, std::string advice = "") {
    Habit found{{ir::Severity::Error, ir::codes::kSyntax, std::move(message), span}, std::nullopt};
    if (!advice.empty()) found.error.notes = {{std::move(advice), {}}};
    return found;
  }

  /// With a fix that replaces what the error points at.
  static Habit rewrite(const ir::Span& span, std::string message, const std::string& text) {
    Habit found = habit(span, std::move(message));
    found.error.fixes = {replacing("write " + code(ir::trimmed(text, " ")), span, text)};
    return found;
  }

  [[nodiscard]] Lexeme standIn(Tok type, std::size_t index, std::size_t count = 1) const {
    return {type, f_.span(index).begin, f_.span(index, count).end};
  }

  /// The first token from `index` on that closes a bracket opened before it, ends the declaration,
  /// or is outside all brackets and `ends`.
  template <typename Ends>
  [[nodiscard]] std::size_t endOfRun(std::size_t index, Ends ends) const {
    for (int depth = 0; index < 2 * kLongestHabit; ++index) {
      const Tok type = f_.type(index);
      if (type == Tok::Semicolon || type == Tok::End || (depth == 0 && ends(type))) break;
      depth += bracketStep(type);
      if (depth < 0) break;
    }
    return index;
  }
  [[nodiscard]] std::size_t endOfRun(std::size_t index) const {
    return endOfRun(index, [](Tok) { return false; });
  }

  /// `[*] --> Idle` and `Idle --> [*]`
  std::optional<Habit> pseudostate() {
    if (f_.scope != Scope::Machine) return std::nullopt;
    for (std::size_t i = 0; i <= stop_ + 2 && (i == 0 || !f_.tokens.startsLine(i)); ++i) {
      if (f_.type(i) == Tok::Semicolon) break;
      if (f_.type(i) != Tok::OpenBracket || f_.type(i + 1) != Tok::Star) continue;
      const std::size_t target = f_.type(3) == Tok::Minus ? 5 : 4;
      return habit(
          f_.span(i, 3), "there is no pseudostate `[*]`",
          i > 0
              ? "declare a state where the machine ends, as in `final Done;`, and go to that"
              : fmt::format("declare the state where the machine starts: {}",
                            code(fmt::format("entry {};",
                                             isName(f_.type(target)) ? f_.text(target) : "Idle"))));
    }
    return std::nullopt;
  }

  std::optional<Habit> fairness() {
    const std::string_view word = f_.text(0);
    if (stop_ > 1 ||
        (word != "FAIRNESS" && word != "JUSTICE" && word != "COMPASSION" && word != "fairness")) {
      return std::nullopt;
    }
    return habit(f_.span(0), "fairness is not a declaration of its own",
                 "mark a transition, as in `Wait -> Done on ack fair;`, or a region, as in `fair "
                 "box p : Process;`");
  }

  /// `* -> Idle` and `A, B -> C`
  std::optional<Habit> sources() {
    if (f_.scope != Scope::Machine) return std::nullopt;
    if (f_.type(0) == Tok::Star && isName(f_.type(2))) {
      return habit(
          f_.span(0), "`*` needs a box before it",
          fmt::format("put the states in a machine of their own, and leave its box with {}",
                      code(fmt::format("Box.* -> {};", f_.text(2)))));
    }
    std::size_t arrow = 1;
    while (arrow < kLongestHabit && f_.type(arrow) == Tok::Comma && isName(f_.type(arrow + 1)))
      arrow += 2;
    if (stop_ != 1 || arrow == 1 || f_.type(arrow) != Tok::Arrow) return std::nullopt;
    Habit found = habit(f_.span(0, arrow), "a transition has one source");
    found.splice = {1, arrow - 1, {}};
    const std::size_t end = endOfRun(arrow);
    std::string each;
    for (std::size_t i = 0; i < arrow; i += 2) {
      each += fmt::format("{}{} {}", i == 0 ? "" : "; ", f_.text(i), f_.text(arrow, end - arrow));
    }
    found.error.fixes = {replacing("write one transition for each", f_.span(0, end), each)};
    return found;
  }

  /// `-> Idle else;` and `-> Idle [else];`
  std::optional<Habit> otherwise() {
    const bool inBrackets =
        f_.type(stop_) == Tok::OpenBracket && f_.type(stop_ + 2) == Tok::CloseBracket;
    const std::size_t word = stop_ + (inBrackets ? 1 : 0);
    if (f_.attempt.construct != Construct::Transition || !f_.expects(Tok::Semicolon) ||
        (f_.text(word) != "else" && f_.text(word) != "otherwise")) {
      return std::nullopt;
    }
    Habit found =
        habit(f_.span(word), "there is no " + code(f_.text(word)), std::string(kOppositeGuard));
    found.splice = {stop_, inBrackets ? 3U : 1U, {}};
    return found;
  }

  /// `a -> b [n > 0]`
  std::optional<Habit> bracketed() {
    if (f_.attempt.construct != Construct::Transition || !f_.expects(Tok::Semicolon) ||
        f_.type(stop_) != Tok::OpenBracket || f_.clause() == Tok::When) {
      return std::nullopt;
    }
    const std::size_t close = endOfRun(stop_ + 1);
    if (f_.type(close) != Tok::CloseBracket || close == stop_ + 1) return std::nullopt;
    const std::size_t inside = close - stop_ - 1;
    Habit found = rewrite(f_.span(stop_, inside + 2), "a guard follows `when`, without brackets",
                          fmt::format("{}when {}", f_.tokens.touchesPrevious(stop_) ? " " : "",
                                      f_.text(stop_ + 1, inside)));
    found.splice = {stop_, inside + 2, {}};
    return found;
  }

  /// `on user.cancel`
  std::optional<Habit> dottedEvent() {
    const Tok opener =
        stop_ < 3 ? Tok::End : f_.type(stop_ - (f_.type(stop_ - 2) == Tok::OpenParen ? 3 : 2));
    const bool isEvent = opener == Tok::On || opener == Tok::Emit ||
                         (opener == Tok::Comma && f_.clause() == Tok::Emit);
    if (!isEvent || !isWord(f_.type(stop_ - 1))) return std::nullopt;
    std::size_t end = stop_;
    while (end < 2 * kLongestHabit && f_.type(end) == Tok::Dot && isWord(f_.type(end + 1)))
      end += 2;
    if (end == stop_) return std::nullopt;
    const std::size_t count = end - stop_ + 1;
    Habit found = rewrite(f_.span(stop_ - 1, count), "a name with `.` in it needs quotes",
                          ir::printName(f_.text(stop_ - 1, count)));
    found.splice = {stop_ - 1, count, {standIn(Tok::Quoted, stop_ - 1, count)}};
    return found;
  }

  /// `link!syn` and `link?syn`, as a clause
  std::optional<Habit> promelaMessage() {
    const std::string_view mark = f_.text(stop_ + 1);
    if (f_.attempt.construct != Construct::Transition || !f_.expects(Tok::Semicolon) ||
        !isName(f_.type(stop_)) || (mark != "!" && mark != "?") ||
        !isBetween(f_.type(stop_ + 2), Tok::True, Tok::Integer)) {
      return std::nullopt;
    }
    const char* clause = mark == "!" ? "send" : "receive";
    Habit found =
        rewrite(f_.span(stop_, 3), fmt::format("this clause is written with `{}`", clause),
                fmt::format("{} {}({})", clause, f_.text(stop_), f_.text(stop_ + 2)));
    found.splice = {stop_, 3, {}};
    return found;
  }

  /// `entry Idle emit hello;` and `exit Idle do n = 0;`
  std::optional<Habit> nodeAction() {
    const Tok clause = f_.type(stop_);
    if (f_.scope != Scope::Machine || stop_ != 2 ||
        !isBetween(f_.type(0), Tok::Entry, Tok::Final) ||
        (clause != Tok::Emit && clause != Tok::Do && clause != Tok::Reset) || !isName(f_.type(3))) {
      return std::nullopt;
    }
    return habit(
        f_.span(stop_), "an action is a declaration of its own",
        fmt::format("write {}",
                    code(fmt::format("{} {} {} ...;", f_.type(0) == Tok::Exit ? "leave" : "enter",
                                     f_.text(1), f_.text(stop_)))));
  }

  /// `abs(n)`
  std::optional<Habit> call() {
    if (stop_ < 2 || f_.type(stop_) != Tok::OpenParen || f_.type(stop_ - 1) != Tok::Word ||
        !f_.tokens.touchesPrevious(stop_) || (f_.clause() != Tok::When && f_.clause() != Tok::Do)) {
      return std::nullopt;
    }
    return habit(f_.span(stop_ - 1), "there is no function " + code(f_.text(stop_ - 1)),
                 "the functions are `min(a, b)`, `max(a, b)` and `len(channel)`");
  }

  /// `do n = up ? 1 : 0`
  std::optional<Habit> conditional() {
    if (f_.text(stop_) != "?" || f_.clause() != Tok::Do || f_.expects(Tok::Assign) ||
        f_.type(endOfRun(stop_, [](Tok type) { return type == Tok::Colon; })) != Tok::Colon) {
      return std::nullopt;
    }
    Habit found =
        habit(f_.span(stop_), "there is no `? :`", "write two transitions, with opposite guards");
    // What is left of the value would be a condition, and so of the wrong type.
    std::size_t assign = stop_;
    while (assign > 0 && f_.type(assign) != Tok::Assign) --assign;
    const std::uint32_t at = f_.span(assign).end;
    found.splice = {assign + 1, endOfRun(stop_) - assign - 1, {{Tok::Word, at, at}}};
    return found;
  }

  /// `after 5s`
  std::optional<Habit> unit() {
    constexpr auto kUnits =
        std::to_array<std::string_view>({"ns", "us", "µs", "ms", "s", "sec", "secs", "second",
                                         "seconds", "m", "min", "minutes", "h", "hours"});
    if (!isBetween(f_.typeBefore(stop_), Tok::Integer, Tok::Decimal) ||
        f_.tokens.startsLine(stop_) ||
        std::find(kUnits.begin(), kUnits.end(), f_.text(stop_)) == kUnits.end()) {
      return std::nullopt;
    }
    Habit found = habit(f_.span(stop_), "a time has no unit",
                        "choose one unit, and write all the times of the model in it");
    found.error.fixes = {replacing("write " + code(f_.text(stop_ - 1)), f_.span(stop_ - 1, 2),
                                   std::string(f_.text(stop_ - 1)))};
    found.splice = {stop_, 1, {}};
    return found;
  }

  /// `10^12` and `2**n`
  std::optional<Habit> power() {
    const bool isStars = f_.typeBefore(stop_) == Tok::Star && f_.type(stop_) == Tok::Star;
    const std::size_t at = isStars ? stop_ - 1 : stop_;
    if ((!isStars && f_.text(at) != "^") || f_.typeBefore(at) != Tok::Integer ||
        !isBetween(f_.type(stop_ + 1), Tok::Word, Tok::Integer)) {
      return std::nullopt;
    }
    const std::size_t count = stop_ + 1 - at;
    Habit found = habit(f_.span(at, count), "there is no operator for powers",
                        "write the number out, or multiply with `*`");
    found.splice = {at, count + 1, {}};
    return found;
  }

  /// `do n++` and `do n += 2`
  std::optional<Habit> increment() {
    const Tok sign = f_.type(stop_);
    if (f_.clause() != Tok::Do || !f_.expects(Tok::Assign) || !isName(f_.typeBefore(stop_)) ||
        !isBetween(sign, Tok::Plus, Tok::Minus) ||
        (f_.type(stop_ + 1) != sign && f_.type(stop_ + 1) != Tok::Assign)) {
      return std::nullopt;
    }
    const bool byOne = f_.type(stop_ + 1) == sign;
    const std::size_t end = byOne ? stop_ + 2 : stop_ + 3;
    const std::string_view name = f_.text(stop_ - 1);
    Habit found = habit(f_.span(stop_, 2), "there is no " + code(f_.text(stop_, 2)));
    const std::string text =
        fmt::format("{0} = {0} {1} {2}", name, spelling(sign), byOne ? "1" : f_.text(stop_ + 2));
    const Tok next = f_.type(end);
    if (next == Tok::Semicolon || next == Tok::Comma || isWord(next)) {
      found.error.fixes = {
          replacing("write " + code(text), f_.span(stop_ - 1, end - stop_ + 1), text)};
    }
    return found;
  }

  /// `A[]`, `A<>`, `E[]` and `E<>`
  std::optional<Habit> uppaalOperator() {
    for (std::size_t i = stop_ - std::min<std::size_t>(stop_, 2); f_.hasFormula() && i < stop_;
         ++i) {
      const bool always = f_.type(i + 1) == Tok::OpenBracket && f_.type(i + 2) == Tok::CloseBracket;
      const bool finally = f_.type(i + 1) == Tok::Less && f_.type(i + 2) == Tok::Greater;
      if (!isBetween(f_.type(i), Tok::E, Tok::A) || !(always || finally)) continue;
      const Tok meant =
          f_.type(i) == Tok::A ? (always ? Tok::AG : Tok::AF) : (always ? Tok::EG : Tok::EF);
      Habit found =
          rewrite(f_.span(i, 3),
                  fmt::format("expected {}, found {}", code(spelling(meant)), code(f_.text(i, 3))),
                  std::string(spelling(meant)) + (f_.tokens.touchesPrevious(i + 3) ? " " : ""));
      found.splice = {i, 3, {standIn(meant, i, 3)}};
      return found;
    }
    return std::nullopt;
  }

  /// Where the formula of a spec or define starts.
  [[nodiscard]] std::size_t startOfBody() const {
    return endOfRun(0, [](Tok type) { return type == Tok::Colon || type == Tok::Assign; }) + 1;
  }

  /// `p --> q`
  std::optional<Habit> leadsTo() {
    if (!f_.hasFormula()) return std::nullopt;
    const std::size_t at = f_.typeBefore(stop_) == Tok::Minus ? stop_ - 1 : stop_;
    const std::size_t start = startOfBody();
    const std::size_t end = endOfRun(at + 2);
    if (f_.text(at, 2) != "-->" || at <= start || end == at + 2) return std::nullopt;
    const bool isChain =
        endOfRun(at + 2, [](Tok type) { return isBetween(type, Tok::And, Tok::Iff); }) < end;
    const std::string response = fmt::format(fmt::runtime(isChain ? "-> AF ({})" : "-> AF {}"),
                                             f_.text(at + 2, end - at - 2));
    const bool isWhole = f_.type(end) == Tok::Semicolon;
    const std::string text =
        isWhole ? fmt::format("AG ({} {})", f_.text(start, at - start), response) : response;
    const std::size_t first = isWhole ? start : at;
    Habit found = habit(f_.span(at, 2), "there is no `-->`");
    found.error.fixes = {
        replacing("for \"leads to\", write " + code(text), f_.span(first, end - first), text),
        replacing("for \"implies\", write `->`", f_.span(at, 2), "->")};
    found.splice = {at, 2, {standIn(Tok::Arrow, at, 2)}};
    return found;
  }

  /// `AF<=5 q`
  std::optional<Habit> boundedFinally() {
    const bool isFinally =
        f_.typeBefore(stop_) == Tok::AF ||
        (stop_ > 1 && f_.type(stop_ - 1) == Tok::F && f_.type(stop_ - 2) == Tok::A);
    const Tok bound = f_.type(stop_ + 1);
    if (!f_.hasFormula() || !isFinally || !isBetween(f_.type(stop_), Tok::Less, Tok::LessEqual) ||
        !isBetween(bound, Tok::Word, Tok::Decimal)) {
      return std::nullopt;
    }
    const std::size_t end =
        endOfRun(stop_ + 2, [](Tok type) { return isBetween(type, Tok::And, Tok::Iff); });
    const std::string within = fmt::format("within {}", f_.text(stop_ + 1));
    Habit found = habit(f_.span(stop_, 2), "a bound on time follows the operand, in a `timed spec`",
                        fmt::format("to allow that many counterexamples instead, write `A<={} F`",
                                    f_.text(stop_ + 1)));
    ir::Fix fix{"write a `timed spec`, with " + code(within), {}};
    if (f_.type(0) == Tok::Spec) fix.edits.push_back({startOf(f_.span(0)), "timed "});
    fix.edits.push_back(
        {{f_.to.file.id, f_.tokens.endBefore(stop_), f_.span(stop_ + 2).begin}, " "});
    fix.edits.push_back({f_.gapBefore(end), ' ' + within});
    found.error.fixes = {std::move(fix)};
    found.splice = {stop_, 2, {}};
    return found;
  }

  const Failure& f_;
  std::size_t stop_;
};

}  // namespace

std::optional<Habit> recogniseHabit(const Failure& failure) { return HabitFinder(failure).find(); }

std::optional<ir::Diagnostic> recogniseDiagram(std::string_view text, ir::FileId file) {
  constexpr auto kMarks = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"stateDiagram", "Mermaid"},
       {"@startuml", "PlantUML"},
       {"\"sourceVertexId\"", "GraphWalker"}});
  for (const auto& [mark, format] : kMarks) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
    const bool startsLine =
        before == std::string_view::npos || text[before] == '\n' || text[before] == '\r';
    if (!startsLine && !(mark.starts_with('"') && withoutLeadingSpace(text).starts_with('{')))
      continue;
    const auto begin = static_cast<std::uint32_t>(at);
    return ir::Diagnostic{ir::Severity::Error,
                          ir::codes::kSyntax,
                          fmt::format("this is a {} diagram, not a Gradus model", format),
                          {file, begin, begin + static_cast<std::uint32_t>(mark.size())},
                          {{"`gradus import FILE` translates it", {}}}};
  }
  return std::nullopt;
}

}  // namespace gradus::compiler
