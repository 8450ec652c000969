// The latest results of each open model, and which model the views are about.
import * as vscode from "vscode";

import { canonical, isModel, showLocation } from "./editors";
import { Resources } from "./resources";
import type { Location, Results, SpecResult } from "./server/protocol";
import type { Server } from "./server/server";

export class Models extends Resources {
  private readonly resultsChanged = this.own(new vscode.EventEmitter<string>());
  private readonly currentChanged = this.own(new vscode.EventEmitter<void>());
  /** Gives the URI of the model whose results have changed or are gone. */
  readonly onDidChangeResults = this.resultsChanged.event;
  readonly onDidChangeCurrent = this.currentChanged.event;
  /** The model last looked at, not counting files that its traces or its diagram led to. */
  current: string | undefined;

  private readonly results = new Map<string, Results>();
  private readonly ledTo = new Set<string>();

  constructor(server: Server) {
    super();
    this.own(
      server.onResults((results) => {
        const uri = canonical(results.uri);
        if (!vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri)) return;
        this.results.set(uri, results);
        this.resultsChanged.fire(uri);
      }),
    );
    this.own(
      server.onDidChangeStatus(() => {
        for (const uri of [...this.results.keys()]) this.forget(uri);
      }),
    );
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()));
    // A document is closed and opened again when its language is changed.
    this.own(vscode.workspace.onDidOpenTextDocument(() => this.followEditor()));
    this.own(
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.forget(uri.toString());
        if (uri.toString() !== this.current) return;
        this.select(undefined);
        this.followEditor();
      }),
    );
    this.followEditor();
  }

  resultsOf(uri: string | undefined): Results | undefined {
    return uri === undefined ? undefined : this.results.get(canonical(uri));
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

  private forget(uri: string): void {
    if (this.results.delete(uri)) this.resultsChanged.fire(uri);
  }
}
