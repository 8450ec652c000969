// From one position to another.
import type { Decimal, Requester, SpecResult, TraceRef } from "../server/protocol";
import { evidenceOf, indexOf, isLast, type Position, positionAt } from "./position";

const MORE_TRACES = 5;
export const MAX_TRACES = 1000;

/** At an offset, or else where the property breaks. */
export async function openTrace(
  server: Requester,
  ref: TraceRef,
  offset?: Decimal,
  lapped = false,
): Promise<Position> {
  const evidence = await evidenceOf(server, ref);
  const trace = evidence?.traces[indexOf(ref)];
  if (!evidence || !trace) throw new Error("That trace is gone. Check the model again.");
  return positionAt(server, { trace, evidence }, offset ?? trace.focus, lapped);
}

export function nextStep(server: Requester, from: Position): Promise<Position> {
  const { loopAt, closing } = from.trace;
  return isLast(from) && loopAt !== undefined && closing
    ? positionAt(server, from, loopAt, true)
    : positionAt(server, from, BigInt(from.step.offset) + 1n);
}

export function previousStep(server: Requester, from: Position): Promise<Position> {
  const after = from.lapped ? from.trace.length : from.step.offset;
  return positionAt(server, from, BigInt(after) - 1n);
}

export async function seek(
  server: Requester,
  from: Position,
  move: "over" | "out",
): Promise<Position> {
  if (isLast(from)) return nextStep(server, from);
  const params = { trace: from.trace.ref, offset: from.step.offset, move };
  return positionAt(server, from, (await server.request("gradus/seek", params)).offset);
}

export function fetchMoreTraces(
  server: Requester,
  { uri, spec }: { uri: string; spec: string },
  known: number,
): Promise<SpecResult> {
  const count = Math.min(known + MORE_TRACES, MAX_TRACES);
  return server.request("gradus/moreTraces", { uri, spec, count });
}

/** To the next or the previous trace, where the two part. It wraps round when there are no more. */
export async function switchTrace(
  server: Requester,
  from: Position,
  direction: 1 | -1,
): Promise<Position> {
  let { ref } = from.trace;
  let { evidence } = from;
  // The only explanation of a step has no sibling, but the trace that it explains may.
  while (evidence.traces.length === 1 && !evidence.more && ref.path.length > 2) {
    ref = { ...ref, path: ref.path.slice(0, -2) };
    evidence = (await evidenceOf(server, ref)) ?? evidence;
  }
  const index = indexOf(ref);
  if (index + direction === evidence.traces.length && evidence.more) {
    const { resultId = ref.resultId } = await fetchMoreTraces(server, ref, index + 1);
    evidence = (await evidenceOf(server, { ...ref, resultId })) ?? evidence;
  }

  const { traces } = evidence;
  const target = (index + direction + traces.length) % traces.length;
  const trace = traces[target];
  if (!trace) return from;
  const adjacent = Math.abs(target - index) === 1;
  const parting = adjacent ? traces[Math.max(target, index)]?.partsAt : undefined;
  return positionAt(server, { trace, evidence }, parting ?? trace.focus);
}
