// The loops with which lassos end.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "counting/fair_cycles.hpp"
#include "evidence/summaries.hpp"

namespace gradus::checker {

/// Loops of one unit, as their vertices, in the order of the vertex that each starts at.
class Loops {
 public:
  void add(std::span<const Local> loop);
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::span<const Local> operator[](std::size_t index) const {
    const std::size_t start = index == 0 ? 0 : ends_[index - 1];
    return std::span(vertices_).subspan(start, ends_[index] - start);
  }
  /// There must be one that starts there.
  [[nodiscard]] std::span<const Local> from(Local start) const;
  [[nodiscard]] std::size_t bytes() const {
    return (vertices_.size() + ends_.size()) * sizeof(Local);
  }
  void clear() {
    vertices_.clear();
    ends_.clear();
  }

 private:
  std::vector<Local> vertices_;
  std::vector<std::uint32_t> ends_;
};

/// In flat states.
Natural lengthOf(const Summary& summary, std::span<const Local> loop);

/// It reuses its memory from one unit to the next.
class LoopFinder {
 public:
  explicit LoopFinder(Budget& budget) : budget_(budget) {}

  /// Fair loops: one from each node or box that lies on any or, in a large unit, from those nearest
  /// the entry and at least one in each component. Each is a shortest one, unless that is unfair:
  /// then it takes a detour for each duty.
  Loops findAll(const Summary& summary, Fairness fairness);

 private:
  /// Sets `loop_`. The start must lie in a component. False if the budget runs out.
  bool findFrom(Local start);
  /// Extends a walk within its component, by at least one edge, to the nearest goal.
  template <class IsGoal>
  void walkOn(std::vector<Local>& walk, const IsGoal& isGoal);
  /// For a walk that ends where it starts. kNone if it is fair.
  Word firstNeglected(const std::vector<Local>& walk);
  /// Extends a walk by an edge that does the duty or, for a region, to where it cannot move.
  void pay(Word duty, std::vector<Local>& walk);

  Budget& budget_;
  const Summary* summary_ = nullptr;
  const Unit* unit_ = nullptr;
  std::vector<Local> component_;
  std::optional<DutyLedger> ledger_;
  PathSearch search_;  ///< From the end of the walk, with links that lead back to it.
  std::vector<Local> reached_;
  std::vector<Local> detours_;
  std::vector<Local> loop_;
  Loops found_;
  std::size_t work_ = 0;
};

}  // namespace gradus::checker
