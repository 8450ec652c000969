#include "gradus/semantics/path.hpp"

namespace gradus::checker {
namespace {

/// A position in a folded path: at a node, or at the start of a visit to a box.
class PathCursor {
 public:
  PathCursor(const Fold& root, Natural offset) {
    for (const Fold* fold = &root; fold != nullptr; fold = item().inner) {
      frames_.push_back({fold, 0});
      for (; offset >= item().length(); ++frames_.back().index) offset = offset - item().length();
    }
  }

  [[nodiscard]] bool done() const { return frames_.empty(); }
  [[nodiscard]] std::size_t depth() const { return frames_.size(); }
  [[nodiscard]] const Fold::Item& item() const {
    return frames_.back().fold->items[frames_.back().index];
  }
  void enter() { frames_.push_back({item().inner, 0}); }
  /// Moves past the current item.
  void skip() {
    while (!done() && ++frames_.back().index == frames_.back().fold->items.size()) {
      frames_.pop_back();
    }
  }
  /// Goes down to the node here.
  State settle() {
    while (item().inner != nullptr) enter();
    State state;
    state.reserve(frames_.size());
    for (const Frame& frame : frames_) state.push_back(frame.fold->items[frame.index].vertex);
    return state;
  }

 private:
  struct Frame {
    const Fold* fold;
    std::size_t index;
  };
  std::vector<Frame> frames_;
};

}  // namespace

State Path::stateAt(const Natural& offset) const { return PathCursor(root(), offset).settle(); }

State Path::last() const {
  State state;
  for (const Fold* fold = root_.get(); fold != nullptr; fold = fold->items.back().inner) {
    state.push_back(fold->items.back().vertex);
  }
  return state;
}

std::vector<State> Path::states(const Natural& offset, std::size_t limit) const {
  std::vector<State> result;
  if (offset >= length()) return result;
  for (PathCursor at(root(), offset); !at.done() && result.size() < limit; at.skip()) {
    result.push_back(at.settle());
  }
  return result;
}

std::optional<Natural> partingOffset(const Path& a, const Path& b) {
  constexpr std::size_t kMostComparisons = std::size_t{1} << 24U;
  // Two lassos that agree for both their lengths agree for ever.
  const Natural horizon = a.length() + b.length();
  PathCursor left(a.root(), 0);
  PathCursor right(b.root(), 0);
  Natural offset;
  bool sameBoxes = false;  // Whether the cursors are known to be within the same boxes.
  const auto goRound = [&](PathCursor& at, const Path& path) {
    if (at.done() && path.loopAt()) {
      at = PathCursor(path.root(), *path.loopAt());
      sameBoxes = false;
    }
    return !at.done();
  };
  for (std::size_t work = 0; work < kMostComparisons && offset < horizon; ++work) {
    if (!goRound(left, a) || !goRound(right, b)) break;
    if (!sameBoxes || left.depth() != right.depth()) {
      if (left.settle() != right.settle()) return offset;
      work += left.depth();
      sameBoxes = true;
    }
    if (left.item().vertex != right.item().vertex) return offset;
    if (left.item().inner == right.item().inner) {
      offset += left.item().length();
      left.skip();
      right.skip();
    } else {
      left.enter();
      right.enter();
    }
  }
  return std::nullopt;
}

}  // namespace gradus::checker
