// The custom messages of `gradus lsp`, as far as the extension uses them. See docs/editors.md.
import type { Location, Range } from "vscode-languageclient";

export type { Location, Range };

/** An exact whole number in decimal: a trace can have 2^1000 steps. */
export type Decimal = string;

export interface Results {
  uri: string;
  version: number;
  compiles: boolean;
  checking: boolean;
  specs: SpecResult[];
}

export interface SpecResult {
  name: string;
  range: Range;
  selectionRange: Range;
  verdict: "holds" | "fails" | "unknown" | "unchecked";
  stale: boolean;
  pending: boolean;
  summary: string;
  resultId?: string;
  root?: string;
  formula?: string;
  milliseconds?: number;
  vacuous?: boolean;
  cut?: boolean;
  firstTrace?: TraceRef;
}

export interface Evidence {
  formula: string;
  holds: boolean;
  count: string;
  noun: "counterexample" | "witness";
  summary: string;
  caution?: string;
  more: boolean;
  traces: Trace[];
}

export interface ResultRef {
  uri: string;
  spec: string;
  resultId: string;
}

export interface TraceRef extends ResultRef {
  /** An evidence index and a trace index, for each level of explanation. */
  path: number[];
}

export interface Trace {
  ref: TraceRef;
  text: string;
  length: Decimal;
  start: Decimal;
  end: Decimal;
  focus: Decimal;
  partsAt?: Decimal;
  loopAt?: Decimal;
  closing?: Transition;
  parts: { formula: string; holds: boolean; start: Decimal; end: Decimal; path: number[] }[];
  explained: boolean;
  timing: "untimed" | "feasible" | "infeasible" | "unknown";
  timingText?: string;
  conflicts: { offset: Decimal; guard: string; negated: boolean; location?: Location }[];
}

export interface State {
  state: string[];
  label: string;
  machine: string;
  location?: Location;
  props: string[];
  gained: string[];
  lost: string[];
  deadlock: boolean;
}

export interface Step extends State {
  offset: Decimal;
  part: number;
  transition?: Transition;
  time?: string;
}

export interface Transition {
  machine: string;
  index: number;
  depth: number;
  kind: "node" | "exit" | "anywhere";
  source: string;
  exit?: string;
  target: string;
  event?: string;
  guard?: string;
  emits: string[];
  resets: string[];
  location?: Location;
}

export interface FoldItem {
  name: string;
  machine?: string;
  length: Decimal;
  step: Step;
}

export interface Value {
  formula: string;
  depth: number;
  location?: Location;
  holds?: boolean;
  count?: string;
  summary?: string;
}

export interface Graph {
  machine: string;
  roots: string[];
  vertices: Vertex[];
  transitions: Transition[];
  vertexCount: number;
  truncated: boolean;
}

export interface Vertex {
  name: string;
  machine?: string;
  entry: boolean;
  exit: boolean;
  final: boolean;
  props: string[];
  location?: Location;
}

export interface Move {
  transition: Transition;
  target: State;
}

export type TestFormat = "text" | "json" | "gtest" | "pytest" | "devs" | "itf";
export type Cover = "specs" | "states" | "transitions" | "pairs";

export interface GeneratedTests {
  files: { name: string; content: string }[];
  tests: number;
  steps: number;
  uncovered: { goal: string; reason: string }[];
  overdue: string[];
}

/** Each method's parameters and result. */
interface Methods {
  "gradus/check": [{ uri: string }, Results];
  "gradus/evidence": [ResultRef & { path?: number[] }, Evidence[]];
  "gradus/moreTraces": [{ uri: string; spec: string; count: number }, SpecResult];
  "gradus/trace": [{ trace: TraceRef }, Trace];
  "gradus/steps": [
    { trace: TraceRef; offset: Decimal; limit: number },
    { steps: Step[]; next?: Decimal },
  ];
  "gradus/fold": [
    { trace: TraceRef; offset: Decimal; depth: number; limit: number },
    { items: FoldItem[]; next?: Decimal },
  ];
  "gradus/seek": [{ trace: TraceRef; offset: Decimal; move: "over" | "out" }, Step];
  "gradus/values": [
    { uri: string; spec: string; state: string[] },
    { values: Value[]; truncated: boolean },
  ];
  "gradus/graph": [{ uri: string; machine?: string; around?: string; limit: number }, Graph];
  "gradus/moves": [
    { uri: string; root?: string; state?: string[] },
    { root: string; from: State; moves: Move[] },
  ];
  "gradus/generateTests": [
    { uri: string; format: TestFormat; cover?: Cover; root?: string; trace?: TraceRef },
    GeneratedTests,
  ];
}

export type Method = keyof Methods;
export type ParamsOf<M extends Method> = Methods[M][0];
export type ResultOf<M extends Method> = Methods[M][1];

export interface Requester {
  request<M extends Method>(method: M, params: ParamsOf<M>): Promise<ResultOf<M>>;
}

function hasCode(error: unknown, code: number): boolean {
  return error instanceof Error && "code" in error && error.code === code;
}

/** The request was about a result that a newer check has replaced. */
export function isOutdated(error: unknown): boolean {
  return hasCode(error, -32801);
}

/** The request named a spec, trace, machine or state that the model does not have. */
export function isUnknownName(error: unknown): boolean {
  return hasCode(error, -32602);
}
