// Following a test or a log through the model. Each adds what it finds to a result.
#pragma once

#include "situations.hpp"

namespace gradus::replay {

/// Each step after the first is exactly one transition.
void followTest(const checker::ClockSpace& space, checker::Budget& budget, const SavedTest& test,
                Result& result);

/// Any transitions that a log would not show may lie between two of its entries.
void followLog(const checker::ClockSpace& space, checker::Budget& budget,
               const std::vector<LogEntry>& log, const Options& options, Result& result);

}  // namespace gradus::replay
