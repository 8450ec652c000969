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
  bool inParallel = false;

  [[nodiscard]] std::size_t size() const { return past - first; }
};

Statement statementBefore(const Words& words, std::size_t past) {
  Statement statement{.past = past};
  for (std::size_t i = 0; i < past; ++i) {
    if (const std::size_t brace = words.braceOfMachine(i); brace != 0) {
      statement = {brace + 1, past, nameSpelledBy(words[i + 1]), false, words[i] == "parallel"};
      i = brace;
    } else if (words[i] == ";") {
      statement.first = i + 1;
      statement.inBraces = false;
    } else if (words[i] == "{") {
      statement.inBraces = true;
    } else if (words[i] == "}" &&
               (!std::exchange(statement.inBraces, false) || !statement.machine)) {
      statement = {i + 1, past};
    }
  }
  return statement;
}

Expect expectKeyword(Cursor& cursor, const char* keyword) {
  cursor.keyword = keyword;
  return Expect::Keyword;
}

/// Reads `a.b[1].` backwards from `past` into the cursor, and gives the index of its first token.
std::size_t readPath(const Words& words, std::size_t past, Cursor& cursor) {
  while (words[past - 1] == ".") {
    std::size_t name = past - 2;
    if (words[name] == "]") {
      while (name > 0 && words[name] != "[") --name;
      --name;
    }
    if (!words.isName(name)) break;
    cursor.path.push_back(nameSpelledBy(words[name]));
    past = name;
  }
  std::reverse(cursor.path.begin(), cursor.path.end());
  return past;
}

/// Whether `NAME in` ends at `past`.
bool expectsType(const Words& words, std::size_t past) {
  const std::string_view before = words[past - 3];
  return words[past - 1] == "in" && words.isName(past - 2) &&
         (before == "for" || before == "forall" || before == "exists" || before == "," ||
          before == "[");
}

/// The clauses are the tokens from `first` on, which follow a vertex. `next` stands for a new one.
Expect expectedInClauses(const Words& words, std::size_t first, Expect next, Cursor& cursor) {
  const std::size_t past = words.size();
  if (expectsType(words, past)) return Expect::Type;
  std::string_view clause;
  bool needsOperand = false;
  int depth = 0;
  for (std::size_t i = first; i < past; ++i) {
    const std::string_view word = words[i];
    if (words.isName(i) && needsOperand) {
      // Any word is a name here, also one spelled like a keyword.
      needsOperand = (word == "forall" || word == "exists") && words[i + 2] == "in";
    } else if (words.isName(i)) {
      if (depth == 0 && word != "in") clause = word;
      needsOperand = word != "urgent" && word != "fair";
    } else {
      const bool closes = word == ")" || word == "]";
      depth += (word == "(" || word == "[" ? 1 : 0) - (closes ? 1 : 0);
      needsOperand = !closes && words.tokens()[i].kind != TokenKind::Number;
    }
  }
  const bool startsItem = depth == 0 && (words[past - 1] == clause || words[past - 1] == ",");
  if (!needsOperand) {
    const bool hasNamed = clause == "for" && (words[past - 2] == "for" || words[past - 2] == ",");
    if (depth > 0) return Expect::Nothing;
    return hasNamed ? expectKeyword(cursor, "in") : next;
  }
  if (clause == "when") return Expect::Guard;
  if (!startsItem || clause == "after") return Expect::Value;
  if (clause == "on" || clause == "emit") return Expect::Event;
  if (clause == "send" || clause == "receive") return Expect::Channel;
  if (clause == "reset") return Expect::Clock;
  return clause == "do" ? Expect::Variable : Expect::Nothing;
}

bool endsWithOperator(const Words& words) {
  const std::string_view last = words[words.size() - 1];
  return words.tokens().back().kind == TokenKind::Punctuation && last != ")" && last != "]";
}

