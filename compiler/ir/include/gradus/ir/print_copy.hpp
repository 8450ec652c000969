// Source text as it reads in one copy of a machine.
#pragma once

#include <string>

#include "gradus/ir/evaluate.hpp"

namespace gradus::ir {

/// What follows `when`, with a value for whatever the bindings decide: `!fork[4]` for
/// `!fork[(i + 1) % N]`. A constant of the file stays a name elsewhere.
std::string printGuard(const Model& model, const Transition& transition, const Bindings& bindings);

}  // namespace gradus::ir
