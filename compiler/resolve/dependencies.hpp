// The order of things that contain one another: machines through boxes, defines through names.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::compiler {

struct Dependency {
  std::uint32_t target = ir::kNone;
  ir::Span span;
};

using DependencyGraph = std::vector<std::vector<Dependency>>;

/// All nodes, each after those that it depends on, but for one dependency in each cycle. A cycle is
/// passed as its dependencies in order, the last leading back to the source of the first.
std::vector<std::uint32_t> dependenciesFirst(
    const DependencyGraph& graph, const std::function<void(std::span<const Dependency>)>& onCycle);

}  // namespace gradus::compiler
