#include "protocol/connection.hpp"

#include <atomic>
#include <exception>
#include <utility>

#include "gradus/lsp/server.hpp"

namespace gradus::lsp {
namespace {

constexpr std::chrono::milliseconds kClosingGrace{250};
constexpr int kLogAsError = 1;

std::string messageOf(Json fields) {
  fields["jsonrpc"] = "2.0";
  return framed(printJson(fields));
}

std::string resultMessage(const Json& id, Json result) {
  return messageOf({{"id", id}, {"result", std::move(result)}});
}

std::string errorMessage(const Json& id, ErrorCode code, const std::string& text) {
  return messageOf({{"id", id}, {"error", {{"code", code}, {"message", text}}}});
}

std::string errorMessage(const Json& id, const std::exception& error) {
  const auto* known = dynamic_cast<const RequestError*>(&error);
  return errorMessage(id, known != nullptr ? known->code() : ErrorCode::InternalError,
                      error.what());
}

std::string cancelledMessage(const Json& id) {
  return errorMessage(id, ErrorCode::RequestCancelled, "the request was cancelled");
}

}  // namespace

struct Reply::Duty {
  Duty(Connection& owner, std::uint64_t number, Json request, std::stop_token token)
      : connection(&owner), serial(number), id(std::move(request)), stop(std::move(token)) {}
  Duty(const Duty&) = delete;
  Duty& operator=(const Duty&) = delete;
  ~Duty() {  // NOLINT(bugprone-exception-escape): only for want of memory.
    if (!answered) answer(cancelledMessage(id));
  }

  void answer(std::string bytes) {
    if (answered.exchange(true) || stop.stop_requested()) return;
    connection->host_->post(Lane::Main,
                            [to = connection, number = serial, text = std::move(bytes)]() mutable {
                              to->answer(number, std::move(text));
                            });
  }

