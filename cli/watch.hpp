// Doing a job again whenever its input changes.
#pragma once

#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "gradus/compiler/source_provider.hpp"

namespace gradus::cli {

using WatchedJob = std::function<void(const compiler::SourceProvider&, const std::stop_token&)>;

/// Runs the job now, and again whenever a file that it tried to read changes, or one of the folders
/// among `paths` gains or loses a model. A change asks a job under way to stop.
[[noreturn]] void watch(const std::vector<std::string>& paths, const WatchedJob& job);

}  // namespace gradus::cli
