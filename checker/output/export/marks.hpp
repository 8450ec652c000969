// What both kinds of picture show of a chosen trace.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "gradus/engine/steps.hpp"
#include "gradus/output/diagram.hpp"

namespace gradus::exports {

/// How many steps of a trace get their number written on an edge.
inline constexpr std::size_t kMaxNumberedSteps = 200;

/// "safe fails: 1 counterexample; none allowed"
std::string verdictLineOf(const ir::Model& model, const ChosenTrace& chosen);

/// The verdict, the trace in folded form, and its timing.
std::vector<std::string> captionOf(const ir::Model& model, const ChosenTrace& chosen,
                                   const checker::Storyline& story);

/// The numbers of the steps that take each edge.
class StepNumbers {
 public:
  /// `offset` is that of the state that the edge leads to.
  void add(std::size_t edge, std::size_t offset);
  /// The edge leads from a lasso's last state back into it.
  void closeLoop(std::size_t edge) { closing_.insert(edge); }
  /// Marks those edges and adds the numbers to their labels.
  void writeOn(Diagram& diagram) const;

 private:
  std::map<std::size_t, std::vector<std::size_t>> steps_;
  std::set<std::size_t> closing_;
};

}  // namespace gradus::exports
