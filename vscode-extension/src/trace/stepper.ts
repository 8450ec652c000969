// Takes strides, and asks the user where a simulation has a choice.
import * as vscode from "vscode";

import type { Action, Move, Requester } from "../server/protocol";
import { asText, moveText, moveTiming } from "../words";
import { act, canBeTaken, endOf, obviousAction, type Simulation } from "./simulation";
import { type Stops, type Stride, strideInSimulation, strideInTrace } from "./stepping";
import type { Cause, Walk } from "./walk";

async function askForDelay({ time, maxWait }: Simulation): Promise<Action | undefined> {
  if (time === undefined) throw new Error("This model has no clocks, so waiting changes nothing.");
  const limit = maxWait === undefined ? "" : ` A deadline comes after ${maxWait}.`;
  const wait = await vscode.window.showInputBox({
    title: "Wait for how long?",
    prompt: `The time is ${time}.${limit}`,
    validateInput: (text) =>
      /^\s*\d+(\.\d+)?\s*$/.test(text) ? undefined : "A number, such as 2.5",
  });
  return wait === undefined ? undefined : { wait: wait.trim() };
}

async function askForAction(simulation: Simulation): Promise<Action | undefined> {
  const items: (vscode.QuickPickItem & { move?: string })[] = simulation.choices
    .filter(canBeTaken)
    .map((move) => ({
      label: asText(moveText(move)),
      description: moveTiming(move),
      move: move.id,
    }));
  if (simulation.time !== undefined) items.push({ label: "$(watch) Wait…" });
  const item = await vscode.window.showQuickPick(items, { title: "Which move?" });
  return item && (item.move === undefined ? askForDelay(simulation) : { move: item.move });
}

export class Stepper {
  constructor(
    private readonly server: Requester,
    private readonly walk: Walk,
  ) {}

  async go(stride: Stride, cause: Cause, stops?: Stops): Promise<void> {
    const { server, walk } = this;
    const { simulation } = walk;
    let first: Action | undefined;
    const forwards = stride !== "previous" && stride !== "reverse";
    if (simulation && forwards && !obviousAction(simulation) && !endOf(simulation)) {
      first = await askForAction(simulation);
      if (!first || !this.isAt(simulation)) return;
    }
    await walk.change(cause, async (from) => {
      if (from?.kind === "trace") return strideInTrace(server, from, stride, stops);
      return from && strideInSimulation(server, from, stride, stops, first);
    });
  }

  take(action: Action): Promise<void> {
    return this.walk.play("view", (server, from) => act(server, from, action));
  }

  async ask(what: "move" | "delay", among?: Move[]): Promise<void> {
    const { simulation } = this.walk;
    if (!simulation) throw new Error("Start a simulation first.");
    const action = await (what === "move" ? askForAction : askForDelay)({
      ...simulation,
      choices: among ?? simulation.choices,
    });
    if (action && this.isAt(simulation)) await this.take(action);
  }

  /** The simulation may have moved on while a question was open. */
  private isAt({ history }: Simulation): boolean {
    return JSON.stringify(this.walk.simulation?.history) === JSON.stringify(history);
  }
}
