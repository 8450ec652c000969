// Memoised recursion over the hierarchy, on the heap, since hierarchies are deep.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "gradus/base/budget.hpp"

namespace gradus::checker {

/// The value of `root`, or nothing if the budget runs out.
///
/// - `known(key)` gives the value if it is trivial or remembered.
/// - `open(key, below)` appends the keys that it depends on.
/// - `close(key, values)` makes it from their values, and remembers it.
///
/// Calls of `open` and `close` nest like brackets, so `open` may leave things on a stack.
template <class Value, class Key, class Known, class Open, class Close>
std::optional<Value> descend(const Key& root, Budget& budget, Known known, Open open, Close close) {
  if (std::optional<Value> value = known(root)) return value;
  struct Frame {
    std::size_t key;
    std::size_t first;  ///< Of the keys below it, which run to the end of `keys`.
    std::size_t next;
  };
  std::vector<Key> keys{root};
  std::vector<Value> values;
  std::vector<Frame> frames{{0, 1, 1}};
  open(root, keys);
  while (!frames.empty()) {
    if (!budget.spend()) return std::nullopt;
    Frame& frame = frames.back();
    if (frame.next == keys.size()) {
      const std::size_t count = keys.size() - frame.first;
      Value value = close(keys[frame.key], std::span<const Value>(values).last(count));
      values.resize(values.size() - count);
      values.push_back(std::move(value));
      keys.resize(frame.first);
      frames.pop_back();
    } else if (std::optional<Value> value = known(keys[frame.next++])) {
      values.push_back(std::move(*value));
    } else {
      const Key key = keys[frame.next - 1];
      frames.push_back({frame.next - 1, keys.size(), keys.size()});
      open(key, keys);
    }
  }
  return std::move(values.back());
}

/// The value that a map has for a key, if any.
template <class Map>
std::optional<typename Map::mapped_type> lookUp(const Map& map, const typename Map::key_type& key) {
  const auto found = map.find(key);
  return found == map.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace gradus::checker
