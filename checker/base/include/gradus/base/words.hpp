// Runs of 32-bit words, in which the checker's tables are kept.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "gradus/base/budget.hpp"

namespace gradus::checker {

using Word = std::uint32_t;
using Words = std::span<const Word>;

constexpr std::size_t wordsForBits(std::size_t bits) { return (bits + 31) / 32; }
inline bool bitAt(const Word* words, std::size_t bit) {
  return ((words[bit / 32] >> (bit % 32)) & 1U) != 0;
}
inline void setBit(Word* words, std::size_t bit) { words[bit / 32] |= Word{1} << (bit % 32); }

/// Two ids as one key.
constexpr std::uint64_t pairKey(Word a, Word b) { return std::uint64_t{a} << 32U | b; }

/// What one entry of a hash table costs the budget, allowing for the table's slack and growth.
template <class Map>
inline constexpr std::size_t kEntryBytes = 3 * sizeof(typename Map::value_type);

/// Keeps copies of runs, at addresses that never change.
class WordArena {
 public:
  explicit WordArena(Budget& budget) : budget_(budget) {}
  const Word* keep(Words words);

 private:
  Budget& budget_;
  std::vector<std::vector<Word>> chunks_;
};

/// Gives equal runs the same id, counting from 0.
class WordTable {
 public:
  explicit WordTable(Budget& budget) : budget_(budget), arena_(budget) {}
  Word intern(Words words);
  [[nodiscard]] const Word* operator[](Word id) const { return runs_[id]; }

 private:
  struct Key {
    const Word* data;
    Word size;
    Word hash;
    bool operator==(const Key& other) const;
  };
  struct Hash {
    std::size_t operator()(const Key& key) const { return key.hash; }
  };

  Budget& budget_;
  WordArena arena_;
  std::vector<const Word*> runs_;
  boost::unordered_flat_map<Key, Word, Hash> ids_;
};

}  // namespace gradus::checker
