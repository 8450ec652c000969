// The editor at the other end: what it can do, and the messages that tell it things.
#pragma once

#include <map>

#include "checking/editor.hpp"
#include "protocol/connection.hpp"

namespace gradus::lsp {

struct ClientAbilities {
  bool actionLiterals = false;
  bool commands = false;
  bool configuration = false;
  bool lensRefresh = false;
  bool markdown = false;
  bool nestedSymbols = false;
  bool prepareRename = false;
  bool progress = false;
  bool results = false;
  bool showDocument = false;
};

class Client : public Editor {
 public:
  explicit Client(Connection& connection) : connection_(&connection) {}

  void learnAbilities(const Json& initializeParams);
  [[nodiscard]] const ClientAbilities& can() const { return can_; }

  void publishDiagnostics(const std::string& uri, std::optional<std::int32_t> version,
                          const std::vector<Diagnostic>& diagnostics) override;
  void publishResults(const Results& results) override;
  void refreshLenses() override;
  void showError(const std::string& message) override;
  void beginProgress(std::uint64_t run, const std::string& title) override;
  void reportProgress(std::uint64_t run, std::size_t done, std::size_t total) override;
  void endProgress(std::uint64_t run) override;

  /// Puts the cursor there or, if the editor cannot, says where it is.
  void show(const Location& place);

 private:
  struct Progress {
    bool begun = false;  ///< Not before the editor has accepted the token.
    std::size_t percentage = 0;
  };

  void sendProgress(std::uint64_t run, Json value);

  Connection* connection_;
  ClientAbilities can_;
  std::map<std::uint64_t, Progress> progress_;  ///< By run, which is the token.
};

}  // namespace gradus::lsp
