// The editor at the other end: what it can do, and the messages that tell it things.
#pragma once

#include <chrono>
#include <map>
#include <utility>
#include <vector>

#include "checking/editor.hpp"
#include "protocol/connection.hpp"

namespace gradus::lsp {

/// The kinds of symbol or of completion that a client has declared. All know those up to 18.
class KnownKinds {
 public:
  KnownKinds() = default;
  explicit KnownKinds(const Json& valueSet);

  /// The kind, or the one that stands in for it.
  template <class Kind>
  [[nodiscard]] Kind orElse(Kind kind, Kind substitute) const {
    return has(static_cast<int>(kind)) ? kind : substitute;
  }

 private:
  [[nodiscard]] bool has(int kind) const;

  std::vector<int> declared_;
};

struct ClientAbilities {
  bool actionLiterals = false;
  bool commands = false;
  bool configuration = false;
  bool lensRefresh = false;
  bool markdown = false;
  bool nestedSymbols = false;
  bool prepareRename = false;
  bool progress = false;
  bool relatedInformation = false;
  bool results = false;
  bool showDocument = false;
  bool tags = false;
  bool workspaceResults = false;
  KnownKinds completions;
  KnownKinds documentSymbols;
  KnownKinds workspaceSymbols;

  /// Without what the client has not declared.
  [[nodiscard]] std::vector<Diagnostic> fitted(std::vector<Diagnostic> diagnostics) const;
};

class Client : public Editor {
 public:
  explicit Client(Connection& connection) : connection_(&connection) {}

  void learnAbilities(const Json& initializeParams);
  [[nodiscard]] const ClientAbilities& can() const { return can_; }

  void publishDiagnostics(const std::string& uri, std::optional<std::int32_t> version,
                          const std::vector<Diagnostic>& diagnostics) override;
  void publishResults(const Results& results) override;
  void publishWorkspace(const WorkspaceResults& results) override;
  void refreshLenses() override;
  void showError(const std::string& message) override;
  void beginProgress(std::uint64_t run, const std::string& title) override;
  void reportProgress(std::uint64_t run, std::size_t done, std::size_t total) override;
  void reportStates(std::uint64_t run, std::size_t states) override;
  void endProgress(std::uint64_t run) override;

  /// Puts the cursor there or, if the editor cannot, says where it is.
  void show(const Location& place);

 private:
  struct Progress {
    bool begun = false;  ///< Not before the editor has accepted the token.
    std::size_t percentage = 0;
    std::size_t states = 0;  ///< At the last report of them, which was at `counted`.
    std::chrono::steady_clock::time_point counted;
  };

  void sendProgress(std::uint64_t run, Json value);

  Connection* connection_;
  ClientAbilities can_;
  std::map<std::uint64_t, Progress> progress_;  ///< By run, which is the token.
};

}  // namespace gradus::lsp
