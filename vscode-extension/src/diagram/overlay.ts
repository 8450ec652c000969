// Finds the steps of a trace or a simulation in a scene.
import type { Decimal, Move, Step, Transition } from "../server/protocol";
import type { Position } from "../trace/position";
import { stepBadge, stepBadges } from "../words";
import type { Overlay } from "./messages";
import { nodeId, type Scene, type SceneNode, startsWith, transitionId } from "./scene";

export const NO_OVERLAY: Overlay = { visited: [], taken: [], conflicts: [], offered: [] };

/** The node of a state, or the closed box that hides it. */
function nodeOf(scene: Scene, state: string[]): SceneNode | undefined {
  if (!startsWith(state, scene.base)) return undefined;
  for (let length = scene.base.length + 1; length <= state.length; ++length) {
    const node = scene.nodes.get(nodeId(state.slice(0, length)));
    if (node?.box !== "open") return node;
  }
  return undefined;
}

/** `state` is the one that the transition leads to, or the one that it leaves. */
export function edgeIdOf(scene: Scene, state: string[], via?: Transition): string | undefined {
  return via && scene.edgeOf.get(transitionId(state.slice(0, via.depth), via))?.id;
}

/** For each node and edge that the steps touch, their offsets. */
export function visitsOf(scene: Scene, steps: Step[]): Map<string, Decimal[]> {
  const visits = new Map<string, Decimal[]>();
  let previous: SceneNode | undefined;
  for (const { state, transition, offset } of steps) {
    const node = nodeOf(scene, state);
    const edge = edgeIdOf(scene, state, transition);
    const staysInsideBox = node === previous && node?.box !== undefined && edge === undefined;
    for (const id of [staysInsideBox ? undefined : node?.id, edge]) {
      if (id !== undefined) visits.set(id, [...(visits.get(id) ?? []), offset]);
    }
    previous = node;
  }
  return visits;
}

function overlayOf(scene: Scene, steps: Step[], current: Step, via?: Transition): Overlay {
  const visits = [...visitsOf(scene, steps)];
  // A closed box that is visited once shows all the steps that it hides.
  const badgeOf = (id: string, offsets: Decimal[]): string => {
    const badge = stepBadges(offsets, current.offset, 2);
    const once = offsets.length === 1 && scene.nodes.get(id)?.box !== undefined;
    const last = once ? steps.findLast(({ state }) => nodeOf(scene, state)?.id === id) : undefined;
    if (!last || last.offset === offsets[0]) return badge;
    const beganEarlier = offsets[0] === steps[0]?.offset;
    if (last === steps.at(-1)) return beganEarlier ? "…" : `from ${badge}`;
    return beganEarlier ? `to ${stepBadge(last.offset)}` : `${badge}–${stepBadge(last.offset)}`;
  };
  return {
    ...NO_OVERLAY,
    visited: visits
      .filter(([id]) => scene.nodes.has(id))
      .map(([id, offsets]) => ({ id, badge: badgeOf(id, offsets) })),
    taken: visits.map(([id]) => id).filter((id) => !scene.nodes.has(id)),
    current: nodeOf(scene, current.state)?.id,
    via: edgeIdOf(scene, current.state, via),
  };
}

export function traceOverlay(scene: Scene, position: Position): Overlay {
  const { trace, evidence, window, step, via } = position;
  const overlay = overlayOf(scene, window, step, via);
  const stepAt = (offset?: Decimal): Step | undefined => window.find((s) => s.offset === offset);
  const edgeInto = (to?: Step, transition = to?.transition): string | string[] =>
    (to && edgeIdOf(scene, to.state, transition)) ?? [];

  const focus = nodeOf(scene, stepAt(trace.focus)?.state ?? []);
  return {
    ...overlay,
    taken: overlay.taken.concat(trace.closing ? edgeInto(stepAt(trace.loopAt), trace.closing) : []),
    focus: focus && { id: focus.id, holds: evidence.noun === "witness" },
    conflicts: trace.conflicts.flatMap(({ offset }) => edgeInto(stepAt(offset))),
  };
}

export function simulationOverlay(scene: Scene, steps: Step[], moves: Move[]): Overlay {
  const current = steps.at(-1);
  if (!current) return NO_OVERLAY;
  return {
    ...overlayOf(scene, steps, current, current.transition),
    offered: moves.flatMap((move) => edgeIdOf(scene, current.state, move.transition) ?? []),
  };
}
