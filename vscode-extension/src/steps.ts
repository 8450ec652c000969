// Reading a step the same way whether one node is active or several.
import type { Place, State, Step, Transition } from "./server/protocol";

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.length <= path.length && prefix.every((name, index) => name === path[index]);
}

export function placesOf(state: State): Place[] {
  return state.active ?? [state];
}

/** The boxes around the copy that fires a transition, given the state before or after it. */
export function boxesOf(firing: Transition, { state }: State): string[] {
  return firing.owner ?? state.slice(0, firing.depth);
}

/** The nodes that a step enters. One that fires nothing is the first, or repeats a state. */
export function enteredBy(step: Step): Place[] {
  const copies = step.transitions.map((firing) => boxesOf(firing, step));
  return placesOf(step).filter(
    ({ state }) => copies.length === 0 || copies.some((boxes) => startsWith(state, boxes)),
  );
}
