// A suite as files, in each of its formats.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/testing/suite.hpp"

namespace gradus::suite {

enum class Format : std::uint8_t { Text, Json, Gtest, Pytest, Devs, Itf };

/// `text`, `json`, `gtest`, `pytest`, `devs` and `itf`, in the order of Format.
const std::vector<std::string>& formatNames();
std::optional<Format> formatNamed(std::string_view name);

/// Whether a suite is always one file, which can go to standard output. The other formats, `devs`
/// and `itf`, have files for each test and go into a folder.
bool isSingleFile(Format format);

/// Whether its tests drive an implementation, and so are paced: `gtest`, `pytest` and `devs`.
bool isRunnable(Format format);

/// Whether a test of some suite of this model could have a file of this name to itself.
bool isNamedLikeATest(std::string_view name, const ir::Model& model, Format format);

struct File {
  std::string name;  ///< Without a folder, and safe on any file system.
  std::string bytes;
};

struct RenderOptions {
  bool failsOnSkip = false;  ///< An inconclusive test of `gtest` or `pytest` fails.
  checker::Limits limits;
};

struct Rendering {
  /// They are named after the model's main file, as in `retry_test.cpp`, or after the tests.
  std::vector<File> files;
  std::size_t tests = 0;  ///< Those in the files.
  std::size_t steps = 0;  ///< Of those, without their initial states.
  /// Covered goals that no call can meet, mostly because the model never comes to rest after them.
  std::size_t goalsLost = 0;
  std::vector<std::string> unfinishable;  ///< The tests that no correct implementation passes.
  /// If a budget ran out, the later tests are missing.
  checker::Exhaustion exhaustion = checker::Exhaustion::None;
};

Rendering render(const Suite& suite, Format format, const RenderOptions& options = {});

}  // namespace gradus::suite
