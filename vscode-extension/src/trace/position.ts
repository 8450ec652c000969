// A step of a trace, with all that the views show about it.
import type {
  Decimal,
  Evidence,
  Requester,
  Step,
  Trace,
  TraceRef,
  Transition,
} from "../server/protocol";
import { capitalize, joined, numeral, stepDetail, stepNumber } from "../words";

/** The source and the diagram show this many steps on either side of the current one. */
const WINDOW_RADIUS = 100n;

export interface Position {
  trace: Trace;
  /** The entry that lists the trace. */
  evidence: Evidence;
  step: Step;
  /** The transition that led here: the step's own, or the one that closes the loop. */
  via: Transition | undefined;
  lapped: boolean;
  /** Consecutive steps, the current one among them. */
  window: Step[];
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

async function windowAt(server: Requester, trace: Trace, offset: bigint): Promise<Step[]> {
  const fetch = async (from: bigint): Promise<Step[]> => {
    const limit = Number(offset + WINDOW_RADIUS - from) + 1;
    const params = { trace: trace.ref, offset: String(from), limit };
    return (await server.request("gradus/steps", params)).steps;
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
  const window = await windowAt(server, trace, offset);
  const step = window.find((candidate) => BigInt(candidate.offset) === offset);
  if (!step) throw new Error(`The trace has no step ${stepNumber(String(offset))}.`);
  return { trace, evidence, step, window, lapped, via: lapped ? trace.closing : step.transition };
}

export function isLast({ trace, step }: Position): boolean {
  return BigInt(step.offset) + 1n === BigInt(trace.length);
}

/** "Counterexample 2 of 3" */
export function traceTitle({ trace, evidence }: Position): string {
  const total = evidence.count === "infinite" ? "∞" : evidence.count;
  return `${capitalize(evidence.noun)} ${indexOf(trace.ref) + 1} of ${/^\d/.test(total) ? numeral(total) : total}`;
}

export function stepTitle({ trace, step }: Position): string {
  return `Step ${stepNumber(step.offset)} of ${numeral(trace.length)}`;
}

export function loopText({ loopAt, closing }: Trace): string | undefined {
  if (loopAt === undefined) return undefined;
  return closing ? `loops back to step ${stepNumber(loopAt)}` : "stays here forever";
}

export function conflictText({ guard, negated }: Trace["conflicts"][number]): string {
  return negated ? `needs ${guard} to be false` : `needs ${guard}`;
}

/** What is special about the current step, if anything. */
export function stepRemark(position: Position): string {
  const { trace, evidence, step } = position;
  const conflicts = trace.conflicts.filter((conflict) => conflict.offset === step.offset);
  return joined(
    step.offset === trace.focus && (evidence.noun === "witness" ? "met here" : "breaks here"),
    step.offset === trace.loopAt && !isLast(position) && "the loop starts",
    step.offset === trace.partsAt && `parts from trace ${indexOf(trace.ref)}`,
    ...conflicts.map(conflictText),
    isLast(position) && loopText(trace),
  );
}

export function positionDetail({ step, via, lapped }: Position): string {
  // The step's time and changes are those of the first lap.
  return stepDetail(lapped ? { ...step, time: undefined, gained: [], lost: [] } : step, via);
}

/** Of the steps at one place, the current one if it is there, else the next, else the first. */
export function nearestVisit(offsets: Decimal[], current: Decimal): Decimal | undefined {
  return offsets.find((offset) => BigInt(offset) >= BigInt(current)) ?? offsets[0];
}
