// Folding states, and visits that are folded already, into one visit to a machine.
#pragma once

#include <deque>
#include <vector>

#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/path.hpp"

namespace gradus::checker {

class FoldBuilder {
 public:
  /// The folds that it makes are kept in `store`.
  FoldBuilder(const Program& program, std::deque<Fold>& store) : program_(program), store_(store) {}

  /// Starts a visit. The states that follow are those of the instance taken alone.
  void begin(InstanceId instance, std::size_t expectedItems = 0);
  void add(const State& state) { add(state.limbs(), ir::kNone, nullptr); }
  /// Adds a visit to the box that is filled by the state's copy at this depth.
  void add(std::span<const State::Limb> state, std::uint32_t depth, const Fold* visit);
  /// `length` saves adding up, and lets equal big numbers share their digits.
  const Fold* finish(const Natural* length = nullptr);

 private:
  /// Whether the open fold at the copy's level is within that box, with those values, already.
  [[nodiscard]] bool staysIn(const Copy& copy, VertexId box) const;
  /// Sets `rest_`.
  void findRest(const State& state, const Copy& copy, const Copy& inner);
  void closeDownTo(std::size_t levels);
  const Fold* close(const Natural* length);

  const Program& program_;
  std::deque<Fold>& store_;
  bool hasRests_ = program_.hasVariables() || program_.hasRegions() || program_.observations() > 0;
  State rest_;              ///< Of the level at hand, as Fold::restOf.
  std::vector<Fold> open_;  ///< The last item of each is the box that the next one fills.
};

}  // namespace gradus::checker
