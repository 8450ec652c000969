// JSON-RPC: messages to their handlers, and exactly one reply to each request.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stop_token>
#include <string>

#include "gradus/lsp/host.hpp"
#include "protocol/framing.hpp"
#include "protocol/json.hpp"

namespace gradus::lsp {

/// The duty to answer one request, from any thread. The first answer counts, and if the last copy
/// goes without one, the request is answered as cancelled.
class Reply {
 public:
  void send(Json result) const;
  /// Runs the step, and answers with an error if it throws.
  void guard(const std::function<void()>& step) const;
  /// Set once nobody waits for the answer.
  [[nodiscard]] const std::stop_token& stop() const;

 private:
  friend class Connection;
  struct Duty;

  std::shared_ptr<Duty> duty_;
};

/// Used on the Main lane only.
class Connection {
 public:
  enum class Phase : std::uint8_t { Starting, Serving, ShutDown, Closing };

  explicit Connection(Host& host) : host_(&host) {}

  /// For a request that is answered at once. A handler may throw a RequestError.
  void onRequest(const std::string& method, std::function<Json(const Json&)> handler);
  void onLateRequest(const std::string& method,
                     std::function<void(const Json&, const Reply&)> handler);
  void onNotification(const std::string& method, std::function<void(const Json&)> handler);

  void receive(std::string_view bytes);
  void notify(const std::string& method, Json params);
  /// The callback gets null for an error.
  void request(const std::string& method, Json params,
               std::function<void(const Json* result)> callback = {});

  [[nodiscard]] Phase phase() const { return phase_; }
  void enter(Phase phase) { phase_ = phase; }
  /// Reads no more, gives the open requests a moment to finish, cancels the rest, and calls
  /// back. Nothing is sent after that.
  void close(std::function<void()> done);

 private:
  friend class Reply;

  struct OpenRequest {
    Json id;
    std::stop_source stop;
  };

  void handle(std::string body);
  void handleRequest(const Json& id, const std::string& method, const Json& params);
  void handleNotification(const std::string& method, const Json& params);
  void handleResponse(const Json& message);
  void cancel(const Json& id);
  void answer(std::uint64_t serial, std::string bytes);
  void closeNow();
  void send(std::string bytes);

  Host* host_;
  FrameReader frames_;
  Phase phase_ = Phase::Starting;
  std::function<void()> onClosed_;
  bool closed_ = false;
  std::map<std::string, std::function<Json(const Json&)>> requests_;
  std::map<std::string, std::function<void(const Json&, const Reply&)>> lateRequests_;
  std::map<std::string, std::function<void(const Json&)>> notifications_;
  std::uint64_t lastSerial_ = 0;
  std::map<std::uint64_t, OpenRequest> open_;
  std::map<std::uint64_t, std::function<void(const Json*)>> asked_;
};

}  // namespace gradus::lsp
