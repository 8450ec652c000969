// Starting and stopping, settings, and keeping the documents in step with the editor.
#include <cmath>

#include "protocol/session.hpp"
#include "protocol/shapes.hpp"

namespace gradus::lsp {

BOOST_DESCRIBE_STRUCT(ContentChange, (), (range, text))

namespace {

constexpr int kIncrementalSync = 2;
constexpr int kMaxPauseMilliseconds = 60'000;
constexpr int kMaxTimeoutSeconds = 1'000'000;
constexpr int kMaxMegabytes = 16'777'216;

class SettingsReader {
 public:
  SettingsReader(const Json& section, Editor& editor) : section_(section), editor_(editor) {}

  Settings read() {
    using std::chrono::milliseconds;
    Settings settings;
    const Json& checkOn = at(section_, "checkOn");
    if (checkOn == "type") {
      settings.checkOn = CheckOn::Type;
    } else if (checkOn == "manual") {
      settings.checkOn = CheckOn::Manual;
    } else if (checkOn != "save") {
      complain("checkOn", R"("save", "type" or "manual")");
    }
    if (const auto pause = number("debounce", 0, kMaxPauseMilliseconds)) {
      settings.debounce = milliseconds(std::lround(*pause));
    }
    if (const auto traces = number("traces", 0, kMaxTraces)) {
      settings.traces = static_cast<std::uint32_t>(*traces);
    }
    if (const auto seconds = number("timeout", 0, kMaxTimeoutSeconds)) {
      settings.timeout = std::chrono::ceil<milliseconds>(std::chrono::duration<double>(*seconds));
    }
    if (const auto megabytes = number("memory", 1, kMaxMegabytes)) {
      settings.memory = static_cast<std::size_t>(*megabytes);
    }
    settings.vacuity = isOn("vacuity");
    settings.checkWorkspace = isOn("checkWorkspace");
    settings.constants = constants();
    return settings;
  }

 private:
  bool isOn(const std::string& key) {
    if (!at(section_, key).is_boolean()) complain(key, "true or false");
    return at(section_, key) != false;
  }

  std::vector<compiler::ConstantOverride> constants() {
    const Json& given = at(section_, "constants");
    std::vector<compiler::ConstantOverride> result;
    // Lua has one empty table for both objects and arrays.
    bool isRight = given.is_object() || given == Json::array();
    for (auto entry = given.begin(); isRight && entry != given.end(); ++entry) {
      isRight = entry->is_number() || entry->is_boolean() || entry->is_string();
      result.push_back(
          {entry.key(), entry->is_string() ? entry->get<std::string>() : printJson(*entry)});
    }
    if (isRight) return result;
    complain("constants", R"(an object of numbers and truth values, such as {"N": 5})");
    return {};
  }

  std::optional<double> number(const std::string& key, int lowest, int highest) {
    const Json& value = at(section_, key);
    if (value.is_number() && value.get<double>() >= lowest && value.get<double>() <= highest) {
      return value.get<double>();
    }
    complain(key, "a number from " + std::to_string(lowest) + " to " + std::to_string(highest));
    return std::nullopt;
  }

  void complain(const std::string& key, const std::string& expected) {
    if (at(section_, key).is_null()) return;
    editor_.showError("The setting gradus." + key + " must be " + expected + ".");
  }

