#include "sets/set_store.hpp"

#include <algorithm>

#include "gradus/base/descend.hpp"

namespace gradus::checker {

SetId SetStore::make(UnitId unit, const Word* bits, std::span<const SetId> children) {
  const Word nodes = units_[unit].nodes();
  const auto words = static_cast<Word>(wordsForBits(nodes));
  const Word negated = bits[0] & 1U;
  scratch_.resize(2 + words + children.size());
  scratch_[0] = unit;
  scratch_[1] = words;
  Word* body = scratch_.data() + 2;
  for (Word i = 0; i < words; ++i) body[i] = bits[i] ^ (0 - negated);
  if (nodes % 32 != 0) body[words - 1] &= (Word{1} << (nodes % 32)) - 1;
  for (std::size_t i = 0; i < children.size(); ++i) body[words + i] = children[i] ^ negated;
  budget_.charge(scratch_.size());
  if (std::all_of(scratch_.begin() + 2, scratch_.end(), [](Word word) { return word == 0; })) {
    return negated;
  }
  return (table_.intern(scratch_) + 1) * 2 + negated;
}

SetView SetStore::view(SetId set) const {
  if (set <= kFull) return {nullptr, nullptr, set};
  const Word* words = record(set);
  return {words + 2, words + 2 + words[1], set & 1U};
}

bool SetStore::contains(SetId set, UnitId root, const Address& address) const {
  const Unit* unit = &units_[root];
  for (std::size_t depth = 0; depth + 1 < address.size() && set > kFull; ++depth) {
    const Word box = address[depth] - unit->firstBox;
    set = view(set).child(box);
    unit = &units_[unit->children[box]];
  }
  return view(set).has(address.back());
}

template <bool kXor>
SetId SetStore::combine(SetId a, SetId b) {
  using Pair = std::pair<SetId, SetId>;  // The smaller first.
  auto& memo = kXor ? exclusiveOrs_ : intersections_;
  BitStack bits;
  const auto known = [&](const Pair& pair) -> std::optional<SetId> {
    const auto [x, y] = pair;
    if (x <= kFull) return kXor ? x ^ y : x * y;
    if (x / 2 == y / 2) return kXor ? x ^ y : (x == y ? x : kEmpty);
    return lookUp(memo, pairKey(x, y));
  };
  const auto open = [&](const Pair& pair, std::vector<Pair>& below) {
    const Unit& unit = units_[record(pair.first)[0]];
    const SetView x = view(pair.first);
    const SetView y = view(pair.second);
    Word* words = bits.push(unit);
    for (std::size_t i = 0; i < wordsForBits(unit.nodes()); ++i) {
      words[i] = kXor ? x.word(i) ^ y.word(i) : x.word(i) & y.word(i);
    }
    for (Word box = 0; box < unit.boxes(); ++box) {
      below.emplace_back(std::minmax({x.child(box), y.child(box)}));
    }
  };
  const auto close = [&](const Pair& pair, std::span<const SetId> children) {
    budget_.hold(kEntryBytes<decltype(intersections_)>);
    const SetId set = bits.pop(*this, record(pair.first)[0], children);
    return memo[pairKey(pair.first, pair.second)] = set;
  };
  return descend<SetId>(Pair(std::minmax(a, b)), budget_, known, open, close).value_or(kEmpty);
}

template SetId SetStore::combine<false>(SetId, SetId);
template SetId SetStore::combine<true>(SetId, SetId);

}  // namespace gradus::checker
