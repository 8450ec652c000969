#include "gradus/semantics/path.hpp"

#include "bits.hpp"
#include "gradus/semantics/fold_builder.hpp"

namespace gradus::checker {
namespace {

/// Writes one level of a state at an offset, and returns the offset of the next.
std::uint32_t unfold(const Program& program, const Fold& fold, const Fold::Item& item,
                     std::uint32_t offset, State& state) {
  const Instance& instance = program[fold.instance];
  if (item.rest != ir::kNone) {
    const State& rest = fold.restOf(item);
    const std::uint32_t header = program.headerBits();
    State values;
    Bits::copy(rest, 0, header, values, 0);
    Bits::unite(state, values);
    Bits::copy(rest, header, header + instance.bits, state, offset);
  }
  if (!instance.isParallel) Bits::set(state, {offset, instance.vertexBits}, item.vertex);
  return offset + instance.ownBits;
}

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
  /// Whether the two items agree in all but what happens inside.
  [[nodiscard]] bool isAt(const PathCursor& other) const {
    return item().vertex == other.item().vertex &&
           frames_.back().fold->restOf(item()) == other.frames_.back().fold->restOf(other.item());
  }
  void enter() { frames_.push_back({item().inner, 0}); }
  /// Moves past the current item.
  void skip() {
    while (!done() && ++frames_.back().index == frames_.back().fold->items.size()) {
      frames_.pop_back();
    }
  }
  /// Goes down to the node here.
  [[gnu::flatten]] State settle(const Program& program) {
    while (item().inner != nullptr) enter();
    State state;
    std::uint32_t offset = program.headerBits();
    for (const Frame& frame : frames_) {
      offset = unfold(program, *frame.fold, frame.fold->items[frame.index], offset, state);
    }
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

Path::Path(System system, std::span<const State> states, std::optional<Natural> loopAt)
    : system_(std::move(system)), loopAt_(std::move(loopAt)) {
  const auto store = std::make_shared<std::deque<Fold>>();
  FoldBuilder builder(system_.program(), *store);
  builder.begin(system_.root());
  for (const State& state : states) builder.add(state);
  root_ = std::shared_ptr<const Fold>(store, builder.finish());
}

State Path::stateAt(const Natural& offset) const {
  return PathCursor(root(), offset).settle(system_.program());
}

State Path::last() const {
  const Program& program = system_.program();
  State state;
  std::uint32_t offset = program.headerBits();
  for (const Fold* fold = root_.get(); fold != nullptr; fold = fold->items.back().inner) {
    offset = unfold(program, *fold, fold->items.back(), offset, state);
  }
  return state;
}

std::vector<State> Path::states(const Natural& offset, std::size_t limit) const {
  std::vector<State> result;
  if (offset >= length()) return result;
  result.reserve((length() - offset).atMost(limit));
  for (PathCursor at(root(), offset); !at.done() && result.size() < limit; at.skip()) {
    result.push_back(at.settle(system_.program()));
  }
  return result;
}

std::optional<Natural> partingOffset(const Path& a, const Path& b) {
  constexpr std::size_t kMostComparisons = std::size_t{1} << 24U;
  // Two lassos that agree for both their lengths agree for ever.
  const Natural horizon = a.length() + b.length();
  const Program& program = a.system().program();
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
      if (left.settle(program) != right.settle(program)) return offset;
      work += left.depth();
      sameBoxes = true;
    }
    if (!left.isAt(right)) return offset;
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
