#include "checking/meaning.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "documents/words.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::lsp {
namespace {

using compiler::SymbolKind;

bool startsBefore(const ir::Span& a, const ir::Span& b) {
  return std::tie(a.file, a.begin) < std::tie(b.file, b.begin);
}

void addTokens(Meaning& meaning, const Snapshot& snapshot, const ir::Span& span,
               bool withParentheses = true) {
  const std::string_view text = snapshot.text(span);
  for (const compiler::Token& token : compiler::tokenize(text)) {
    const bool isParenthesis = text[token.begin] == '(' || text[token.begin] == ')';
    if (isComment(token) || (isParenthesis && !withParentheses)) continue;
    // No token holds a line break.
    meaning.key.append(text.substr(token.begin, token.end - token.begin)).push_back('\n');
    meaning.tokens.push_back({span.file, span.begin + token.begin, span.begin + token.end});
  }
}

/// The declarations of the defines that the texts use, directly or not, in order of first use.
std::vector<ir::Span> definesUsedIn(const Snapshot& snapshot, std::vector<ir::Span> texts) {
  const compiler::SymbolIndex& index = snapshot.index();
  const auto given = static_cast<std::ptrdiff_t>(texts.size());
  std::set<compiler::SymbolId> seen;
  for (std::size_t next = 0; next < texts.size(); ++next) {
    const ir::Span text = texts[next];
    auto use =
        std::partition_point(index.occurrences.begin(), index.occurrences.end(),
                             [&](const auto& each) { return startsBefore(each.span, text); });
    for (; use != index.occurrences.end() && text.contains(use->span); ++use) {
      if (use->symbol == ir::kNone || index.symbols[use->symbol].kind != SymbolKind::Define)
        continue;
      if (seen.insert(use->symbol).second) texts.push_back(index.symbols[use->symbol].extent);
    }
  }
  return {texts.begin() + given, texts.end()};
}

/// All text outside the specs and defines, in order.
std::vector<ir::Span> textBesideFormulas(const Snapshot& snapshot) {
  std::vector<ir::Span> holes;
  for (const compiler::Symbol& symbol : snapshot.index().symbols) {
    if (symbol.kind == SymbolKind::Define || symbol.kind == SymbolKind::Spec) {
      holes.push_back(symbol.extent);
    }
  }
  std::sort(holes.begin(), holes.end(), startsBefore);
  std::vector<ir::Span> rest;
  auto hole = holes.begin();
  for (ir::FileId file = 0; file < snapshot.model().files.size(); ++file) {
    std::uint32_t begin = 0;
    for (; hole != holes.end() && hole->file == file; ++hole) {
      rest.push_back({file, begin, hole->begin});
      begin = hole->end;
    }
    const std::size_t size = snapshot.model().files[file]->text().size();
    rest.push_back({file, begin, static_cast<std::uint32_t>(size)});
  }
  return rest;
}

std::vector<ir::FormulaId> formulasOf(const ir::Model& model, const ir::Spec& spec) {
  std::vector<ir::FormulaId> formulas{spec.formula};
  std::unordered_set<ir::FormulaId> seen{spec.formula};
  for (std::size_t next = 0; next < formulas.size(); ++next) {
    for (const ir::FormulaId operand : model.formulas[formulas[next]].operands) {
      if (seen.insert(operand).second) formulas.push_back(operand);
    }
  }
  return formulas;
}

/// A place for an insertion goes with the token that starts there, or else that ends there.
std::optional<ir::Span> translatePoint(const ir::Span& point, const Meaning& from,
                                       const Meaning& to) {
  for (const auto edge : {&ir::Span::begin, &ir::Span::end}) {
    for (std::size_t i = 0; i < from.tokens.size(); ++i) {
      if (from.tokens[i].file != point.file || from.tokens[i].*edge != point.begin) continue;
      return ir::Span{to.tokens[i].file, to.tokens[i].*edge, to.tokens[i].*edge};
    }
  }
  return std::nullopt;
}

}  // namespace

Meaning meaningOfMachines(const Snapshot& snapshot) {
  std::vector<ir::Span> texts = textBesideFormulas(snapshot);
  for (const ir::Span& define : definesUsedIn(snapshot, texts)) texts.push_back(define);
  std::stable_sort(texts.begin(), texts.end(), startsBefore);
  Meaning meaning{.isInOrder = true};
  // They may have been overridden.
  for (const ir::Constant& constant : snapshot.model().constants) {
    meaning.key += ir::printValue(snapshot.model(), constant.type, constant.value) + '\n';
  }
  ir::FileId file = 0;
  for (const ir::Span& text : texts) {
    // The file that declares a machine decides whether it can be the default root.
    if (std::exchange(file, text.file) != text.file) meaning.key += '\n';
    addTokens(meaning, snapshot, text);
  }
  return meaning;
}

Meaning meaningOfSpec(const Snapshot& snapshot, const ir::Spec& spec) {
  const ir::FileId file = spec.span.file;
  const ir::Span body{file, spec.span.end, spec.declaration.end};
  const Words words(snapshot.text(body));
  // The formula as printed stands for its parentheses. A timed spec has more than its formula.
  std::uint32_t formula = body.end;
  if (snapshot.text(spec.declaration).starts_with("spec")) {
    std::size_t colon = 0;
    while (colon < words.size() && words[colon] != ":") ++colon;
    if (colon < words.size()) formula = body.begin + words.tokens()[colon].end;
  }
  Meaning meaning{.formulas = formulasOf(snapshot.model(), spec)};
  addTokens(meaning, snapshot, {file, spec.declaration.begin, spec.span.begin});
  addTokens(meaning, snapshot, {file, body.begin, formula});
  addTokens(meaning, snapshot, {file, formula, body.end}, false);
  for (const ir::Span& define : definesUsedIn(snapshot, {body})) {
    addTokens(meaning, snapshot, define);
  }
  meaning.key += '\n' + ir::printFormula(snapshot.model(), spec.formula);
  return meaning;
}

std::optional<ir::Span> translate(const ir::Span& span, const Meaning& from, const Meaning& to) {
  if (span.begin == span.end) return translatePoint(span, from, to);
  const auto isInside = [&](const ir::Span& token) { return span.contains(token); };
  const auto first =
      from.isInOrder ? std::lower_bound(from.tokens.begin(), from.tokens.end(), span, startsBefore)
                     : std::find_if(from.tokens.begin(), from.tokens.end(), isInside);
  if (first == from.tokens.end() || !isInside(*first)) return std::nullopt;
  const auto past = std::find_if_not(first, from.tokens.end(), isInside);
  const ir::Span& begin = *(to.tokens.begin() + (first - from.tokens.begin()));
  const ir::Span& last = *(to.tokens.begin() + (past - from.tokens.begin() - 1));
  return ir::Span{begin.file, begin.begin, last.end};
}

}  // namespace gradus::lsp
