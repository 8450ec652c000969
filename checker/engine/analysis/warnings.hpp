// The warnings that depend on what is reachable.
#pragma once

#include <vector>

#include "analysis/engine.hpp"
#include "gradus/ir/diagnostic.hpp"

namespace gradus::checker {

/// For the roots of the specs and the machines that no box uses. In source order, without the
/// silenced ones, and nothing or meaningless if the budget runs out.
std::optional<std::vector<ir::Diagnostic>> findWarnings(
    Engine& engine, const std::shared_ptr<const Program>& program);

}  // namespace gradus::checker
