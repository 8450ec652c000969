#include "features/cursor.hpp"

#include <algorithm>
#include <utility>

#include "documents/words.hpp"

namespace gradus::lsp {
namespace {

using compiler::TokenKind;

/// The tokens [first, past) of the statement that the cursor goes on with.
struct Statement {
  std::size_t first = 0;
  std::size_t past = 0;
  std::optional<std::string> machine;
  bool inBraces = false;

  [[nodiscard]] std::size_t size() const { return past - first; }
};

Statement statementBefore(const Words& words, std::size_t past) {
  Statement statement{.past = past};
  for (std::size_t i = 0; i < past; ++i) {
    if (words.opensMachine(i) && i + 2 < past) {
      statement = {i + 3, past, nameSpelledBy(words[i + 1])};
      i += 2;
    } else if (words[i] == ";") {
      statement.first = i + 1;
      statement.inBraces = false;
    } else if (words[i] == "{") {
      statement.inBraces = true;
    } else if (words[i] == "}" && !std::exchange(statement.inBraces, false)) {
      statement = {i + 1, past};
    }
  }
  return statement;
}

/// `target` is the index of the token after the arrow.
Expect expectedInTransition(const Words& words, std::size_t target, std::size_t past) {
  if (target == past) return Expect::Target;
  Expect item = Expect::Nothing;  // What the present clause lists.
  Expect next = Expect::Clause;
  for (std::size_t i = target + 1; i < past; ++i) {
    if (next != Expect::Clause) {
      // Any word is a name here, also one spelled like a keyword.
      next = Expect::Clause;
    } else if (words[i] == "on" || words[i] == "emit") {
      next = item = Expect::Event;
    } else if (words[i] == "when" || words[i] == "reset") {
      next = item = Expect::Clock;
    } else {
      const bool lists = words[i] == "," || words[i] == "&" || words[i] == "&&" || words[i] == "∧";
      next = lists ? item : Expect::Nothing;
    }
  }
  return next;
}

Expect expectedInMachine(const Words& words, const Statement& statement, Cursor& cursor) {
  if (statement.inBraces) return Expect::Prop;
  if (statement.size() == 0) return Expect::Member;
  if (words[statement.past - 1] == ":") return Expect::Machine;
  for (std::size_t i = statement.past; i-- > statement.first;) {
    if (words[i] == "->" || words[i] == "→") {
      return expectedInTransition(words, i + 1, statement.past);
    }
  }
  if (words[statement.past - 1] != ".") return Expect::Nothing;
  cursor.path = {nameSpelledBy(words[statement.past - 2])};
  return Expect::Exit;
}

Expect expectedInFormula(const Words& words, std::size_t past, Cursor& cursor) {
  if (words[past - 1] == "::") {
    cursor.path = {nameSpelledBy(words[past - 2])};
    return Expect::VertexOf;
  }
  for (; words[past - 1] == "." && words.isName(past - 2); past -= 2) {
    cursor.path.push_back(nameSpelledBy(words[past - 2]));
  }
  std::reverse(cursor.path.begin(), cursor.path.end());
  if (words[past - 1] == "@") return Expect::Location;
  return cursor.path.empty() ? Expect::Operand : Expect::Nothing;
}

Expect expectedAtTop(const Words& words, const Statement& statement, Cursor& cursor) {
  if (statement.size() == 0) return Expect::Declaration;
  const std::string_view keyword = words[statement.first];
  if (keyword == "spec" && statement.size() == 2) return Expect::For;
  if (keyword == "spec" && statement.size() > 2 && words[statement.first + 2] == "for") {
    if (statement.size() == 3) return Expect::Machine;
    cursor.machine = nameSpelledBy(words[statement.first + 3]);
    if (statement.size() == 4) return Expect::Nothing;
  }
  const bool inFormula = (keyword == "spec" || keyword == "define") && statement.size() > 2;
  return inFormula ? expectedInFormula(words, statement.past, cursor) : Expect::Nothing;
}

}  // namespace

Cursor cursorAt(std::string_view text, std::uint32_t offset) {
  Cursor cursor{.begin = offset, .end = offset};
  std::vector<compiler::Token> tokens = compiler::tokenize(text);
  std::erase_if(tokens, [&](const compiler::Token& token) { return token.begin >= offset; });
  if (!tokens.empty() && tokens.back().end >= offset) {
    const compiler::Token last = tokens.back();
    const bool justClosed = last.kind == TokenKind::BlockComment && last.end == offset;
    if ((isComment(last) && !justClosed) || last.kind == TokenKind::Number) return cursor;
    if (last.kind == TokenKind::Word || text[last.begin] == '"') {
      cursor.begin = last.begin;
      // An unclosed quote runs on over the rest of its line.
      cursor.end = last.kind == TokenKind::Invalid ? offset : last.end;
      tokens.pop_back();
    }
  }
  const Words words(text, std::move(tokens));
  const Statement statement = statementBefore(words, words.size());
  cursor.machine = statement.machine;
  cursor.expect = statement.machine ? expectedInMachine(words, statement, cursor)
                                    : expectedAtTop(words, statement, cursor);
  return cursor;
}

}  // namespace gradus::lsp
