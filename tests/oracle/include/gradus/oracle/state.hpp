// The oracle's states, clocks and moves: plain and slow, so that they are easy to believe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::oracle {

/// A vertex in one copy of a machine, or the root. A System has one object for each.
struct Site {
  const Site* parent = nullptr;
  std::string name;
  std::string path;  ///< `Try1.Wait`; empty for the root.
  std::size_t depth = 0;
  ir::MachineId owner = ir::kNone;  ///< The machine that declares it.
  ir::VertexId vertex = ir::kNone;
  ir::MachineId machine = ir::kNone;  ///< What fills it; kNone for a node.
  std::vector<ir::Value> arguments;   ///< Of that machine.
  std::int64_t index = 0;             ///< In an array of regions.

  [[nodiscard]] bool isBox() const { return machine != ir::kNone; }
  /// A site is within itself.
  [[nodiscard]] bool isWithin(const Site* outer) const {
    const Site* site = this;
    while (site->depth > outer->depth) site = site->parent;
    return site == outer;
  }
};

using Place = const Site*;

/// What a variable or a channel holds.
struct Contents {
  std::vector<std::int64_t> items;
  std::string text;  ///< `2`, `true` or `[syn,ack]`

  friend bool operator==(const Contents& a, const Contents& b) { return a.items == b.items; }
  friend bool operator<(const Contents& a, const Contents& b) { return a.items < b.items; }
};

/// By path: `fork[0]`, `Try.tries`.
using Values = std::map<std::string, Contents>;
/// The values of the names that `for`, `forall` and `exists` bind.
using Bound = std::map<ir::BinderId, std::int64_t>;

/// A value leaves its type, its array, its channel or 64 bits, or something is divided by 0.
struct OutOfRange : std::runtime_error {
  using std::runtime_error::runtime_error;
  /// From `flatten`: the states of a shortest path to where the step is tried.
  std::size_t length = 0;
};

struct State {
  std::vector<Place> active;  ///< The nodes, in order of declaration.
  Values values;
  std::set<std::string> seen;  ///< The watched event atoms that are true: `on e`, `emit o`.

  [[nodiscard]] auto tied() const { return std::tie(active, values, seen); }
  friend bool operator==(const State& a, const State& b) { return a.tied() == b.tied(); }
  friend bool operator<(const State& a, const State& b) { return a.tied() < b.tied(); }
};

/// Times in units of 10^-20, which holds them exactly up to 10^18.
__extension__ using Ticks = __int128;  // NOLINT(modernize-use-using)

Ticks ticksOf(const ir::Decimal& decimal);
Ticks ticksOf(const ir::Value& value);
/// Nothing unless the text is a decimal without a sign.
std::optional<Ticks> parseTicks(std::string text);

/// A clock with the copy that owns it, which is null for a file's. With kNone, it is the time
/// since a vertex was entered.
using Clock = std::pair<Place, ir::ClockId>;
/// The readings of the clocks that exist in a state.
using Clocks = std::map<Clock, Ticks>;

/// Whether `value RELATION bound` is true.
template <class Number>
bool compare(const Number& value, ir::Relation relation, const Number& bound) {
  switch (relation) {
    case ir::Relation::Less:
      return value < bound;
    case ir::Relation::LessEqual:
      return value <= bound;
    case ir::Relation::Equal:
      return value == bound;
    case ir::Relation::GreaterEqual:
      return value >= bound;
    case ir::Relation::Greater:
      break;
  }
  return value > bound;
}

struct ClockTest {
  Clock clock;
  ir::Relation relation = ir::Relation::Less;
  Ticks bound = 0;
};

/// One transition of one copy of a machine.
struct Firing {
  Place scope = nullptr;  ///< The box that the copy fills.
  ir::TransitionId id = ir::kNone;
  const ir::Transition* transition = nullptr;
  Bound bound;
  Place source = nullptr;        ///< The last vertex that its source names.
  std::string input;             ///< Empty if it has none.
  std::vector<ClockTest> tests;  ///< The end of an `after` is the last.
};

struct Move {
  std::vector<Firing> firings;
  std::string input;
  std::vector<std::string> outputs;
  std::set<Clock> resets;
  bool isGuarded = false;  ///< Some comparison of a clock must be true, or false.
  State target;
};

// The checker and the oracle are compared through these texts.

/// `Both.left.Idle, Both.right.Busy | link=[syn] n=2`
std::string describeState(const std::vector<std::string>& active,
                          const std::map<std::string, std::string>& values);
/// `Try1#3 on ack emit ok`. A firing is the path of its copy and the index of its transition.
std::string describeMove(const std::vector<std::pair<std::string, ir::TransitionId>>& firings,
                         const std::string& input, const std::vector<std::string>& outputs);
std::string describe(const State& state);
std::string describe(const Move& move);

}  // namespace gradus::oracle
