// A window on a walk's steps as a sequence diagram. docs/editors.md describes the fields.
#pragma once

#include "features/windows.hpp"

namespace gradus::lsp {

struct SequenceRow {
  std::string offset;
  std::vector<std::size_t> lifelines;
  std::string label;
};

struct SequenceMessage {
  std::string label;
  std::optional<std::size_t> from;
  std::optional<std::string> sentAt;
  std::optional<std::size_t> to;
  std::optional<std::string> receivedAt;
};

struct SequenceWindow {
  std::vector<std::string> lifelines;
  std::vector<SequenceRow> rows;
  std::vector<SequenceMessage> messages;
  std::optional<std::string> next;
};

SequenceWindow sequenceWindow(const View& view, const StepsParams& params);

}  // namespace gradus::lsp
