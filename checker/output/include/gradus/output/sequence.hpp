// Successive steps as a sequence diagram, in plain data.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gradus/output/story.hpp"

namespace gradus::checker {

struct Sequence {
  /// A region takes part in a step.
  struct Turn {
    std::size_t lifeline = 0;
    std::string state;   ///< Where it is afterwards.
    bool fires = false;  ///< Otherwise it is only entered, or shown for the first time.
  };

  struct Row {
    Natural offset;
    std::vector<Turn> turns;  ///< None if the state only repeats.
    std::string label;        ///< `sender.Waiting on submit`
    std::string input;
    std::string outputs;  ///< `ok, log`
    std::optional<Time> time;
  };

  /// Each end is a lifeline and an index into `rows`.
  struct End {
    std::size_t lifeline = 0;
    std::size_t row = 0;
  };

  /// One that was sent before the first row has no `from`, and one still in its channel after the
  /// last has no `to`.
  struct Message {
    std::string label;  ///< `link(syn)`
    std::optional<End> from;
    std::optional<End> to;
  };

  std::vector<std::string> lifelines;  ///< See Lifelines.
  std::vector<Row> rows;
  std::vector<Message> messages;
  /// If it shows a whole lasso: the first row that repeats. The last row then closes the loop.
  std::optional<std::size_t> loopFrom;
  Natural leftOut;  ///< How many steps of a story come after the last row.
};

/// `on ack emit done at 2.5`
std::string describeEvents(const Sequence::Row& row);

/// The steps must be successive, and the first must be at `offset`.
Sequence sequenceOf(const System& system, const std::vector<Step>& steps, const Natural& offset);
/// From the start of a story, up to `limit` steps.
Sequence sequenceOf(const Story& story, std::size_t limit);

}  // namespace gradus::checker
