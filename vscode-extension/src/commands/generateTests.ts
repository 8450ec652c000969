// "Generate Tests" for a model, and "Export as Test" for one trace.
import { homedir } from "node:os";
import { basename, dirname, resolve } from "node:path";
import * as vscode from "vscode";

import { showLocation, startOf } from "../editors";
import type { Cover, GeneratedTests, ParamsOf, TestFormat, TraceRef } from "../server/protocol";
import type { Server } from "../server/server";
import { asText, plural } from "../words";
import { nameForTrace, planWrites, writeWhole } from "./testFiles";

type Choice<T> = vscode.QuickPickItem & { value: T };

const COVERS: Choice<Cover>[] = [
  {
    value: "faults",
    label: "Faults",
    description: "show up each mistake that an implementation can make",
  },
  { value: "transitions", label: "Transitions", description: "take each one" },
  { value: "specs", label: "Specs", description: "follow each counterexample and witness" },
  { value: "states", label: "States", description: "visit each vertex" },
  { value: "pairs", label: "Pairs", description: "take each two transitions in a row" },
];

const FORMATS: Choice<TestFormat>[] = [
  { value: "gtest", label: "GoogleTest", description: "C++, run through your adapter" },
  { value: "pytest", label: "pytest", description: "Python, run through your adapter" },
  { value: "text", label: "Text", description: "to read" },
  { value: "json", label: "JSON", description: "for your own runner, and for gradus replay" },
  { value: "devs", label: "DEVS", description: "timed input files for Cadmium" },
  { value: "itf", label: "ITF", description: "the trace format of Quint and Apalache" },
];

async function pick<T>(title: string, choices: Choice<T>[]): Promise<T | undefined> {
  return (await vscode.window.showQuickPick(choices, { title }))?.value;
}

export class TestGeneration {
  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
  ) {}

  async forModel(uri: string): Promise<void> {
    const { roots } = await this.server.request("gradus/graph", { uri, limit: 1 });
    const cover = await pick("What should the tests cover?", COVERS);
    if (!cover) return;
    if (cover === "specs" || roots.length < 2) return this.generate({ uri, cover });
    const machines = roots.map((value) => ({ value, label: asText(value) }));
    const root = await pick("Which machine is under test?", machines);
    if (root !== undefined) await this.generate({ uri, cover, root });
  }

  forTrace(trace: TraceRef): Promise<void> {
    return this.generate({ uri: trace.uri, trace });
  }

  private async generate(what: Omit<ParamsOf<"gradus/generateTests">, "format">): Promise<void> {
    const format = await pick("In which format?", FORMATS);
    if (!format) return;
    const suite = await vscode.window.withProgress(
      {
        location: vscode.ProgressLocation.Notification,
        title: "Generating tests",
        cancellable: true,
      },
      (_, stop) =>
        this.server
          .request("gradus/generateTests", { ...what, format }, stop)
          .catch((error: unknown) => {
            if (stop.isCancellationRequested) return undefined;
            throw error;
          }),
    );
    if (!suite) return;
    if (suite.tests === 0) {
      const reason = suite.uncovered[0]?.reason ?? "there is nothing to cover";
      throw new Error(`No test was generated: ${reason}.`);
    }
    const single = what.trace?.simulation ? { spec: "simulation", path: [] } : what.trace;
    if (single && format !== "devs" && format !== "itf") {
      for (const file of suite.files) file.name = nameForTrace(file.name, single);
    }
    const folder = await this.askForFolder(vscode.Uri.parse(what.uri));
    if (folder !== undefined && (await save(folder, suite))) await this.report(folder, suite);
  }

  private async askForFolder(model: vscode.Uri): Promise<string | undefined> {
    const base =
      model.scheme === "file"
        ? dirname(model.fsPath)
        : (vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir());
    const answer = await vscode.window.showInputBox({
      title: "In which folder?",
      prompt: `Absolute, or relative to ${asText(base)}.`,
      value: this.memory.get("testFolder", "tests"),
    });
    if (answer === undefined) return undefined;
    await this.memory.update("testFolder", answer);
    return resolve(base, answer.replace(/^~(?=\/|$)/, homedir()));
  }

  private async report(folder: string, suite: GeneratedTests): Promise<void> {
    const main = suite.files[0];
    if (main) {
      const uri = vscode.Uri.file(resolve(folder, main.name)).toString();
      await showLocation(startOf(uri), { preserveFocus: false });
    }
    const where = asText(vscode.workspace.asRelativePath(folder));
    const wrote = `Wrote ${plural(suite.tests, "test")} (${plural(suite.steps, "step")}) to ${where}.`;
    const shortfalls = describeShortfalls(suite);
    if (shortfalls.length === 0) {
      void vscode.window.showInformationMessage(wrote);
      return;
    }
    const { log } = this.server;
    for (const { goal, reason } of suite.uncovered)
      log.appendLine(`Not covered: ${goal}: ${reason}`);
    for (const name of suite.overdue) log.appendLine(`Waits past a due transition: ${name}`);
    const message = [wrote, ...shortfalls].join(" ");
    void vscode.window.showWarningMessage(message, "Show Why").then((choice) => {
      if (choice) log.show();
    });
  }
}

function describeShortfalls({ uncovered: goals, overdue }: GeneratedTests): string[] {
  // A fault that changes no behaviour leaves no gap in the suite.
  const uncovered = goals.filter(({ reason }) => !reason.startsWith("equivalent"));
  const sentences: string[] = [];
  if (uncovered.length > 0) sentences.push(`${plural(uncovered.length, "goal")} not covered.`);
  if (overdue.length > 0) {
    sentences.push(`A correct implementation may skip ${plural(overdue.length, "test")}.`);
  }
  return sentences;
}

async function save(folder: string, suite: GeneratedTests): Promise<boolean> {
  const writes = await planWrites(folder, suite.files);
  const replaced = writes.filter((write) => write.replaces).map((write) => basename(write.path));
  if (replaced.length > 0) {
    const question = `Replace ${plural(replaced.length, "file")} in ${folder}?`;
    const options = { modal: true, detail: replaced.slice(0, 10).join("\n") };
    if (!(await vscode.window.showWarningMessage(question, options, "Replace"))) return false;
  }
  for (const write of writes) await writeWhole(write);
  return true;
}
