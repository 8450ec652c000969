// The parts of a running server, and the tables of methods that join them.
#pragma once

#include <functional>
#include <string>

#include "checking/workspace.hpp"
#include "protocol/client.hpp"
#include "protocol/connection.hpp"

namespace gradus::lsp {

struct Session {
  using Feature = std::function<Json(const View&, const Json& params, const std::stop_token&)>;

  Host& host;
  Connection connection{host};
  Client client{connection};
  Workspace workspace{host, client};

  /// Answers a request on a worker, from the document whose URI is the parameter at `uriPath`, as
  /// it is when the request comes.
  void serve(const std::string& method, const std::string& uriPath, Lane lane, Feature feature);
  /// Answers on a worker with what `work` returns.
  void answerOn(Lane lane, const Reply& reply, std::function<Json()> work) const;
  /// Ends the session, with a status that says whether the editor shut it down first.
  void leave();
};

void addLifecycleMethods(Session& session);
void addLanguageMethods(Session& session);
void addGradusMethods(Session& session);

/// The ServerCapabilities for what addLanguageMethods adds.
Json languageCapabilities(const ClientAbilities& can);

}  // namespace gradus::lsp
