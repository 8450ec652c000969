// Explores one machine from one entry, and numbers what it finds.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "gradus/semantics/system.hpp"
#include "units/batch.hpp"
#include "units/frontier.hpp"
#include "units/sharing.hpp"
#include "units/unit.hpp"
#include "units/wiring.hpp"

namespace gradus::checker {

/// What all the builders of one program use.
struct Workshop {
  Workshop(const Program& of, Budget& within, Inlining inlining)
      : program(of), budget(within), sharing(of, inlining) {}

  const Program& program;
  Budget& budget;
  Layout layout{program};
  Sharing sharing;
  Wirer wirer{program, budget};
  BatchWriter writer{program};
  Batch batch;
};

/// The number of a question about a box's wiring, and an exit that is reached with those values.
using Ending = std::pair<Word, VertexId>;

/// What the owner of a unit's box needs to know of it. Both lists are sorted.
struct Outcome {
  std::vector<Word> ports;  ///< Those that it reaches.
  std::vector<Ending> endings;
};

/// A box that has been reached, and waits for the unit that fills it.
struct OpenBox {
  State state;  ///< Of its owner, on entering it.
  Copy copy;
  /// The wiring depends on the values that the box writes. These are the values asked about so
  /// far, in order, and their wirings.
  StateTable questions;
  std::vector<Wiring> wirings;
  std::vector<std::vector<Target>> bindings;  ///< For the ports of all those.
  /// The transitions through an exit that the data allows or forbids under each of those.
  std::vector<std::pair<Ending, std::pair<const Transition*, bool>>> exits;
};

class UnitBuilder {
 public:
  /// `owner` is the builder whose open box this one fills; null for a root.
  UnitBuilder(Workshop& workshop, const System& system, const State& entry, UnitBuilder* owner);
  ~UnitBuilder();
  UnitBuilder(const UnitBuilder&) = delete;
  UnitBuilder& operator=(const UnitBuilder&) = delete;

  /// Explores until it meets a box, or is done, or the budget runs out. True if it met a box.
  bool explore();
  [[nodiscard]] const OpenBox& openBox() const { return *box_; }
  /// The wiring of the open box while it has written these values. It is valid until the next call.
  const Wiring& wiringAt(const State& written);
  /// Fills the open box.
  void closeBox(UnitId child, const Outcome& outcome);

  /// A root that meets a fault before any box stops there: no shorter path can lead to one.
  [[nodiscard]] bool hasStopped() const {
    return owner_ == nullptr && boxes_.empty() && !unit_.faults.empty();
  }
  [[nodiscard]] const StateTable& states() const { return unit_.states; }
  [[nodiscard]] const System& system() const { return system_; }
  /// Either ends its work. The second is for a root that is not done.
  [[nodiscard]] Unit finish(Outcome& outcome);
  [[nodiscard]] Frontier abandon();

 private:
  /// Works out the next nodes, up to a box.
  void fill(Batch& batch);
  void addOuterTargets(Batch& batch);
  /// Numbers the successors of the next nodes.
  void absorb(const Batch& batch);
  void addMark(const Duty& duty, Word target);
  void exploreOnTwoThreads();
  /// Wires the open box, which is in this state, for its latest question.
  const Wiring& wire(const State& state, const Wiring& outer);
  /// Drops the repeated cells of the row being written, and ends it.
  void endRow(Rows& rows);
  void account();

  Workshop& workshop_;
  System system_;
  UnitBuilder* owner_;
  Unit unit_;  ///< Until it is finished, its rows hold numbers of states, and ports as in a Target.
  StateTable::Id explored_ = 0;
  std::optional<OpenBox> box_;
  std::vector<StateTable::Id> boxes_;
  std::vector<Word> returnCounts_;
  Rows returns_;
  bool hasPorts_ = false;
  State state_;
  std::vector<Ending> endings_;
  std::vector<StateTable::Id> foundAfter_;  ///< As in a Frontier.
  std::optional<WordTable> dutyNumbers_;
  std::size_t held_ = 0;
  std::size_t heldByBox_ = 0;
};

}  // namespace gradus::checker
