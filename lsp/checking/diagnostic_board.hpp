// Who has said what about which file. A document has diagnostics for its imports too, and the
// editor keeps one list a file.
#pragma once

#include <map>
#include <string>

#include "checking/editor.hpp"

namespace gradus::lsp {

class DiagnosticBoard {
 public:
  explicit DiagnosticBoard(Editor& editor) : editor_(&editor) {}

  /// Replaces all that the document with this URI has said. A closed one has no version.
  void post(const std::string& owner, std::optional<std::int32_t> version,
            DiagnosticsByUri diagnostics);
  void withdraw(const std::string& owner);

 private:
  struct Posting {
    std::optional<std::int32_t> version;
    DiagnosticsByUri diagnostics;
  };

  void publish(const std::string& uri);

  Editor* editor_;
  std::map<std::string, Posting> postings_;  ///< By owner.
};

}  // namespace gradus::lsp
