// The Debug Adapter Protocol over the current step: regions are threads, and boxes the call stack.
import {
  ContinuedEvent,
  DebugSession,
  InitializedEvent,
  InvalidatedEvent,
  OutputEvent,
  Response,
  StoppedEvent,
  TerminatedEvent,
} from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import * as vscode from "vscode";

import { fileName } from "../editors";
import type { At, Breakpoint, Frame, Inspection, Location, Requester } from "../server/protocol";
import { NOUNS, positionAt, positionDetail, stepRemark } from "../trace/position";
import { endOf, faultTexts, restart } from "../trace/simulation";
import type { Stepper } from "../trace/stepper";
import type { Stride } from "../trace/stepping";
import type { Cause, Current, Walk } from "../trace/walk";
import { arrivals, countText, joined, messageOf, stepNumber } from "../words";
import { type Scope, scopesOf } from "./scopes";

const STRIDES: Record<string, Stride | undefined> = {
  stepIn: "next",
  stepBack: "previous",
  next: "over",
  stepOut: "out",
  continue: "continue",
  reverseContinue: "reverse",
};
/** A frame's id is its thread's times this, plus its depth. */
const FRAMES_PER_THREAD = 10_000;

type Thread = Inspection["threads"][number];

function moverOf(threads: Thread[]): Thread | undefined {
  return threads.find(({ moved }) => moved) ?? threads[0];
}

function frameAt(id: number, name: string, location: Location | undefined): Dap.StackFrame {
  if (!location) return { id, name, line: 0, column: 0 };
  const uri = vscode.Uri.parse(location.uri);
  const path = uri.scheme === "file" ? uri.fsPath : uri.toString();
  const { line, character } = location.range.start;
  return {
    id,
    name,
    source: { name: fileName(location.uri), path },
    line: line + 1,
    column: character + 1,
  };
}

export class Adapter extends DebugSession {
  private readonly listener: vscode.Disposable;
  /** By the path of their file. */
  private readonly breakpoints = new Map<string, (Breakpoint & { condition?: string })[]>();
  /** A region keeps its id for the whole session. */
  private readonly threadIds = new Map<string, number>();
  private inspected: { of: Current; result: Promise<Inspection> } | undefined;
  /** Those given out since the last stop. A `variablesReference` counts them from 1. */
  private scopes: Scope[] = [];
  private state: "starting" | "stopped" | "running" | "pausing" | "ended" = "starting";
  /** The step that the client was last told of. */
  private announced = "";

  constructor(
    private readonly server: Requester,
    private readonly walk: Walk,
    private readonly stepper: Stepper,
  ) {
    super();
    this.listener = walk.onDidChange((cause) => this.follow(cause));
  }

  get hasEnded(): boolean {
    return this.state === "ended";
  }

  override dispose(): void {
    this.state = "ended";
    this.listener.dispose();
  }

  protected override dispatchRequest(request: Dap.Request): void {
    const response: Dap.Response = new Response(request);
    const stride = STRIDES[request.command];
    if (stride) {
      this.sendResponse(response);
      void this.go(stride);
      return;
    }
    this.answer(request.command, request.arguments).then(
      (body) => {
        this.sendResponse(Object.assign(response, { body }));
        if (request.command === "initialize") this.sendEvent(new InitializedEvent());
        if (request.command === "configurationDone") void this.announce("entry");
      },
      (error: unknown) =>
        this.sendResponse(Object.assign(response, { success: false, message: messageOf(error) })),
    );
  }

