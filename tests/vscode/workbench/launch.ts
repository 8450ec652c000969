// Starts VS Code (code-server) with the packaged extension, and Chromium on it, in a scratch folder.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

import { VSIX } from "../paths";

/** It only turns a hang into a failure. */
export const TIMEOUT_MS = 120_000;

export const LAPTOP = { width: 1366, height: 768 };
export const MONITOR = { width: 1600, height: 940 };

const SETTINGS = {
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.reduceMotion": "on",
  "workbench.tips.enabled": false,
  "window.commandCenter": false,
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "editor.autoClosingBrackets": "never",
  "editor.cursorBlinking": "solid",
  "editor.fontSize": 13,
  "git.enabled": false,
};

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer): void => {
      output += chunk.toString();
      const address = /listening on (http:\S+)\s/.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.once("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

export class Installation {
  /** Every path has a space in it, that of the extension's own program too. */
  readonly home = mkdtempSync(join(tmpdir(), "gradus vscode "));
  readonly workspace = join(this.home, "my models");
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  /** Writes a file, relative to the workspace, and gives its path. */
  write(name: string, content: string, mode?: number): string {
    const path = join(this.workspace, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode });
    return path;
  }

  /** Replaces the machine's settings, which a running workbench watches. */
  configure(settings: object): void {
    this.write("../data/Machine/settings.json", JSON.stringify(settings));
  }

  async start(): Promise<Page> {
    this.write("../data/User/settings.json", JSON.stringify(SETTINGS));
    this.configure({});
    const env = { PATH: process.env.PATH, HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    const program = [
      require.resolve("code-server/out/node/entry.js"),
      ...["--user-data-dir", join(this.home, "data")],
      ...["--extensions-dir", join(this.home, "extensions")],
    ];
    execFileSync(process.execPath, [...program, "--install-extension", VSIX], {
      env,
      stdio: "pipe",
    });

    const off = [
      "telemetry",
      "update-check",
      "workspace-trust",
      "getting-started-override",
      "proxy",
    ];
    const options = [
      "--bind-addr",
      "127.0.0.1:0",
      "--auth",
      "none",
      ...off.map((x) => `--disable-${x}`),
    ];
    this.server = spawn(process.execPath, [...program, ...options], { env, detached: true });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    process.once("exit", () => this.endServer());
    const address = addressOf(this.server);

    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      args: [
        ...["background-networking", "component-update", "sync", "quic", "gpu"].map(
          (x) => `--disable-${x}`,
        ),
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const page = await this.browser.newPage({ viewport: LAPTOP });
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(`${await address}?folder=${encodeURIComponent(this.workspace)}`);
    return page;
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    const ended = this.server?.exitCode === null && once(this.server, "exit");
    this.endServer();
    await ended;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private endServer(): void {
    if (this.server?.pid && this.server.exitCode === null)
      process.kill(-this.server.pid, "SIGKILL");
    this.server = undefined;
  }
}
