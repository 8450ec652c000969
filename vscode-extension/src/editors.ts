// Between the protocol's places and VS Code's editors.
import * as vscode from "vscode";

import type { Location, Range } from "./server/protocol";

export function isModel(document: vscode.TextDocument): boolean {
  return document.languageId === "shsm" && ["file", "untitled"].includes(document.uri.scheme);
}

/** One spelling for each URI: that of `Uri.toString`. */
export function canonical(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function fileName(uri: string): string {
  return vscode.Uri.parse(uri).path.replace(/.*\//, "");
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Puts the cursor at a place, in the column that shows models, so as never to cover the diagram. */
export async function showLocation(
  location: Location,
  options: { preserveFocus: boolean; select?: boolean },
): Promise<void> {
  const uri = canonical(location.uri);
  const editors = vscode.window.visibleTextEditors.filter((editor) => isModel(editor.document));
  const shown = editors.find((editor) => editor.document.uri.toString() === uri) ?? editors[0];
  const range = toRange(location.range);
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
    selection: options.select ? range : new vscode.Range(range.start, range.start),
    preserveFocus: options.preserveFocus,
    // A preview would replace the model's own tab, and closing the model ends its trace.
    preview: false,
  });
}
