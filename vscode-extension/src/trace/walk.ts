// The one current step, which the editor, the trees, the diagram and the debugger all show and
// all can move. It belongs to a trace or to a simulation.
import * as vscode from "vscode";

import { canonical, isIn } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import {
  type Decimal,
  isOutdated,
  isRefused,
  type Requester,
  type SpecResult,
  type TraceRef,
} from "../server/protocol";
import { openTrace } from "./moves";
import { locationOf, type Position, positionAt, samePath, traceOf } from "./position";
import { changed, replay, type Simulation } from "./simulation";

/**
 * What moved the step. A `command` takes the focus to the source and a `view` keeps it. A `key`
 * keeps it too, unless that would lose it. A `pick` in the source or on the diagram leaves the
 * cursor alone, and so does a `refresh` after an edit.
 */
export type Cause = "command" | "key" | "view" | "pick" | "refresh";

export type Current = Position | Simulation;

export class Walk extends Resources {
  private readonly changed = this.own(new vscode.EventEmitter<Cause>());
  readonly onDidChange = this.changed.event;
  current: Current | undefined;
  /** Settles once an editor shows the current step. */
  revealed: Promise<unknown> = Promise.resolve();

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
        if (this.current) this.set(undefined, "refresh");
      }),
    );
  }

  get position(): Position | undefined {
    return this.current?.kind === "trace" ? this.current : undefined;
  }

  get simulation(): Simulation | undefined {
    return this.current?.kind === "simulation" ? this.current : undefined;
  }

  /** The machine that the trace or the simulation is about. */
  get root(): string | undefined {
    const { position, simulation } = this;
    return position ? this.models.specOf(position.trace.ref)?.root : simulation?.root;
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

  /** Moves along a trace. It does nothing in a simulation. */
  move(cause: Cause, to: (server: Requester, from: Position) => Promise<Position>): Promise<void> {
    return this.change(cause, async (from) =>
      from?.kind === "trace" ? to(this.server, from) : from,
    );
  }

  /** Changes a simulation. It does nothing in a trace. */
  play(
    cause: Cause,
    to: (server: Requester, from: Simulation) => Promise<Simulation>,
  ): Promise<void> {
    return this.change(cause, async (from) =>
      from?.kind === "simulation" ? to(this.server, from) : from,
    );
  }

  simulate(uri: string, root: string | undefined, cause: Cause): Promise<void> {
    return this.change(cause, () => replay(this.server, { uri, root, history: [] }));
  }

  simulateFromStep(): Promise<void> {
    return this.change("view", async (from) => {
      if (from?.kind !== "trace") return from;
      const { uri, at } = from;
      const simulation = await replay(this.server, { uri, root: this.root, history: [], from: at });
      return { ...simulation, origin: { at, history: simulation.history } };
    });
  }

  close(): Promise<void> {
    return this.change("refresh", () => Promise.resolve(undefined));
  }

  /** Closes, but a simulation goes back to the step of the trace that it started from. */
  leave(): Promise<void> {
    const at = this.simulation?.origin?.at;
    if (!at) return this.close();
    // A check since then has replaced the trace.
    return this.open(at.trace, "view", at.offset).catch(() => this.close());
  }

  /** Changes take turns, so that keys pressed quickly each start from the step before. */
  change(cause: Cause, find: (from?: Current) => Promise<Current | undefined>): Promise<void> {
    const done = this.queue.then(async () => {
      const found = await find(this.current);
      const wanted = found && canonical(found.uri) === this.models.current;
      if (wanted || this.current) this.set(wanted ? found : undefined, cause);
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** After an edit the places have moved; after a check the trace may be another, or gone. */
  private refresh(): void {
    if (this.refreshQueued) return;
    this.refreshQueued = true;
    void this.change("refresh", async (old) => {
      this.refreshQueued = false;
      if (!old || !this.models.resultsOf(old.uri)) return undefined;
      return old.kind === "trace" ? this.refreshTrace(old) : this.refreshSimulation(old);
    });
  }

  private async refreshTrace(old: Position): Promise<Position | undefined> {
    const spec = this.models.specOf(old.trace.ref);
    const first = traceOf(spec);
    const compiles = this.models.resultsOf(old.uri)?.compiles;
    if (spec?.pending || spec?.tracing || (!compiles && !first && !spec?.resultId)) return old;
    if (!first || spec?.verdict !== this.verdict) return undefined;

    const ref = { ...first, path: old.trace.ref.path };
    try {
      const same = await openTrace(this.server, ref, old.step.offset, old.lapped);
      if (same.trace.text === old.trace.text) return same;
    } catch (error) {
      if (isOutdated(error)) return old; // Newer results are on their way.
    }
    return openTrace(this.server, first).catch(() => undefined);
  }

  /** A simulation goes back as far as an edit requires, and ends with its machine. */
  private refreshSimulation(old: Simulation): Promise<Simulation | undefined> {
    return changed(this.server, old, old.history, old.undone).catch((error: unknown) =>
      isRefused(error) ? old : undefined,
    );
  }

  private set(current: Current | undefined, cause: Cause): void {
    this.current = current;
    if (this.position && cause !== "refresh") {
      this.verdict = this.models.specOf(this.position.trace.ref)?.verdict;
    }
    const sources = current?.window.flatMap((step) => [step, ...step.transitions]) ?? [];
    this.models.setRelated([...new Set(sources.flatMap(({ location }) => location?.uri ?? []))]);
    void vscode.commands.executeCommand("setContext", "gradus.walking", current !== undefined);
    void vscode.commands.executeCommand("setContext", "gradus.simulating", !!this.simulation);

    const location = current && locationOf(current);
    if (location && cause !== "pick" && cause !== "refresh") {
      // An editor that replaces the focused one does not inherit the focus.
      const active = vscode.window.activeTextEditor?.document;
      const takesFocus =
        cause === "command" || (cause === "key" && !!active && !isIn(location, active));
      this.revealed = this.models
        .reveal(location, { preserveFocus: !takesFocus })
        .catch(() => undefined);
    }
    this.changed.fire(cause);
  }
}
