// A step of a trace, with all that the views show about it.
import type {
  At,
  Decimal,
  Evidence,
  Location,
  Requester,
  SpecResult,
  Step,
  Trace,
  TraceRef,
  Transition,
} from "../server/protocol";
import { countText, joined, numeral, stepDetail, stepNumber } from "../words";

/** The source and the diagram show this many steps on either side of the current one. */
const WINDOW_RADIUS = 100n;

/** The current step, of a trace or of a simulation. */
export interface Moment {
  /** The model. */
  uri: string;
  /** The step, as the server's requests name it. */
  at: At;
  step: Step;
  /** The transitions that led here: the step's own, or those that close the loop. */
  via: Transition[];
  /** Consecutive steps, the current one among them. */
  window: Step[];
}

export interface Position extends Moment {
  kind: "trace";
  trace: Trace;
  /** The entry that lists the trace. */
  evidence: Evidence;
  lapped: boolean;
}

/** What a trace is called, and what happens at its focus, by the noun of its evidence. */
export const NOUNS = {
  counterexample: { one: "Counterexample", many: "counterexamples", focus: "breaks here" },
  witness: { one: "Witness", many: "witnesses", focus: "met here" },
  attempt: { one: "Closest path", many: "paths", focus: "gets no closer" },
  error: { one: "Path to the error", many: "paths", focus: "out of range next" },
} as const;

export const TRIGGER_TEXT = "condition met";

/** The trace that a spec's verdict leads to. */
export function traceOf(spec: SpecResult | undefined): TraceRef | undefined {
  return spec?.errorTrace ?? spec?.firstTrace ?? spec?.closest?.trace;
}

export function closingOf({ closing, closingTransitions }: Trace): Transition[] {
  return closingTransitions ?? (closing ? [closing] : []);
}

/** The transition that led to the step, or else its node. */
export function locationOf({ via, step }: Moment): Location | undefined {
  return via[0]?.location ?? step.location;
}

export function samePath<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function indexOf(ref: TraceRef): number {
  return ref.path.at(-1) ?? 0;
}

export function clamp(value: bigint, low: bigint, high: bigint): bigint {
  return value < low ? low : value > high ? high : value;
}

/** The entry that lists a trace, and with it the trace's siblings. */
export async function evidenceOf(server: Requester, ref: TraceRef): Promise<Evidence | undefined> {
  const { uri, spec, resultId } = ref;
  const path = ref.path.length > 2 ? ref.path.slice(0, -2) : undefined;
  const entries = await server.request("gradus/evidence", { uri, spec, resultId, path });
  return entries[ref.path.at(-2) ?? 0];
}

export async function windowAt(
  server: Requester,
  trace: TraceRef,
  offset: bigint,
): Promise<Step[]> {
  const fetch = async (from: bigint): Promise<Step[]> => {
    const limit = Number(offset + WINDOW_RADIUS - from) + 1;
    return (await server.request("gradus/steps", { trace, offset: String(from), limit })).steps;
  };
  const from = clamp(offset - WINDOW_RADIUS, 0n, offset);
  const steps = await fetch(from);
  if (from + BigInt(steps.length) > offset) return steps;
  // Very deep states come fewer at a time.
  const nearer = await fetch(offset - BigInt(Math.floor(steps.length / 2)));
  return nearer.some((step) => BigInt(step.offset) === offset) ? nearer : fetch(offset);
}

/** An offset outside the trace means its nearest end. */
export async function positionAt(
  server: Requester,
  { trace, evidence }: Pick<Position, "trace" | "evidence">,
  wanted: Decimal | bigint,
  lapped = false,
): Promise<Position> {
  const offset = clamp(BigInt(wanted), 0n, BigInt(trace.length) - 1n);
  const window = await windowAt(server, trace.ref, offset);
  const step = window.find((candidate) => BigInt(candidate.offset) === offset);
  if (!step) throw new Error(`The trace has no step ${stepNumber(String(offset))}.`);
  const at = { trace: trace.ref, offset: step.offset };
  const via = lapped ? closingOf(trace) : step.transitions;
  return { kind: "trace", uri: trace.ref.uri, at, trace, evidence, step, window, lapped, via };
}

export function isLast({ trace, step }: Position): boolean {
  return BigInt(step.offset) + 1n === BigInt(trace.length);
}

/** "Counterexample 2 of 3" */
export function traceTitle({ trace, evidence }: Position): string {
  const { noun, count } = evidence;
  if (noun === "attempt" || noun === "error") return NOUNS[noun].one;
  const total = count === "infinite" ? " of ∞" : count ? ` of ${countText(count)}` : "";
  return `${NOUNS[noun].one} ${indexOf(trace.ref) + 1}${total}`;
}

export function stepTitle({ trace, step }: Position): string {
  return `Step ${stepNumber(step.offset)} of ${numeral(trace.length)}`;
}

export function loopText({ loopAt, closing }: Trace): string | undefined {
  if (loopAt === undefined) return undefined;
  return closing ? `loops back to step ${stepNumber(loopAt)}` : "stays here forever";
}

/** Of a timed trace that shows what it does only after time has passed in its last state. */
export function endText({ endTime }: Trace, last?: Step): string | undefined {
  return endTime === undefined || endTime === last?.time
    ? undefined
    : `waits until time ${endTime}`;
}

export function conflictText({ guard, negated }: Trace["conflicts"][number]): string {
  return negated ? `needs ${guard} to be false` : `needs ${guard}`;
}

/** What is special about the current step, if anything. */
export function stepRemark(position: Position): string {
  const { trace, evidence, step } = position;
  const conflicts = trace.conflicts.filter((conflict) => conflict.offset === step.offset);
  return joined(
    step.offset === trace.focus && NOUNS[evidence.noun].focus,
    step.offset === trace.trigger && step.offset !== trace.focus && TRIGGER_TEXT,
    step.offset === trace.loopAt && !isLast(position) && "the loop starts",
    step.offset === trace.partsAt && `parts from trace ${indexOf(trace.ref)}`,
    ...conflicts.map(conflictText),
    isLast(position) && loopText(trace),
    isLast(position) && endText(trace, step),
  );
}

export function positionDetail({ step, via, lapped }: Position): string {
  if (!lapped) return stepDetail(step);
  // The step's time, events and changes are those of the first lap.
  const cleared = { time: undefined, input: via[0]?.event, outputs: [], values: [] };
  return stepDetail({ ...step, ...cleared, gained: [], lost: [] });
}

/** Of the steps at one place, the current one if it is there, else the next, else the first. */
export function nearestVisit(offsets: Decimal[], current: Decimal): Decimal | undefined {
  return offsets.find((offset) => BigInt(offset) >= BigInt(current)) ?? offsets[0];
}
