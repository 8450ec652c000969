// Numbers, steps and transitions as the user reads them, the same in every view.
import type { Decimal, Move, State, Step, Transition } from "./server/protocol";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For messages and labels where VS Code would read `[a](b)` as a link and `$(a)` as an icon. */
export function asText(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Keeps the two ends of a long text. */
export function shorten(text: string, limit: number): string {
  const letters = Array.from(text);
  if (letters.length <= limit) return text;
  const head = Math.floor((limit - 1) / 2);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - limit).join("")}`;
}

/** A number of any size. A huge one keeps its last digits, which tell one step from the next. */
export function numeral(value: Decimal | bigint | number): string {
  const digits = String(value);
  if (digits.length <= 15) return BigInt(digits).toLocaleString("en-US");
  return `${digits.slice(0, 3)}…${digits.slice(-4)} (${digits.length} digits)`;
}

export function plural(count: Decimal | bigint | number, noun: string): string {
  return `${numeral(count)} ${noun}${String(count) === "1" ? "" : "s"}`;
}

/** A count of paths, which may also be "many" or "infinite". */
export function countText(count: string): string {
  return /^\d/.test(count) ? numeral(count) : count;
}

/** People count steps from 1. */
export function stepNumber(offset: Decimal): string {
  return numeral(BigInt(offset) + 1n);
}

/** A step's number where there is little room. */
export function stepBadge(offset: Decimal): string {
  const digits = String(BigInt(offset) + 1n);
  return digits.length <= 5 ? digits : `…${digits.slice(-3)}`;
}

/** The numbers of the steps at one place. Of many, it keeps those around the current step. */
export function stepBadges(offsets: Decimal[], current: Decimal, limit = 3): string {
  const later = offsets.findIndex((offset) => BigInt(offset) > BigInt(current));
  const reached = later < 0 ? offsets.length : later;
  const from = Math.max(0, Math.min(reached - 1, offsets.length - limit));
  const shown = offsets
    .slice(from, from + limit)
    .map(stepBadge)
    .join(", ");
  return `${from > 0 ? "… " : ""}${shown}${from + limit < offsets.length ? " …" : ""}`;
}

export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

/** The statechart label `trigger [guard] / effects`, in the parts that a line may end at. */
export function transitionLabel({ clauses, resets }: Transition): string[] {
  const whole = (...keywords: string[]): string[] =>
    keywords.flatMap((keyword) => clauses.filter((text) => /^\w+/.exec(text)?.[0] === keyword));
  const rest = (keyword: string): string[] =>
    whole(keyword).map((text) => text.slice(keyword.length).trim());
  const effects = [
    ...rest("emit"),
    ...whole("send"),
    ...rest("do"),
    ...resets.map((clock) => `${clock} := 0`),
  ];
  return [
    ...whole("for").map((binders) => `${binders}:`),
    ...rest("on"),
    ...whole("receive", "after", "urgent"),
    ...rest("when").map((guard) => `[${guard}]`),
    ...effects.map(
      (text, i) => `${i === 0 ? "/ " : ""}${text}${i + 1 < effects.length ? "," : ""}`,
    ),
    ...whole("fair").map((text) => `(${text})`),
  ];
}

/** The node, or the nodes of all regions without what their paths share. */
export function stateName({ label, state, active }: State): string {
  if (!active) return shorten(label, 48);
  const nodes = active.map((place) => place.state.slice(state.length).join(".")).join(" | ");
  return shorten(state.length > 0 ? `${label}.(${nodes})` : nodes, 64);
}

/** "tries = 2, link = [syn]". Where a region is named already, its variables need no path. */
export function changedValues({ values = [] }: State, region?: string): string {
  const prefix = region === undefined ? "" : `${region}.`;
  const changes = values
    .filter(({ changed }) => changed)
    .sort((a, b) => Number(a.kind === "channel") - Number(b.kind === "channel"))
    .map(
      ({ name, value }) => `${name.slice(name.startsWith(prefix) ? prefix.length : 0)} = ${value}`,
    );
  return shorten(changes.join(", "), 120);
}

/** What happened on the way into a step. */
export function stepDetail(step: Step, region?: string): string {
  const changes = [...step.gained.map((p) => `+${p}`), ...step.lost.map((p) => `−${p}`)];
  const { input, outputs } = step;
  return joined(
    input !== undefined && `on ${input}`,
    changedValues(step, region),
    changes.join(" "),
    step.time !== undefined && `time ${step.time}`,
    outputs.length > 0 && `emit ${outputs.join(", ")}`,
    step.deadlock && "deadlock",
  );
}

/** Where the regions that move end up, or else the whole state. */
export function arrivals(step: State & Pick<Step, "transitions">): string {
  const moved = step.transitions.flatMap(({ region, target, targetPath = [target] }) =>
    region === undefined ? [] : `${region.replace(/.*\./, "")}: ${targetPath.join(".")}`,
  );
  return moved.length > 0 ? shorten(moved.join(", "), 64) : stateName(step);
}

export function moveText({ label, transitions, target }: Move): string {
  // The copies of a transition with `for` share their source text, and differ in their values.
  if (transitions.some(({ clauses }) => clauses.some((text) => text.startsWith("for ")))) {
    return joined(label, changedValues(target));
  }
  const parts = transitions.slice(0, 1).flatMap(transitionLabel);
  return [...parts, "→", arrivals({ ...target, transitions })].join(" ");
}

/** When the clocks allow a move, unless that is always. */
export function moveTiming({ possible, wait, when }: Move): string {
  if (!possible && wait === undefined) return "not possible by the clocks";
  return joined(!possible && `waits ${wait ?? ""}`, when && `possible ${when}`);
}
