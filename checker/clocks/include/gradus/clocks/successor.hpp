// The zone successor: what a delay and a move do to a set of clock values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "gradus/clocks/zone.hpp"
#include "gradus/semantics/move.hpp"

namespace gradus::checker {

/// One way for a comparison to be false: its clock and its bound are in `relation`.
struct Negation {
  const ClockConstraint* constraint = nullptr;
  ir::Relation relation = ir::Relation::Less;
};

/// It keeps its buffers, so a search that reuses one allocates nothing. A result lasts until the
/// next call, and must not be that call's argument.
template <class Value>
class BasicSuccessor {
 public:
  using Zone = BasicZone<Value>;

  struct Part {
    Zone zone;
    /// How each guard that the move yields to is false here. They point into the move.
    std::vector<Negation> negations;
    /// After `wait`: the indexes of the deadlines that had passed on arrival.
    std::vector<std::uint32_t> missed;
  };

  /// It gives no more than `mostParts` at a time.
  explicit BasicSuccessor(std::size_t mostParts = SIZE_MAX) : mostParts_(mostParts) {}

  /// The values after any delay, 0 included. A deadline stops time only for values at or before
  /// it, so a zone that straddles one splits.
  std::span<Part> wait(const Zone& zone, std::span<const Deadline> deadlines);
  /// The parts of a zone in which a move can be taken at once. There can be several if it yields.
  std::span<Part> enabling(const Zone& zone, const Move& move);
  /// Follows `enabling`: its parts just after the move, over the clocks active at the target.
  std::span<Part> complete(const Move& move, typename Zone::Active active);
  /// Both together.
  std::span<Part> take(const Zone& zone, const Move& move, typename Zone::Active active) {
    enabling(zone, move);
    return complete(move, active);
  }

  /// Whether it has ever left out a part.
  [[nodiscard]] bool isCut() const { return isCut_; }

 private:
  /// A list that keeps the memory of the parts that it drops.
  struct Parts {
    std::vector<Part> slots;
    std::size_t size = 0;

    /// The slot past the end.
    Part& spare();
    std::span<Part> all() { return {slots.data(), size}; }
  };

  Part& startWith(const Zone& zone);
  /// Takes the spare slot in, unless another part includes it.
  void keepSpare(Parts& parts);

  std::size_t mostParts_;
  Parts parts_;
  Parts next_;
  bool isCut_ = false;
};

extern template class BasicSuccessor<Time>;
extern template class BasicSuccessor<Ticks>;
using Successor = BasicSuccessor<Time>;

}  // namespace gradus::checker
