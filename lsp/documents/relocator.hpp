// Finding a piece of an earlier text in the present one.
#pragma once

#include <map>
#include <optional>
#include <string_view>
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
  /// How the tokens of the two texts pair up.
  struct TokenMap {
    bool exact = false;
    std::vector<compiler::Token> before;
    std::vector<compiler::Token> now;
    std::vector<std::uint32_t> match;  ///< For each token before, its index now or kNone.
  };

  struct FileMap {
    std::optional<ir::FileId> file;
    std::string_view before;
    std::string_view now;
    /// In bytes: the whole lines at the start, and at the end, that both texts have. They spare
    /// most spans the tokens.
    std::size_t head = 0;
    std::size_t tail = 0;
    std::optional<TokenMap> tokens;  ///< Once they have been needed.

    [[nodiscard]] bool isIdentical() const { return head == before.size() && head == now.size(); }
  };

  FileMap& mapOf(ir::FileId file);
  static const TokenMap& tokensOf(FileMap& map);

  const Snapshot* before_;
  const Snapshot* now_;
  std::map<ir::FileId, FileMap> maps_;
};

}  // namespace gradus::lsp