  private async answer(command: string, args: unknown): Promise<object | undefined> {
    switch (command) {
      case "initialize":
        return {
          supportsConfigurationDoneRequest: true,
          supportsStepBack: true,
          supportsRestartRequest: true,
          supportsConditionalBreakpoints: true,
        } satisfies Dap.Capabilities;
      case "launch":
      case "configurationDone":
      case "setExceptionBreakpoints":
        return undefined;
      case "setBreakpoints":
        return this.setBreakpoints(args as Dap.SetBreakpointsArguments);
      case "threads": {
        const threads = this.walk.current ? (await this.inspect()).threads : [];
        return { threads: threads.map(({ name }) => ({ id: this.threadId(name), name })) };
      }
      case "stackTrace":
        return { stackFrames: await this.stackOf((args as Dap.StackTraceArguments).threadId) };
      case "scopes":
        return { scopes: await this.scopesAt((args as Dap.ScopesArguments).frameId) };
      case "variables": {
        const listed =
          this.scopes[(args as Dap.VariablesArguments).variablesReference - 1]?.variables ?? [];
        const variables = typeof listed === "function" ? await listed() : listed;
        return { variables: variables.map((variable) => ({ ...variable, variablesReference: 0 })) };
      }
      case "evaluate":
        return {
          result: await this.evaluate(args as Dap.EvaluateArguments),
          variablesReference: 0,
        };
      case "pause":
        if (this.state === "running") this.state = "pausing";
        return undefined;
      case "restart":
        await this.walk.change("view", async (from) => {
          if (from?.kind === "trace") return positionAt(this.server, from, 0n);
          return from && restart(this.server, from);
        });
        return undefined;
      case "disconnect":
        if (this.state !== "ended") void this.walk.close();
        this.dispose();
        return undefined;
      default:
        throw new Error(`Gradus does not support the request "${command}".`);
    }
  }

  private current(): Current {
    if (!this.walk.current) throw new Error("The trace has been closed.");
    return this.walk.current;
  }

  private inspect(): Promise<Inspection> {
    const of = this.current();
    if (this.inspected?.of !== of) {
      this.inspected = { of, result: this.server.request("gradus/inspect", of.at) };
    }
    return this.inspected.result;
  }

  private threadId(name: string): number {
    const id = this.threadIds.get(name) ?? this.threadIds.size + 1;
    this.threadIds.set(name, id);
    return id;
  }

  private async threadOf(id: number): Promise<Thread | undefined> {
    return (await this.inspect()).threads.find(({ name }) => this.threadId(name) === id);
  }

  /** The innermost frame of a region that has just moved is at its transition. */
  private async stackOf(threadId: number): Promise<Dap.StackFrame[]> {
    const { via } = this.current();
    const thread = await this.threadOf(threadId);
    const firing = thread?.moved
      ? (via.find(({ region }) => region === thread.name) ?? via[0])
      : undefined;
    return (thread?.frames ?? []).map(({ name, location }, depth) =>
      frameAt(
        threadId * FRAMES_PER_THREAD + depth,
        name,
        (depth === 0 ? firing?.location : undefined) ?? location,
      ),
    );
  }

  private async frameOf(id: number): Promise<Frame | undefined> {
    return (await this.threadOf(Math.floor(id / FRAMES_PER_THREAD)))?.frames[
      id % FRAMES_PER_THREAD
    ];
  }

  private async scopesAt(frameId: number): Promise<Dap.Scope[]> {
    const { variables } = await this.inspect();
    return scopesOf(this.server, this.current(), variables, await this.frameOf(frameId)).map(
      (scope) => ({
        name: scope.name,
        expensive: scope.expensive ?? false,
        variablesReference: this.scopes.push(scope),
      }),
    );
  }

  private async setBreakpoints({
    source,
    breakpoints: lines = [],
  }: Dap.SetBreakpointsArguments): Promise<object> {
    const path = source.path ?? "";
    const uri = path.startsWith("untitled:") ? path : vscode.Uri.file(path).toString();
    const breakpoints = lines.map(({ line, column, condition }) => ({
      uri,
      line: line - 1,
      character: column === undefined ? undefined : column - 1,
      condition,
    }));
    this.breakpoints.set(path, breakpoints);
    const found = await this.server.request("gradus/breakpoints", {
      trace: this.current().at.trace,
      breakpoints,
    });
    const nothing = "This model has no vertex or transition here.";
    return {
      breakpoints: found.map(({ verified, label }) => ({
        verified,
        message: verified ? label : nothing,
      })),
    };
  }

