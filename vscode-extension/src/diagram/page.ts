// Opens the diagram's webview. The page holds no text of the model: that arrives in messages.
import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

export function openPage(extension: vscode.Uri): vscode.WebviewPanel {
  const dist = vscode.Uri.joinPath(extension, "dist");
  const panel = vscode.window.createWebviewPanel(
    "gradus.diagram",
    "Diagram",
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, enableForms: false, localResourceRoots: [dist] },
  );
  const { webview } = panel;
  const url = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; base-uri 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;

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
  return panel;
}
