// Every command of the extension.
import * as vscode from "vscode";

import type { Debugging } from "../debug/debugging";
import type { Diagram } from "../diagram/diagram";
import { canonical } from "../editors";
import type { Models } from "../models";
import { isOutdated, type Location, type TraceRef } from "../server/protocol";
import type { Server } from "../server/server";
import { switchTrace } from "../trace/moves";
import { Row } from "../trace/rows";
import type { Stepper } from "../trace/stepper";
import type { CounterexampleTree } from "../trace/tree";
import type { Walk } from "../trace/walk";
import { specOfItem } from "../verdicts/testing";
import { asText, messageOf } from "../words";
import { TestGeneration } from "./generateTests";
import { importDiagram, type ImportTarget } from "./importDiagram";
import type { Jumper, SpecName } from "./jump";

export interface Parts {
  server: Server;
  models: Models;
  walk: Walk;
  stepper: Stepper;
  tree: CounterexampleTree;
  jumper: Jumper;
  diagram: Diagram;
  debugging: Debugging;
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

/** The spec that a command was invoked on, in the Testing view. */
function specOf(target: unknown): SpecName | undefined {
  const isTestItem = target instanceof Object && "canResolveChildren" in target;
  return isTestItem ? specOfItem(target as vscode.TestItem) : undefined;
}

export function registerCommands(context: vscode.ExtensionContext, parts: Parts): void {
  const { server, models, walk, stepper, tree, jumper, diagram, debugging } = parts;
  const tests = new TestGeneration(server, context.workspaceState);
  const simulate = async (): Promise<void> => {
    const uri = await modelOf(models);
    await walk.simulate(uri, walk.root ?? diagram.root, "view");
  };

  const commands: Record<string, (argument: never) => unknown> = {
    newModel: () => newModel(vscode.Uri.joinPath(context.extensionUri, "media", "example.shsm")),
    check: async (target: unknown) =>
      server.request("gradus/check", { uri: await modelOf(models, target) }),
    importDiagram: (target?: ImportTarget) => importDiagram(server, target),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),

    jumpToCounterexample: (target: unknown) => jumper.jump(specOf(target)),
    showTrace: (ref: TraceRef) => jumper.show(ref),
    nextStep: () => stepper.go("next", "key"),
    previousStep: () => stepper.go("previous", "key"),
    stepOver: () => stepper.go("over", "key"),
    stepOut: () => stepper.go("out", "key"),
    nextCounterexample: () =>
      walk.move("key", (requester, from) => switchTrace(requester, from, 1)),
    previousCounterexample: () =>
      walk.move("key", (requester, from) => switchTrace(requester, from, -1)),
    closeTrace: () => walk.leave(),
    openRow: (row: Row) => tree.open(row),
    reveal: (location: Location) => models.reveal(location, { preserveFocus: true, select: true }),

    showDiagram: async (target: unknown) => {
      // A trace may have led into an imported file; the diagram is then still that of the trace.
      if (!walk.current) models.select(await modelOf(models, target));
      diagram.show();
    },
    showSequence: () => diagram.showSequence(),
    findState: () => diagram.find(),
    saveDiagram: () => diagram.save(),

    // The diagram gets the focus, for the keys that pick moves.
    simulate: async () => {
      await simulate();
      diagram.show(true);
    },
    simulateFromStep: async (row?: Row) => {
      if (row?.action?.kind === "step") await tree.open(row);
      await walk.simulateFromStep();
      diagram.show(true);
    },
    chooseMove: () => stepper.ask("move"),
    takeMove: (move: string) => stepper.take({ move }),
    wait: () => stepper.ask("delay"),

    debugCounterexample: async (target: unknown) => {
      const spec = specOf(target);
      if (target instanceof Row) await tree.open(target);
      else if ((spec ?? !walk.current) && !(await jumper.jump(spec))) return;
      await debugging.attach();
    },
    debugSimulation: async () => {
      if (!walk.simulation) await simulate();
      await debugging.attach();
    },

    generateTests: async (target: unknown) => tests.forModel(await modelOf(models, target)),
    exportTest: (row?: Row) => {
      const ref = row?.action?.kind === "trace" ? row.action.ref : walk.current?.at.trace;
      if (!ref) throw new Error("Jump to a counterexample, or simulate, first.");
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
