// What a saved suite says, before any model is asked.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "wording.hpp"

namespace gradus::replay {

/// One move. What it leaves out may be anything, but for the event: none means none.
struct SavedStep {
  std::uint32_t offset = 0;
  std::optional<checker::Time> time;
  std::optional<std::string> event;
  std::optional<Names> outputs;
  std::optional<Names> state;
  std::optional<std::vector<Names>> active;
  std::vector<std::pair<std::string, std::string>> values;  ///< As values.hpp spells them.
};

struct SavedTest {
  std::uint32_t offset = 0;
  std::string name;
  std::optional<std::string> root;
  std::optional<std::size_t> loop;
  std::vector<SavedStep> steps;
};

/// It throws BadFile.
std::vector<SavedTest> readSuite(const ir::SourceFile& file);

/// A finding at a place in a file.
Finding findingAt(const ir::SourceFile& file, std::uint32_t offset, Verdict verdict,
                  std::string message);

}  // namespace gradus::replay
