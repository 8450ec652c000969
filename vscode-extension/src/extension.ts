// Creates the extension's parts and connects them.
import * as vscode from "vscode";

import { registerCommands } from "./commands/commands";
import { registerImportLens } from "./commands/importDiagram";
import { Jumper } from "./commands/jump";
import { Debugging } from "./debug/debugging";
import { Diagram } from "./diagram/diagram";
import { isModel, MODEL_FILES } from "./editors";
import { Models } from "./models";
import { Server } from "./server/server";
import { Bookmark } from "./trace/bookmark";
import { Highlights } from "./trace/highlights";
import { Stepper } from "./trace/stepper";
import { StepView } from "./trace/stepView";
import { CounterexampleTree } from "./trace/tree";
import { Walk } from "./trace/walk";
import { Gutter } from "./verdicts/gutter";
import { Reloads } from "./verdicts/reloads";
import { StatusBar } from "./verdicts/statusBar";
import { Testing } from "./verdicts/testing";

let running: Server | undefined;

/** The extension is also activated for the lens on other tools' diagrams, which needs no server. */
function wakeForModels(server: Server): vscode.Disposable {
  const { workspace } = vscode;
  if (workspace.textDocuments.some(isModel)) server.wake();
  else void workspace.findFiles(MODEL_FILES, undefined, 1).then(([file]) => file && server.wake());
  return workspace.onDidOpenTextDocument((document) => isModel(document) && server.wake());
}

export function activate(context: vscode.ExtensionContext): void {
  const program = process.platform === "win32" ? "bin/gradus.exe" : "bin/gradus";
  const server = new Server(context.asAbsolutePath(program));
  const models = new Models(server);
  const walk = new Walk(server, models);
  const stepper = new Stepper(server, walk);
  const tree = new CounterexampleTree(server, models, walk);
  const jumper = new Jumper(server, models, walk, tree);
  const diagram = new Diagram(server, models, walk, stepper, context.extensionUri);
  const debugging = new Debugging(server, models, walk, stepper, jumper);
  context.subscriptions.push(
    server,
    models,
    walk,
    tree,
    diagram,
    debugging,
    new Highlights(walk),
    new StepView(server, walk),
    new Gutter(models, vscode.Uri.joinPath(context.extensionUri, "media")),
    new Reloads(server, models),
    new StatusBar(server, models, walk),
    new Testing(server, models),
    new Bookmark(server, models, walk, context.workspaceState),
    registerImportLens(),
    wakeForModels(server),
  );
  registerCommands(context, { server, models, walk, stepper, tree, jumper, diagram, debugging });
  running = server;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
