// Graphs and steps as the server would send them.
import {
  buildScene,
  type Scene,
  type SceneRequest,
} from "../../../vscode-extension/src/diagram/scene";
import type { Graph, Step, Transition } from "../../../vscode-extension/src/server/protocol";

/** Vertices are `Name` or `Box:Machine`, the entry first. Transitions are `From[.Exit] To [event]`. */
export function graph(machine: string, vertices: string[], transitions: string[]): Graph {
  return {
    machine,
    roots: [],
    parallel: false,
    vertexCount: vertices.length,
    truncated: false,
    vertices: vertices.map((text, index) => {
      const [name = "", inner] = text.split(":");
      const plain = { exit: false, final: false, props: [], actions: [] };
      return { ...plain, name, label: name, machine: inner, entry: index === 0 };
    }),
    transitions: transitions.map((text, index) => {
      const [from = "", target = "", event] = text.split(" ");
      const [source = "", exit] = from.split(".");
      const kind = exit === undefined ? "node" : exit === "*" ? "anywhere" : "exit";
      const through = kind === "exit" ? exit : undefined;
      return {
        machine,
        index,
        depth: 0,
        kind,
        source,
        exit: through,
        target,
        event,
        clauses: event ? [`on ${event}`] : [],
        resets: [],
      };
    }),
  };
}

export const SENDER = graph(
  "Sender",
  ["Start", "Try1:Attempt", "Try2:Attempt", "Done"],
  ["Start Try1 go", "Try1.Fail Try2", "Try2.Fail Try2", "Try1.* Done stop", "Start Try1 again"],
);
export const ATTEMPT = graph("Attempt", ["Send", "Fail"], ["Send Fail"]);

/** A client and a server in the box `Run`, which `Idle` enters by a path. */
export const PEERS: Graph[] = [
  graph("Top", ["Idle", "Run:Both"], ["Idle Run", "Run.* Idle stop"]),
  { ...graph("Both", ["client:Peer", "server:Peer"], []), parallel: true },
  graph("Peer", ["Quiet", "Busy"], ["Quiet Busy"]),
];

/** A step of `PEERS` in which these regions move. */
export function peersStep(
  offset: number,
  client: string,
  server: string,
  ...moving: string[]
): Step {
  const firings = moving.flatMap((name) =>
    (PEERS[2]?.transitions ?? []).map((t) => ({
      ...t,
      owner: ["Run", name],
      region: `Run.${name}`,
    })),
  );
  const active = [`Run.client.${client}`, `Run.server.${server}`].map((label) => ({
    label,
    state: label.split("."),
  }));
  return { ...step(offset, "Run", ...firings), active };
}

/** The first graph is the root. */
export function sceneOf(graphs: Graph[], options: Partial<SceneRequest> = {}): Promise<Scene> {
  return buildScene({
    machine: graphs[0]?.machine ?? "",
    base: [],
    spotlight: [],
    chosen: new Map(),
    graphOf: (machine) => {
      const found = graphs.find((candidate) => candidate.machine === machine);
      return found ? Promise.resolve(found) : Promise.reject(new Error(machine));
    },
    ...options,
  });
}

export function step(offset: number | bigint, label: string, ...transitions: Transition[]): Step {
  const state = label.split(".");
  const rest = { machine: "", props: [], gained: [], lost: [], deadlock: false, part: 0 };
  return {
    offset: String(offset),
    state,
    label,
    transition: transitions[0],
    transitions,
    outputs: [],
    ...rest,
  };
}
