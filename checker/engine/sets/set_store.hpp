// Sets of flat states, as hash-consed DAGs shaped like the hierarchy.
#pragma once

#include <span>
#include <vector>

#include "gradus/base/words.hpp"
#include "units/units.hpp"

namespace gradus::checker {

/// A set of one unit's states. Equal sets have equal ids, and the lowest bit negates.
using SetId = Word;
/// These two serve for every unit.
inline constexpr SetId kEmpty = 0;
inline constexpr SetId kFull = 1;
constexpr SetId complement(SetId set) { return set ^ 1U; }

/// The top level of a set.
class SetView {
 public:
  SetView(const Word* bits, const Word* children, Word negated)
      : bits_(bits), children_(children), negated_(negated) {}

  [[nodiscard]] bool has(Local node) const {
    return (bits_ != nullptr && bitAt(bits_, node)) != (negated_ != 0);
  }
  /// The members among 32 nodes. The bits past the last node are arbitrary.
  [[nodiscard]] Word word(std::size_t index) const {
    return (bits_ != nullptr ? bits_[index] : 0) ^ (0 - negated_);
  }
  /// The members within a box, which counts from 0.
  [[nodiscard]] SetId child(std::size_t box) const {
    return (bits_ != nullptr ? children_[box] : kEmpty) ^ negated_;
  }

 private:
  const Word* bits_;
  const Word* children_;
  Word negated_;
};

/// Here and in all that builds sets: once the budget has run out, the sets returned mean nothing.
class SetStore {
 public:
  SetStore(const Units& units, Budget& budget) : units_(units), budget_(budget), table_(budget) {}

  /// From a bit for each node and a set for each box.
  SetId make(UnitId unit, const Word* bits, std::span<const SetId> children);
  [[nodiscard]] SetView view(SetId set) const;
  [[nodiscard]] bool contains(SetId set, UnitId root, const Address& address) const;
  /// Whether it has the entry of its unit.
  static bool hasEntry(SetId set) { return (set & 1U) != 0; }

  SetId intersection(SetId a, SetId b) { return combine<false>(a, b); }
  SetId unite(SetId a, SetId b) { return complement(intersection(complement(a), complement(b))); }
  /// The states in exactly one of them.
  SetId exclusiveOr(SetId a, SetId b) { return combine<true>(a, b); }

 private:
  template <bool kXor>
  SetId combine(SetId a, SetId b);
  /// The unit, the number of words of bits, the bits, the children. The entry's bit is always 0.
  [[nodiscard]] const Word* record(SetId set) const { return table_[set / 2 - 1]; }

  const Units& units_;
  Budget& budget_;
  WordTable table_;
  boost::unordered_flat_map<std::uint64_t, SetId> intersections_;
  boost::unordered_flat_map<std::uint64_t, SetId> exclusiveOrs_;
  std::vector<Word> scratch_;
};

/// The node bits of sets under construction, for `open` and `close` of a descent.
class BitStack {
 public:
  /// Adds cleared bits for the unit's nodes. They stay in place until the next push.
  Word* push(const Unit& unit) {
    starts_.push_back(words_.size());
    words_.resize(words_.size() + wordsForBits(unit.nodes()));
    return words_.data() + starts_.back();
  }
  /// Makes a set of the last bits pushed.
  SetId pop(SetStore& sets, UnitId unit, std::span<const SetId> children) {
    const SetId set = sets.make(unit, words_.data() + starts_.back(), children);
    words_.resize(starts_.back());
    starts_.pop_back();
    return set;
  }

 private:
  std::vector<Word> words_;
  std::vector<std::size_t> starts_;
};

}  // namespace gradus::checker
