// Which boxes get units of their own, and which are explored as part of their owner.
#pragma once

#include <optional>
#include <vector>

#include "gradus/engine/inlining.hpp"
#include "gradus/semantics/layout.hpp"

namespace gradus::checker {

/// A box must be inlined if a wiring cannot tell what happens on leaving it, or if fairness has to
/// see inside it. Otherwise it is shared if that pays: if it has many copies, and few ports.
class Sharing {
 public:
  Sharing(const Program& program, Inlining inlining);

  /// The copy that fills the outermost active box with a unit of its own, within a copy.
  [[nodiscard]] std::optional<Copy> sharedBox(const State& state, Copy copy) const;
  /// Whether any state of the instance can have such a box.
  [[nodiscard]] bool sharesWithin(InstanceId id) const { return facts_[id].sharesWithin; }

 private:
  /// Each holds of an instance with all within it.
  struct Facts {
    bool hasData = false;           ///< It uses variables or has regions.
    bool changesOnLeaving = false;  ///< A `leave` action changes the state.
    bool changesAtExit = false;     ///< So does one that runs when it is left by an exit or `done`.
    bool hasFairTransition = false;
    bool hasFairRegion = false;
    bool isOpenToStar = false;  ///< A `*` leaves a box that it fills, at some depth.
    bool isOpenToFairStar = false;
    bool isOnCycle = false;    ///< It lies within a box that a path may come back to.
    bool isReentered = false;  ///< It lies within a box that leads back to itself.
    bool sharesWithin = false;
    double size = 0;    ///< About how many states it has, for given values of the file's variables.
    double copies = 0;  ///< About how often inlining would repeat it.
    std::uint32_t depth = 0;
    std::vector<bool> inlined;  ///< By vertex; empty if none is.
  };

  void gatherFacts(InstanceId id);
  void inlinePaths(InstanceId id);
  void findBoxesOnCycles(InstanceId id);
  void decideBoxes(InstanceId id, Inlining inlining);
  [[nodiscard]] bool paysToShare(InstanceId id) const;
  void markInlined(InstanceId id, VertexId box);

  const Program& program_;
  Layout layout_;
  std::vector<Facts> facts_;
};

}  // namespace gradus::checker
