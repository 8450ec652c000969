// Replaying and simulating a model, in the library and through the program.
#pragma once

#include <string>
#include <vector>

#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"
#include "gradus/support/programs.hpp"
#include "gradus/testing/dialogue.hpp"
#include "gradus/testing/replay.hpp"

namespace gradus::replay {

inline constexpr const char* kRetry = GRADUS_SOURCE_DIR "/tests/replay/data/retry.shsm";
inline constexpr const char* kAllowed = "The model allows the log";

/// The report, and then the notes.
inline std::string replayed(const std::string& source, const std::string& text,
                            const Options& options = {}) {
  const Result result = replay(support::compileProgram(source), text, options);
  std::string report = renderText("f", result);
  for (const std::string& note : result.notes) report += "note: " + note + "\n";
  return report;
}

inline std::string onRetry(const std::string& text, const Options& options = {}) {
  return replayed(support::readFile(kRetry), text, options);
}

/// What the dialogue answers to the last of some lines.
inline std::string simulated(const std::string& model, const std::vector<std::string>& lines) {
  simulation::Dialogue dialogue(support::systemOf(support::compileProgram(model)), 1);
  std::string text;
  for (const std::string& line : lines) text = dialogue.respond(line).text;
  return text;
}

inline support::RunResult runReplay(const std::string& bytes,
                                    std::vector<std::string> options = {}) {
  options.insert(options.begin(), {GRADUS_PROGRAM, "replay", kRetry, "-"});
  return support::run(options, {.input = bytes});
}

}  // namespace gradus::replay
