// The totals of the current model and of the workspace, and the current step.
import * as vscode from "vscode";

import { batched } from "../coalesce";
import { fileName } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Results } from "../server/protocol";
import type { Server } from "../server/server";
import { stepRemark, stepTitle, traceTitle } from "../trace/position";
import { simulationTitle } from "../trace/simulation";
import type { Walk } from "../trace/walk";
import { asText, joined, plural, shorten } from "../words";
import { markOf, sumOf, totalsText, workspaceText } from "./marks";

const PROBLEMS = "workbench.actions.view.problems";
const SPECS = "gradus.counterexamples.focus";
const BATCH_MS = 200;

type Look = Pick<vscode.StatusBarItem, "text" | "tooltip" | "command">;

function show(item: vscode.StatusBarItem, look: Look | undefined): void {
  if (look) Object.assign(item, look).show();
  else item.hide();
}

function modelLook(results: Results, importers: Results[]): Look {
  const look = (action: string, command: string, text = totalsText(results)): Look => ({
    text,
    tooltip: `${fileName(results.uri)}: ${action}`,
    command,
  });
  if (!results.compiles) return look("show the errors", PROBLEMS);
  if (importers.length > 0) {
    const text = `${plural(importers.length, "importer")}: ${totalsText(sumOf(importers))}`;
    return look("show the models that import it", SPECS, text);
  }
  const marks = results.specs.map(markOf);
  const unchecked = marks.includes("stale") || marks.includes(undefined);
  return unchecked ? look("check", "gradus.check") : look("show the specs", SPECS);
}

export class StatusBar extends Resources {
  private readonly model = this.item("status", "Gradus", 0);
  private readonly workspace = this.item("workspace", "Gradus Workspace", -1);
  private readonly step = this.item("step", "Gradus Step", -2);

  constructor(
    private readonly server: Server,
    private readonly models: Models,
    private readonly walk: Walk,
  ) {
    super();
    const drawTotals = (): void => {
      this.drawModel();
      this.drawWorkspace();
    };
    const drawSoon = batched(BATCH_MS, drawTotals);
    this.own(server.onDidChangeStatus(drawTotals));
    this.own(models.onDidChangeCurrent(drawTotals));
    this.own(
      models.onDidChangeResults((uri) => {
        if (uri === models.current) this.drawModel();
        drawSoon();
      }),
    );
    this.own(walk.onDidChange(() => this.drawStep()));
  }

  private item(id: string, name: string, priority: number): vscode.StatusBarItem {
    const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left, priority);
    item.name = name;
    return this.own(item);
  }

  private drawModel(): void {
    const { failure } = this.server;
    const { current } = this.models;
    const results = this.models.resultsOf(current);
    this.model.backgroundColor = failure
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    if (failure) {
      const tooltip = `${failure} Click to restart.`;
      show(this.model, {
        text: "$(error) Gradus stopped",
        tooltip,
        command: "gradus.restartServer",
      });
    } else {
      show(this.model, results && modelLook(results, this.models.importersOf(current)));
    }
  }

  private drawWorkspace(): void {
    const all = this.models.all();
    const current = this.models.resultsOf(this.models.current);
    const look = {
      text: workspaceText(all),
      tooltip: "All models: show the problems",
      command: PROBLEMS,
    };
    show(this.workspace, all.some((results) => results !== current) ? look : undefined);
  }

  private drawStep(): void {
    const { current } = this.walk;
    const text =
      current?.kind === "trace"
        ? joined(stepTitle(current), stepRemark(current))
        : current && simulationTitle(current);
    show(
      this.step,
      current && {
        text: `$(debug-stackframe) ${asText(shorten(text ?? "", 60))}`,
        tooltip:
          current.kind === "trace"
            ? joined(current.trace.ref.spec, traceTitle(current))
            : "Simulation",
        command: "gradus.step.focus",
      },
    );
  }
}
