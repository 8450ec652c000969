#include "features/semantic_tokens.hpp"

#include <algorithm>
#include <map>

#include "documents/words.hpp"
#include "features/keywords.hpp"
#include "features/outline.hpp"

namespace gradus::lsp {
namespace {

/// In the order of the legend.
enum class Colour : std::uint8_t {
  Machine,
  Node,
  Box,
  Prop,
  Event,
  Clock,
  Define,
  Spec,
  Keyword,
  Comment,
  Path,
  Number,
  Enum,
  Variable,
  Channel,
  Constant,
};

Colour colourOf(const ir::Model& model, const compiler::Symbol& symbol) {
  using Kind = compiler::SymbolKind;
  static const std::map<Kind, Colour> colours{
      {Kind::Machine, Colour::Machine},    {Kind::Vertex, Colour::Node},
      {Kind::Prop, Colour::Prop},          {Kind::Event, Colour::Event},
      {Kind::Clock, Colour::Clock},        {Kind::Define, Colour::Define},
      {Kind::Spec, Colour::Spec},          {Kind::Enum, Colour::Enum},
      {Kind::Constant, Colour::Constant},  {Kind::Member, Colour::Constant},
      {Kind::Variable, Colour::Variable},  {Kind::Channel, Colour::Channel},
      {Kind::Parameter, Colour::Constant}, {Kind::Binder, Colour::Constant}};
  return outlineKindOf(model, symbol) == OutlineKind::Box ? Colour::Box : colours.at(symbol.kind);
}

/// For a token that is no known name.
std::optional<Colour> colourOf(const compiler::Token& token, std::string_view text) {
  if (isComment(token)) return Colour::Comment;
  if (token.kind == compiler::TokenKind::Number) return Colour::Number;
  if (token.kind == compiler::TokenKind::Quoted) return Colour::Path;
  if (keywordSpelled(text)) return Colour::Keyword;
  return std::nullopt;
}

class TokenPacker {
 public:
  explicit TokenPacker(const Snapshot& snapshot) : snapshot_(snapshot) {}

  /// Not every editor takes a token of several lines, so a comment goes line by line.
  void add(const compiler::Token& token, Colour colour, bool declares) {
    const ir::SourceFile& file = snapshot_.main();
    for (std::uint32_t line = file.lineOf(token.begin); line <= file.lineOf(token.end); ++line) {
      const std::uint32_t start = file.lineStart(line);
      const std::uint32_t begin = std::max(token.begin, start);
      const std::uint32_t end =
          std::min(token.end, start + static_cast<std::uint32_t>(file.lineText(line).size()));
      if (begin >= end) continue;
      const Range range = snapshot_.range({0, begin, end});
      tokens_.data.insert(
          tokens_.data.end(),
          {line - last_.line, range.start.character - (line == last_.line ? last_.character : 0),
           range.end.character - range.start.character, static_cast<std::uint32_t>(colour),
           declares ? 1U : 0U});
      last_ = range.start;
    }
  }

  SemanticTokens take() { return std::move(tokens_); }

 private:
  const Snapshot& snapshot_;
  Position last_;
  SemanticTokens tokens_;
};

}  // namespace

SemanticTokensLegend semanticTokensLegend() {
  return {
      {"class", "enumMember", "struct", "variable", "event", "parameter", "macro", "function",
       "keyword", "comment", "string", "number", "enum", "property", "interface", "typeParameter"},
      {"declaration"}};
}

SemanticTokens semanticTokensOf(const Snapshot& snapshot) {
  TokenPacker packer(snapshot);
  const auto& names = snapshot.index().occurrences;
  auto name = names.begin();
  const auto inMainFile = [&] { return name != names.end() && name->span.file == 0; };
  for (const compiler::Token& token : compiler::tokenize(snapshot.main().text())) {
    while (inMainFile() && name->span.begin < token.begin) ++name;
    if (inMainFile() && name->span.begin == token.begin && name->symbol != ir::kNone) {
      const compiler::Symbol& symbol = snapshot.index().symbols[name->symbol];
      packer.add(token, colourOf(snapshot.model(), symbol), name->declares);
    } else if (const auto colour = colourOf(token, snapshot.text({0, token.begin, token.end}))) {
      packer.add(token, *colour, false);
    }
  }
  return packer.take();
}

}  // namespace gradus::lsp
