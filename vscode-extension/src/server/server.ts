// Starts and stops `gradus lsp`, and tells the user when it is missing or has crashed.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { homedir } from "node:os";
import * as vscode from "vscode";
import { CloseAction, ErrorAction, LanguageClient } from "vscode-languageclient/node";

import { Resources } from "../resources";
import { messageOf } from "../words";
import type { Method, ParamsOf, Requester, ResultOf, Results, WorkspaceResults } from "./protocol";

const START_TIMEOUT_MS = 30_000;

/** Logs its errors without showing them: one failure would otherwise raise several messages. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

interface Connection {
  client: LanguageClient;
  process: ChildProcess;
}

export function reasonOf(error: unknown): string {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  if (code === "ENOENT") return "there is no such file";
  if (code === "EACCES") return "it is not an executable file";
  return messageOf(error);
}

export class Server extends Resources implements Requester {
  readonly log = this.own(vscode.window.createOutputChannel("Gradus"));
  private readonly results = this.own(new vscode.EventEmitter<Results>());
  private readonly statusChanged = this.own(new vscode.EventEmitter<void>());
  private readonly workspaceResults = this.own(new vscode.EventEmitter<WorkspaceResults>());
  readonly onResults = this.results.event;
  readonly onWorkspaceResults = this.workspaceResults.event;
  /** The server has stopped or is starting afresh; either way its results are gone. */
  readonly onDidChangeStatus = this.statusChanged.event;
  /** Why the server is not running. */
  failure: string | undefined;

  private connection: Connection | undefined;
  private awake = false;
  private started = Promise.resolve();

  constructor(private readonly bundledProgram: string) {
    super();
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!this.awake) return;
        if (event.affectsConfiguration("gradus.path")) void this.restart();
        else if (event.affectsConfiguration("gradus")) void this.sendSettings();
      }),
    );
  }

  /** The program that the user has chosen, or else the extension's own. */
  get program(): string {
    const chosen = vscode.workspace.getConfiguration("gradus").get("path", "");
    return chosen.replace(/^~(?=[\\/])/, homedir()) || this.bundledProgram;
  }

  /** Starts the server when there is first a model. A diagram to import does not need it. */
  wake(): void {
    if (!this.awake) void this.restart();
  }

  restart(): Promise<void> {
    this.awake = true;
    this.started = this.started.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.started;
  }

  async stop(): Promise<void> {
    const connection = this.connection;
    this.connection = undefined;
    // A server that is hung or gone cannot be asked to stop.
    await connection?.client.dispose().catch(() => undefined);
    connection?.process.kill("SIGKILL");
  }

  async request<M extends Method>(
    method: M,
    params: ParamsOf<M>,
    token = new vscode.CancellationTokenSource().token,
  ): Promise<ResultOf<M>> {
    this.wake();
    await this.started;
    if (!this.connection) {
      throw new Error('The language server is not running. Run "Gradus: Restart Server".');
    }
    return this.connection.client.sendRequest<ResultOf<M>>(method, params, token);
  }

  private async sendSettings(): Promise<void> {
    await this.started;
    const settings = { gradus: vscode.workspace.getConfiguration("gradus") };
    await this.connection?.client.sendNotification("workspace/didChangeConfiguration", {
      settings,
    });
  }

  private async start(): Promise<void> {
    this.setFailure(undefined);
    const settings = vscode.workspace.getConfiguration("gradus");
    const { program } = this;
    let timer: NodeJS.Timeout | undefined;
    try {
      const process = spawn(program, ["lsp"]);
      await once(process, "spawn");
      const connection = { process, client: this.clientOf(process, settings) };
      this.connection = connection;
      const ended = new Promise<string>((resolve) => {
        process.once("exit", (status, signal) => resolve(signal ?? `exit status ${status ?? 0}`));
      });
      const problem = await Promise.race([
        // If the process dies, how it ended says more than the broken connection does.
        connection.client.start().catch(() => ended),
        ended,
        new Promise<string>((resolve) => {
          timer = setTimeout(resolve, START_TIMEOUT_MS, "no answer");
        }),
      ]);
      if (problem) throw new Error(`it did not start as a language server (${problem})`);
      void ended.then((how) => {
        if (this.connection === connection) this.fail(`The Gradus server has crashed (${how}).`);
      });
    } catch (error) {
      const origin =
        program === this.bundledProgram
          ? "which comes with the extension"
          : "from the setting gradus.path";
      this.fail(`Gradus cannot run ${program}, ${origin}: ${reasonOf(error)}.`, "Open Settings");
    } finally {
      clearTimeout(timer);
    }
  }

  private clientOf(process: ChildProcess, settings: vscode.WorkspaceConfiguration): LanguageClient {
    const client = new QuietClient("gradus", "Gradus", () => Promise.resolve(process), {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "shsm" })),
      initializationOptions: {
        settings,
        clientCommands: true,
        resultNotifications: true,
        workspaceNotifications: true,
      },
      initializationFailedHandler: () => false,
      outputChannel: this.log,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    });
    client.onNotification("gradus/resultsChanged", (results: Results) => {
      if (this.connection?.client === client) this.results.fire(results);
    });
    client.onNotification("gradus/workspaceChanged", (results: WorkspaceResults) => {
      if (this.connection?.client === client) this.workspaceResults.fire(results);
    });
    return client;
  }

  private fail(message: string, ...moreActions: "Open Settings"[]): void {
    void this.stop();
    this.log.appendLine(message);
    this.setFailure(message);
    const commands = {
      "Open Settings": ["workbench.action.openSettings", "gradus.path"],
      "Restart Server": ["gradus.restartServer"],
      "Show Log": ["gradus.showLog"],
    } satisfies Record<string, [string, ...string[]]>;
    void vscode.window
      .showErrorMessage(message, ...moreActions, "Restart Server", "Show Log")
      .then((action) => {
        if (!action) return;
        const [command, ...args] = commands[action];
        void vscode.commands.executeCommand(command, ...args);
      });
  }

  private setFailure(failure: string | undefined): void {
    this.failure = failure;
    void vscode.commands.executeCommand("setContext", "gradus.serverDown", failure !== undefined);
    this.statusChanged.fire();
  }
}
