// The scanner and the reader do by hand what the grammar defines. These tests hold them to it.
#include <GradusLexer.h>
#include <GradusParser.h>

#include <random>
#include <tuple>

#include "fixture.hpp"
#include "gradus/compiler/format.hpp"
#include "gradus/compiler/tokens.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/oracle/random_model.hpp"
#include "syntax/scanner.hpp"

namespace gradus::compiler {
namespace {

using TypedTexts = std::vector<std::pair<std::size_t, std::string>>;

TypedTexts byScanner(const std::string& text) {
  TypedTexts tokens;
  Scanner scanner(text);
  for (Lexeme next = scanner.next(); next.type != Tok::End; next = scanner.next()) {
    tokens.emplace_back(static_cast<std::size_t>(next.type), next.in(text));
  }
  return tokens;
}

TypedTexts byGeneratedLexer(const std::string& text) {
  antlr4::ANTLRInputStream input(text);
  grammar::GradusLexer lexer(&input);
  TypedTexts tokens;
  for (const auto& token : lexer.getAllTokens()) {
    tokens.emplace_back(token->getType(), token->getText());
  }
  return tokens;
}

bool grammarAccepts(const std::string& text) {
  antlr4::ANTLRInputStream input(text);
  grammar::GradusLexer lexer(&input);
  antlr4::CommonTokenStream tokens(&lexer);
  grammar::GradusParser parser(&tokens);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
  try {
    parser.file();
    return true;
  } catch (const antlr4::ParseCancellationException&) {
    return false;
  }
}

Strings textPieces() {
  Strings pieces = {" ",  " ",   "\n", "\r", "\t",     "\"",   "\\", "/",  "-", "0",
                    "17", "2.5", "a",  "_",  "é",      "状態", "😀",  "¬",  "∧", "∨",
                    "→",  "↔",   "≤",  "≥",  "\u00A0", "/*",   "*/", "//", "#"};
  for (int type = 1; type < static_cast<int>(Tok::LineComment); ++type) {
    pieces.emplace_back(spelling(static_cast<Tok>(type)));
  }
  return pieces;
}

TEST(Scanner, AgreesWithTheGeneratedLexerOnRandomText) {
  const Strings pieces = textPieces();
  const auto seeds = oracle::seedRange(2000);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    std::mt19937_64 random(seed);
    std::string text;
    // Half of the texts draw only on the first pieces, where the hard cases are.
    const std::size_t choices = seed % 2 == 0 ? pieces.size() : 29;
    for (int i = 0; i < 24; ++i) text += pieces[random() % choices];
    ASSERT_EQ(byScanner(text), byGeneratedLexer(text)) << text;
  }
}

TEST(Scanner, AgreesWithTheGeneratedLexerOnLettersAndSpaces) {
  const auto classOf = [](char32_t c) { return std::pair(ir::isLetter(c), ir::isSpace(c)); };
  std::string text;
  for (char32_t c = 1; c < 0x10FFFF; ++c) {
    const bool atEdge = classOf(c) != classOf(c - 1) || classOf(c) != classOf(c + 1);
    if ((c >= 0xD800 && c <= 0xDFFF) || !(atEdge || c < 0x100 || c % 251 == 0)) continue;
    ir::appendCharacter(text, c);
    text += '\n';
  }
  EXPECT_EQ(byScanner(text), byGeneratedLexer(text));
}

TEST(Scanner, GivesToolsEveryKindOfToken) {
  std::vector<TokenKind> kinds;
  for (const Token& token : tokenize("state \"a b\" 1.5 -> /* c */ $ // d")) {
    kinds.push_back(token.kind);
  }
  EXPECT_THAT(kinds, testing::ElementsAre(TokenKind::Word, TokenKind::Quoted, TokenKind::Number,
                                          TokenKind::Punctuation, TokenKind::BlockComment,
                                          TokenKind::Invalid, TokenKind::LineComment));
}

/// The text with one token removed, replaced, or preceded by another.
std::string withOneSlip(std::string text, std::mt19937_64& random) {
  static const Strings pieces = textPieces();
  const std::vector<Token> tokens = tokenize(text);
  const Token& token = tokens[random() % tokens.size()];
  const std::uint64_t kind = random() % 3;
  return text.replace(token.begin, kind == 0 ? 0 : token.end - token.begin,
                      kind == 1 ? " " : ' ' + pieces[random() % pieces.size()] + ' ');
}

TEST(Reader, AcceptsWhatTheGrammarAcceptsAndGivesOneErrorForMostSlips) {
  const auto seeds = oracle::seedRange(300);
  std::size_t refused = 0;
  std::size_t single = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    std::mt19937_64 random(seed);
    const std::string text =
        withOneSlip(oracle::randomModel(seed, {.timed = true, .specs = 2}), random);
    auto errors = syntaxErrors(text);
    std::erase_if(errors,
                  [](const ir::Diagnostic& d) { return d.code == ir::codes::kDuplicateClause; });
    ASSERT_EQ(errors.empty(), grammarAccepts(text)) << text;
    if (errors.empty()) continue;
    ++refused;
    const Compilation compilation = compileText(text, {.indexSymbols = true});
    const auto isError = [](const ir::Diagnostic& d) { return d.severity == ir::Severity::Error; };
    if (std::count_if(compilation.diagnostics.begin(), compilation.diagnostics.end(), isError) ==
        1) {
      ++single;
    }
  }
  // A slip that removes a declared name leaves true errors at its uses.
  EXPECT_GE(single * 100, refused * 80) << single << " of " << refused;
  RecordProperty("single", std::to_string(single) + " of " + std::to_string(refused));
}

}  // namespace
}  // namespace gradus::compiler
