// A run of the model in which the user picks each move. The server replays it from its history.
import type { Action, At, Move, ParamsOf, Requester, Simulated } from "../server/protocol";
import { joined, stepNumber } from "../words";
import { type Moment, windowAt } from "./position";

export interface Simulation extends Moment, Omit<Simulated, "trace"> {
  kind: "simulation";
  root: string | undefined;
  /** What Back has undone, the next action first. */
  undone: Action[];
  /** The step of a trace that the simulation started from, and the history up to it. */
  origin?: { at: At; history: Action[] };
}

export async function replay(
  server: Requester,
  params: ParamsOf<"gradus/simulate">,
): Promise<Simulation> {
  const { trace, ...simulated } = await server.request("gradus/simulate", params);
  const { offset, transitions } = simulated.step;
  const window = await windowAt(server, trace, BigInt(offset));
  const moment = { uri: params.uri, at: { trace, offset }, via: transitions, window };
  return { ...simulated, ...moment, kind: "simulation", root: trace.simulation?.root, undone: [] };
}

/** With another history. It stops before the first action that the model does not allow. */
export async function changed(
  server: Requester,
  { uri, root, origin }: Simulation,
  history: Action[],
  undone: Action[] = [],
): Promise<Simulation> {
  const next = await replay(server, { uri, root, history });
  return { ...next, origin, undone: next.problem === undefined ? undone : [] };
}

export async function act(
  server: Requester,
  from: Simulation,
  action: Action,
): Promise<Simulation> {
  const redone = JSON.stringify(action) === JSON.stringify(from.undone[0]);
  const next = await changed(
    server,
    from,
    [...from.history, action],
    redone ? from.undone.slice(1) : [],
  );
  if (next.problem !== undefined) throw new Error(next.problem);
  return next;
}

export function undo(server: Requester, from: Simulation): Promise<Simulation> {
  const { history, undone } = from;
  return changed(server, from, history.slice(0, -1), [...history.slice(-1), ...undone]);
}

export function restart(server: Requester, from: Simulation): Promise<Simulation> {
  return changed(server, from, from.origin?.history ?? []);
}

/** Now, or after a wait. */
export function canBeTaken({ possible, wait }: Move): boolean {
  return possible || wait !== undefined;
}

/** What comes next without asking: the action last undone, or the only move. */
export function obviousAction({ undone, choices }: Simulation): Action | undefined {
  const [only, other] = choices.filter(canBeTaken);
  return undone[0] ?? (only && !other ? { move: only.id } : undefined);
}

export function faultTexts({ faults }: Simulation): string[] {
  return faults.map(({ message }) => `A move from here goes out of range: ${message}`);
}

/** Why the run cannot go on, if it cannot. */
export function endOf({ step, choices, faults }: Simulation): string | undefined {
  if (choices.some(canBeTaken)) return undefined;
  if (faults.length > 0) return "No move stays in range.";
  if (choices.length > 0) return "The clocks allow no move, now or later.";
  return step.deadlock ? "Deadlock: nothing leaves this state." : "The run ends here.";
}

export function simulationTitle({ step, time }: Simulation): string {
  return joined(`Step ${stepNumber(step.offset)}`, time !== undefined && `time ${time}`);
}
