// A path of states kept folded, as in `Start, Try1.(Send, Wait, Ack), Success`.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "gradus/base/natural.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {

/// The part of a path spent in one visit to a machine. Folds are shared, so they form a DAG.
struct Fold {
  struct Item {
    VertexId vertex = ir::kNone;     ///< kNone in a parallel machine, where each item is one state.
    std::uint32_t rest = ir::kNone;  ///< In `rests`, if there is any.
    const Fold* inner = nullptr;     ///< For a box, what happens inside. Null for a single state.

    [[nodiscard]] Natural length() const { return inner != nullptr ? inner->length : Natural(1); }
  };

  /// What the state holds besides the vertex, at this level: variables, or all of a parallel
  /// machine.
  [[nodiscard]] const State& restOf(const Item& item) const {
    static const State nothing;
    return item.rest == ir::kNone ? nothing : rests[item.rest];
  }

  InstanceId instance = ir::kNone;
  std::vector<Item> items;  ///< Never empty.
  std::vector<State> rests;
  Natural length;           ///< In states.
  std::uint32_t depth = 1;  ///< The levels of its deepest state.
  bool isTimed = false;     ///< Time bears on some transition that leaves one of its states.
};

/// A finite path or a lasso. It is immutable, cheap to copy, and outlives the checker that made it.
class Path {
 public:
  Path(System system, std::shared_ptr<const Fold> root, std::optional<Natural> loopAt)
      : system_(std::move(system)), root_(std::move(root)), loopAt_(std::move(loopAt)) {}
  /// From successive states, of which there is at least one.
  Path(System system, std::span<const State> states, std::optional<Natural> loopAt = {});

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Fold& root() const { return *root_; }
  /// In states; for a lasso, up to the end of its first lap.
  [[nodiscard]] const Natural& length() const { return root_->length; }
  /// For a lasso, the offset of the state that follows the last one.
  [[nodiscard]] const std::optional<Natural>& loopAt() const { return loopAt_; }

  /// The offset must be below length().
  [[nodiscard]] State stateAt(const Natural& offset) const;
  [[nodiscard]] State last() const;
  /// Up to `limit` states from `offset` on, stopping at the end.
  [[nodiscard]] std::vector<State> states(const Natural& offset, std::size_t limit) const;

 private:
  System system_;
  std::shared_ptr<const Fold> root_;
  std::optional<Natural> loopAt_;
};

/// The first offset at which two paths differ, with lassos unrolled. It may be past the length of a
/// lasso. Nothing if they do not differ, or only after more laps than it follows.
std::optional<Natural> partingOffset(const Path& a, const Path& b);

}  // namespace gradus::checker
