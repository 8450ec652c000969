// Kinds of option that subcommands share.
#pragma once

#include <optional>
#include <string>

#include "gradus/checker/system.hpp"
#include "input.hpp"

namespace CLI {
class App;
}

namespace gradus::cli {

/// Adds an option that takes a whole number from 0 to `most`, in decimal digits.
void addCountOption(CLI::App& command, const std::string& name, std::optional<std::size_t>& count,
                    std::size_t most, const std::string& description);

/// Adds `--const NAME=VALUE`, which may be repeated.
void addConstOption(CLI::App& command, Constants& constants);

/// Adds `--timeout` and `--memory`, which fill `limits`.
void addLimitOptions(CLI::App& command, checker::Limits& limits);

}  // namespace gradus::cli
