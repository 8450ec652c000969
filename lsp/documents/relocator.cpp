#include "documents/relocator.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <string>
#include <unordered_map>
#include <utility>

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

/// How many bytes two texts share from these iterators on, up to the last line break among them.
template <class Iterator>
std::size_t sharedLines(Iterator a, Iterator b, std::size_t most) {
  const Iterator differs = std::mismatch(a, a + static_cast<std::ptrdiff_t>(most), b).first;
  const auto lineBreak =
      std::find(std::make_reverse_iterator(differs), std::make_reverse_iterator(a), '\n');
  return static_cast<std::size_t>(lineBreak.base() - a);
}

}  // namespace

Relocator::FileMap& Relocator::mapOf(ir::FileId file) {
  const auto [entry, isNew] = maps_.try_emplace(file);
  FileMap& map = entry->second;
  if (!isNew) return map;
  map.file = now_->fileWith(before_->identity(file));
  if (!map.file) return map;
  map.before = before_->model().files[file]->text();
  map.now = now_->model().files[*map.file]->text();
  const std::size_t shorter = std::min(map.before.size(), map.now.size());
  if (before_ == now_ || map.before == map.now) {
    map.head = shorter;
  } else {
    map.head = sharedLines(map.before.begin(), map.now.begin(), shorter);
    map.tail = sharedLines(map.before.rbegin(), map.now.rbegin(), shorter - map.head);
  }
  return map;
}

const Relocator::TokenMap& Relocator::tokensOf(FileMap& map) {
  if (map.tokens) return *map.tokens;
  const Words before(map.before);
  const Words now(map.now);
  TokenMap tokens{haveSameWords(before, now), before.tokens(), now.tokens()};
  if (tokens.exact) {
    tokens.match.resize(before.size());
    std::iota(tokens.match.begin(), tokens.match.end(), 0U);
  } else {
    tokens.match = matchPieces(before, now);
  }
  return map.tokens.emplace(std::move(tokens));
}

std::optional<ir::Span> Relocator::find(const ir::Span& span) {
  if (span.file == ir::kNone) return std::nullopt;
  FileMap& texts = mapOf(span.file);
  if (!texts.file) return std::nullopt;
  const ir::FileId file = *texts.file;
  if (span.end <= texts.head) return ir::Span{file, span.begin, span.end};
  if (span.begin + texts.tail >= texts.before.size()) {
    const auto moved = [&](std::uint32_t offset) {
      return static_cast<std::uint32_t>(offset + texts.now.size() - texts.before.size());
    };
    return ir::Span{file, moved(span.begin), moved(span.end)};
  }

  const TokenMap& map = tokensOf(texts);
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
  return ir::Span{file, map.now[from].begin, map.now[to].end};
}

bool Relocator::isExact() {
  const std::size_t files = before_->model().files.size();
  if (files != now_->model().files.size()) return false;
  for (ir::FileId file = 0; file < files; ++file) {
    FileMap& map = mapOf(file);
    if (!map.file || !(map.isIdentical() || tokensOf(map).exact)) return false;
  }
  return true;
}

}  // namespace gradus::lsp
