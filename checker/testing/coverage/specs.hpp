// Tests from the counterexamples and witnesses of specs.
#pragma once

#include "gradus/testing/testgen.hpp"

namespace gradus::testgen {

Result coverSpecs(const std::shared_ptr<const checker::Program>& program, const Options& options);

}  // namespace gradus::testgen
