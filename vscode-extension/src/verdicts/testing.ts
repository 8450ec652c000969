// Specs as tests in VS Code's Testing view.
import * as vscode from "vscode";

import { batched } from "../coalesce";
import { MODEL_FILES } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Results, SpecResult } from "../server/protocol";
import type { Server } from "../server/server";
import { asText, messageOf, plural } from "../words";
import { markOf, verdictText } from "./marks";

/** Results that arrive within this time make one test run. A workspace sends hundreds. */
const BATCH_MS = 400;

/** The model and the spec that an item of the Testing view stands for. */
export function specOfItem({ id, parent }: vscode.TestItem): { uri: string; spec?: string } {
  return parent ? { uri: parent.id, spec: JSON.parse(id) as string } : { uri: id };
}

interface Listed {
  item: vscode.TestItem;
  spec: SpecResult;
}

function record(run: vscode.TestRun, item: vscode.TestItem, spec: SpecResult): void {
  run.appendOutput(`${spec.name} ${spec.verdict}: ${verdictText(spec)}\r\n`, undefined, item);
  if (spec.stale || !markOf(spec)) run.skipped(item);
  else if (spec.verdict === "holds") run.passed(item, spec.milliseconds);
  else if (spec.verdict !== "fails") run.errored(item, new vscode.TestMessage(spec.summary));
  else
    run.failed(item, new vscode.TestMessage(spec.closest?.text ?? spec.summary), spec.milliseconds);
}

export class Testing extends Resources {
  private readonly controller = this.own(vscode.tests.createTestController("gradus", "Gradus"));
  /** For each file, the results that the view last got, so that it gets each only once. */
  private readonly published = new Map<string, string>();
  private readonly running = new Set<string>();

  constructor(
    private readonly server: Server,
    private readonly models: Models,
  ) {
    super();
    this.controller.resolveHandler = async (item) => {
      if (item?.uri) await vscode.workspace.openTextDocument(item.uri);
      else for (const uri of await vscode.workspace.findFiles(MODEL_FILES)) this.fileItem(uri);
    };
    const run = this.run.bind(this);
    this.controller.createRunProfile("Check", vscode.TestRunProfileKind.Run, run, true);
    this.controller.createRunProfile("Debug", vscode.TestRunProfileKind.Debug, async (request) => {
      const [item] = request.include ?? [];
      await vscode.commands.executeCommand("gradus.debugCounterexample", item);
    });

    const watcher = this.own(vscode.workspace.createFileSystemWatcher(MODEL_FILES));
    this.own(watcher.onDidCreate((uri) => this.fileItem(uri)));
    this.own(watcher.onDidDelete((uri) => this.controller.items.delete(uri.toString())));
    const changed = new Set<string>();
    const publish = batched(BATCH_MS, () => {
      this.publish([...changed]);
      changed.clear();
    });
    this.own(
      models.onDidChangeResults((uri) => {
        if (this.running.has(uri)) return;
        changed.add(uri);
        publish();
      }),
    );
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const id = uri.toString();
    let item = this.controller.items.get(id);
    if (!item) {
      item = this.controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
      item.canResolveChildren = true;
      this.controller.items.add(item);
    }
    return item;
  }

  private list(results: Results): Listed[] {
    const uri = vscode.Uri.parse(results.uri);
    const file = this.fileItem(uri);
    const specs = new Map(results.specs.map((spec) => [spec.name, spec]));
    const listed = [...specs.values()].map((spec, index) => {
      // The line goes in the URI: given a range, VS Code would draw its icons over the gutter's marks.
      const place = uri.with({ fragment: `L${spec.selectionRange.start.line + 1}` });
      const id = JSON.stringify(spec.name);
      const old = file.children.get(id);
      const item =
        old?.uri?.fragment === place.fragment
          ? old
          : this.controller.createTestItem(id, asText(spec.name), place);
      item.sortText = String(index).padStart(9, "0");
      return { item, spec };
    });
    file.children.replace(listed.map(({ item }) => item));
    return listed;
  }

  /** Shows the results of checks that the Testing view did not start. */
  private publish(uris: string[]): void {
    const news = uris.flatMap((uri) => this.newsOf(uri));
    if (news.length === 0) return;
    const files = [...new Set(news.flatMap(({ item }) => item.parent ?? []))];
    // A continuous run that keeps the focus opens no panel and no peek view.
    const request = new vscode.TestRunRequest(files, undefined, undefined, true, true);
    const name = files.length === 1 ? files[0]?.label : plural(files.length, "model");
    const run = this.controller.createTestRun(request, name, false);
    for (const { item, spec } of news) record(run, item, spec);
    run.end();
  }

  /** Lists a model's specs, and gives their verdicts unless the view has them already. */
  private newsOf(uri: string): Listed[] {
    const results = this.models.resultsOf(uri);
    if (results?.checking) return [];
    const listed = results ? this.list(results) : [];
    const file = this.controller.items.get(uri);
    if (!results?.compiles || results.specs.some((spec) => spec.stale)) {
      if (this.published.delete(uri) && file) this.controller.invalidateTestResults(file);
      if (!results && uri.startsWith("untitled:")) this.controller.items.delete(uri);
      return [];
    }
    const decided = listed.filter(({ spec }) => markOf(spec));
    const signature = JSON.stringify(
      decided.map(({ item, spec }) => [item.uri, spec.resultId, spec.verdict, spec.summary]),
    );
    if (this.published.get(uri) === signature) return [];
    this.published.set(uri, signature);
    return decided;
  }

  private async run(request: vscode.TestRunRequest, stop: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const included = request.include ?? [...this.controller.items].map(([, item]) => item);
    const has = (items: readonly vscode.TestItem[] | undefined, item: vscode.TestItem): boolean =>
      !!items?.some((i) => i === item.parent || (i.id === item.id && i.parent === item.parent));

    for (const file of new Set(included.map((item) => item.parent ?? item))) {
      if (stop.isCancellationRequested || has(request.exclude, file)) continue;
      this.running.add(file.id);
      try {
        await vscode.workspace.openTextDocument(vscode.Uri.parse(file.id));
        const results = await this.server.request("gradus/check", { uri: file.id }, stop);
        if (!results.compiles) run.errored(file, new vscode.TestMessage("The model has errors."));
        for (const { item, spec } of this.list(results)) {
          if (has(included, item) && !has(request.exclude, item)) record(run, item, spec);
        }
      } catch (error) {
        run.errored(file, new vscode.TestMessage(messageOf(error)));
      } finally {
        this.running.delete(file.id);
      }
    }
    run.end();
  }
}
