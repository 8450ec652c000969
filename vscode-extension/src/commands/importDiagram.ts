// "Import Diagram", and the lens on a Mermaid, PlantUML or GraphWalker diagram that runs it.
import { execFile } from "node:child_process";
import { basename, dirname } from "node:path";
import * as vscode from "vscode";

import { reasonOf, type Server } from "../server/server";
import { asText, plural } from "../words";
import { diagramsIn } from "./foreignDiagrams";

const SELECTOR: vscode.DocumentSelector = [
  { language: "markdown" },
  { language: "mermaid" },
  { language: "plantuml" },
  { language: "json" },
  { pattern: "**/*.{mmd,mermaid,puml,plantuml,pu}" },
];
const MAX_OUTPUT_BYTES = 1 << 28;

export function registerImportLens(): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(SELECTOR, {
    provideCodeLenses: (document) =>
      diagramsIn(document.getText(), document.languageId).map(
        (line) =>
          new vscode.CodeLens(document.lineAt(line).range, {
            title: "Import into Gradus",
            command: "gradus.importDiagram",
            arguments: [{ uri: document.uri, line }],
          }),
      ),
  });
}

/** `line` picks one of the diagrams of a page. Text that is not saved goes to standard input. */
function runImport(
  program: string,
  document: vscode.TextDocument,
  line?: number,
): Promise<{ model: string; notes: string }> {
  const saved = document.uri.scheme === "file" && !document.isDirty;
  const only =
    line !== undefined && document.languageId === "markdown" ? [`--line=${line + 1}`] : [];
  const args = ["import", ...only, "--", saved ? basename(document.fileName) : "-"];
  const options = {
    cwd: saved ? dirname(document.fileName) : undefined,
    maxBuffer: MAX_OUTPUT_BYTES,
  };
  return new Promise((resolve, reject) => {
    const { stdin } = execFile(program, args, options, (error, model, notes) => {
      if (error)
        reject(new Error(notes.trim() || `Gradus cannot run ${program}: ${reasonOf(error)}.`));
      else resolve({ model, notes });
    });
    // If the program ends without reading, its status says why.
    stdin?.on("error", () => undefined).end(saved ? "" : document.getText());
  });
}

export type ImportTarget = vscode.Uri | { uri: vscode.Uri; line: number };

async function documentOf(target?: ImportTarget): Promise<vscode.TextDocument | undefined> {
  if (target)
    return vscode.workspace.openTextDocument(target instanceof vscode.Uri ? target : target.uri);
  const active = vscode.window.activeTextEditor?.document;
  if (active && diagramsIn(active.getText(), active.languageId).length > 0) return active;
  const [file] =
    (await vscode.window.showOpenDialog({
      title: "Import a Mermaid, PlantUML or GraphWalker diagram",
    })) ?? [];
  return file && vscode.workspace.openTextDocument(file);
}

export async function importDiagram(server: Server, target?: ImportTarget): Promise<void> {
  const document = await documentOf(target);
  if (!document) return;
  const line = target && "line" in target ? target.line : undefined;
  const { model, notes } = await runImport(server.program, document, line);
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: "shsm", content: model }),
  );

  const lines = notes.split(/\r?\n/).filter((note) => note.trim() !== "");
  if (lines.length === 0) return;
  server.log.appendLine(notes);
  const message = `Imported ${basename(document.fileName)}, with ${plural(lines.length, "note")} on what was guessed or left as a comment.`;
  void vscode.window.showWarningMessage(asText(message), "Show Notes").then((choice) => {
    if (choice) server.log.show();
  });
}
