// A trace or a simulation in the source: numbered transitions, the current step, and the values.
import * as vscode from "vscode";

import { isIn, toRange } from "../editors";
import { Resources } from "../resources";
import type { Decimal, Location, Variable } from "../server/protocol";
import { changedValues, joined, shorten, stateName, stepBadge, stepBadges } from "../words";
import { closingOf, conflictText, nearestVisit, NOUNS, stepRemark, TRIGGER_TEXT } from "./position";
import type { Current, Walk } from "./walk";

/** A transition, or a vertex that a step reaches by none, and the steps that it leads to. */
interface Site {
  location: Location;
  offsets: Decimal[];
  closesLoop: boolean;
}

function sitesOf(current: Current): Site[] {
  const sites = new Map<string, Site>();
  const siteAt = (location: Location): Site => {
    const key = JSON.stringify(location);
    const site = sites.get(key) ?? { location, offsets: [], closesLoop: false };
    sites.set(key, site);
    return site;
  };
  for (const step of current.window) {
    for (const { location } of step.transition ? step.transitions : [step]) {
      const offsets = location && siteAt(location).offsets;
      if (offsets && offsets.at(-1) !== step.offset) offsets.push(step.offset);
    }
  }
  for (const { location } of current.kind === "trace" ? closingOf(current.trace) : []) {
    if (location) siteAt(location).closesLoop = true;
  }
  return [...sites.values()];
}

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** It stands before the text, where even a narrow editor shows it. */
function badgeOf(
  { offsets, closesLoop }: Site,
  current: Current,
): vscode.ThemableDecorationAttachmentRenderOptions {
  const numbers = stepBadges(offsets, current.step.offset, 2);
  if (current.kind !== "trace") return { contentText: numbers };
  const { trace, evidence } = current;
  const loop = closesLoop && trace.loopAt !== undefined ? ` ↺${stepBadge(trace.loopAt)}` : "";
  // At another visit to the same place, the words would seem to be about that one.
  const { offset } = current.step;
  const tells = (special: Decimal): boolean =>
    offsets.includes(special) && (offset === special || !offsets.includes(offset));
  if (tells(trace.focus)) {
    return {
      contentText: `${stepBadge(trace.focus)} ${NOUNS[evidence.noun].focus}`,
      backgroundColor: color(
        evidence.noun === "witness" ? "charts.green" : "editorError.foreground",
      ),
    };
  }
  if (trace.trigger !== undefined && tells(trace.trigger)) {
    const contentText = `${stepBadge(trace.trigger)} ${TRIGGER_TEXT}`;
    return { contentText, backgroundColor: color("gradus.stepForeground") };
  }
  return { contentText: (numbers + loop).trim() };
}

function withSemicolon(document: vscode.TextDocument, range: vscode.Range): vscode.Range {
  const end = range.end.translate(0, 1);
  return document.getText(new vscode.Range(range.end, end)) === ";" ? range.with({ end }) : range;
}

