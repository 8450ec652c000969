#include "syntax/recovery.hpp"

#include <algorithm>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "syntax/guesses.hpp"
#include "syntax/habits.hpp"

namespace gradus::compiler {
namespace {

constexpr std::size_t kLongestTried = 4'000;
constexpr std::size_t kLongestCompletion = 16;

/// Whether the token at `index` looks like the start of whatever follows the broken declaration.
bool beginsAfresh(const Failure& failure, std::size_t index) {
  TokenWindow& tokens = failure.tokens;
  if (failure.type(index) == Tok::End || tokens.startsItem(index)) return true;
  return !failure.hasFormula() && tokens.startsLine(index) && tokens.startsMember(index);
}

/// Where the declaration ends, if its only mistake is that it ends too early.
std::optional<std::size_t> earlyEnd(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  if (stop == 0) return std::nullopt;
  // The parser may have taken the first word of the next line as a name.
  if (stop > 1 && failure.tokens.startsLine(stop - 1) && beginsAfresh(failure, stop - 1)) {
    return stop - 1;
  }
  if (beginsAfresh(failure, stop)) return stop;
  if (failure.expects(Tok::Word) && failure.attempt.construct != Construct::Start) {
    return std::nullopt;
  }
  if (failure.isHead() || (failure.scope == Scope::Machine && failure.expects(Tok::Semicolon))) {
    if (failure.tokens.startsMember(stop)) return stop;
  }
  const bool closesMachine = failure.scope == Scope::Machine &&
                             failure.type(stop) == Tok::CloseBrace &&
                             failure.tokens.unclosedBraces() >= 0;
  return closesMachine ? std::optional(stop) : std::nullopt;
}

/// The first token past a declaration that makes no sense from the failure on.
std::size_t endOfWreck(const Failure& failure) {
  const bool isHead = failure.isHead();
  std::ptrdiff_t depth = 0;
  for (std::size_t index = 0;; ++index) {
    const Tok type = failure.type(index);
    if (type == Tok::End) return index;
    if (index >= failure.attempt.stop) {
      const bool inBlock = depth > 0 && failure.tokens.unclosedBraces() <= 0;
      if (index > 0 && !inBlock && beginsAfresh(failure, index)) return index;
      if (type == Tok::CloseBrace && depth == 0 && failure.scope == Scope::Machine &&
          failure.tokens.unclosedBraces() >= 0) {
        return index;
      }
      const bool endsBlock =
          type == Tok::CloseBrace && depth == 1 && failure.tokens.startsLine(index + 1);
      if (endsBlock || type == Tok::UnclosedQuote || (type == Tok::Semicolon && !inBlock) ||
          (type == Tok::OpenBrace && isHead)) {
        return index + 1;
      }
    }
    depth += braceStep(type);
  }
}

/// The token that brings a declaration nearest to its end.
std::optional<Tok> quickestWayOn(const Attempt& attempt) {
  for (const Tok type : {Tok::Word, Tok::Semicolon, Tok::CloseParen, Tok::CloseBracket,
                         Tok::CloseBrace, Tok::X, Tok::Arrow, Tok::Emit}) {
    if (std::find(attempt.expected.begin(), attempt.expected.end(), type) !=
        attempt.expected.end()) {
      return type;
    }
  }
  return attempt.expected.empty() ? std::nullopt : std::optional(attempt.expected.back());
}

void reportBadEscapes(const Failure& failure) {
  const std::string_view text = failure.to.text;
  const ir::Span name = failure.span(failure.attempt.stop);
  ir::Fix fix{"to mean a backslash, write `\\\\`", {}};
  for (std::uint32_t at = name.begin; at < name.end; ++at) {
    if (text[at] != '\\') continue;
    if (text[at + 1] != '\\' && text[at + 1] != '"') {
      fix.edits.push_back({{name.file, at, at + 1}, "\\\\"});
    }
    ++at;
  }
  ir::Span first = fix.edits[0].span;
  std::size_t end = first.end;
  ir::nextCharacter(text, end);
  first.end = static_cast<std::uint32_t>(end);
  ir::Diagnostic& error = failure.to.sink.error(
      ir::codes::kInvalidEscape, first,
      code(text.substr(first.begin, end - first.begin)) + " is not an escape");
  error.notes = {{"the only escapes are `\\\"` and `\\\\`", {}}};
  error.fixes = {std::move(fix)};
}

}  // namespace

void doubtNames(const Destination& destination, std::uint32_t begin, std::uint32_t end) {
  std::string_view text = destination.text.substr(begin, end - begin);
  Scanner scanner(text);
  // Opening only the first two keeps this linear, whatever the text.
  for (int opened = 0;;) {
    const Lexeme next = scanner.next();
    if (next.type == Tok::End) return;
    if (isName(next.type)) destination.names.doubt(destination.names.intern(next.in(text)));
    if ((next.type == Tok::UnclosedQuote || next.type == Tok::UnclosedComment) && opened++ < 2) {
      const std::string_view meant = next.in(text).substr(0, next.in(text).find_first_of(";,{"));
      destination.names.doubt(
          destination.names.intern(meant.substr(0, meant.find_last_not_of(' ') + 1)));
      text.remove_prefix(next.begin + 1);
      scanner = Scanner(text);
    }
  }
}

bool Recovery::recover(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  if (const Lexeme found = failure.tokens[stop]; found.type == Tok::BadEscape) {
    reportBadEscapes(failure);
    // A path with such an escape is not looked for.
    const bool isPath = failure.scope == Scope::File && failure.type(0) == Tok::Import;
    failure.tokens.apply({stop, 1, {{Tok::Quoted, isPath ? found.end : found.begin, found.end}}});
    return true;
  }
  if (dropForeignComment(failure)) return true;
  if (std::optional<Habit> habit = recogniseHabit(failure)) {
    if (habit->splice) {
      failure.to.sink.report(std::move(habit->error));
      failure.tokens.apply(*habit->splice);
    } else {
      skipRest(failure, std::move(habit->error));
    }
    return false;
  }
  if (const auto end = earlyEnd(failure)) return endEarly(failure, *end);
  if (const auto plain = followBestGuess(failure)) return *plain;
  if (stop > 0 && failure.type(stop) == Tok::Semicolon) return endEarly(failure, stop);
  // A complete declaration, and then a line that is broken in its own right.
  if (failure.expects(Tok::Semicolon) && failure.tokens.startsLine(stop) &&
      isWord(failure.type(stop))) {
    return endEarly(failure, stop);
  }
  skipRest(failure, explainUnexpected(failure));
  return false;
}

bool Recovery::dropForeignComment(const Failure& failure) {
  const std::size_t stop = failure.attempt.stop;
  const std::size_t marks = failure.text(stop) == "#" || failure.text(stop) == "%" ? 1
                            : failure.text(stop, 2) == "--"                        ? 2
                                                                                   : 0;
  if (stop > 0 || marks == 0) return false;
  std::size_t count = 1;
  while (failure.type(count) != Tok::End && !failure.tokens.startsLine(count)) ++count;
  const ir::Span mark = failure.span(0, marks);
  failure.to.sink
      .error(ir::codes::kInvalidCharacter, mark,
             "a comment starts with `//`, not " + code(failure.text(0, marks)))
      .fixes = {replacing("write `//`", mark, "//")};
  failure.tokens.apply({0, count, {}});
  return true;
}

std::optional<Attempt> Recovery::tryOut(const Failure& failure, std::size_t count,
                                        const Splice& splice) {
  if (count > kLongestTried || allowance_ == 0) return std::nullopt;
  std::vector<Lexeme> trial;
  for (std::size_t i = 0; i < splice.index; ++i) trial.push_back(failure.tokens[i]);
  trial.insert(trial.end(), splice.inserted.begin(), splice.inserted.end());
  for (std::size_t i = splice.index + splice.removed; i < count; ++i) {
    trial.push_back(failure.tokens[i]);
  }
  allowance_ -= std::min(allowance_, trial.size());
  return parser_.parse(trial, failure.scope);
}

std::optional<bool> Recovery::followBestGuess(const Failure& failure) {
  if (failure.attempt.stop > kLongestTried || allowance_ == 0) return std::nullopt;
  // A guess may turn a `;` into something else, so the trial runs on to the next.
  std::size_t count = failure.attempt.stop + 1;
  while (count <= kLongestTried && failure.type(count) != Tok::Semicolon &&
         failure.type(count) != Tok::End)
    ++count;

  std::optional<Guess> best;
  for (Guess& guess : guessesFor(failure)) {
    const auto attempt = tryOut(failure, count + 1, guess.splice);
    const std::size_t after = guess.splice.index + guess.splice.inserted.size();
    if (!attempt || attempt->stop < after) continue;
    if (attempt->parsed()) {
      best = std::move(guess);
      break;
    }
    // With more mistakes to come, the tokens after a guess must bear it out.
    const bool borneOut =
        attempt->stop > after + (guess.splice.index < failure.attempt.stop ? 1 : 0) ||
        guess.error.code == ir::codes::kKeywordAsName;
    if (!best && guess.plain && borneOut) best = std::move(guess);
  }
  if (!best) return std::nullopt;
  if (!best->plain) {
    doubtNames(failure.to, failure.tokens[0].begin, failure.tokens[endOfWreck(failure) - 1].end);
  }
  failure.to.sink.report(std::move(best->error));
  failure.tokens.apply(best->splice);
  return best->plain;
}

std::optional<std::vector<Lexeme>> Recovery::completion(const Failure& failure, std::size_t count) {
  const std::uint32_t at = failure.tokens.endBefore(count);
  Splice splice{count, 0, {}};
  while (splice.inserted.size() <= kLongestCompletion) {
    const auto attempt = tryOut(failure, count, splice);
    if (attempt && attempt->parsed()) return std::move(splice.inserted);
    if (!attempt || attempt->construct == Construct::Start) break;
    const auto next = quickestWayOn(*attempt);
    if (!next) break;
    splice.inserted.push_back({*next, at, at});
  }
  return std::nullopt;
}

bool Recovery::endEarly(const Failure& failure, std::size_t end) {
  Failure cut = failure;
  if (end < failure.attempt.stop) cut.attempt = tryOut(failure, end, {}).value_or(failure.attempt);
  ir::Diagnostic error = explainIncomplete(cut);
  const auto missing = completion(failure, end);
  const std::size_t written = failure.type(end) == Tok::Semicolon ? 1 : 0;

  const auto isCloser = [](const Lexeme& lexeme) {
    return isBetween(lexeme.type, Tok::OpenBrace, Tok::CloseBracket) ||
           lexeme.type == Tok::Semicolon;
  };
  const bool plain = missing && std::all_of(missing->begin(), missing->end(), isCloser);
  if (plain) {
    std::string text;
    for (const Lexeme& lexeme : *missing) text += spelling(lexeme.type);
    if (written == 1 && text.ends_with(';')) text.pop_back();
    const ir::Span place{error.span.file, error.span.begin,
                         error.span.end + (text == "{" && written == 1 ? 1 : 0)};
    error.fixes = {replacing("add the " + code(text), place, text == "{" ? " {" : text)};
  } else {
    doubtNames(failure.to, failure.tokens[0].begin, failure.tokens.endBefore(end));
  }
  failure.to.sink.report(std::move(error));
  failure.tokens.apply(missing ? Splice{end, written, *missing} : Splice{0, end + written, {}});
  return plain;
}

void Recovery::skipRest(const Failure& failure, ir::Diagnostic error) {
  const std::size_t stop = failure.attempt.stop;
  failure.to.sink.report(std::move(error));
  const std::size_t end = std::max(endOfWreck(failure), stop + (stop == 0 ? 1 : 0));
  doubtNames(failure.to, failure.tokens[0].begin, failure.tokens.endBefore(end));
  const auto missing = completion(failure, stop);
  failure.tokens.apply(missing ? Splice{stop, end - stop, *missing} : Splice{0, end, {}});
}

}  // namespace gradus::compiler
