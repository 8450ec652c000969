// Following a test or a log through the model. Each adds what it finds to a result.
#pragma once

#include "gradus/clocks/clock_space.hpp"
#include "log.hpp"
#include "saved_suite.hpp"

namespace gradus::replay {

/// Each step after the first is exactly one move.
void followTest(const checker::ClockSpace& space, checker::Budget& budget,
                const ir::SourceFile& file, const SavedTest& test, Result& result);

/// False, with a result to be thrown away, if the log shows an output that the alphabet had for
/// hidden. It throws BadFile, also for a line after one that it rejects.
bool followLog(const checker::ClockSpace& space, checker::Budget& budget, LogReader& log,
               Reading& reading, Result& result);

}  // namespace gradus::replay
