// The one current step, which the editor, the trees and the diagram all show and all can move.
import * as vscode from "vscode";

import { canonical } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import {
  type Decimal,
  isOutdated,
  type Requester,
  type SpecResult,
  type TraceRef,
} from "../server/protocol";
import { openTrace } from "./moves";
import { type Position, positionAt, samePath } from "./position";

/**
 * What moved the step: a `command` takes the focus to the source, a `view` keeps it, a `pick` in
 * the source or on the diagram leaves the cursor alone, and so does a `refresh` after an edit.
 */
export type Cause = "command" | "view" | "pick" | "refresh";

export class Walk extends Resources {
  private readonly changed = this.own(new vscode.EventEmitter<Cause>());
  readonly onDidChange = this.changed.event;
  position: Position | undefined;

  private verdict: SpecResult["verdict"] | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private refreshQueued = false;

  constructor(
    private readonly server: Requester,
    private readonly models: Models,
  ) {
    super();
    this.own(
      models.onDidChangeResults((uri) => {
        if (uri === models.current) this.refresh();
      }),
    );
    this.own(
      models.onDidChangeCurrent(() => {
        if (this.position) this.set(undefined, "refresh");
      }),
    );
  }

  /** The trace is about an earlier text. */
  get stale(): boolean {
    return !!this.position && !!this.models.specOf(this.position.trace.ref)?.stale;
  }

  open(ref: TraceRef, cause: Cause, offset?: Decimal): Promise<void> {
    this.models.select(canonical(ref.uri));
    return this.change(cause, () => openTrace(this.server, ref, offset));
  }

  /** Like `open`, but stays on the current trace if that runs through the given one. */
  openPart(ref: TraceRef, cause: Cause, offset: Decimal): Promise<void> {
    const trace = this.position?.trace;
    const within =
      trace?.ref.spec === ref.spec && trace.parts.some((part) => samePath(part.path, ref.path));
    return within ? this.goTo(offset, cause) : this.open(ref, cause, offset);
  }

  goTo(offset: Decimal, cause: Cause): Promise<void> {
    return this.move(cause, (server, from) => positionAt(server, from, offset));
  }

  move(cause: Cause, to: (server: Requester, from: Position) => Promise<Position>): Promise<void> {
    return this.change(cause, async () => this.position && to(this.server, this.position));
  }

  close(): Promise<void> {
    return this.change("refresh", () => Promise.resolve(undefined));
  }

  /** Changes take turns, so that keys pressed quickly each start from the step before. */
  private change(cause: Cause, find: () => Promise<Position | undefined>): Promise<void> {
    const done = this.queue.then(async () => {
      const position = await find();
      const wanted = position && canonical(position.trace.ref.uri) === this.models.current;
      if (wanted || this.position) this.set(wanted ? position : undefined, cause);
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** After an edit the places have moved; after a check the trace may be another, or gone. */
  private refresh(): void {
    if (this.refreshQueued) return;
    this.refreshQueued = true;
    void this.change("refresh", async () => {
      this.refreshQueued = false;
      const old = this.position;
      const results = this.models.resultsOf(old?.trace.ref.uri);
      if (!old || !results) return undefined;
      const spec = this.models.specOf(old.trace.ref);
      if (spec?.pending || (!results.compiles && !spec?.resultId)) return old;
      if (!spec?.firstTrace || spec.verdict !== this.verdict) return undefined;

      const ref = { ...spec.firstTrace, path: old.trace.ref.path };
      try {
        const same = await openTrace(this.server, ref, old.step.offset, old.lapped);
        if (same.trace.text === old.trace.text) return same;
      } catch (error) {
        if (isOutdated(error)) return old; // Newer results are on their way.
      }
      return openTrace(this.server, spec.firstTrace).catch(() => undefined);
    });
  }

  private set(position: Position | undefined, cause: Cause): void {
    if (position && cause !== "refresh") {
      this.verdict = this.models.specOf(position.trace.ref)?.verdict;
    }
    this.position = position;
    const places = position?.window.flatMap((step) => [step.location, step.transition?.location]);
    this.models.setRelated([...new Set(places?.flatMap((place) => place?.uri ?? []))]);
    void vscode.commands.executeCommand("setContext", "gradus.walking", position !== undefined);
    this.changed.fire(cause);
  }
}
