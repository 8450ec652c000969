#include "gradus/base/words.hpp"

#include <algorithm>

namespace gradus::checker {

const Word* WordArena::keep(Words words) {
  constexpr std::size_t kFirstChunk = 256;
  constexpr std::size_t kLargestChunk = 65536;
  if (chunks_.empty() || chunks_.back().capacity() - chunks_.back().size() < words.size()) {
    const std::size_t grown = chunks_.empty() ? kFirstChunk : 2 * chunks_.back().capacity();
    chunks_.emplace_back().reserve(std::max(words.size(), std::min(grown, kLargestChunk)));
    budget_.hold(chunks_.back().capacity() * sizeof(Word));
  }
  std::vector<Word>& chunk = chunks_.back();
  chunk.insert(chunk.end(), words.begin(), words.end());
  return chunk.data() + (chunk.size() - words.size());
}

bool WordTable::Key::operator==(const Key& other) const {
  return hash == other.hash && std::equal(data, data + size, other.data, other.data + other.size);
}

Word WordTable::intern(Words words) {
  std::uint64_t hash = words.size();
  for (const Word word : words) hash = (hash ^ (hash >> 29U) ^ word) * 0x9E3779B97F4A7C15ULL;
  Key key{words.data(), static_cast<Word>(words.size()), static_cast<Word>(hash >> 32U)};
  if (const auto found = ids_.find(key); found != ids_.end()) return found->second;
  key.data = arena_.keep(words);
  runs_.push_back(key.data);
  budget_.hold(kEntryBytes<decltype(ids_)> + 2 * sizeof(Word*));
  return ids_.emplace(key, static_cast<Word>(runs_.size() - 1)).first->second;
}

}  // namespace gradus::checker
