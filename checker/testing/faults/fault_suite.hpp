// Tests that show each mistake which an implementation of a model can make.
#pragma once

#include "gradus/testing/testgen.hpp"

namespace gradus::testgen {

Result coverFaults(const checker::System& system, const Options& options, checker::Budget& budget);

}  // namespace gradus::testgen
