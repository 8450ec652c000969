// What a suite is to cover, numbered from 0.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gradus/testing/testgen.hpp"
#include "hierarchy.hpp"
#include "sorted.hpp"

namespace gradus::testgen {

/// A VertexNumber, a TransitionNumber, or the number of a pair.
using GoalId = std::uint32_t;

class Goals {
 public:
  /// Nothing if there are more than kMaxGoals pairs. The hierarchy must outlive the goals.
  static std::optional<Goals> of(const Hierarchy& hierarchy, Cover cover);

  [[nodiscard]] const Hierarchy& hierarchy() const { return *hierarchy_; }
  [[nodiscard]] Cover cover() const { return cover_; }
  [[nodiscard]] std::size_t size() const;

  /// The goal, or kNone, of taking `taken` after `last`, which is kNone at the start of a test.
  [[nodiscard]] GoalId ofStep(TransitionNumber last, TransitionNumber taken) const;
  /// The transition that completes a goal; kNone for a vertex.
  [[nodiscard]] TransitionNumber finalTransition(GoalId goal) const;
  /// For a pair, the transition that begins it.
  [[nodiscard]] TransitionNumber firstTransition(GoalId goal) const;

  [[nodiscard]] std::string print(GoalId goal) const;
  [[nodiscard]] ir::Span span(GoalId goal) const;

 private:
  Goals(const Hierarchy& hierarchy, Cover cover) : hierarchy_(&hierarchy), cover_(cover) {}
  bool numberPairs();

  const Hierarchy* hierarchy_;
  Cover cover_;
  std::vector<IdSet> followers_;          ///< The transitions that can follow one kind of arrival.
  std::vector<std::uint32_t> arrivalOf_;  ///< By transition: an index into `followers_`.
  std::vector<GoalId> firstPair_;         ///< By transition, and then the number of pairs.
};

}  // namespace gradus::testgen
