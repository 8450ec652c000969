// A model that is reverted, or reloaded after a change on disk, is as good as saved: it is checked.
import * as vscode from "vscode";

import { isModel } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Requester } from "../server/protocol";

/** VS Code reports that an edit has made a document dirty only after the edit itself. */
const SETTLE_MS = 500;

export class Reloads extends Resources {
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();

  constructor(
    private readonly server: Requester,
    private readonly models: Models,
  ) {
    super();
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!isModel(document) || contentChanges.length === 0) return;
        clearTimeout(this.timers.get(document));
        this.timers.set(
          document,
          setTimeout(() => this.settle(document), SETTLE_MS),
        );
      }),
    );
  }

  private settle(document: vscode.TextDocument): void {
    this.timers.delete(document);
    const uri = document.uri.toString();
    const results = this.models.resultsOf(uri);
    const onSave = vscode.workspace.getConfiguration("gradus").get("checkOn") === "save";
    if (!onSave || document.isDirty || !results) return;
    // A save has started a check of this text already.
    const decided = results.specs.every((spec) => !spec.stale && spec.verdict !== "unchecked");
    if (results.version === document.version && (results.checking || decided)) return;
    // Its outcome arrives as results, and a dead server is reported elsewhere.
    this.server.request("gradus/check", { uri }).catch(() => undefined);
  }
}
