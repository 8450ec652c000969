// The runs of lines that an editor can fold away.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::lsp {

struct FoldingRange {
  std::uint32_t startLine = 0;
  std::uint32_t endLine = 0;
  std::optional<std::string> kind;
};

/// Machines, long specs and defines, and runs of comments and of imports, in order of first line.
std::vector<FoldingRange> foldingRangesOf(const ir::SourceFile& file);

}  // namespace gradus::lsp
