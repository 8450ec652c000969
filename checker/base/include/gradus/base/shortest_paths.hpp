// Dijkstra's algorithm, over a graph that the caller holds or discovers on the way.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace gradus::checker {

/// A priority queue of (length, vertex) pairs. Where most edges are equally long, entries come a
/// level at a time, and sorting a level once is far quicker than keeping it in a heap.
template <class Length>
class LevelQueue {
 public:
  using Entry = std::pair<Length, std::uint32_t>;

  [[nodiscard]] bool empty() const {
    return level_.empty() && nextLevel_.empty() && others_.empty();
  }

  void clear() {
    level_.clear();
    nextLevel_.clear();
    others_.clear();
  }

  void push(const Length& length, std::uint32_t vertex) {
    if (nextLevel_.empty() && (level_.empty() || length_ < length)) {
      nextLength_ = length;
    } else if (nextLevel_.empty() || length != nextLength_) {
      others_.emplace_back(length, vertex);
      return std::push_heap(others_.begin(), others_.end(), std::greater<>());
    }
    nextLevel_.push_back(vertex);
  }

  /// Takes out the least.
  Entry pop() {
    if (level_.empty()) {
      std::swap(level_, nextLevel_);
      std::swap(length_, nextLength_);
      if (level_.size() > 1) std::sort(level_.begin(), level_.end(), std::greater<>());
    }
    if (!level_.empty()) {
      Entry entry(length_, level_.back());
      if (others_.empty() || entry < others_.front()) {
        level_.pop_back();
        return entry;
      }
    }
    std::pop_heap(others_.begin(), others_.end(), std::greater<>());
    Entry entry = std::move(others_.back());
    others_.pop_back();
    return entry;
  }

 private:
  Length length_{};
  std::vector<std::uint32_t> level_;  ///< Vertices of that length, the least last.
  Length nextLength_{};               ///< Greater, unless `level_` is empty.
  std::vector<std::uint32_t> nextLevel_;
  std::vector<Entry> others_;  ///< A heap.
};

/// For each vertex reached, the length of a shortest way and what the search remembered of it.
template <class Length>
class ShortestPathTree {
 public:
  using Id = std::uint32_t;
  static constexpr Id kUnreached = UINT32_MAX;

  [[nodiscard]] bool has(Id vertex) const {
    return vertex < links_.size() && links_[vertex] != kUnreached;
  }
  [[nodiscard]] Id link(Id vertex) const { return links_[vertex]; }
  [[nodiscard]] const Length& length(Id vertex) const { return lengths_[vertex]; }
  /// One past the highest vertex that it has room for.
  [[nodiscard]] std::size_t size() const { return links_.size(); }

 protected:
  std::vector<Id> links_;
  std::vector<Length> lengths_;
};

/// A tree that grows from any number of sources. The caller takes the vertices in order with
/// `next`, and offers the edges of each to `relax`. Ties go to the lower number.
template <class Length>
class ShortestPaths : public ShortestPathTree<Length> {
 public:
  using Tree = ShortestPathTree<Length>;
  using Id = typename Tree::Id;
  using Tree::kUnreached;

  ShortestPaths() = default;
  /// Makes room for this many vertices. More are added as they are met.
  explicit ShortestPaths(std::size_t vertices) { makeRoom(vertices); }

  void makeRoom(std::size_t vertices) {
    if (vertices <= links_.size()) return;
    links_.resize(vertices, kUnreached);
    lengths_.resize(vertices);
  }
  /// Starts again, given all the vertices that it has reached.
  void restart(const std::vector<Id>& reached) {
    for (const Id vertex : reached) links_[vertex] = kUnreached;
    queue_.clear();
  }
  /// Starts again, and gives what it has found.
  Tree takeTree() {
    queue_.clear();
    return std::exchange<Tree>(*this, {});
  }

  /// Offers a way to `vertex`, and says whether it is the shortest so far. `link` is what the
  /// caller wants to remember of it, such as the last edge; it must not be kUnreached.
  bool relax(Id vertex, Id link, const Length& length) {
    if (vertex >= links_.size()) makeRoom(std::size_t{vertex} + 1);
    if (links_[vertex] != kUnreached && !(length < lengths_[vertex])) return false;
    links_[vertex] = link;
    lengths_[vertex] = length;
    queue_.push(length, vertex);
    return true;
  }

  /// The nearest vertex that has not been taken yet, or kUnreached.
  Id next() {
    while (!queue_.empty()) {
      const auto [length, vertex] = queue_.pop();
      if (!(lengths_[vertex] < length)) return vertex;
    }
    return kUnreached;
  }

 private:
  using Tree::lengths_;
  using Tree::links_;

  LevelQueue<Length> queue_;
};

}  // namespace gradus::checker
