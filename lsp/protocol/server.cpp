#include "gradus/lsp/server.hpp"

#include <utility>

#include "protocol/session.hpp"

namespace gradus::lsp {

void Session::serve(const std::string& method, const std::string& uriPath, Lane lane,
                    Feature feature) {
  connection.onLateRequest(method, [this, uriPath, lane, feature = std::move(feature)](
                                       const Json& params, const Reply& reply) {
    const Document& document = workspace.document(parameter<std::string>(params, uriPath));
    answerOn(lane, reply, [&feature, params, now = document.moment(), stop = reply.stop()] {
      return feature(View(now), params, stop);
    });
  });
}

void Session::answerOn(Lane lane, const Reply& reply, std::function<Json()> work) const {
  host.post(lane, [reply, work = std::move(work)] { reply.guard([&] { reply.send(work()); }); });
}

void Session::leave() {
  const int status = connection.phase() == Connection::Phase::ShutDown ? 0 : 1;
  workspace.cancelChecks();
  connection.close([this, status] {
    workspace.closeAll();
    host.exit(status);
  });
}

Server::Server(Host& host) : session_(new Session{host}) {
  addLifecycleMethods(*session_);
  addLanguageMethods(*session_);
  addGradusMethods(*session_);
}

Server::~Server() = default;

void Server::receive(std::string_view bytes) { session_->connection.receive(bytes); }

void Server::endOfInput() { session_->leave(); }

}  // namespace gradus::lsp
