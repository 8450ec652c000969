// Random models with data, statecharts, fairness and deadlines.
#pragma once

#include "gradus/oracle/random_model.hpp"

namespace gradus::oracle {

std::string richModel(std::uint64_t seed, const RandomOptions& options);

}  // namespace gradus::oracle
