// Every command of the extension.
import * as vscode from "vscode";

import type { Diagram } from "../diagram/diagram";
import { canonical, isModel, toRange } from "../editors";
import type { Models } from "../models";
import { isOutdated, type Location, type SpecResult, type TraceRef } from "../server/protocol";
import type { Server } from "../server/server";
import { nextStep, previousStep, seek, switchTrace } from "../trace/moves";
import type { Row } from "../trace/rows";
import type { CounterexampleTree } from "../trace/tree";
import type { Walk } from "../trace/walk";
import { asText, messageOf } from "../words";
import { TestGeneration } from "./generateTests";

export interface Parts {
  server: Server;
  models: Models;
  walk: Walk;
  tree: CounterexampleTree;
  diagram: Diagram;
}

async function newModel(example: vscode.Uri): Promise<void> {
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(example));
  const document = await vscode.workspace.openTextDocument({ language: "shsm", content });
  await vscode.window.showTextDocument(document);
}

/** The model that a command is about: the one it was invoked on, else the one in sight. */
async function modelOf(models: Models, target?: unknown): Promise<string> {
  if (target instanceof vscode.Uri) {
    return (await vscode.workspace.openTextDocument(target)).uri.toString();
  }
  if (target instanceof Object && "uri" in target && typeof target.uri === "string") {
    return canonical(target.uri);
  }
  if (models.current === undefined) throw new Error("Open a .shsm file first.");
  return models.current;
}

/** The spec under the cursor if it has a trace or fails, else the first that fails. */
function specToShow(specs: SpecResult[], cursor?: vscode.Position): SpecResult | undefined {
  const failing = specs.filter((spec) => spec.verdict === "fails");
  const here = cursor && specs.find((spec) => toRange(spec.range).contains(cursor));
  if (here?.firstTrace || here?.verdict === "fails") return here;
  return failing.find((spec) => spec.firstTrace) ?? failing[0];
}

async function showTrace({ walk, tree }: Parts, ref: TraceRef): Promise<void> {
  await walk.open(ref, "command");
  await tree.show();
}

async function jump(parts: Parts): Promise<void> {
  const { server, models } = parts;
  const editor = vscode.window.activeTextEditor;
  const own = editor && isModel(editor.document) ? editor.document.uri.toString() : undefined;
  const uri = own && models.resultsOf(own)?.specs.length ? own : await modelOf(models);
  const cursor = uri === own ? editor?.selection.active : undefined;

  let results = models.resultsOf(uri);
  let spec = results && specToShow(results.specs, cursor);
  if (!results || (results.compiles && (!spec || spec.stale))) {
    results = await server.request("gradus/check", { uri });
    spec = specToShow(results.specs, cursor);
  }
  if (spec?.firstTrace) return showTrace(parts, spec.firstTrace);

  let message = "No spec fails in this model.";
  if (!results.compiles) message = "The model has errors, so its specs are not checked.";
  else if (spec) message = `${spec.name} fails without a trace to show: ${spec.summary}.`;
  else if (results.specs.some(({ verdict }) => verdict === "unknown")) {
    message = "No counterexample was found, but a budget ran out before every spec was decided.";
  }
  void vscode.window.showInformationMessage(asText(message));
}

export function registerCommands(context: vscode.ExtensionContext, parts: Parts): void {
  const { server, models, walk, tree, diagram } = parts;
  const tests = new TestGeneration(server, context.workspaceState);
  const move = (to: Parameters<Walk["move"]>[1]) => (): Promise<void> => walk.move("view", to);

  const commands: Record<string, (argument: never) => unknown> = {
    newModel: () => newModel(vscode.Uri.joinPath(context.extensionUri, "media", "example.shsm")),
    check: async (target: unknown) =>
      server.request("gradus/check", { uri: await modelOf(models, target) }),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),

    jumpToCounterexample: () => jump(parts),
    showTrace: (ref: TraceRef) => showTrace(parts, ref),
    nextStep: move(nextStep),
    previousStep: move(previousStep),
    stepOver: move((requester, from) => seek(requester, from, "over")),
    stepOut: move((requester, from) => seek(requester, from, "out")),
    nextCounterexample: move((requester, from) => switchTrace(requester, from, 1)),
    previousCounterexample: move((requester, from) => switchTrace(requester, from, -1)),
    closeTrace: () => walk.close(),
    openRow: (row: Row) => tree.open(row),
    reveal: (location: Location) => models.reveal(location, { preserveFocus: true, select: true }),

    showDiagram: async (target: unknown) => {
      // A trace may have led into an imported file; the diagram is then still that of the trace.
      if (!walk.position) models.select(await modelOf(models, target));
      diagram.show();
    },
    simulate: () => diagram.simulate("initial"),
    simulateFromStep: async (row?: Row) => {
      if (row?.action?.kind === "step") await tree.open(row);
      await diagram.simulate("step");
    },

    generateTests: async (target: unknown) => tests.forModel(await modelOf(models, target)),
    exportTest: (row?: Row) => {
      const ref = row?.action?.kind === "trace" ? row.action.ref : walk.position?.trace.ref;
      if (!ref) throw new Error("Jump to a counterexample first.");
      return tests.forTrace(ref);
    },
  };

  for (const [name, run] of Object.entries(commands)) {
    const guarded = async (argument: unknown): Promise<void> => {
      try {
        await run(argument as never);
      } catch (error) {
        const outdated = "The model has been checked again since. Try once more.";
        void vscode.window.showErrorMessage(
          isOutdated(error) ? outdated : asText(messageOf(error)),
        );
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(`gradus.${name}`, guarded));
  }
}
