// Running the real program in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"
#include "gradus/support/texts.hpp"

namespace gradus::cli {

inline constexpr const char* kHolds = "machine M { entry a; final b; a -> b; } spec ends: AF @b;";
inline constexpr const char* kFails = "machine M { entry a; final b; a -> b; } spec stays: AG @a;";

/// The folder starts with retry.shsm in it.
class Program : public testing::Test {
 protected:
  Program() {
    folder.write("retry.shsm", support::readFile(GRADUS_SOURCE_DIR "/examples/retry.shsm"));
  }

  static std::vector<std::string> checkCommand(std::vector<std::string> words) {
    words.insert(words.begin(), {GRADUS_PROGRAM, "check"});
    return words;
  }

  support::RunResult check(std::vector<std::string> words, std::string input = {}) const {
    return support::run(checkCommand(std::move(words)),
                        {.input = std::move(input), .cwd = folder.path()});
  }

  /// Writes counter.shsm, whose one path has 2^(levels+2) - 2 states.
  void writeCounter(int levels) const {
    folder.write("counter.shsm", support::counterModel(levels));
  }

  /// Runs a line of shell in which `$0` is the program.
  [[nodiscard]] support::RunResult shell(const std::string& line) const {
    return support::run({"sh", "-c", line, GRADUS_PROGRAM}, {.cwd = folder.path()});
  }

  [[nodiscard]] std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
      names.insert(entry.path().filename());
    }
    return names;
  }

  support::TempFolder folder;
};

}  // namespace gradus::cli
