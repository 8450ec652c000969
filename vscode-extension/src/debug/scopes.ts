// What the debugger's Variables view lists at a step.
import type { Frame, Inspection, Requester } from "../server/protocol";
import { canBeTaken } from "../trace/simulation";
import { truthText } from "../trace/stepView";
import type { Current } from "../trace/walk";
import { joined, moveText, moveTiming, stepNumber } from "../words";

export interface Variable {
  name: string;
  value: string;
  /** What to watch for it. */
  evaluateName?: string;
}

export interface Scope {
  name: string;
  expensive?: boolean;
  variables: Variable[] | (() => Promise<Variable[]>);
}

function stepVariables(current: Current): Variable[] {
  const { step } = current;
  const facts = {
    step: stepNumber(step.offset),
    time: current.kind === "simulation" ? current.time : step.time,
    input: step.input,
    outputs: step.outputs.join(", "),
    propositions: step.props.join(", "),
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? { name, value } : []));
}

/** The first one starts open. */
export function scopesOf(
  server: Requester,
  current: Current,
  file: Inspection["variables"],
  frame?: Frame,
): Scope[] {
  const values = [...(frame?.variables ?? []), ...file].map(({ name, value }) => ({ name, value }));
  const scopes: Scope[] = [
    ...(values.length > 0 ? [{ name: "Values", variables: values }] : []),
    { name: "Step", variables: stepVariables(current) },
  ];
  if (current.kind === "simulation") {
    const variables = current.choices.filter(canBeTaken).map((move, index) => ({
      name: String(index + 1),
      value: joined(moveText(move), moveTiming(move)),
    }));
    return [...scopes, { name: "Moves", variables }];
  }
  const { uri, at, trace } = current;
  const variables = async (): Promise<Variable[]> => {
    const found = await server.request("gradus/values", { uri, spec: trace.ref.spec, ...at });
    const distinct = new Map(found.values.map((value) => [value.formula, truthText(value)]));
    return [...distinct].map(([name, value]) => ({ name, value, evaluateName: name }));
  };
  return [...scopes, { name: `Spec ${trace.ref.spec}`, expensive: true, variables }];
}