  Connection* connection;
  std::uint64_t serial;
  Json id;
  std::stop_token stop;
  std::atomic<bool> answered = false;
};

void Reply::send(Json result) const { duty_->answer(resultMessage(duty_->id, std::move(result))); }

void Reply::guard(const std::function<void()>& step) const {
  if (stop().stop_requested()) return;
  try {
    step();
  } catch (const std::exception& error) {
    duty_->answer(errorMessage(duty_->id, error));
  }
}

const std::stop_token& Reply::stop() const { return duty_->stop; }

void Connection::onRequest(const std::string& method, std::function<Json(const Json&)> handler) {
  requests_[method] = std::move(handler);
}

void Connection::onLateRequest(const std::string& method,
                               std::function<void(const Json&, const Reply&)> handler) {
  lateRequests_[method] = std::move(handler);
}

void Connection::onNotification(const std::string& method,
                                std::function<void(const Json&)> handler) {
  notifications_[method] = std::move(handler);
}

void Connection::receive(std::string_view bytes) {
  if (phase_ == Phase::Closing) return;
  frames_.append(bytes);
  while (phase_ != Phase::Closing) {
    std::optional<Frame> frame = frames_.next();
    if (!frame) return;
    if (frame->problem.empty()) {
      handle(std::move(frame->body));
    } else {
      send(errorMessage(nullptr, ErrorCode::InvalidRequest, frame->problem));
    }
  }
}

void Connection::handle(std::string body) {
  const ParsedJson parsed = parseJson(std::move(body));
  const Json& message = parsed.value;
  if (message.is_discarded()) {
    return send(errorMessage(nullptr, ErrorCode::ParseError, "the message is not valid JSON"));
  }
  const Json& id = at(message, "id");
  const Json& method = at(message, "method");
  const bool hasUsableId = id.is_string() || id.is_number();
  const auto reject = [&](const std::string& why) {
    send(errorMessage(hasUsableId ? id : Json(), ErrorCode::InvalidRequest, why));
  };
  if (method.is_null() && (message.contains("result") || message.contains("error"))) {
    return handleResponse(message);
  }
  if (parsed.tooDeep) {
    return reject("the JSON is deeper than the limit of " + std::to_string(kMaxJsonDepth));
  }
  if (!method.is_string()) return reject("a message must be an object with a method");
  const auto& name = method.get_ref<const std::string&>();
  if (!message.contains("id")) return handleNotification(name, at(message, "params"));
  if (!hasUsableId) return reject("an id must be a number or a string");
  handleRequest(id, name, at(message, "params"));
}

void Connection::handleRequest(const Json& id, const std::string& method, const Json& params) {
  if (phase_ == Phase::Starting && method != "initialize") {
    return send(errorMessage(id, ErrorCode::ServerNotInitialized, "initialize must come first"));
  }
  if (phase_ == Phase::ShutDown) {
    return send(errorMessage(id, ErrorCode::InvalidRequest, "the server has been shut down"));
  }
  if (const auto late = lateRequests_.find(method); late != lateRequests_.end()) {
    const OpenRequest& open = open_[++lastSerial_] = {id, {}};
    Reply reply;
    reply.duty_ = std::make_shared<Reply::Duty>(*this, lastSerial_, id, open.stop.get_token());
    return reply.guard([&] { late->second(params, reply); });
  }
  const auto handler = requests_.find(method);
  if (handler == requests_.end()) {
    return send(errorMessage(id, ErrorCode::MethodNotFound, "there is no method " + method));
  }
  try {
    send(resultMessage(id, handler->second(params)));
  } catch (const std::exception& error) {
    send(errorMessage(id, error));
  }
}

void Connection::handleNotification(const std::string& method, const Json& params) {
  if (method == "$/cancelRequest") return cancel(at(params, "id"));
  const auto handler = notifications_.find(method);
  if (handler == notifications_.end() || (phase_ != Phase::Serving && method != "exit")) return;
  try {
    handler->second(params);
  } catch (const std::exception& error) {
    notify("window/logMessage", {{"type", kLogAsError}, {"message", method + ": " + error.what()}});
  }
}

void Connection::handleResponse(const Json& message) {
  const Json& id = at(message, "id");
  if (!id.is_number_unsigned()) return;
  const auto asked = asked_.extract(id.get<std::uint64_t>());
  if (asked) asked.mapped()(at(message, "error").is_null() ? &at(message, "result") : nullptr);
}

void Connection::notify(const std::string& method, Json params) {
  send(messageOf({{"method", method}, {"params", std::move(params)}}));
}

void Connection::request(const std::string& method, Json params,
                         std::function<void(const Json*)> callback) {
  Json message{{"id", ++lastSerial_}, {"method", method}};
  if (!params.is_null()) message["params"] = std::move(params);
  if (callback) asked_[lastSerial_] = std::move(callback);
  send(messageOf(std::move(message)));
}

void Connection::cancel(const Json& id) {
  for (auto& [serial, open] : open_) {
    if (open.id != id) continue;
    open.stop.request_stop();
    return answer(serial, cancelledMessage(id));
  }
}

void Connection::answer(std::uint64_t serial, std::string bytes) {
  if (open_.erase(serial) == 0) return;
  send(std::move(bytes));
  if (phase_ == Phase::Closing && open_.empty()) closeNow();
}

void Connection::close(std::function<void()> done) {
  if (std::exchange(phase_, Phase::Closing) == Phase::Closing) return;
  onClosed_ = std::move(done);
  if (open_.empty()) return closeNow();
  host_->after(kClosingGrace, [this] { closeNow(); });
}

void Connection::closeNow() {
  for (auto& [serial, open] : std::exchange(open_, {})) {
    open.stop.request_stop();
    send(cancelledMessage(open.id));
  }
  if (!std::exchange(closed_, true)) onClosed_();
}

void Connection::send(std::string bytes) {
  if (!closed_) host_->send(std::move(bytes));
}

}  // namespace gradus::lsp
