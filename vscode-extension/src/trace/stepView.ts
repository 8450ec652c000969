// The At This Step view: the value and count of each subformula of the spec in the current state.
import * as vscode from "vscode";

import { coalesce } from "../coalesce";
import { Resources } from "../resources";
import type { Requester, Value } from "../server/protocol";
import { MARKS } from "../verdicts/marks";
import { asText, joined, messageOf, numeral, stateName, stepBadge } from "../words";
import { type Position, stepTitle } from "./position";
import { icon } from "./rows";
import type { Walk } from "./walk";

interface Item extends Partial<vscode.TreeItem> {
  children: Item[];
}

function valueItem({ formula, holds, count, summary, location }: Value, id: string): Item {
  const truth = holds === undefined ? "unknown" : String(holds);
  const mark = holds === undefined ? MARKS.unknown : holds ? MARKS.holds : MARKS.fails;
  return {
    id,
    // The value comes first: a long formula would push it out of sight.
    label:
      count === undefined ? truth : `${truth}, count ${/^\d/.test(count) ? numeral(count) : count}`,
    description: formula,
    tooltip: joined(`${formula} is ${truth} here`, summary),
    iconPath: icon(mark.icon, mark.color),
    command: location && { command: "gradus.reveal", title: "Show", arguments: [location] },
    children: [],
  };
}

/** Values come parents first, each with its depth. */
function nest(values: Value[], spec: string): Item[] {
  const roots: Item[] = [];
  const ancestors: Item[] = [];
  values.forEach((value, index) => {
    const item = valueItem(value, `${index} ${spec}`);
    ancestors.length = value.depth;
    const parent = ancestors.at(-1);
    (parent?.children ?? roots).push(item);
    if (parent) parent.collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
    ancestors.push(item);
  });
  return roots;
}

function stateItem(position: Position): Item {
  const { step } = position;
  const props = step.props.length > 0 ? `{${step.props.join(", ")}}` : "no propositions";
  return {
    label: `${stepBadge(step.offset)}  ${stateName(step)}`,
    description: props,
    tooltip: joined(stepTitle(position), step.label, props),
    iconPath: icon("debug-stackframe", "gradus.stepForeground"),
    children: [],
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
    return item?.children ?? this.items;
  }

  private async update(): Promise<void> {
    const { position } = this.walk;
    if (!position || !this.view.visible) {
      this.show([]);
      return;
    }
    const { uri, spec } = position.trace.ref;
    const params = { uri, spec, state: position.step.state };
    const { values, truncated } = await this.server.request("gradus/values", params);
    const note = joined(
      this.walk.stale && "The model has changed since this check.",
      truncated && `Only the first ${values.length} subformulas are listed.`,
    );
    this.show([stateItem(position), ...nest(values, spec)], note);
  }

  private show(items: Item[], message?: string): void {
    this.items = items;
    this.view.message = message;
    this.changed.fire();
  }
}
