// The words under the diagram.
import type { SpecResult } from "../server/protocol";
import {
  type Position,
  positionDetail,
  stepRemark,
  stepTitle,
  traceTitle,
} from "../trace/position";
import {
  canBeTaken,
  endOf,
  faultTexts,
  type Simulation,
  simulationTitle,
} from "../trace/simulation";
import { changedValues, joined, moveText, moveTiming, shorten, stateName } from "../words";
import type { Footer } from "./messages";

const MAX_MOVES = 200;

export function traceFooter(position: Position, spec?: SpecResult): Footer {
  const { trace, evidence, step } = position;
  const subject = trace.ref.path.length > 2 ? evidence.formula : trace.ref.spec;
  return {
    mode: "trace",
    title: joined(shorten(subject, 48), traceTitle(position), spec?.stale && "stale"),
    step: `${stepTitle(position)}: ${stateName(step)}`,
    detail: positionDetail(position),
    remark: stepRemark(position),
    hasOthers: evidence.traces.length > 1 || evidence.more || trace.ref.path.length > 2,
    notes: [
      ["infeasible", "unknown"].includes(trace.timing) && trace.timingText,
      evidence.noun === "attempt" && spec?.closest?.text,
      ...(trace.remarks ?? []),
    ].flatMap((note) => (note ? [note] : [])),
  };
}

export function simulationFooter(simulation: Simulation): Footer {
  const { step, choices, history, time } = simulation;
  const props = step.props.length > 0 && `{${step.props.join(", ")}}`;
  const unlisted = choices.length - MAX_MOVES;
  return {
    mode: "simulation",
    step: `${simulationTitle(simulation)}: ${stateName(step)}`,
    detail: joined(
      changedValues(step),
      props,
      endOf(simulation),
      unlisted > 0 && `${unlisted} more moves are in the side bar`,
    ),
    notes: faultTexts(simulation),
    canGoBack: history.length > 0,
    canWait: time !== undefined,
    moves: choices.slice(0, MAX_MOVES).map((move) => ({
      id: move.id,
      text: moveText(move),
      timing: moveTiming(move),
      enabled: canBeTaken(move),
    })),
  };
}
