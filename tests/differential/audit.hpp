// Holding what the checker says about one spec against the flat oracle.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "gradus/engine/result.hpp"
#include "gradus/oracle/evaluator.hpp"

namespace gradus::differential {

/// The first thing wrong with a result, or the empty string: its verdict, and at every level of its
/// evidence the counts, the number of traces, their validity, distinctness and times, and the
/// choice of explanations. `traces` is the option that the checker was given.
std::string resultProblem(oracle::Evaluator& oracle, const ir::Spec& spec,
                          const checker::SpecResult& result, std::optional<std::size_t> traces);

}  // namespace gradus::differential
