// The words under the diagram.
import {
  type Position,
  positionDetail,
  stepRemark,
  stepTitle,
  traceTitle,
} from "../trace/position";
import { joined, shorten, stateName, stepNumber, transitionLabel } from "../words";
import type { Footer } from "./messages";
import type { Simulation } from "./simulation";

const MAX_MOVES = 200;

export function traceFooter(position: Position, stale: boolean): Footer {
  const { trace, evidence, step } = position;
  const subject = trace.ref.path.length > 2 ? evidence.formula : trace.ref.spec;
  return {
    mode: "trace",
    title: joined(shorten(subject, 48), traceTitle(position), stale && "stale"),
    step: `${stepTitle(position)}: ${stateName(step)}`,
    detail: positionDetail(position),
    remark: stepRemark(position),
    hasOthers: evidence.traces.length > 1 || evidence.more || trace.ref.path.length > 2,
    timing: ["infeasible", "unknown"].includes(trace.timing) ? (trace.timingText ?? "") : "",
  };
}

export function simulationFooter({ steps, moves }: Simulation): Footer {
  const step = steps.at(-1);
  const end = step?.deadlock ? "Deadlock: nothing leaves this state." : "The run ends here.";
  return {
    mode: "simulation",
    step: step ? `Step ${stepNumber(step.offset)}: ${stateName(step)}` : "",
    detail: joined(!!step?.props.length && `{${step.props.join(", ")}}`, moves.length === 0 && end),
    canGoBack: steps.length > 1,
    moves: moves
      .slice(0, MAX_MOVES)
      .map((move) => [...transitionLabel(move.transition), "→", stateName(move.target)].join(" ")),
  };
}
