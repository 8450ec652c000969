// Which infinite paths are fair.
#pragma once

#include <cstddef>
#include <vector>

#include "gradus/oracle/flat.hpp"

namespace gradus::oracle {

/// Whether it is fair to go round these states for ever. The first follows the last.
bool isFairLoop(const Flat& flat, const std::vector<std::size_t>& lap);

/// The states from which some fair path stays within `way` for ever.
StateSet canStayFairlyWithin(const Flat& flat, const StateSet& way);

}  // namespace gradus::oracle
