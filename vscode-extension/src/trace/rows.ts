// The rows of the Counterexamples tree. Each asks the server for its children when first opened.
import * as vscode from "vscode";

import type {
  Decimal,
  Evidence,
  FoldItem,
  Requester,
  ResultRef,
  Results,
  SpecResult,
  Trace,
  TraceRef,
} from "../server/protocol";
import { markOf, MARKS, totalsText, verdictText } from "../verdicts/marks";
import {
  arrivals,
  capitalize,
  joined,
  plural,
  stateName,
  stepBadge,
  stepDetail,
  stepNumber,
} from "../words";
import { MAX_TRACES } from "./moves";
import {
  clamp,
  conflictText,
  endText,
  indexOf,
  loopText,
  NOUNS,
  traceOf,
  TRIGGER_TEXT,
} from "./position";

const PAGE = 100;
const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

export function icon(id: string, color?: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(id, color === undefined ? undefined : new vscode.ThemeColor(color));
}

/** What a click on a row does. */
export type Action =
  | { kind: "spec"; uri: string; spec: string }
  | { kind: "model"; uri: string }
  | { kind: "trace"; ref: TraceRef }
  | { kind: "step"; ref: TraceRef; offset: Decimal }
  | { kind: "more"; ref: ResultRef; known: number }
  | { kind: "page"; visit: VisitRow; from: Decimal };

export class Row extends vscode.TreeItem {
  action: Action | undefined;
  private loaded: Promise<Row[]> | undefined;

  constructor(
    readonly parent: Row | undefined,
    key: string,
    label: string,
    look: Partial<vscode.TreeItem> & { action?: Action } = {},
  ) {
    super(label);
    this.id = `${parent?.id ?? ""}/${key}`;
    Object.assign(this, look);
    this.tooltip ??= joined(label, typeof this.description === "string" && this.description);
    if (this.action) this.command = { command: "gradus.openRow", title: "Open", arguments: [this] };
  }

  children(server: Requester): Promise<Row[]> {
    this.loaded ??= this.load?.(server) ?? Promise.resolve([]);
    return this.loaded.catch((error: unknown) => {
      this.unload();
      throw error;
    });
  }

  protected unload(): void {
    this.loaded = undefined;
  }

  protected load?(server: Requester): Promise<Row[]>;
}

function warningRow(parent: Row, key: string, text: string): Row {
  return new Row(parent, key, text, { iconPath: icon("warning", "list.warningForeground") });
}

function remarkRows(parent: Row, remarks: (string | undefined)[] = []): Row[] {
  return remarks.flatMap((text, index) =>
    text ? new Row(parent, `remark${index}`, capitalize(text), { iconPath: icon("info") }) : [],
  );
}

/** A model that imports the current one. */
export function importerRow(results: Results): Row {
  const { uri } = results;
  return new Row(undefined, uri, vscode.workspace.asRelativePath(vscode.Uri.parse(uri)), {
    description: joined("imports it", totalsText(results).replace(/\$\(\S+\) /g, "")),
    iconPath: icon("references"),
    action: { kind: "model", uri },
  });
}

function traceRows(parent: Row, ref: ResultRef, evidence: Evidence): Row[] {
  const { caution, traces, more, noun } = evidence;
  const rows: Row[] = traces.map((trace) => new TraceRow(parent, evidence, trace));
  if (caution) rows.unshift(warningRow(parent, "caution", capitalize(caution)));
  if (more && traces.length < MAX_TRACES) {
    const label = `More ${NOUNS[noun].many}`;
    const action: Action = { kind: "more", ref, known: traces.length };
    rows.push(new Row(parent, `more${traces.length}`, label, { iconPath: icon("add"), action }));
  }
  return rows;
}

export class SpecRow extends Row {
  constructor(
    private readonly uri: string,
    readonly spec: SpecResult,
    key: string,
    open: boolean,
  ) {
    const mark = markOf(spec);
    const hasRows = traceOf(spec) ?? spec.closest ?? spec.remarks?.[0];
    super(undefined, key, spec.name, {
      description: verdictText(spec),
      tooltip: [spec.formula, verdictText(spec), ...(spec.remarks ?? [])]
        .filter(Boolean)
        .join("\n"),
      iconPath: mark ? icon(MARKS[mark].icon, MARKS[mark].color) : icon("circle-large-outline"),
      accessibilityInformation: { label: `${spec.name} ${spec.verdict}: ${verdictText(spec)}` },
      collapsibleState: hasRows ? (open ? Expanded : Collapsed) : None,
      action: { kind: "spec", uri, spec: spec.name },
    });
  }

