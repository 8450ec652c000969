// The Counterexamples view: the current model's specs, their traces, and the current step.
import * as vscode from "vscode";

import { coalesce } from "../coalesce";
import { fileName } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import { isOutdated } from "../server/protocol";
import type { Server } from "../server/server";
import { totalsText, verdictText } from "../verdicts/marks";
import { messageOf } from "../words";
import { fetchMoreTraces } from "./moves";
import { clamp, indexOf, type Position, traceOf } from "./position";
import {
  BoxRow,
  EvidenceRow,
  importerRow,
  type Row,
  SpecRow,
  StepRow,
  TraceRow,
  type VisitRow,
} from "./rows";
import type { Walk } from "./walk";

/** Deeper rows would be indented out of sight; the box around the step is selected instead. */
const MAX_REVEALED_BOXES = 8;
const STEPS_ABOVE = 50n;
/** Specs that fail or have a remark start open, up to this many. */
const MAX_OPEN_SPECS = 10;

export class CounterexampleTree extends Resources implements vscode.TreeDataProvider<Row> {
  private readonly changed = this.own(new vscode.EventEmitter<Row | undefined>());
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = this.own(
    vscode.window.createTreeView("gradus.counterexamples", { treeDataProvider: this }),
  );
  private specs: SpecRow[] = [];
  private importers: Row[] = [];
  private signature = "";

  constructor(
    private readonly server: Server,
    private readonly models: Models,
    private readonly walk: Walk,
  ) {
    super();
    const reveal = coalesce(
      () => this.revealStep(),
      (error) => server.log.appendLine(`The step was not revealed: ${messageOf(error)}`),
    );
    this.own(models.onDidChangeResults(() => this.listSpecs()));
    this.own(models.onDidChangeCurrent(() => this.listSpecs()));
    let shown: string | undefined;
    this.own(
      walk.onDidChange((cause) => {
        // An edit that leaves the trace as it was must not scroll the tree back to it.
        const text = walk.position?.trace.text;
        if (cause !== "refresh" || text !== shown) reveal();
        shown = text;
      }),
    );
    this.own(this.view.onDidChangeVisibility(reveal));
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  async getChildren(row?: Row): Promise<Row[]> {
    try {
      return row ? await row.children(this.server) : [...this.specs, ...this.importers];
    } catch (error) {
      if (isOutdated(error) || this.server.failure) return []; // The tree is about to be refreshed.
      throw error;
    }
  }

  /** Brings the view into sight without taking the focus. */
  async show(): Promise<void> {
    const row = this.specs.find(({ spec }) => spec.name === this.walk.position?.trace.ref.spec);
    if (row && !this.view.visible) await this.view.reveal(row, { select: false });
  }

  async open({ action }: Row): Promise<void> {
    switch (action?.kind) {
      case "spec": {
        const range = this.models.specOf(action)?.selectionRange;
        if (range) await this.models.reveal({ uri: action.uri, range }, { preserveFocus: true });
        break;
      }
      case "model":
        await vscode.window.showTextDocument(vscode.Uri.parse(action.uri));
        break;
      case "trace":
        await this.walk.open(action.ref, "view");
        break;
      case "step":
        await this.walk.openPart(action.ref, "view", action.offset);
        break;
      case "more":
        await vscode.window.withProgress({ location: { viewId: "gradus.counterexamples" } }, () =>
          fetchMoreTraces(this.server, action.ref, action.known),
        );
        break;
      case "page":
        action.visit.turnTo(action.from);
        this.changed.fire(action.visit);
        break;
    }
  }

  private listSpecs(): void {
    const uri = this.models.current ?? "";
    const specs = this.models.resultsOf(this.models.current)?.specs ?? [];
    const importers = this.models.importersOf(this.models.current);
    const signature = JSON.stringify([
      uri,
      specs.map((spec) => [
        spec.name,
        spec.resultId,
        traceOf(spec),
        spec.remarks,
        verdictText(spec),
      ]),
      importers.map((results) => [results.uri, totalsText(results)]),
    ]);
    if (signature === this.signature) return;
    this.signature = signature;

    const failing = specs.filter(({ verdict }) => verdict === "fails").length;
    let opened = 0;
    // A file with errors can have two specs of one name, and a tree cannot have two rows of one id.
    this.specs = [...new Map(specs.map((spec) => [spec.name, spec])).values()].map((spec) => {
      const notable = spec.verdict === "fails" || !!spec.errorTrace || !!spec.remarks?.length;
      const open = notable && ++opened <= MAX_OPEN_SPECS;
      return new SpecRow(uri, spec, JSON.stringify([uri, spec.name, spec.verdict, open]), open);
    });
    this.importers = importers.map(importerRow);
    this.view.description = uri && fileName(uri);
    this.view.badge = failing > 0 ? { value: failing, tooltip: "Failing specs" } : undefined;
    this.changed.fire(undefined);
  }

  private async revealStep(): Promise<void> {
    const { position } = this.walk;
    if (!position || !this.view.visible) return;
    const trace = await this.traceRowOf(position);
    const row = trace && (await this.stepRowOf(trace, position.step.offset));
    if (row) await this.view.reveal(row, { select: true, focus: false });
  }

  /** The row of the part of the trace that the current step is in. */
  private async traceRowOf({ trace, step }: Position): Promise<TraceRow | undefined> {
    let row: Row | undefined = this.specs.find(({ spec }) => spec.name === trace.ref.spec);
    const path = trace.parts[step.part]?.path ?? trace.ref.path;
    for (let level = 0; row && level < path.length; level += 2) {
      let rows: Row[] = await row.children(this.server);
      const entry = rows.find((r) => r instanceof EvidenceRow && r.index === path[level]);
      if (entry) rows = await entry.children(this.server);
      row = rows.find((r) => r instanceof TraceRow && indexOf(r.trace.ref) === path[level + 1]);
    }
    return row instanceof TraceRow ? row : undefined;
  }

  private async stepRowOf(trace: TraceRow, offset: string): Promise<Row | undefined> {
    const wanted = BigInt(offset);
    const childOf = async (visit: VisitRow): Promise<Row | undefined> =>
      (await visit.children(this.server)).find(
        (r) =>
          (r instanceof BoxRow || r instanceof StepRow) && r.first <= wanted && wanted <= r.last,
      );

    for (let visit: VisitRow = trace; ;) {
      let row = await childOf(visit);
      // A page of very deep states is short, and may not reach from the first start to the step.
      for (const start of [clamp(wanted - STEPS_ABOVE, visit.first, wanted), wanted]) {
        if (row) break;
        visit.turnTo(String(start));
        this.changed.fire(visit);
        row = await childOf(visit);
      }
      if (!(row instanceof BoxRow) || row.depth > MAX_REVEALED_BOXES) return row;
      visit = row;
    }
  }
}
