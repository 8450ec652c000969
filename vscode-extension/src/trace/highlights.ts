// The trace in the source: numbered transitions, the current step, and the cursor.
import * as vscode from "vscode";

import { canonical, toRange } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Decimal, Location } from "../server/protocol";
import { joined, stateName, stepBadge, stepBadges } from "../words";
import { conflictText, nearestVisit, type Position, stepRemark } from "./position";
import type { Cause, Walk } from "./walk";

/** A transition, or a vertex that a step reaches by none, and the steps that it leads to. */
interface Place {
  location: Location;
  offsets: Decimal[];
  closesLoop: boolean;
}

function placesOf({ window, trace }: Position): Place[] {
  const places = new Map<string, Place>();
  const placeAt = (location: Location): Place => {
    const key = JSON.stringify(location);
    const place = places.get(key) ?? { location, offsets: [], closesLoop: false };
    places.set(key, place);
    return place;
  };
  for (const step of window) {
    const location = step.transition ? step.transition.location : step.location;
    if (location) placeAt(location).offsets.push(step.offset);
  }
  if (trace.closing?.location) placeAt(trace.closing.location).closesLoop = true;
  return [...places.values()];
}

function currentLocation({ via, step }: Position): Location | undefined {
  return via?.location ?? step.location;
}

function isIn(location: Location | undefined, editor: vscode.TextEditor): location is Location {
  return !!location && canonical(location.uri) === editor.document.uri.toString();
}

function withSemicolon(document: vscode.TextDocument, range: vscode.Range): vscode.Range {
  const end = range.end.translate(0, 1);
  return document.getText(new vscode.Range(range.end, end)) === ";" ? range.with({ end }) : range;
}

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

export class Highlights extends Resources {
  private readonly taken = this.decoration({
    backgroundColor: color("gradus.traceBackground"),
    borderRadius: "3px",
    outline: "1px dashed",
    outlineColor: color("contrastBorder"),
    overviewRulerColor: color("gradus.traceForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Left,
    after: {
      color: color("editor.background"),
      backgroundColor: color("gradus.traceForeground"),
      fontWeight: "bold",
      margin: "0 0 0 1ch",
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
  private readonly conflict = this.decoration({
    border: "1px solid",
    borderColor: color("editorError.foreground"),
    borderRadius: "3px",
  });
  private places: Place[] = [];

  constructor(
    private readonly walk: Walk,
    private readonly models: Models,
  ) {
    super();
    this.own(walk.onDidChange((cause) => this.follow(cause)));
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.draw()));
    this.own(vscode.window.onDidChangeTextEditorSelection((event) => this.pick(event)));
  }

  private decoration(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    return this.own(vscode.window.createTextEditorDecorationType({ rangeBehavior, ...options }));
  }

  private follow(cause: Cause): void {
    const { position } = this.walk;
    this.places = position ? placesOf(position) : [];
    this.draw();
    const location = position && currentLocation(position);
    if (location && (cause === "command" || cause === "view")) {
      void this.models.reveal(location, { preserveFocus: cause === "view" });
    }
  }

  /** A click on a numbered transition goes to its step. */
  private pick({ kind, textEditor, selections }: vscode.TextEditorSelectionChangeEvent): void {
    const step = this.walk.position?.step;
    const [cursor] = selections;
    if (!step || kind !== vscode.TextEditorSelectionChangeKind.Mouse || !cursor?.isEmpty) return;
    const place = this.places.find(
      ({ location }) =>
        isIn(location, textEditor) &&
        withSemicolon(textEditor.document, toRange(location.range)).contains(cursor),
    );
    const offset = place && nearestVisit(place.offsets, step.offset);
    if (offset !== undefined && offset !== step.offset) void this.walk.goTo(offset, "pick");
  }

  private draw(): void {
    const { position } = this.walk;
    for (const editor of vscode.window.visibleTextEditors) {
      if (position) {
        this.drawTrace(editor, position);
        this.drawStep(editor, position);
      } else {
        for (const type of [this.taken, this.current, this.caption, this.conflict]) {
          editor.setDecorations(type, []);
        }
      }
    }
  }

  private drawTrace(editor: vscode.TextEditor, { trace, step }: Position): void {
    const taken = this.places
      .filter(({ location }) => isIn(location, editor))
      .map(({ location, offsets, closesLoop }) => {
        const loop = closesLoop && trace.loopAt !== undefined ? ` ↺${stepBadge(trace.loopAt)}` : "";
        const contentText = (stepBadges(offsets, step.offset) + loop).trim();
        const range = withSemicolon(editor.document, toRange(location.range));
        return { range, renderOptions: { after: { contentText } } };
      });
    editor.setDecorations(this.taken, taken);

    const conflicts = trace.conflicts.flatMap((conflict) => {
      if (!isIn(conflict.location, editor)) return [];
      const text = `The trace cannot be timed: step ${stepBadge(conflict.offset)} ${conflictText(conflict)}.`;
      const hoverMessage = new vscode.MarkdownString().appendText(text);
      return [{ range: toRange(conflict.location.range), hoverMessage }];
    });
    editor.setDecorations(this.conflict, conflicts);
  }

  private drawStep(editor: vscode.TextEditor, position: Position): void {
    const location = currentLocation(position);
    const ranges = isIn(location, editor) ? [toRange(location.range)] : [];
    const remark = joined(
      this.walk.stale && "stale",
      stepRemark(position),
      stateName(position.step),
    );
    const contentText = `◀ ${remark}`;
    editor.setDecorations(this.current, ranges);
    editor.setDecorations(
      this.caption,
      ranges.map(({ end }) => {
        const lineEnd = editor.document.lineAt(editor.document.validatePosition(end)).range.end;
        return {
          range: new vscode.Range(lineEnd, lineEnd),
          renderOptions: { after: { contentText } },
        };
      }),
    );
  }
}
