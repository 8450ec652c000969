// The names and keywords that fit at the cursor.
#pragma once

#include "documents/project.hpp"
#include "features/edits.hpp"

namespace gradus::lsp {

/// The protocol's CompletionItemKind that stands for each of our things.
enum class CompletionKind : std::uint8_t {
  Define = 3,
  Variable = 5,
  Prop = 6,
  Machine = 7,
  Channel = 8,
  Clock = 11,
  Enum = 13,
  Keyword = 14,
  File = 17,
  Node = 20,  ///< A member of an enum too.
  Constant = 21,
  Box = 22,
  Event = 23,
};

struct CompletionItem {
  std::string label;
  CompletionKind kind = CompletionKind::Keyword;
  std::string detail;
  std::string filterText;
  TextEdit textEdit;
};

struct CompletionList {
  bool isIncomplete = false;
  std::vector<CompletionItem> items;
};

CompletionList completionsAt(const Snapshot& snapshot, Position position, const Project& project,
                             const std::stop_token& stop);

}  // namespace gradus::lsp
