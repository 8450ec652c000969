// The cycles of a unit that a fair path can stay on.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "gradus/base/words.hpp"
#include "units/unit.hpp"

namespace gradus::checker {

/// Which of the marks `fair` hold.
enum class Fairness : std::uint8_t { All, WithoutClocks };

/// Tallies what a set of vertices and edges owes, and what it pays.
class DutyLedger {
 public:
  DutyLedger(const Unit& unit, Fairness fairness)
      : unit_(unit), fairness_(fairness), entries_(unit.duties.size()) {}

  /// The duties that a path neglects if it repeats just these distinct vertices, and the edges
  /// among them for which `takes(from, to)`.
  const std::vector<Word>& neglected(std::span<const Local> vertices,
                                     const std::function<bool(Local, Local)>& takes);

 private:
  struct Entry {
    Word offers = 0;  ///< By how many of the vertices.
    Local last = ir::kNone;
    bool isPaid = false;
  };

  const Unit& unit_;
  Fairness fairness_;
  std::vector<Entry> entries_;
  std::vector<Word> found_;
};

/// As cyclicComponents, but only the vertices of fair cycles. A path that repeats all the edges of
/// one of these components is fair.
std::vector<Local> fairComponents(const Unit& unit, Fairness fairness,
                                  const std::function<bool(Local, Local)>& passes, Budget& budget);

}  // namespace gradus::checker
