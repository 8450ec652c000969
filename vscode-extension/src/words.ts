// Numbers, steps and transitions as the user reads them, the same in every view.
import type { Decimal, State, Step, Transition } from "./server/protocol";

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

/** The statechart label `event [guard] / outputs, clock := 0`, in the parts that a line may end at. */
export function transitionLabel({ event, guard, emits, resets }: Transition): string[] {
  const effects = [...emits, ...resets.map((clock) => `${clock} := 0`)].join(", ");
  return [event, guard && `[${guard}]`, effects && `/ ${effects}`].flatMap((part) =>
    part ? [part] : [],
  );
}

export function stateName(state: State): string {
  return shorten(state.label, 48);
}

/** What happened on the way into a step. */
export function stepDetail(step: Step, transition = step.transition): string {
  const changes = [...step.gained.map((p) => `+${p}`), ...step.lost.map((p) => `−${p}`)];
  return joined(
    transition?.event !== undefined && `on ${transition.event}`,
    changes.join(" "),
    step.time !== undefined && `time ${step.time}`,
    !!transition?.emits.length && `emit ${transition.emits.join(", ")}`,
    step.deadlock && "deadlock",
  );
}