/// In `var`, `channel` and `const`.
Expect expectedInData(const Words& words, const Statement& statement, Cursor& cursor) {
  const std::size_t past = statement.past;
  if (words[past - 1] == ":") return Expect::Type;
  if (endsWithOperator(words)) return Expect::Value;
  if (words[statement.first] != "channel") return Expect::Nothing;
  bool hasType = false;
  for (std::size_t i = statement.first; i < past; ++i) {
    if (hasType && words[i] == "size") return i + 1 == past ? Expect::Value : Expect::Nothing;
    hasType = hasType || words[i] == ":";
  }
  return hasType ? expectKeyword(cursor, "size") : Expect::Nothing;
}

Expect expectedInMachine(const Words& words, const Statement& statement, Cursor& cursor) {
  const std::size_t past = statement.past;
  if (statement.inBraces) return Expect::Prop;
  if (statement.size() == 0) return statement.inParallel ? Expect::Region : Expect::Member;
  const std::string_view keyword = words[statement.first];
  const bool isDeclaration = statement.size() == 1 || words.isName(statement.first + 1);
  if (isDeclaration && (keyword == "enter" || keyword == "leave")) {
    if (statement.size() == 1) return Expect::Vertex;
    return expectedInClauses(words, statement.first + 2, Expect::Effect, cursor);
  }
  if (isDeclaration && keyword == "var") return expectedInData(words, statement, cursor);
  for (std::size_t i = statement.first; i < past; ++i) {
    if (words[i] != "->" && words[i] != "→") continue;
    if (readPath(words, past, cursor) == i + 1) return Expect::Vertex;
    return expectedInClauses(words, i + 2, Expect::Clause, cursor);
  }
  if (words[past - 1] == ":") return Expect::Machine;
  if (expectsType(words, past)) return Expect::Type;
  if (readPath(words, past, cursor) != past) return Expect::Exit;
  const bool lists =
      words[past - 1] == "," && keyword != "box" && words[statement.first + 1] != "box";
  return endsWithOperator(words) && !lists ? Expect::Value : Expect::Nothing;
}

Expect expectedInFormula(const Words& words, std::size_t past, Cursor& cursor) {
  if (words[past - 1] == "::") {
    cursor.path = {nameSpelledBy(words[past - 2])};
    return Expect::VertexOf;
  }
  if (expectsType(words, past)) return Expect::Type;
  if (words[past - 1] == "(") {
    if (words[past - 2] == "on" || words[past - 2] == "emit") return Expect::Event;
    if (words[past - 2] == "len") return Expect::Channel;
  }
  if (words[readPath(words, past, cursor) - 1] == "@") return Expect::Location;
  return cursor.path.empty() ? Expect::Operand : Expect::Own;
}

Expect expectedAtTop(const Words& words, Statement statement, Cursor& cursor) {
  if (statement.size() == 0) return Expect::Declaration;
  if (words[statement.first] == "timed") {
    if (statement.size() == 1) return expectKeyword(cursor, "spec");
    cursor.isTimed = true;
    ++statement.first;
  }
  const std::string_view keyword = words[statement.first];
  if (keyword == "import" && statement.size() == 1) return Expect::ImportPath;
  if (keyword == "var" || keyword == "channel" || keyword == "const") {
    return expectedInData(words, statement, cursor);
  }
  if (keyword == "spec" && statement.size() == 2) return expectKeyword(cursor, "for");
  if (keyword == "spec" && statement.size() > 2 && words[statement.first + 2] == "for") {
    if (statement.size() == 3) return Expect::Machine;
    std::size_t colon = statement.first + 4;
    while (colon < statement.past && words[colon] != ":") ++colon;
    if (colon == statement.past) return endsWithOperator(words) ? Expect::Value : Expect::Nothing;
    cursor.machine = nameSpelledBy(words[statement.first + 3]);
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
  for (std::size_t past = statement.first + 3; past < statement.past; ++past) {
    if (expectsType(words, past)) cursor.bound.push_back(nameSpelledBy(words[past - 2]));
  }
  cursor.expect = statement.machine ? expectedInMachine(words, statement, cursor)
                                    : expectedAtTop(words, statement, cursor);
  return cursor;
}

}  // namespace gradus::lsp
