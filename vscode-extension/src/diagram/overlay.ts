// Finds the steps of a trace or a simulation in a scene.
import type { Decimal, State, Step, Transition } from "../server/protocol";
import { boxesOf, enteredBy, placesOf } from "../steps";
import { closingOf, type Moment, type Position } from "../trace/position";
import { canBeTaken, type Simulation } from "../trace/simulation";
import { stepBadge, stepBadges } from "../words";
import type { Overlay } from "./messages";
import { edgeOf, nodeAt, type Scene } from "./scene";

export const NO_OVERLAY: Overlay = {
  visited: [],
  taken: [],
  current: [],
  via: [],
  conflicts: [],
  offered: [],
};

function nodeIds(scene: Scene, places: { state: string[] }[]): string[] {
  return [...new Set(places.flatMap(({ state }) => nodeAt(scene, state)?.id ?? []))];
}

/** `state` is the one that the transitions lead to, or the one that they leave. */
export function edgeIds(scene: Scene, state: State, firings: Transition[]): string[] {
  return firings.flatMap((firing) => edgeOf(scene, boxesOf(firing, state), firing)?.id ?? []);
}

/** For each node and edge that the steps touch, their offsets. */
export function visitsOf(scene: Scene, steps: Step[]): Map<string, Decimal[]> {
  const visits = new Map<string, Decimal[]>();
  let previous: string[] = [];
  for (const step of steps) {
    const edges = edgeIds(scene, step, step.transitions);
    const staysInside = (id: string): boolean =>
      edges.length === 0 && previous.includes(id) && scene.nodes.get(id)?.box !== undefined;
    const nodes = nodeIds(scene, enteredBy(step)).filter((id) => !staysInside(id));
    for (const id of [...nodes, ...edges]) visits.set(id, [...(visits.get(id) ?? []), step.offset]);
    previous = nodeIds(scene, placesOf(step));
  }
  return visits;
}

export function overlayOf(
  scene: Scene,
  { window, step, via }: Pick<Moment, "window" | "step" | "via">,
): Overlay {
  const visits = [...visitsOf(scene, window)];
  // A closed box that is visited once shows all the steps that it hides.
  const badgeOf = (id: string, offsets: Decimal[]): string => {
    const badge = stepBadges(offsets, step.offset, 2);
    const once = offsets.length === 1 && scene.nodes.get(id)?.box !== undefined;
    const last = once
      ? window.findLast((s) => nodeIds(scene, placesOf(s)).includes(id))
      : undefined;
    if (!last || last.offset === offsets[0]) return badge;
    const beganEarlier = offsets[0] === window[0]?.offset;
    if (last === window.at(-1)) return beganEarlier ? "…" : `from ${badge}`;
    return beganEarlier ? `to ${stepBadge(last.offset)}` : `${badge}–${stepBadge(last.offset)}`;
  };
  return {
    ...NO_OVERLAY,
    visited: visits
      .filter(([id]) => scene.nodes.has(id))
      .map(([id, offsets]) => ({ id, badge: badgeOf(id, offsets) })),
    taken: visits.map(([id]) => id).filter((id) => !scene.nodes.has(id)),
    current: nodeIds(scene, [...enteredBy(step), ...placesOf(step)]),
    via: edgeIds(scene, step, via),
  };
}

export function traceOverlay(scene: Scene, position: Position): Overlay {
  const { trace, evidence, window } = position;
  const overlay = overlayOf(scene, position);
  const stepAt = (offset?: Decimal): Step | undefined => window.find((s) => s.offset === offset);
  const edgesInto = (to?: Step, firings = to?.transitions ?? []): string[] =>
    to ? edgeIds(scene, to, firings) : [];

  const focus = stepAt(trace.focus);
  return {
    ...overlay,
    taken: overlay.taken.concat(edgesInto(stepAt(trace.loopAt), closingOf(trace))),
    focus: focus && { ids: nodeIds(scene, enteredBy(focus)), holds: evidence.noun === "witness" },
    conflicts: trace.conflicts.flatMap(({ offset }) => edgesInto(stepAt(offset))),
  };
}

export function simulationOverlay(scene: Scene, simulation: Simulation): Overlay {
  const { step, choices } = simulation;
  return {
    ...overlayOf(scene, simulation),
    offered: choices.filter(canBeTaken).flatMap((move) => edgeIds(scene, step, move.transitions)),
  };
}