  /** A plain name is first looked for in the frame, where a formula would need its path. */
  private async evaluate({
    expression,
    context,
    frameId = 0,
  }: Dap.EvaluateArguments): Promise<string> {
    const inSight = [
      ...((await this.frameOf(frameId))?.variables ?? []),
      ...(await this.inspect()).variables,
    ];
    const variable = inSight.find(({ name }) => name === expression.trim());
    if (variable) return variable.value;
    const params = { ...this.current().at, formula: expression };
    const { value, count, summary } = await this.server.request("gradus/evaluate", params);
    const counted = count === undefined ? value : `${value}, count ${countText(count)}`;
    return context === "repl" ? joined(counted, summary) : counted;
  }

  /** A condition that cannot be worked out stops, so that the mistake is seen. */
  private async isMet(formula: string | undefined, at: At): Promise<boolean> {
    try {
      return (
        !formula ||
        (await this.server.request("gradus/evaluate", { ...at, formula })).value !== "false"
      );
    } catch (error) {
      this.print(`In the breakpoint's condition ${formula ?? ""}: ${messageOf(error)}`, "stderr");
      return true;
    }
  }

  private async go(stride: Stride): Promise<void> {
    const breakpoints = [...this.breakpoints.values()].flat();
    let reason = "step";
    const accepts = async (at: At, hit: number[]): Promise<boolean> => {
      const met = await Promise.all(
        hit.map((index) => this.isMet(breakpoints[index]?.condition, at)),
      );
      if (met.includes(true)) reason = "breakpoint";
      return met.includes(true);
    };
    this.state = "running";
    try {
      await this.stepper.go(stride, "key", {
        breakpoints,
        accepts,
        paused: () => this.state !== "running",
      });
    } catch (error) {
      this.print(messageOf(error), "stderr");
    }
    await this.announce(reason);
  }

  /** The step may also be moved from the tree, the diagram or the source, or go with an edit. */
  private follow(cause: Cause): void {
    if (!this.walk.current) {
      this.dispose();
      this.sendEvent(new TerminatedEvent());
    } else if (this.state !== "stopped") {
      return;
    } else if (cause !== "refresh" || this.describe() !== this.announced) {
      // VS Code keeps the reason of a stop until it hears that the program has gone on.
      this.sendEvent(new ContinuedEvent(1, true));
      void this.announce("step", cause === "refresh");
    } else {
      // A stop would take the cursor from where the user is typing.
      this.sendEvent(new InvalidatedEvent(["variables"]));
    }
  }

  private describe(): string {
    const current = this.current();
    const { step } = current;
    const remarks =
      current.kind === "trace"
        ? [positionDetail(current), stepRemark(current)]
        : [
            current.time !== undefined && `time ${current.time}`,
            ...faultTexts(current),
            endOf(current),
          ];
    return joined(`Step ${stepNumber(step.offset)}: ${arrivals(step)}`, ...remarks);
  }

  private async announce(reason: string, preserveFocusHint = false): Promise<void> {
    const { current } = this.walk;
    if (!current || this.state === "ended") return;
    this.state = "stopped";
    const story = this.describe();
    if (story !== this.announced) this.print(story, "stdout");
    this.announced = story;
    // VS Code would open a file that has no editor yet on top of the diagram.
    const [inspection] = await Promise.all([
      this.inspect().catch(() => undefined),
      this.walk.revealed,
    ]);
    if (this.walk.current?.step.offset !== current.step.offset) return;

    this.scopes = [];
    const atFocus = current.kind === "trace" && current.step.offset === current.trace.focus;
    const step = `step ${stepNumber(current.step.offset)}`;
    const event: Dap.StoppedEvent = new StoppedEvent(
      reason,
      this.threadId(moverOf(inspection?.threads ?? [])?.name ?? ""),
    );
    const description = joined(
      step,
      reason === "breakpoint" && reason,
      atFocus && NOUNS[current.evidence.noun].focus,
    );
    Object.assign(event.body, { allThreadsStopped: true, preserveFocusHint, description });
    this.sendEvent(event);
  }

  private print(line: string, category: "stdout" | "stderr"): void {
    this.sendEvent(new OutputEvent(`${line}\n`, category));
  }
}
