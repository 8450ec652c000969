// The "At This Step" view: the state, its values, and the spec's subformulas or the next moves.
import * as vscode from "vscode";

import { coalesce } from "../coalesce";
import { Resources } from "../resources";
import type { Inspection, Location, Move, Requester, Value, Variable } from "../server/protocol";
import { MARKS } from "../verdicts/marks";
import {
  asText,
  countText,
  joined,
  messageOf,
  moveText,
  moveTiming,
  shorten,
  stateName,
  stepBadge,
} from "../words";
import { icon } from "./rows";
import { canBeTaken, endOf } from "./simulation";
import type { Current, Walk } from "./walk";

/** A longer list starts closed. */
const MAX_OPEN_ITEMS = 12;
const ICONS = {
  variable: "symbol-variable",
  parameter: "symbol-constant",
  channel: "mail",
  clock: "watch",
};
const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

interface Item extends Partial<vscode.TreeItem> {
  children?: Item[];
}

function showing(location: Location | undefined): vscode.Command | undefined {
  return location && { command: "gradus.reveal", title: "Show", arguments: [location] };
}

export function truthText({ holds, count }: Pick<Value, "holds" | "count">): string {
  const truth = holds === undefined ? "unknown" : String(holds);
  return count === undefined ? truth : `${truth}, count ${countText(count)}`;
}

function formulaItem(value: Value, id: string): Item {
  const { formula, holds, summary, location } = value;
  const mark = holds === undefined ? MARKS.unknown : holds ? MARKS.holds : MARKS.fails;
  return {
    id,
    // The value comes first: a long formula would push it out of sight.
    label: truthText(value),
    description: formula,
    tooltip: joined(`${formula} is ${truthText({ holds })} here`, summary),
    iconPath: icon(mark.icon, mark.color),
    command: showing(location),
  };
}

/** Values come parents first, each with its depth. */
function nest(values: Value[], spec: string): Item[] {
  const roots: Item[] = [];
  const ancestors: Item[] = [];
  values.forEach((value, index) => {
    const item = formulaItem(value, `${index} ${spec}`);
    ancestors.length = value.depth;
    const parent = ancestors.at(-1);
    (parent ? (parent.children ??= []) : roots).push(item);
    if (parent) parent.collapsibleState = Expanded;
    ancestors.push(item);
  });
  return roots;
}

/** The file's clocks, then those of the active copies. */
function clocksOf({ variables, threads }: Inspection): Variable[] {
  const own = threads.flatMap(({ frames }) =>
    frames.flatMap(({ variables }, depth) => {
      const boxes = frames.slice(depth + 1).map(({ name }) => name);
      const prefix = boxes.reverse().join(".");
      return variables.map((v) => ({ ...v, name: prefix ? `${prefix}.${v.name}` : v.name }));
    }),
  );
  const clocks = [...variables, ...own].filter(({ kind }) => kind === "clock");
  return [...new Map(clocks.map((clock) => [clock.name, clock])).values()];
}

/** The state, and under it the values of its variables, channels and clocks. */
function stateItem({ step }: Current, inspection: Inspection): Item {
  const props = step.props.length > 0 ? `{${step.props.join(", ")}}` : undefined;
  const children = [...(step.values ?? []), ...clocksOf(inspection)].map(
    ({ name, value, kind, changed, location }): Item => ({
      label: `${shorten(name, 40)} = ${value}`,
      description: changed && kind !== "clock" ? "changed" : undefined,
      iconPath: icon(ICONS[kind], changed ? "gradus.stepForeground" : "descriptionForeground"),
      command: showing(location),
    }),
  );
  const long = children.length > MAX_OPEN_ITEMS;
  return {
    id: `state ${String(long)} ${String(children.length > 0)}`,
    label: `${stepBadge(step.offset)}  ${stateName(step)}`,
    description: props,
    tooltip: joined(step.active?.map(({ label }) => label).join("\n") ?? step.label, props),
    iconPath: icon("debug-stackframe", "gradus.stepForeground"),
    collapsibleState: children.length === 0 ? undefined : long ? Collapsed : Expanded,
    children,
  };
}

function moveItem(move: Move): Item {
  const take = { command: "gradus.takeMove", title: "Take", arguments: [move.id] };
  return {
    label: moveText(move),
    description: moveTiming(move),
    tooltip: joined(moveText(move), moveTiming(move)),
    iconPath: canBeTaken(move) ? icon("play", "charts.green") : icon("circle-slash"),
    command: canBeTaken(move) ? take : undefined,
  };
}

export class StepView extends Resources implements vscode.TreeDataProvider<Item> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = this.own(
    vscode.window.createTreeView("gradus.step", { treeDataProvider: this }),
  );
  private items: Item[] = [];

  constructor(
    private readonly server: Requester,
    private readonly walk: Walk,
  ) {
    super();
    const update = coalesce(
      () => this.update(),
      (error) => this.show([], asText(messageOf(error))),
    );
    this.own(walk.onDidChange(update));
    this.own(this.view.onDidChangeVisibility(update));
  }

  getTreeItem(item: Item): Item {
    return item;
  }

  getChildren(item?: Item): Item[] {
    return item ? (item.children ?? []) : this.items;
  }

  private async update(): Promise<void> {
    const { current } = this.walk;
    if (!current || !this.view.visible) {
      this.show([]);
      return;
    }
    const { uri, at } = current;
    const state = stateItem(current, await this.server.request("gradus/inspect", at));
    if (current.kind === "simulation") {
      const faults = current.faults.map(({ message, location }): Item => ({
        label: message,
        iconPath: icon(MARKS.error.icon, MARKS.error.color),
        command: showing(location),
      }));
      this.show([state, ...current.choices.map(moveItem), ...faults], endOf(current));
      return;
    }
    const { spec } = current.trace.ref;
    try {
      const { values, truncated } = await this.server.request("gradus/values", {
        uri,
        spec,
        ...at,
      });
      const note = joined(
        this.walk.stale && "The model has changed since this check.",
        truncated && `Only the first ${values.length} subformulas are listed.`,
      );
      this.show([state, ...nest(values, spec)], note);
    } catch (error) {
      this.show([state], asText(messageOf(error)));
    }
  }

  private show(items: Item[], message?: string): void {
    this.items = items;
    this.view.message = message;
    this.changed.fire();
  }
}
