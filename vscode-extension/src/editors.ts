// Between the protocol's places and VS Code's editors.
import * as vscode from "vscode";

import type { Location, Range } from "./server/protocol";

export const MODEL_FILES = "**/*.shsm";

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

export function isIn(
  location: Location | undefined,
  document: vscode.TextDocument,
): location is Location {
  return !!location && canonical(location.uri) === document.uri.toString();
}

export function hasTab(uri: string): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri),
  );
}

export function startOf(uri: string): Location {
  const start = { line: 0, character: 0 };
  return { uri, range: { start, end: start } };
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
