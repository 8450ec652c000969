// The steps of a trace as a table in plain text.
#pragma once

#include <string>

#include "gradus/output/narrator.hpp"

namespace gradus::report {

/// Whole lines, indented. `previous` names the trace whose start it shares, if its rows skip that.
std::string printTable(const checker::Walkthrough& trace, const std::string& previous, bool colour);

}  // namespace gradus::report