  protected override async load(server: Requester): Promise<Row[]> {
    const { name, cut, formula, closest, firstTrace, remarks = [] } = this.spec;
    const resultId = traceOf(this.spec)?.resultId ?? this.spec.resultId;
    if (resultId === undefined) return [];
    const ref = { uri: this.uri, spec: name, resultId };
    const entries = await server.request("gradus/evidence", ref);
    const [first] = entries;
    const rows =
      entries.length === 1 && first && (first.formula === formula || !firstTrace)
        ? traceRows(this, ref, first)
        : entries.map((entry, index) => new EvidenceRow(this, ref, entry, index));
    rows.unshift(...remarkRows(this, [closest?.text, ...remarks]));
    return cut ? [...rows, warningRow(this, "cut", "A budget left out some traces")] : rows;
  }
}

/** A quantified subformula whose value accounts for the row above. */
export class EvidenceRow extends Row {
  constructor(
    parent: Row,
    private readonly ref: ResultRef,
    private readonly evidence: Evidence,
    readonly index: number,
  ) {
    super(parent, `why${index}`, `${evidence.formula} is ${String(evidence.holds)}`, {
      description: evidence.summary,
      iconPath: icon("lightbulb"),
      collapsibleState: evidence.traces.length === 0 ? None : index === 0 ? Expanded : Collapsed,
    });
  }

  protected override load(): Promise<Row[]> {
    return Promise.resolve(traceRows(this, this.ref, this.evidence));
  }
}

/** A stretch of a trace inside one machine, listed a page at a time. */
export abstract class VisitRow extends Row {
  abstract readonly trace: Trace;
  abstract readonly evidence: Evidence;
  abstract readonly depth: number;
  abstract readonly first: bigint;
  abstract readonly last: bigint;
  private from: Decimal | undefined;

  turnTo(offset: Decimal): void {
    this.from = offset;
    this.unload();
  }

  protected override async load(server: Requester): Promise<Row[]> {
    const { trace, depth, first, last } = this;
    const offset = this.from ?? String(first);
    const params = { trace: trace.ref, offset, depth, limit: PAGE };
    const { items, next } = await server.request("gradus/fold", params);
    const rows: Row[] = items.map((item) =>
      item.machine === undefined ? new StepRow(this, item) : new BoxRow(this, item),
    );
    const page = (label: string, glyph: string, from: Decimal): Row =>
      new Row(this, glyph, label, {
        iconPath: icon(glyph),
        action: { kind: "page", visit: this, from },
      });
    const start = BigInt(items[0]?.step.offset ?? offset);
    if (start > first) {
      const earlier = String(clamp(start - BigInt(PAGE), first, last));
      rows.unshift(page("Earlier steps", "fold-up", earlier));
    }
    return next === undefined ? rows : [...rows, page("Later steps", "fold-down", next)];
  }
}

export class TraceRow extends VisitRow {
  readonly depth = 0;
  readonly first: bigint;
  readonly last: bigint;

  constructor(
    parent: Row,
    readonly evidence: Evidence,
    readonly trace: Trace,
  ) {
    const index = indexOf(trace.ref);
    const infeasible = trace.timing === "infeasible";
    const nested = trace.ref.path.length > 2;
    const span = `steps ${stepBadge(trace.start)}–${stepBadge(trace.end)}`;
    const counted = evidence.noun === "counterexample" || evidence.noun === "witness";
    super(parent, String(index), NOUNS[evidence.noun].one + (counted ? ` ${index + 1}` : ""), {
      description: joined(
        infeasible && "cannot be timed",
        nested ? trace.start !== trace.end && span : plural(trace.length, "step"),
        trace.partsAt !== undefined && `parts at ${stepBadge(trace.partsAt)}`,
      ),
      tooltip: [trace.text, trace.timingText].filter(Boolean).join("\n"),
      iconPath: infeasible ? icon("watch", "list.warningForeground") : icon("list-ordered"),
      collapsibleState: nested && evidence.traces.length === 1 ? Expanded : Collapsed,
      contextValue: "trace",
      action: { kind: "trace", ref: trace.ref },
    });
    this.last = BigInt(trace.end);
    // An explanation starts at the step that it explains, which is listed just above it.
    this.first = clamp(BigInt(trace.start) + (nested ? 1n : 0n), 0n, this.last);
  }

