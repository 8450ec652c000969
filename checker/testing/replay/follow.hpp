// Following a test or a log through the model. Each adds what it finds to a result.
#pragma once

#include "situations.hpp"

namespace gradus::replay {

struct Setting {
  const checker::Stepper& stepper;
  const checker::ClockSpace& space;
  checker::Budget& budget;
};

/// Each step after the first is exactly one transition.
void followTest(const Setting& setting, const SavedTest& test, Result& result);

/// Any transitions that a log would not show may lie between two of its entries.
void followLog(const Setting& setting, const std::vector<LogEntry>& log, const Options& options,
               Result& result);

}  // namespace gradus::replay
