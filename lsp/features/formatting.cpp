#include "features/formatting.hpp"

#include <algorithm>

#include "documents/snapshot.hpp"
#include "gradus/compiler/format.hpp"

namespace gradus::lsp {

std::vector<TextEdit> formattingEdits(const std::shared_ptr<const ir::SourceFile>& buffer) {
  const std::string_view text = buffer->text();
  const std::size_t mark = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  std::optional<std::string> formatted = compiler::formatText(text.substr(mark));
  if (!formatted || *formatted == text.substr(mark)) return {};
  formatted->insert(0, text.substr(0, mark));

  // Only the lines from the first change to the last are replaced, so that the editor keeps its
  // cursor and marks elsewhere.
  const auto firstChange =
      std::mismatch(text.begin(), text.end(), formatted->begin(), formatted->end()).first;
  const auto head = static_cast<std::uint32_t>(firstChange - text.begin());
  const std::uint32_t begin = buffer->lineStart(buffer->lineOf(head));
  const auto lastChange = std::mismatch(text.rbegin(), text.rend() - begin, formatted->rbegin(),
                                        formatted->rend() - begin);
  const std::uint32_t lineAfter =
      buffer->lineOf(static_cast<std::uint32_t>(text.rend() - lastChange.first)) + 1;
  const auto end = lineAfter < buffer->lineCount() ? buffer->lineStart(lineAfter)
                                                   : static_cast<std::uint32_t>(text.size());
  return {{Positions(buffer).between(begin, end),
           formatted->substr(begin, formatted->size() - (text.size() - end) - begin)}};
}

}  // namespace gradus::lsp
