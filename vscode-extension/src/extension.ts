// Creates the extension's parts and connects them.
import * as vscode from "vscode";

import { registerCommands } from "./commands/commands";
import { Diagram } from "./diagram/diagram";
import { Models } from "./models";
import { Server } from "./server/server";
import { Highlights } from "./trace/highlights";
import { StepView } from "./trace/stepView";
import { CounterexampleTree } from "./trace/tree";
import { Walk } from "./trace/walk";
import { Gutter } from "./verdicts/gutter";
import { Reloads } from "./verdicts/reloads";
import { StatusBar } from "./verdicts/statusBar";
import { Testing } from "./verdicts/testing";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.asAbsolutePath("bin/gradus"));
  const models = new Models(server);
  const walk = new Walk(server, models);
  const tree = new CounterexampleTree(server, models, walk);
  const diagram = new Diagram(server, models, walk, context.extensionUri);
  context.subscriptions.push(
    server,
    models,
    walk,
    tree,
    diagram,
    new Highlights(walk, models),
    new StepView(server, walk),
    new Gutter(models, vscode.Uri.joinPath(context.extensionUri, "media")),
    new Reloads(server, models),
    new StatusBar(server, models),
    new Testing(server, models),
  );
  registerCommands(context, { server, models, walk, tree, diagram });
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