  const Json& section_;
  Editor& editor_;
};

/// Says whether the editor sent any.
bool applySettings(Session& session, const Json& section) {
  if (!section.is_object()) return false;
  session.workspace.configure(SettingsReader(section, session.client).read());
  return true;
}

void askForSettings(Session& session) {
  if (!session.client.can().configuration) return;
  const auto apply = [&session](const Json* sections) {
    if (session.connection.phase() != Connection::Phase::Serving) return;
    if (sections != nullptr && sections->is_array() && !sections->empty()) {
      // An editor without this section may send an empty one, which must not undo the options.
      if (!sections->front().empty()) applySettings(session, sections->front());
    }
  };
  session.connection.request("workspace/configuration",
                             {{"items", Json::array({{{"section", "gradus"}}})}}, apply);
}

std::vector<std::string> folderUris(const Json& folders) {
  std::vector<std::string> uris;
  for (const Json& folder : folders) {
    if (at(folder, "uri").is_string()) uris.push_back(at(folder, "uri").get<std::string>());
  }
  return uris;
}

Json initialize(Session& session, const Json& params) {
  if (session.connection.phase() != Connection::Phase::Starting) {
    throw RequestError(ErrorCode::InvalidRequest, "initialize may be sent only once");
  }
  if (!params.is_object()) refuse("params", "an object");
  const auto editor = parameter<std::optional<std::int32_t>>(params, "processId");
  const auto root = parameter<std::optional<std::string>>(params, "rootUri");
  session.connection.enter(Connection::Phase::Serving);
  session.client.learnAbilities(params);
  if (editor > 0) session.host.watchProcess(*editor);
  const std::vector<std::string> folders = folderUris(at(params, "workspaceFolders"));
  for (const std::string& folder : folders) session.workspace.addFolder(folder);
  if (folders.empty() && root) session.workspace.addFolder(*root);
  for (const char* place : {"settings.gradus", "settings", "gradus"}) {
    if (applySettings(session, at(at(params, "initializationOptions"), place))) break;
  }
  session.workspace.keepPollingDisk();

  Json capabilities = languageCapabilities(session.client.can());
  capabilities["positionEncoding"] = "utf-16";
  capabilities["textDocumentSync"] = {
      {"openClose", true}, {"change", kIncrementalSync}, {"save", {{"includeText", false}}}};
  capabilities["workspace"]["workspaceFolders"] = {{"supported", true},
                                                   {"changeNotifications", true}};
  return {{"capabilities", std::move(capabilities)},
          {"serverInfo", {{"name", "gradus"}, {"version", GRADUS_VERSION}}}};
}

void addDocumentSync(Connection& connection, Workspace& workspace) {
  const auto uri = [](const Json& params) {
    return parameter<std::string>(params, "textDocument.uri");
  };
  const auto version = [](const Json& params) {
    return parameter<std::optional<std::int32_t>>(params, "textDocument.version").value_or(0);
  };
  connection.onNotification("textDocument/didOpen", [=, &workspace](const Json& params) {
    workspace.open(uri(params), parameter<std::string>(params, "textDocument.text"),
                   version(params));
  });
  connection.onNotification("textDocument/didChange", [=, &workspace](const Json& params) {
    workspace.change(uri(params), parameter<std::vector<ContentChange>>(params, "contentChanges"),
                     version(params));
  });
  connection.onNotification("textDocument/didSave",
                            [=, &workspace](const Json& params) { workspace.save(uri(params)); });
  connection.onNotification("textDocument/didClose",
                            [=, &workspace](const Json& params) { workspace.close(uri(params)); });
  connection.onNotification("workspace/didChangeWatchedFiles", [&workspace](const Json&) {
    workspace.pollDisk();
    workspace.closedFiles().rescan();
  });
  connection.onNotification("workspace/didChangeWorkspaceFolders",
                            [&workspace](const Json& params) {
                              for (const auto& folder : folderUris(at(params, "event.removed")))
                                workspace.removeFolder(folder);
                              for (const auto& folder : folderUris(at(params, "event.added")))
                                workspace.addFolder(folder);
                            });
}

}  // namespace

void addLifecycleMethods(Session& session) {
  Connection& connection = session.connection;
  connection.onRequest("initialize",
                       [&](const Json& params) { return initialize(session, params); });
  connection.onNotification("initialized", [&](const Json&) {
    askForSettings(session);
    session.workspace.closedFiles().start();
  });
  connection.onRequest("shutdown", [&](const Json&) {
    session.connection.enter(Connection::Phase::ShutDown);
    session.workspace.cancelChecks();
    return Json();
  });
  connection.onNotification("exit", [&](const Json&) { session.leave(); });
  connection.onNotification("workspace/didChangeConfiguration", [&](const Json& params) {
    if (!applySettings(session, at(params, "settings.gradus"))) askForSettings(session);
  });
  connection.onNotification("window/workDoneProgress/cancel", [&](const Json& params) {
    session.workspace.cancelRun(parameter<std::uint32_t>(params, "token"));
  });
  addDocumentSync(connection, session.workspace);
}

}  // namespace gradus::lsp
