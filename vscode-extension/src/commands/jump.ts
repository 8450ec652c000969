// Jumping to a counterexample, or saying why there is none.
import * as vscode from "vscode";

import { canonical, isModel, toRange } from "../editors";
import type { Models } from "../models";
import type { Requester, SpecResult, TraceRef } from "../server/protocol";
import { traceOf } from "../trace/position";
import type { CounterexampleTree } from "../trace/tree";
import type { Walk } from "../trace/walk";
import { asText, capitalize } from "../words";

export interface SpecName {
  uri: string;
  /** Nothing for the first that fails. */
  spec?: string;
}

/** The spec under the cursor if it has a trace or fails, else the first that fails. */
function specToShow(specs: SpecResult[], cursor?: vscode.Position): SpecResult | undefined {
  const failing = specs.filter((spec) => spec.verdict === "fails");
  const here = cursor && specs.find((spec) => toRange(spec.range).contains(cursor));
  if (traceOf(here) || here?.verdict === "fails") return here;
  return (
    specs.find((spec) => spec.errorTrace) ?? failing.find((spec) => spec.firstTrace) ?? failing[0]
  );
}

export class Jumper {
  constructor(
    private readonly server: Requester,
    private readonly models: Models,
    private readonly walk: Walk,
    private readonly tree: CounterexampleTree,
  ) {}

  async show(ref: TraceRef): Promise<void> {
    await this.walk.open(ref, "command");
    if (!vscode.debug.activeDebugSession) await this.tree.show();
  }

  /** Gives whether there was a trace to go to. */
  async jump(target?: SpecName): Promise<boolean> {
    const why = await this.tryJump(target);
    if (why !== undefined) void vscode.window.showInformationMessage(asText(why));
    return why === undefined;
  }

  /** Gives the reason if there is no trace to go to. */
  async tryJump(target?: SpecName): Promise<string | undefined> {
    const editor = vscode.window.activeTextEditor;
    const own = editor && isModel(editor.document) ? editor.document.uri.toString() : undefined;
    const uri = canonical(target?.uri ?? this.modelInSight(own));
    const cursor = !target && uri === own ? editor?.selection.active : undefined;
    const pick = (specs: SpecResult[]): SpecResult | undefined =>
      target?.spec === undefined
        ? specToShow(specs, cursor)
        : specs.find(({ name }) => name === target.spec);

    // What is known of a closed model has no traces.
    let results = uri === this.models.current ? this.models.resultsOf(uri) : undefined;
    await this.models.open(uri);
    let spec = results && pick(results.specs);
    if (
      !results ||
      (results.compiles && (!spec?.resultId || spec.stale || spec.pending || spec.tracing))
    ) {
      results = await this.server.request("gradus/check", { uri });
      spec = pick(results.specs);
    }
    const trace = traceOf(spec);
    if (trace) {
      await this.show(trace);
      return undefined;
    }
    if (!results.compiles) return "The model has errors, so its specs are not checked.";
    if (spec?.closest) return `${spec.name} fails. ${capitalize(spec.closest.text)}`;
    if (spec)
      return `${spec.name} has no trace to show. It ${spec.verdict === "unknown" ? "is unknown" : spec.verdict}: ${spec.summary}.`;
    if (target?.spec !== undefined) return `The model has no spec ${target.spec}.`;
    return results.specs.some(({ verdict }) => verdict === "unknown")
      ? "No counterexample was found, but a budget ran out before every spec was decided."
      : "No spec fails in this model.";
  }

  /** From a library, that is the model whose trace led there, or else one that it breaks. */
  private modelInSight(own: string | undefined): string {
    const { models } = this;
    if (own !== undefined && models.resultsOf(own)?.specs.length) return own;
    const importer = models.importersOf(models.current).find(({ specs }) => specToShow(specs));
    const uri = importer?.uri ?? models.current;
    if (uri === undefined) throw new Error("Open a .shsm file first.");
    return uri;
  }
}
