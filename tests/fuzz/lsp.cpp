// Feeds a language server an editor's messages, one a line, on one thread and without a disk.
// A line that starts with `!` is sent as it is, to reach the reader of headers.
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "gradus/lsp/server.hpp"

namespace {

using namespace gradus;

constexpr std::string_view kInitialize = R"({"id":0,"method":"initialize","params":{
  "capabilities":{"window":{"workDoneProgress":true,"showDocument":{"support":true}},
                  "textDocument":{"codeAction":{"codeActionLiteralSupport":{}},
                                  "hover":{"contentFormat":["markdown"]},
                                  "documentSymbol":{"hierarchicalDocumentSymbolSupport":true}}},
  "initializationOptions":{"resultNotifications":true,"settings":{"timeout":0.2,"memory":64}}}})";
constexpr int kInternalError = -32603;

class EmptyDisk : public lsp::Disk {
 public:
  [[nodiscard]] compiler::ReadResult read(const std::string& /*path*/) const override {
    return {.problem = "no such file"};
  }
  [[nodiscard]] std::string identity(const std::string& path) const override { return path; }
  [[nodiscard]] bool isStream(const std::string& /*path*/) const override { return false; }
  [[nodiscard]] std::string stamp(const std::string& /*path*/) const override { return {}; }
  [[nodiscard]] std::vector<std::string> modelsIn(const std::string& /*folder*/,
                                                  const std::stop_token& /*stop*/) const override {
    return {};
  }
};

class QueueHost : public lsp::Host {
 public:
  void post(lsp::Lane /*lane*/, std::function<void()> job) override {
    jobs_.push_back(std::move(job));
  }
  [[nodiscard]] const lsp::Disk& disk() const override { return disk_; }
  void after(std::chrono::milliseconds /*delay*/, std::function<void()> job) override {
    timers_.push_back(std::move(job));
  }
  void watchProcess(int /*id*/) override {}
  void exit(int /*status*/) override { ++exits_; }

  /// Each message must be JSON, and none may tell of a fault in the server.
  void send(std::string bytes) override {
    const auto message =
        nlohmann::json::parse(bytes.substr(bytes.find("\r\n\r\n")), nullptr, false);
    if (!message.is_object() || exits_ > 0) std::abort();
    if (message.contains("error") && message["error"]["code"] == kInternalError) std::abort();
  }

  /// Runs the timers that are set now, and all jobs.
  void work() {
    for (auto& timer : std::exchange(timers_, {})) jobs_.push_back(std::move(timer));
    for (; !jobs_.empty(); jobs_.pop_front()) jobs_.front()();
  }

  [[nodiscard]] int exits() const { return exits_; }

 private:
  EmptyDisk disk_;
  std::deque<std::function<void()>> jobs_;
  std::deque<std::function<void()>> timers_;
  int exits_ = 0;
};

std::string withHeader(std::string_view body) {
  return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + std::string(body);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  QueueHost host;
  lsp::Server server(host);
  server.receive(withHeader(kInitialize));
  for (std::string_view rest(reinterpret_cast<const char*>(data), size); !rest.empty();) {
    const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    rest.remove_prefix(line.size());
    server.receive(line.starts_with('!') ? std::string(line.substr(1)) : withHeader(line));
    // A space at the start lets the next message overtake this one's work.
    if (!line.starts_with(' ')) host.work();
  }
  server.endOfInput();
  host.work();
  if (host.exits() != 1) std::abort();
  return 0;
}
