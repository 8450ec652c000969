// The requests of standard LSP.
#include <algorithm>
#include <cctype>

#include "features/actions.hpp"
#include "features/completion.hpp"
#include "features/folding.hpp"
#include "features/formatting.hpp"
#include "features/hover.hpp"
#include "features/imports.hpp"
#include "features/navigation.hpp"
#include "features/outline.hpp"
#include "features/semantic_tokens.hpp"
#include "protocol/session.hpp"
#include "protocol/shapes.hpp"

namespace gradus::lsp {

BOOST_DESCRIBE_STRUCT(TextEdit, (), (range, newText))
BOOST_DESCRIBE_STRUCT(WorkspaceEdit, (), (changes))
BOOST_DESCRIBE_STRUCT(FileRename, (), (oldUri, newUri))
BOOST_DESCRIBE_STRUCT(CodeLens, (), (range, command))
BOOST_DESCRIBE_STRUCT(CodeAction, (), (title, kind, diagnostics, isPreferred, edit, command))
BOOST_DESCRIBE_STRUCT(CompletionItem, (), (label, kind, detail, filterText, textEdit))
BOOST_DESCRIBE_STRUCT(CompletionList, (), (isIncomplete, items))
BOOST_DESCRIBE_STRUCT(DocumentSymbol, (), (name, kind, range, selectionRange, children))
BOOST_DESCRIBE_STRUCT(SymbolInformation, (), (name, kind, location, containerName))
BOOST_DESCRIBE_STRUCT(FoldingRange, (), (startLine, endLine, kind))
BOOST_DESCRIBE_STRUCT(Highlight, (), (range, kind))
BOOST_DESCRIBE_STRUCT(SemanticTokens, (), (data))
BOOST_DESCRIBE_STRUCT(SemanticTokensLegend, (), (tokenTypes, tokenModifiers))

template <>
Json encode(const Command& value) {
  return {
      {"title", value.title},
      {"command", value.trace ? kShowTraceCommand : kCheckCommand},
      {"arguments", Json::array({value.trace ? encode(value.trace) : Json{{"uri", value.uri}}})}};
}

namespace {

const std::string kDocumentUri = "textDocument.uri";

Position positionIn(const Json& params) { return parameter<Position>(params, "position"); }

/// Keeps the user's names from being read as markup.
std::string escapeMarkdown(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>#&|~$").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

Json encodeHover(const std::optional<Hover>& hover, bool markdown) {
  if (!hover) return nullptr;
  // A name with a backquote starts with a quote, so the line of code never reads as a fence.
  std::string text = markdown ? "```shsm\n" + hover->code + "\n```" : hover->code;
  for (const std::string& paragraph : hover->paragraphs) {
    text += "\n\n" + (markdown ? escapeMarkdown(paragraph) : paragraph);
  }
  return {{"contents", {{"kind", markdown ? "markdown" : "plaintext"}, {"value", text}}},
          {"range", encode(hover->range)}};
}

OutlineKind fitted(OutlineKind kind, const KnownKinds& known) {
  return known.orElse(kind,
                      kind == OutlineKind::Box ? OutlineKind::Machine : OutlineKind::Variable);
}

std::vector<DocumentSymbol> fitted(std::vector<DocumentSymbol> symbols, const KnownKinds& known) {
  for (DocumentSymbol& symbol : symbols) {
    symbol.kind = fitted(symbol.kind, known);
    for (DocumentSymbol& child : symbol.children) child.kind = fitted(child.kind, known);
  }
  return symbols;
}

std::vector<SymbolInformation> fitted(std::vector<SymbolInformation> symbols,
                                      const KnownKinds& known) {
  for (SymbolInformation& symbol : symbols) symbol.kind = fitted(symbol.kind, known);
  return symbols;
}

CompletionList fitted(CompletionList list, const KnownKinds& known) {
  for (CompletionItem& item : list.items) {
    const bool isBox = item.kind == CompletionKind::Box;
    item.kind = known.orElse(item.kind, isBox ? CompletionKind::Machine : CompletionKind::Variable);
  }
  return list;
}

Json codeActions(const View& view, const Json& params, const ClientAbilities& can) {
  const bool asLiterals = can.actionLiterals;
  const auto range = parameter<Range>(params, "range");
  const auto kinds = parameter<std::optional<std::vector<std::string>>>(params, "context.only");
  Json result = Json::array();
  for (CodeAction& action : actionsAt(view, range)) {
    action.diagnostics = can.fitted(std::move(action.diagnostics));
    if (kinds && std::find(kinds->begin(), kinds->end(), action.kind) == kinds->end()) continue;
    if (asLiterals || action.command) {
      result.push_back(asLiterals ? encode(action) : encode(action.command));
    }
  }
  return result;
}

void executeCommand(Session& session, const Json& params, const Reply& reply) {
  const auto command = parameter<std::string>(params, "command");
  const Json& arguments = at(params, "arguments");
  if (!arguments.is_array() || arguments.size() != 1) refuse("params.arguments", "one object");
  if (command == kCheckCommand) {
    session.workspace.check(decode<std::string>(at(arguments[0], "uri"), "params.arguments[].uri"));
    return reply.send(nullptr);
  }
  if (command != kShowTraceCommand) refuse("params.command", "one that the server has announced");
  const auto trace = decode<TraceRef>(arguments[0], "params.arguments[]");
  session.answerOn(Lane::QuickRequests, reply,
                   [&session, trace, now = session.workspace.document(trace.uri).moment()] {
                     session.host.post(Lane::Main, [&session, place = focusOf(View(now), trace)] {
                       session.client.show(place);
                     });
                     return Json();
                   });
}

void addDocumentFeatures(Session& session) {
  using Handler = std::function<Json(const View&, const Json&)>;
  const auto serve = [&](const std::string& name, Handler handler) {
    session.serve(
        "textDocument/" + name, kDocumentUri, Lane::QuickRequests,
        [handler = std::move(handler)](const View& view, const Json& params,
                                       const std::stop_token&) { return handler(view, params); });
  };
  const auto serveAtPosition = [&](const std::string& name, auto feature) {
    serve(name, [feature](const View& view, const Json& params) {
      return encode(feature(view.snapshot(), positionIn(params)));
    });
  };
  // Abilities are fixed before the first request, so workers may read them.
  const ClientAbilities& can = session.client.can();
  serveAtPosition("definition", definitionAt);
  serveAtPosition("documentHighlight", highlightsAt);
  serveAtPosition("prepareRename", renamableAt);
  serve("hover", [&can](const View& view, const Json& params) {
    return encodeHover(hoverAt(view, positionIn(params)), can.markdown);
  });
  serve("codeAction",
        [&can](const View& view, const Json& params) { return codeActions(view, params, can); });
  serve("codeLens", [](const View& view, const Json&) { return encode(lensesOf(view)); });
  serve("documentSymbol", [&can](const View& view, const Json&) {
    return can.nestedSymbols ? encode(fitted(outlineOf(view.snapshot()), can.documentSymbols))
                             : encode(fitted(symbolsOf(view.snapshot()), can.documentSymbols));
  });
  serve("semanticTokens/full",
        [](const View& view, const Json&) { return encode(semanticTokensOf(view.snapshot())); });
  serve("foldingRange", [](const View& view, const Json&) {
    return encode(foldingRangesOf(view.snapshot().main()));
  });
  serve("formatting", [](const View& view, const Json&) {
    return encode(formattingEdits(view.moment().buffer));
  });
}

void addProjectFeatures(Session& session) {
  using Handler =
      std::function<Json(const Snapshot&, const Json&, const Project&, const std::stop_token&)>;
  const auto serve = [&](const std::string& method, Lane lane, Handler handler) {
    session.connection.onLateRequest(method, [&session, lane, handler = std::move(handler)](
                                                 const Json& params, const Reply& reply) {
      const auto uri = parameter<std::string>(params, kDocumentUri);
      session.answerOn(
          lane, reply,
          [&handler, params, snapshot = session.workspace.document(uri).moment().snapshot,
           project = session.workspace.project(),
           stop = reply.stop()] { return handler(*snapshot->get(), params, project, stop); });
    });
  };
  const ClientAbilities& can = session.client.can();
  serve("textDocument/completion", Lane::QuickRequests,
        [&can](const Snapshot& snapshot, const Json& params, const Project& project,
               const std::stop_token& stop) {
          return encode(
              fitted(completionsAt(snapshot, positionIn(params), project, stop), can.completions));
        });
  serve("textDocument/references", Lane::SlowRequests,
        [](const Snapshot& snapshot, const Json& params, const Project& project,
           const std::stop_token& stop) {
          const auto declarations =
              parameter<std::optional<bool>>(params, "context.includeDeclaration");
          return encode(referencesAt(snapshot, positionIn(params), declarations.value_or(true),
                                     project, stop));
        });
  serve("textDocument/rename", Lane::SlowRequests,
        [](const Snapshot& snapshot, const Json& params, const Project& project,
           const std::stop_token& stop) {
          const auto name = parameter<std::string>(params, "newName");
          return encode(renameAt(snapshot, positionIn(params), name, project, stop));
        });
  session.connection.onLateRequest("workspace/symbol", [&](const Json& params, const Reply& reply) {
    const auto query = parameter<std::string>(params, "query");
    session.answerOn(
        Lane::SlowRequests, reply,
        [&can, query, project = session.workspace.project(), stop = reply.stop()] {
          return encode(fitted(searchSymbols(project, query, stop), can.workspaceSymbols));
        });
  });
  session.connection.onLateRequest(
      "workspace/willRenameFiles", [&](const Json& params, const Reply& reply) {
        const auto renames = parameter<std::vector<FileRename>>(params, "files");
        session.answerOn(Lane::QuickRequests, reply,
                         [renames, project = session.workspace.project(), stop = reply.stop()] {
                           const WorkspaceEdit edit = followRenames(renames, project, stop);
                           return edit.changes.empty() ? Json() : encode(edit);
                         });
      });
}

}  // namespace

void addLanguageMethods(Session& session) {
  addDocumentFeatures(session);
  addProjectFeatures(session);
  session.connection.onLateRequest(
      "workspace/executeCommand",
      [&](const Json& params, const Reply& reply) { executeCommand(session, params, reply); });
}

Json languageCapabilities(const ClientAbilities& can) {
  Json capabilities{
      {"codeActionProvider", true},
      {"codeLensProvider", {{"resolveProvider", false}}},
      {"completionProvider", {{"triggerCharacters", {".", "@", ":", "\"", "/"}}}},
      {"definitionProvider", true},
      {"documentFormattingProvider", true},
      {"documentHighlightProvider", true},
      {"documentSymbolProvider", true},
      {"foldingRangeProvider", true},
      {"hoverProvider", true},
      {"referencesProvider", true},
      {"renameProvider", can.prepareRename ? Json{{"prepareProvider", true}} : Json(true)},
      {"semanticTokensProvider", {{"legend", encode(semanticTokensLegend())}, {"full", true}}},
      {"workspaceSymbolProvider", true},
  };
  const Json models{{"pattern", {{"glob", "**/*.shsm"}, {"matches", "file"}}}};
  const Json folders{{"pattern", {{"glob", "**"}, {"matches", "folder"}}}};
  capabilities["workspace"]["fileOperations"]["willRename"]["filters"] =
      Json::array({models, folders});
  if (!can.commands) {
    capabilities["executeCommandProvider"]["commands"] =
        Json::array({kShowTraceCommand, kCheckCommand});
  }
  return capabilities;
}

}  // namespace gradus::lsp
