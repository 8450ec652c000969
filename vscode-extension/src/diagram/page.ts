// Opens the diagram's webview. The page holds no text of the model: that arrives in messages.
import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

export const VIEW_TYPE = "gradus.diagram";

export function newPanel(): vscode.WebviewPanel {
  const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  return vscode.window.createWebviewPanel(VIEW_TYPE, "Diagram", place);
}

/** The panel is a new one, or one that VS Code has brought back after a reload. */
export function loadPage(panel: vscode.WebviewPanel, extension: vscode.Uri): void {
  const dist = vscode.Uri.joinPath(extension, "dist");
  const { webview } = panel;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  const url = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; base-uri 'none'; img-src data:; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;

  panel.iconPath = vscode.Uri.joinPath(extension, "media", "file.svg");
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Diagram</title>
    <link rel="stylesheet" href="${url("webview.css")}">
  </head>
  <body><script nonce="${nonce}" src="${url("webview.js")}"></script></body>
</html>`;
}
