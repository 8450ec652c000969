// Lets the user pick a vertex of the model by name, whether it is drawn or not.
import * as vscode from "vscode";

import type { Graph, Requester } from "../server/protocol";
import { asText, messageOf, numeral, shorten } from "../words";
import { namesOf } from "./scene";

/** Every copy of a machine is listed until there are this many entries, and then only its first. */
const MAX_COPIES_ENTRIES = 1000;
const MAX_ENTRIES = 100_000;
const REFRESH_MS = 300;

export interface Found extends vscode.QuickPickItem {
  path: string[];
  /** The one that declares it. */
  machine: string;
}

/** The vertices of one copy after another, outermost first. */
async function* entriesOf(
  server: Requester,
  uri: string,
  root: string | undefined,
): AsyncGenerator<Found[]> {
  const graphs = new Map<string | undefined, Graph>();
  const copies = [{ machine: root, boxes: [] as string[] }];
  let count = 0;
  for (const { machine, boxes } of copies) {
    if (graphs.has(machine) && count >= MAX_COPIES_ENTRIES) continue;
    const params = { uri, machine, limit: MAX_ENTRIES };
    // While the text has errors, the last one checked is searched.
    const graph =
      graphs.get(machine) ??
      (await server
        .request("gradus/graph", { ...params, live: true })
        .catch(() => server.request("gradus/graph", params)));
    graphs.set(machine, graph);
    const description = asText(
      boxes.length > 0
        ? `in ${shorten(boxes.join("."), 60)} : ${graph.machine}`
        : `in ${graph.machine}`,
    );
    const entries = graph.vertices.flatMap((vertex) =>
      namesOf(vertex).map((name) => {
        const path = [...boxes, name];
        if (vertex.machine !== undefined) copies.push({ machine: vertex.machine, boxes: path });
        return { label: asText(name), description, path, machine: graph.machine };
      }),
    );
    // A path takes room too.
    count += entries.length * Math.ceil((boxes.length + 1) / 100);
    yield entries;
    if (count >= MAX_ENTRIES)
      throw new Error(`only the outermost ${numeral(MAX_ENTRIES)} are listed`);
  }
}

export async function pickVertex(
  server: Requester,
  uri: string,
  root: string | undefined,
): Promise<Found | undefined> {
  const picker = vscode.window.createQuickPick<Found>();
  Object.assign(picker, {
    title: "Find a state in the diagram",
    matchOnDescription: true,
    busy: true,
  });
  const closed = new AbortController();
  const fill = async (): Promise<void> => {
    const items: Found[] = [];
    let shownAt = 0;
    try {
      for await (const entries of entriesOf(server, uri, root)) {
        if (closed.signal.aborted) return;
        for (const entry of entries) items.push(entry);
        if (Date.now() - shownAt < REFRESH_MS) continue;
        picker.items = [...items];
        shownAt = Date.now();
      }
    } catch (error) {
      if (!closed.signal.aborted) picker.title = `Find a state: ${messageOf(error)}`;
    }
    if (!closed.signal.aborted) Object.assign(picker, { items, busy: false });
  };
  picker.show();
  void fill();
  const found = await new Promise<Found | undefined>((resolve) => {
    picker.onDidAccept(() => resolve(picker.selectedItems[0]));
    picker.onDidHide(() => resolve(undefined));
  });
  closed.abort();
  picker.dispose();
  return found;
}