  protected override async load(server: Requester): Promise<Row[]> {
    const { ref, explained } = this.trace;
    const [steps, entries] = await Promise.all([
      super.load(server),
      explained ? server.request("gradus/evidence", ref) : [],
    ]);
    return [
      ...this.timingRows(),
      ...remarkRows(this, this.trace.remarks),
      ...steps,
      ...(explained ? [] : this.loopRows()),
      ...entries.map((entry, index) => new EvidenceRow(this, ref, entry, index)),
    ];
  }

  private timingRows(): Row[] {
    const { ref, timing, timingText, conflicts } = this.trace;
    if (timing === "unknown" && timingText) return [warningRow(this, "timing", timingText)];
    return conflicts.map(
      (conflict, index) =>
        new Row(
          this,
          `conflict${index}`,
          `Step ${stepBadge(conflict.offset)} ${conflictText(conflict)}`,
          {
            tooltip: timingText,
            iconPath: icon("watch", "list.warningForeground"),
            action: { kind: "step", ref, offset: conflict.offset },
          },
        ),
    );
  }

  private loopRows(): Row[] {
    const { ref, loopAt, closing } = this.trace;
    const end = endText(this.trace);
    if (end) return [new Row(this, "end", capitalize(end), { iconPath: icon("watch") })];
    const text = loopText(this.trace);
    if (text === undefined || loopAt === undefined) return [];
    return [
      new Row(this, "loop", capitalize(text), {
        description: closing?.event === undefined ? undefined : `on ${closing.event}`,
        iconPath: icon("sync"),
        action: { kind: "step", ref, offset: loopAt },
      }),
    ];
  }
}

export class BoxRow extends VisitRow {
  readonly trace: Trace;
  readonly evidence: Evidence;
  readonly depth: number;
  readonly first: bigint;
  readonly last: bigint;

  constructor(parent: VisitRow, { name, machine, length, step }: FoldItem) {
    super(parent, `box${step.offset}`, name, {
      description: joined(machine, plural(length, "step")),
      iconPath: icon("symbol-namespace"),
      collapsibleState: Collapsed,
    });
    this.trace = parent.trace;
    this.evidence = parent.evidence;
    this.depth = parent.depth + 1;
    this.first = BigInt(step.offset);
    this.last = this.first + BigInt(length) - 1n;
  }
}

export class StepRow extends Row {
  readonly first: bigint;
  readonly last: bigint;

  constructor(parent: VisitRow, { name, step }: FoldItem) {
    const { ref, focus, trigger, loopAt, partsAt, explained } = parent.trace;
    const { offset } = step;
    let iconPath = icon("circle-small-filled", "gradus.traceForeground");
    if (offset === partsAt) iconPath = icon("git-branch", "gradus.traceForeground");
    if (offset === loopAt && !explained) iconPath = icon("sync", "gradus.traceForeground");
    if (offset === trigger) iconPath = icon("zap", "gradus.stepForeground");
    if (offset === focus) {
      iconPath = icon(
        "target",
        MARKS[parent.evidence.noun === "witness" ? "holds" : "fails"].color,
      );
    }
    const role =
      offset === focus ? NOUNS[parent.evidence.noun].focus : offset === trigger && TRIGGER_TEXT;
    super(parent, `step${offset}`, `${stepBadge(offset)}  ${step.active ? arrivals(step) : name}`, {
      description: stepDetail(
        step,
        step.transitions.length === 1 ? step.transition?.region : undefined,
      ),
      tooltip: joined(`Step ${stepNumber(offset)}: ${stateName(step)}`, stepDetail(step), role),
      iconPath,
      contextValue: "step",
      action: { kind: "step", ref, offset },
    });
    this.first = this.last = BigInt(offset);
  }
}
