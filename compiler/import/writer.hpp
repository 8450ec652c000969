// Printing lowered statecharts as one model.
#pragma once

#include <string>
#include <vector>

#include "statechart.hpp"

namespace gradus::importer {

/// In the formatter's layout, with starter specs for each chart.
std::string writeModel(std::vector<Statechart>& charts);

}  // namespace gradus::importer
