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
  /** The files that it reads, directly or not. */
  imports: string[];
}

/** What has changed among the closed files. */
export interface WorkspaceResults {
  files: Results[];
  removed: string[];
  pending: number;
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
  /** The verdict is final, and its traces will follow. */
  tracing?: boolean;
  /** Why there is no witness, and the path that comes closest. */
  closest?: { text: string; trace?: TraceRef };
  /** The steps to an `out-of-range` error. */
  errorTrace?: TraceRef;
  /** What the verdict assumes or leaves open. */
  remarks?: string[];
  /** The same in a few words. */
  caveat?: string;
}

export interface Evidence {
  formula: string;
  holds: boolean;
  count?: string;
  noun: "counterexample" | "witness" | "attempt" | "error";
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
  /** In place of the others, for a simulation. */
  simulation?: { root: string; history: Action[] };
}

export interface Trace {
  ref: TraceRef;
  text: string;
  length: Decimal;
  start: Decimal;
  end: Decimal;
  focus: Decimal;
  /** Where the spec's condition became true. */
  trigger?: Decimal;
  partsAt?: Decimal;
  loopAt?: Decimal;
  closing?: Transition;
  closingTransitions?: Transition[];
  /** When a timed spec is broken or met, at or after the last step. */
  endTime?: string;
  remarks?: string[];
  parts: { formula: string; holds: boolean; start: Decimal; end: Decimal; path: number[] }[];
  explained: boolean;
  timing: "untimed" | "feasible" | "infeasible" | "unknown";
  timingText?: string;
  conflicts: { offset: Decimal; guard: string; negated: boolean; location?: Location }[];
}

/** An active node. */
export interface Place {
  state: string[];
  label: string;
}

export interface Variable {
  name: string;
  value: string;
  kind: "variable" | "channel" | "clock" | "parameter";
  changed: boolean;
  location?: Location;
}

export interface State {
  /** With several active nodes, what their paths have in common. */
  state: string[];
  label: string;
  active?: Place[];
  values?: Variable[];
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
  /** All that fired together. */
  transitions: Transition[];
  input?: string;
  outputs: string[];
  time?: string;
}

export interface Transition {
  machine: string;
  index: number;
  depth: number;
  /** In a step: the path of the copy that fires it, and its innermost region. */
  owner?: string[];
  region?: string;
  kind: "node" | "exit" | "anywhere" | "done";
  source: string;
  exit?: string;
  target: string;
  sourcePath?: string[];
  targetPath?: string[];
  /** As source text: "on ack", "when n < 3". */
  clauses: string[];
  event?: string;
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
  parallel: boolean;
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
  /** As it is declared: "Try : Retry(N - 1)". */
  label: string;
  /** The regions that an array of them stands for. */
  copies?: string[];
  actions: string[];
  fair?: boolean;
  location?: Location;
}

/** A step of a trace or of a simulation. */
export interface At {
  trace: TraceRef;
  offset: Decimal;
}

/** What the user does in a simulation. */
export type Action = { move: string } | { wait: string };

export interface Move {
  id: string;
  label: string;
  transitions: Transition[];
  target: State;
  /** The clocks allow it now. */
  possible: boolean;
  /** They allow it after this delay, which taking it lets pass. */
  wait?: string;
  when?: string;
}

export interface Simulated {
  trace: TraceRef;
  /** What it has done. `problem` says why it could do no more of what was asked. */
  history: Action[];
  problem?: string;
  step: Step;
  /** Now. A model without clocks has no time. */
  time?: string;
  /** A deadline stops time after this delay. */
  maxWait?: string;
  choices: Move[];
  /** The moves that would go out of range. */
  faults: { message: string; location?: Location }[];
}

export interface Frame {
  name: string;
  machine: string;
  location?: Location;
  variables: Variable[];
}

export interface Inspection {
  threads: { name: string; moved: boolean; frames: Frame[] }[];
  variables: Variable[];
}

export interface Breakpoint {
  uri: string;
  line: number;
  character?: number;
}

export interface Sequence {
  lifelines: string[];
  rows: { offset: Decimal; lifelines: number[]; label: string }[];
  messages: { label: string; from?: number; sentAt?: Decimal; to?: number; receivedAt?: Decimal }[];
}

export type TestFormat = "text" | "json" | "gtest" | "pytest" | "devs" | "itf";
export type Cover = "specs" | "states" | "transitions" | "pairs" | "faults";

export interface GeneratedTests {
  files: { name: string; content: string }[];
  tests: number;
  steps: number;
  uncovered: { goal: string; reason: string }[];
  overdue: string[];
}

/** Each method's parameters and result. */
interface Methods {
  "gradus/results": [{ uri: string }, Results];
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
  "gradus/values": [At & { uri: string; spec: string }, { values: Value[]; truncated: boolean }];
  "gradus/graph": [
    { uri: string; machine?: string; around?: string; limit: number; live?: boolean },
    Graph,
  ];
  "gradus/sequence": [At & { limit: number }, Sequence];
  "gradus/simulate": [{ uri: string; root?: string; history: Action[]; from?: At }, Simulated];
  "gradus/inspect": [At, Inspection];
  "gradus/evaluate": [
    At & { formula: string },
    { value: string; count?: string; summary?: string },
  ];
  "gradus/breakpoints": [
    { trace: TraceRef; breakpoints: Breakpoint[] },
    { verified: boolean; label?: string }[],
  ];
  "gradus/continue": [
    At & { breakpoints: Breakpoint[]; backward: boolean },
    { step: Step; hit: number[] },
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

/** The file has errors, or a budget ran out. The message is for the user. */
export function isRefused(error: unknown): boolean {
  return hasCode(error, -32803);
}

/** The request named a spec, trace, machine or state that the model does not have. */
export function isUnknownName(error: unknown): boolean {
  return hasCode(error, -32602);
}
