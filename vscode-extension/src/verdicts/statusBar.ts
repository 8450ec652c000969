// The current model's progress and totals, or that the server is down.
import * as vscode from "vscode";

import { fileName } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Server } from "../server/server";
import { markOf, totalsText } from "./marks";

export class StatusBar extends Resources {
  private readonly item = this.own(
    vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left),
  );

  constructor(
    private readonly server: Server,
    private readonly models: Models,
  ) {
    super();
    this.item.name = "Gradus";
    this.own(server.onDidChangeStatus(() => this.draw()));
    this.own(models.onDidChangeResults(() => this.draw()));
    this.own(models.onDidChangeCurrent(() => this.draw()));
  }

  private draw(): void {
    const { failure } = this.server;
    const results = this.models.resultsOf(this.models.current);
    this.item.backgroundColor = failure
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    if (failure) {
      this.show("$(error) Gradus stopped", `${failure} Click to restart.`, "gradus.restartServer");
    } else if (!results) {
      this.item.hide();
    } else {
      const show = (action: string, command: string): void =>
        this.show(totalsText(results), `${fileName(results.uri)}: ${action}`, command);
      const marks = results.specs.map(markOf);
      if (!results.compiles) show("show the errors", "workbench.actions.view.problems");
      else if (marks.includes("stale") || marks.includes(undefined)) show("check", "gradus.check");
      else show("show the specs", "gradus.counterexamples.focus");
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}
