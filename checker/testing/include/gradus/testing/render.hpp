// A suite as files, in each of its formats.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

/// The files are named after the model's main file, as in `retry_test.cpp`, or after the tests.
std::vector<File> render(const Suite& suite, Format format);

}  // namespace gradus::suite
