// A mark in the gutter beside each spec.
import * as vscode from "vscode";

import { toRange } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import { markOf, MARKS } from "./marks";

export class Gutter extends Resources {
  private readonly decorations = new Map<string, vscode.TextEditorDecorationType>();

  constructor(
    private readonly models: Models,
    media: vscode.Uri,
  ) {
    super();
    for (const mark of Object.keys(MARKS)) {
      const type = vscode.window.createTextEditorDecorationType({
        gutterIconPath: vscode.Uri.joinPath(media, `${mark}.svg`),
        gutterIconSize: "80%",
      });
      this.decorations.set(mark, this.own(type));
    }
    this.own(models.onDidChangeResults((uri) => this.draw(uri)));
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.draw()));
  }

  private draw(only?: string): void {
    for (const editor of vscode.window.visibleTextEditors) {
      if (only !== undefined && only !== editor.document.uri.toString()) continue;
      const specs = this.models.resultsOf(editor.document.uri.toString())?.specs ?? [];
      for (const [mark, type] of this.decorations) {
        const marked = specs.filter((spec) => markOf(spec) === mark);
        editor.setDecorations(
          type,
          marked.map((spec) => toRange(spec.selectionRange)),
        );
      }
    }
  }
}
