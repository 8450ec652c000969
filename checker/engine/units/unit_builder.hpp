// Explores one machine from one entry, and numbers what it finds.
#pragma once

#include <optional>
#include <vector>

#include "gradus/semantics/system.hpp"
#include "units/sharing.hpp"
#include "units/unit.hpp"
#include "units/wiring.hpp"

namespace gradus::checker {

/// What all the builders of one program use.
struct Workshop {
  Workshop(const Program& of, Budget& within) : program(of), budget(within) {}

  const Program& program;
  Budget& budget;
  Layout layout{program};
  Sharing sharing{program};
  Wirer wirer{program, budget};
  Expander expander;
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
  /// Fills the open box with a unit that reaches these of its ports.
  void closeBox(UnitId child, const std::vector<Word>& reachedPorts);

  /// The unit, and the ports of its box that it reaches.
  [[nodiscard]] Unit finish(std::vector<Word>& reachedPorts);

 private:
  void expandNode();
  void addTarget(Rows& rows, const Target& target, Word firstPort);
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
  State target_;
  std::size_t held_ = 0;
};

}  // namespace gradus::checker
