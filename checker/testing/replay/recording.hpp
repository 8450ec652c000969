// What a file to replay says, before any model is asked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/testing/replay.hpp"

namespace gradus::replay {

using Names = std::vector<std::string>;

/// One transition. What it leaves out may be anything, but for the event: none means none.
struct SavedStep {
  std::uint32_t offset = 0;
  std::optional<checker::Time> time;
  std::optional<std::string> event;
  std::optional<Names> outputs;
  std::optional<Names> state;
};

struct SavedTest {
  std::uint32_t offset = 0;
  std::string name;
  std::optional<std::string> root;
  std::optional<std::size_t> loop;
  std::vector<SavedStep> steps;
};

struct LogEntry {
  enum class Kind : std::uint8_t { Event, Input, Output, State };

  std::uint32_t offset = 0;
  Kind kind = Kind::Event;  ///< Kind::Event is an input if the model has such, else an output.
  checker::Time time;
  Names names;  ///< One, unless it is a state.
};

struct Recording {
  bool isSuite = false;
  std::vector<SavedTest> tests;
  std::vector<LogEntry> log;
  std::optional<Finding> problem;  ///< With one, the rest is incomplete.
};

/// A suite, or a log with one JSON object a line.
Recording readJson(const ir::SourceFile& file);
/// A log of `TIME EVENT` lines.
Recording readLog(const ir::SourceFile& file);

/// The start of a text, for a message.
std::string excerptOf(std::string_view text);
/// Why Time::parse refuses a text.
std::string describeBadTime(std::string_view text);

}  // namespace gradus::replay