function afterLine(
  document: vscode.TextDocument,
  place: vscode.Position,
  contentText: string,
): vscode.DecorationOptions {
  const { end } = document.lineAt(document.validatePosition(place)).range;
  return { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
}

export class Highlights extends Resources {
  private readonly types: vscode.TextEditorDecorationType[] = [];
  private readonly taken = this.decoration({
    backgroundColor: color("gradus.traceBackground"),
    borderRadius: "3px",
    outline: "1px dashed",
    outlineColor: color("contrastBorder"),
    overviewRulerColor: color("gradus.traceForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Left,
    before: {
      color: color("editor.background"),
      backgroundColor: color("gradus.traceForeground"),
      fontWeight: "bold",
      margin: "0 0.6ch 0 0",
      // The API has no padding or radius for attachments, and a bare number would read as code.
      textDecoration: "none; padding: 0 0.5em; border-radius: 1em; font-size: 85%",
    },
  });
  private readonly current = this.decoration({
    isWholeLine: true,
    backgroundColor: color("gradus.stepBackground"),
    borderStyle: "solid",
    borderWidth: "0 0 0 3px",
    borderColor: color("gradus.stepForeground"),
    overviewRulerColor: color("gradus.stepForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly caption = this.decoration({
    after: { color: color("gradus.stepForeground"), margin: "0 0 0 2ch" },
  });
  private readonly values = this.decoration({
    after: {
      color: color("editor.foreground"),
      backgroundColor: color("editor.inlineValuesBackground"),
      margin: "0 0 0 2ch",
    },
  });
  private readonly conflict = this.decoration({
    border: "1px solid",
    borderColor: color("editorError.foreground"),
    borderRadius: "3px",
  });
  private sites: Site[] = [];

  constructor(private readonly walk: Walk) {
    super();
    this.own(
      walk.onDidChange(() => {
        this.sites = walk.current ? sitesOf(walk.current) : [];
        this.draw();
      }),
    );
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.draw()));
    this.own(vscode.window.onDidChangeTextEditorSelection((event) => this.pick(event)));
  }

  private decoration(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    const type = vscode.window.createTextEditorDecorationType({ rangeBehavior, ...options });
    this.types.push(type);
    return this.own(type);
  }

  /** A click on a numbered transition goes to its step. */
  private pick({ kind, textEditor, selections }: vscode.TextEditorSelectionChangeEvent): void {
    const step = this.walk.position?.step;
    const [cursor] = selections;
    const { document } = textEditor;
    if (!step || kind !== vscode.TextEditorSelectionChangeKind.Mouse || !cursor?.isEmpty) return;
    const site = this.sites.find(
      ({ location }) =>
        isIn(location, document) &&
        withSemicolon(document, toRange(location.range)).contains(cursor),
    );
    const offset = site && nearestVisit(site.offsets, step.offset);
    if (offset !== undefined && offset !== step.offset) void this.walk.goTo(offset, "pick");
  }

  private draw(): void {
    const { current } = this.walk;
    for (const editor of vscode.window.visibleTextEditors) {
      if (current) {
        this.drawTrace(editor, current);
        this.drawStep(editor, current);
        this.drawValues(editor, current.step.values ?? []);
      } else {
        for (const type of this.types) editor.setDecorations(type, []);
      }
    }
  }

  private drawTrace(editor: vscode.TextEditor, current: Current): void {
    const { document } = editor;
    const taken = this.sites
      .filter(({ location }) => isIn(location, document))
      .map((site) => ({
        range: withSemicolon(document, toRange(site.location.range)),
        renderOptions: { before: badgeOf(site, current) },
      }));
    editor.setDecorations(this.taken, taken);

    const conflicts = (current.kind === "trace" ? current.trace.conflicts : []).flatMap(
      (conflict) => {
        if (!isIn(conflict.location, document)) return [];
        const text = `The trace cannot be timed: step ${stepBadge(conflict.offset)} ${conflictText(conflict)}.`;
        const hoverMessage = new vscode.MarkdownString().appendText(text);
        return [{ range: toRange(conflict.location.range), hoverMessage }];
      },
    );
    editor.setDecorations(this.conflict, conflicts);
  }

  private drawStep(editor: vscode.TextEditor, current: Current): void {
    const { step, via } = current;
    const ranges = (via.length > 0 ? via : [step]).flatMap(({ location }) =>
      isIn(location, editor.document) ? toRange(location.range) : [],
    );
    const remark = joined(
      this.walk.stale && "stale",
      `step ${stepBadge(step.offset)}`,
      changedValues(step),
      current.kind === "trace" && stepRemark(current),
      stateName(step),
    );
    editor.setDecorations(this.current, ranges);
    editor.setDecorations(
      this.caption,
      ranges.slice(0, 1).map(({ end }) => afterLine(editor.document, end, `◀ ${remark}`)),
    );
  }

  /** Beside each declaration, its value in every active copy. */
  private drawValues(editor: vscode.TextEditor, values: Variable[]): void {
    const lines = new Map<number, string[]>();
    for (const { name, value, location } of values) {
      if (!isIn(location, editor.document)) continue;
      const { line } = location.range.start;
      if (!lines.has(line)) lines.set(line, []);
      lines.get(line)?.push(`${name} = ${value}`);
    }
    editor.setDecorations(
      this.values,
      [...lines].map(([line, texts]) =>
        afterLine(editor.document, new vscode.Position(line, 0), shorten(texts.join(", "), 100)),
      ),
    );
  }
}
