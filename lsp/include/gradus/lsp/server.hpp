// The language server.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "gradus/lsp/host.hpp"

namespace gradus::lsp {

inline constexpr std::size_t kMaxMessageBytes = std::size_t{128} << 20U;
inline constexpr std::size_t kMaxJsonDepth = 128;

struct Session;

/// All calls are made on the host's Main lane. It must outlive every job that the host runs.
class Server {
 public:
  explicit Server(Host& host);
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// The next bytes from the editor, cut anywhere.
  void receive(std::string_view bytes);
  /// The editor is gone.
  void endOfInput();

 private:
  std::unique_ptr<Session> session_;
};

/// Serves on standard input and output until the editor leaves, and returns the exit status. If
/// work does not stop promptly then, it ends the process itself.
int serveStandardStreams();

}  // namespace gradus::lsp
