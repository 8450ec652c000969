// Models with one mistake each. They are made from the IR, and share nothing with `--cover faults`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::mutation {

struct Mutation {
  std::string kind;
  std::string where;
  bool isLate = false;  ///< Only an implementation that acts at the end of a window shows it.
  std::function<void(ir::Model&)> edit;

  /// Its variables have room for values that the model's never take.
  [[nodiscard]] ir::Model appliedTo(ir::Model model) const;
};

/// Up to `most` of each kind, chosen by chance.
std::vector<Mutation> mutationsOf(const ir::Model& model, std::size_t most, std::uint64_t seed);

/// A model that leaves an implementation no choice but the order of simultaneous timeouts. Its root
/// is `Top`, and it may have boxes, regions, clocks or `after`, counters and actions.
std::string randomProtocol(std::uint64_t seed);

}  // namespace gradus::mutation
