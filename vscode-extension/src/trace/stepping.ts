// The debugger's strides, along a trace and in a simulation.
import type { Action, At, Breakpoint, Requester, Step } from "../server/protocol";
import { placesOf, startsWith } from "../steps";
import { nextStep, previousStep, seek } from "./moves";
import { isLast, type Position, positionAt } from "./position";
import { act, changed, obviousAction, type Simulation, undo } from "./simulation";

export type Stride = "next" | "previous" | "over" | "out" | "continue" | "reverse";

/** What ends a stride early. */
export interface Stops {
  breakpoints: Breakpoint[];
  /** Whether to stop at a step that hits these breakpoints: they may have conditions. */
  accepts(at: At, hit: number[]): Promise<boolean>;
  /** The user has asked for a pause. */
  paused(): boolean;
}

/** A simulation can loop for ever without a choice. */
const MAX_SIMULATED_STEPS = 200;

/** The first step on the way to an offset, in either direction, that stops; else that offset. */
async function firstStop(
  server: Requester,
  from: At,
  goal: bigint,
  stops?: Stops,
): Promise<{ offset: bigint; stopped: boolean }> {
  const backward = goal < BigInt(from.offset);
  for (let at = from; stops?.breakpoints.length && BigInt(at.offset) !== goal;) {
    const { breakpoints } = stops;
    const { step, hit } = await server.request("gradus/continue", { ...at, breakpoints, backward });
    const offset = BigInt(step.offset);
    if (step.offset === at.offset || (backward ? offset < goal : offset > goal)) break;
    at = { trace: at.trace, offset: step.offset };
    if (stops.paused() || (hit.length > 0 && (await stops.accepts(at, hit))))
      return { offset, stopped: true };
  }
  return { offset: goal, stopped: false };
}

export async function strideInTrace(
  server: Requester,
  from: Position,
  stride: Stride,
  stops?: Stops,
): Promise<Position> {
  const runTo = async (goal: bigint): Promise<Position> =>
    positionAt(server, from, (await firstStop(server, from.at, goal, stops)).offset);
  const { trace, step } = from;
  switch (stride) {
    case "next":
      return nextStep(server, from);
    case "previous":
      return previousStep(server, from);
    case "reverse":
      return runTo(0n);
    case "over":
    case "out": {
      const goal = await seek(server, from, stride);
      return isLast(from) || !stops ? goal : runTo(BigInt(goal.step.offset));
    }
    case "continue": {
      if (isLast(from)) return nextStep(server, from);
      // Like an exception, the step where the property breaks always stops it.
      const ahead = BigInt(trace.focus) > BigInt(step.offset);
      return runTo(ahead ? BigInt(trace.focus) : BigInt(trace.length) - 1n);
    }
  }
}

/** Whether a stride in a simulation has got to where it was going. */
function hasArrived(stride: Stride, start: Step, now: Step): boolean {
  // With regions, `state` ends in the parallel box.
  const boxesOf = ({ state, active }: Step): string[] => (active ? state : state.slice(0, -1));
  const around = boxesOf(start);
  const inside = placesOf(now).every(({ state }) => startsWith(state.slice(0, -1), around));
  if (stride === "over") return !inside || boxesOf(now).length <= around.length;
  return stride === "out" ? !inside : stride === "next";
}

/** Goes on for as long as there is nothing to choose. `first` is the user's choice to begin with. */
export async function strideInSimulation(
  server: Requester,
  from: Simulation,
  stride: Stride,
  stops?: Stops,
  first?: Action,
): Promise<Simulation> {
  if (stride === "previous") return undo(server, from);
  let now = from;
  if (stride === "reverse") {
    const { offset } = await firstStop(server, from.at, 0n, stops);
    const moves = from.history.flatMap((action, index) => ("move" in action ? index + 1 : []));
    const kept = offset === 0n ? 0 : moves[Number(offset) - 1];
    return changed(server, from, from.history.slice(0, kept), [
      ...from.history.slice(kept),
      ...from.undone,
    ]);
  }
  for (let count = 0; count < MAX_SIMULATED_STEPS && !stops?.paused(); ++count) {
    const action = (count === 0 ? first : undefined) ?? obviousAction(now);
    if (!action) break;
    const { offset } = now.step;
    now = await act(server, now, action);
    const { stopped } = await firstStop(
      server,
      { ...now.at, offset },
      BigInt(now.step.offset),
      stops,
    );
    if (stopped || hasArrived(stride, from.step, now.step)) break;
  }
  return now;
}
