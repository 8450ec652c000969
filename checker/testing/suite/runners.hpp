// The code with which a generated file begins.
#pragma once

#include <string_view>

namespace gradus::suite {

/// The types of the tables of calls.
extern const std::string_view kGtestPrelude;
/// It follows the suite's constants.
extern const std::string_view kGtestRunner;
extern const std::string_view kPytestRunner;

}  // namespace gradus::suite
