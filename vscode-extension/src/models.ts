// The latest results of each model, open or not, and which model the views are about.
import * as vscode from "vscode";

import { canonical, hasTab, isModel, showLocation, startOf } from "./editors";
import { Resources } from "./resources";
import type { Location, Results, SpecResult } from "./server/protocol";
import type { Server } from "./server/server";

function withCanonicalUris(results: Results): Results {
  return { ...results, uri: canonical(results.uri), imports: results.imports.map(canonical) };
}

export class Models extends Resources {
  private readonly resultsChanged = this.own(new vscode.EventEmitter<string>());
  private readonly currentChanged = this.own(new vscode.EventEmitter<void>());
  /** Gives the URI of the model whose results have changed or are gone. */
  readonly onDidChangeResults = this.resultsChanged.event;
  readonly onDidChangeCurrent = this.currentChanged.event;
  /** The model last looked at, not counting files that its traces or its diagram led to. */
  current: string | undefined;

  private readonly results = new Map<string, Results>();
  private readonly closed = new Map<string, Results>();
  private readonly ledTo = new Set<string>();

  constructor(server: Server) {
    super();
    this.own(
      server.onResults((results) => {
        const uri = canonical(results.uri);
        if (!vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri)) return;
        this.results.set(uri, withCanonicalUris(results));
        this.resultsChanged.fire(uri);
      }),
    );
    this.own(
      server.onWorkspaceResults(({ files, removed }) => {
        for (const uri of removed) this.forget(canonical(uri), this.closed);
        for (const results of files.map(withCanonicalUris)) {
          this.closed.set(results.uri, results);
          this.resultsChanged.fire(results.uri);
        }
      }),
    );
    this.own(
      server.onDidChangeStatus(() => {
        for (const known of [this.results, this.closed]) {
          for (const uri of [...known.keys()]) this.forget(uri, known);
        }
      }),
    );
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()));
    // A document is closed and opened again when its language is changed.
    this.own(vscode.workspace.onDidOpenTextDocument(() => this.followEditor()));
    this.own(
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.forget(uri.toString(), this.results);
        if (uri.toString() !== this.current) return;
        this.select(undefined);
        this.followEditor();
      }),
    );
    this.followEditor();
  }

  resultsOf(uri: string | undefined): Results | undefined {
    if (uri === undefined) return undefined;
    const key = canonical(uri);
    return this.results.get(key) ?? this.closed.get(key);
  }

  all(): Results[] {
    return [...new Map([...this.closed, ...this.results]).values()];
  }

  /** For a library without specs of its own, the results of the models that import it. */
  importersOf(uri: string | undefined): Results[] {
    const library = this.resultsOf(uri);
    if (library?.specs.length !== 0) return [];
    return this.all().filter(
      ({ imports, specs }) => specs.length > 0 && imports.includes(library.uri),
    );
  }

  /** Makes a model the current one. It gets a tab: VS Code soon closes a document without one. */
  async open(uri: string): Promise<void> {
    if (!hasTab(uri)) await showLocation(startOf(uri), { preserveFocus: false });
    else await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    this.select(uri);
  }

  specOf(ref: { uri: string; spec: string }): SpecResult | undefined {
    return this.resultsOf(ref.uri)?.specs.find((spec) => spec.name === ref.spec);
  }

  select(uri: string | undefined): void {
    if (uri === this.current) return;
    this.current = uri;
    this.ledTo.clear();
    void vscode.commands.executeCommand("setContext", "gradus.hasModel", uri !== undefined);
    this.currentChanged.fire();
  }

  /** Shows a place in the current model or its imports; the current model stays the same. */
  async reveal(location: Location, options: Parameters<typeof showLocation>[1]): Promise<void> {
    this.ledTo.add(canonical(location.uri));
    await showLocation(location, options);
  }

  /** Looking at one of these files is still looking at the current model. */
  setRelated(uris: string[]): void {
    this.ledTo.clear();
    for (const uri of uris) this.ledTo.add(canonical(uri));
  }

  private followEditor(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || document.isClosed || !isModel(document)) return;
    const uri = document.uri.toString();
    if (!this.ledTo.has(uri)) this.select(uri);
  }

  private forget(uri: string, known: Map<string, Results>): void {
    if (known.delete(uri)) this.resultsChanged.fire(uri);
  }
}
