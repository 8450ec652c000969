// Tests that cover the vertices, transitions or pairs of transitions that a model declares.
#pragma once

#include "gradus/testing/testgen.hpp"

namespace gradus::testgen {

Result coverDeclarations(const checker::System& system, const Options& options,
                         checker::Budget& budget);

}  // namespace gradus::testgen
