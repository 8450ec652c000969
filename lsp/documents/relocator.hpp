// Finding a piece of an earlier text in the present one.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "documents/snapshot.hpp"
#include "gradus/compiler/tokens.hpp"

namespace gradus::lsp {

/// It follows lines and statements that are unchanged, wherever they have moved within their
/// machine. Both snapshots must outlive it. One thread may use it at a time.
class Relocator {
 public:
  Relocator(const Snapshot& before, const Snapshot& now) : before_(&before), now_(&now) {}

  /// Nothing if that text was changed or removed.
  [[nodiscard]] std::optional<ir::Span> find(const ir::Span& span);
  /// Whether only white space and comments have changed.
  [[nodiscard]] bool isExact();

 private:
  struct FileMap {
    std::optional<ir::FileId> file;
    bool identical = false;
    bool exact = false;
    std::vector<compiler::Token> before;
    std::vector<compiler::Token> now;
    std::vector<std::uint32_t> match;  ///< For each token before, its index now or kNone.
  };

  const FileMap& mapOf(ir::FileId file);

  const Snapshot* before_;
  const Snapshot* now_;
  std::map<ir::FileId, FileMap> maps_;
};

}  // namespace gradus::lsp
