#include "documents/relocator.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>

#include "documents/words.hpp"

namespace gradus::lsp {
namespace {

/// A run of tokens that ends with a `;` or with its line.
struct Piece {
  std::string key;  ///< Its machine and its tokens.
  std::uint32_t first = 0;
  std::uint32_t size = 0;
};

std::vector<Piece> piecesOf(const Words& words) {
  std::vector<Piece> pieces;
  std::string_view machine;
  for (std::uint32_t i = 0; i < words.size(); ++i) {
    if (words.braceOfMachine(i) != 0) machine = words[i + 1];
    if (words.startsLine(i) || words[i - 1] == ";") {
      if (words.opensFormula(i)) machine = {};
      pieces.push_back({std::string(machine), i, 0});
    }
    pieces.back().key.append("\n").append(words[i]);
    ++pieces.back().size;
  }
  return pieces;
}

bool haveSameWords(const Words& a, const Words& b) {
  if (a.size() != b.size()) return false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i]) return false;
  }
  return true;
}

std::vector<std::uint32_t> matchPieces(const Words& before, const Words& now) {
  std::unordered_map<std::string, std::vector<Piece>> unmatched;
  std::vector<Piece> present = piecesOf(now);
  for (; !present.empty(); present.pop_back()) {
    Piece& piece = present.back();
    unmatched[std::move(piece.key)].push_back({{}, piece.first, piece.size});
  }
  std::vector<std::uint32_t> match(before.size(), ir::kNone);
  for (const Piece& piece : piecesOf(before)) {
    std::vector<Piece>& twins = unmatched[piece.key];
    if (twins.empty() || twins.back().size != piece.size) continue;
    const auto first = match.begin() + piece.first;
    std::iota(first, first + piece.size, twins.back().first);
    twins.pop_back();
  }
  return match;
}

}  // namespace

const Relocator::FileMap& Relocator::mapOf(ir::FileId file) {
  const auto [entry, isNew] = maps_.try_emplace(file);
  FileMap& map = entry->second;
  if (!isNew) return map;
  map.file = now_->fileWith(before_->identity(file));
  if (!map.file) return map;
  const std::string& oldText = before_->model().files[file]->text();
  const std::string& newText = now_->model().files[*map.file]->text();
  map.identical = map.exact = before_ == now_ || oldText == newText;
  if (map.identical) return map;

  const Words before(oldText);
  const Words now(newText);
  map.before = before.tokens();
  map.now = now.tokens();
  map.exact = haveSameWords(before, now);
  if (map.exact) {
    map.match.resize(before.size());
    std::iota(map.match.begin(), map.match.end(), 0U);
  } else {
    map.match = matchPieces(before, now);
  }
  return map;
}

std::optional<ir::Span> Relocator::find(const ir::Span& span) {
  if (span.file == ir::kNone) return std::nullopt;
  const FileMap& map = mapOf(span.file);
  if (!map.file) return std::nullopt;
  if (map.identical) return ir::Span{*map.file, span.begin, span.end};

  const auto indexPast = [&](auto isBefore) {
    const auto token = std::partition_point(map.before.begin(), map.before.end(), isBefore);
    return static_cast<std::size_t>(token - map.before.begin());
  };
  const std::size_t first = indexPast([&](const auto& token) { return token.begin < span.begin; });
  const std::size_t past = indexPast([&](const auto& token) { return token.end <= span.end; });
  if (first >= past) return std::nullopt;
  const std::uint32_t from = map.match[first];
  const std::uint32_t to = map.match[past - 1];
  if (from == ir::kNone || to == ir::kNone || to - from != past - 1 - first) return std::nullopt;
  return ir::Span{*map.file, map.now[from].begin, map.now[to].end};
}

bool Relocator::isExact() {
  const std::size_t files = before_->model().files.size();
  if (files != now_->model().files.size()) return false;
  for (ir::FileId file = 0; file < files; ++file) {
    if (!mapOf(file).exact) return false;
  }
  return true;
}

}  // namespace gradus::lsp
