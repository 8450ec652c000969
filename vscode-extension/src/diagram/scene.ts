// Chooses what to draw: which boxes are open, and which nodes each transition joins.
import type { Graph, Transition, Vertex } from "../server/protocol";
import { numeral, shorten, transitionLabel } from "../words";
import type { EdgeLook, NodeLook } from "./messages";

/** A model starts with every box open if that gives no more vertices than this. */
const SMALL_MODEL = 20;
const MAX_EDGES = 300;
const MAX_LABEL_LINES = 5;
const MAX_TEXT = 32;
const LABEL_WIDTH = 20;

export interface SceneNode extends NodeLook {
  /** The boxes from the root down, then the vertex. */
  path: string[];
  vertex: Vertex;
  children: SceneNode[];
}

export interface SceneEdge extends EdgeLook {
  source: string;
  target: string;
  /** Those between the same two nodes are drawn as one. */
  transitions: Transition[];
}

export interface Scene {
  /** The boxes around the machine that is drawn. */
  base: string[];
  roots: SceneNode[];
  nodes: Map<string, SceneNode>;
  edges: SceneEdge[];
  /** By `transitionId`. */
  edgeOf: Map<string, SceneEdge>;
  notices: string[];
}

export interface SceneRequest {
  machine: string;
  base: string[];
  /** The state to show: its boxes are open, and large machines are drawn around it. */
  spotlight: string[];
  /** The boxes that the user has opened (true) or closed, by `nodeId`. */
  chosen: ReadonlyMap<string, boolean>;
  graphOf(machine: string, around?: string): Promise<Graph>;
}

export function nodeId(path: readonly string[]): string {
  return JSON.stringify(path);
}

/** Of one copy of a transition, given the boxes around it. */
export function transitionId(boxes: readonly string[], transition: Transition): string {
  return JSON.stringify([...boxes, transition.index]);
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.length <= path.length && prefix.every((name, index) => name === path[index]);
}

async function isSmall(request: SceneRequest): Promise<boolean> {
  let vertices = 0;
  const machines = [request.machine];
  for (const machine of machines) {
    const graph = await request.graphOf(machine);
    vertices += graph.vertexCount;
    if (vertices > SMALL_MODEL) return false;
    machines.push(...graph.vertices.flatMap((vertex) => vertex.machine ?? []));
  }
  return true;
}

function lookOf(vertex: Vertex, path: string[], open: boolean): NodeLook {
  const { name, machine, entry, exit, final } = vertex;
  const props = vertex.props.length > 0 ? [`{${vertex.props.join(", ")}}`] : [];
  const details = [...(machine === undefined ? [] : [`: ${machine}`]), ...props];
  const kinds = Object.entries({ entry, exit, final, box: machine !== undefined });
  const kind = kinds.flatMap(([word, is]) => (is ? [word] : [])).join(" ") || "state";
  const shown = details.map((line) => shorten(line, MAX_TEXT));
  return {
    id: nodeId(path),
    name: shorten(name, MAX_TEXT),
    details: open ? [shown.join(" ")] : shown,
    description: [kind, name, ...details].join(" "),
    entry,
    exit,
    final,
    box: machine === undefined ? undefined : open ? "open" : "closed",
  };
}

function labelLines(transition: Transition, exitIsHidden: boolean): string[] {
  const origin = transition.kind === "anywhere" ? "*" : exitIsHidden ? transition.exit : undefined;
  const lines: string[] = [];
  for (const part of [
    ...(origin === undefined ? [] : [`.${origin}`]),
    ...transitionLabel(transition),
  ]) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length < LABEL_WIDTH) {
      lines[lines.length - 1] = `${last} ${part}`;
    } else {
      lines.push(shorten(part, MAX_TEXT));
    }
  }
  return lines;
}

function describe(transition: Transition): string {
  const { kind, source, exit, target } = transition;
  const from = kind === "node" ? source : `${source}.${exit ?? "*"}`;
  return [`${from} → ${target}`, ...transitionLabel(transition)].join(" ");
}

/** Adds the transitions of one copy of a machine, whose nodes are in the scene. */
function addEdges(scene: Scene, boxes: string[], graph: Graph): void {
  const merged = new Map<string, SceneEdge>();
  let omitted = 0;
  for (const transition of graph.transitions) {
    let source = scene.nodes.get(nodeId([...boxes, transition.source]));
    let target = scene.nodes.get(nodeId([...boxes, transition.target]));
    if (!source || !target) continue;
    const exit = source.children.find(({ vertex }) => vertex.name === transition.exit);
    if (exit) {
      if (target === source) target = source.children.find((node) => node.entry) ?? exit;
      source = exit;
    }

    const anywhere = transition.kind === "anywhere";
    const id = JSON.stringify([boxes.length, source.path, target.path, anywhere]);
    let edge = merged.get(id);
    if (!edge) {
      if (scene.edges.length >= MAX_EDGES) {
        omitted += 1;
        continue;
      }
      const ends = { source: source.id, target: target.id };
      edge = { id, ...ends, anywhere, lines: [], description: "", transitions: [] };
      merged.set(id, edge);
      scene.edges.push(edge);
    }
    edge.transitions.push(transition);
    edge.lines.push(...labelLines(transition, !exit));
    scene.edgeOf.set(transitionId(boxes, transition), edge);
  }

  for (const edge of merged.values()) {
    edge.description = edge.transitions.slice(0, 20).map(describe).join("\n");
    if (edge.lines.length > MAX_LABEL_LINES) edge.lines.splice(MAX_LABEL_LINES - 1, Infinity, "…");
  }
  if (omitted > 0) {
    scene.notices.push(`${numeral(omitted)} transitions of ${graph.machine} are not drawn.`);
  }
}

export async function buildScene(request: SceneRequest): Promise<Scene> {
  const { base, spotlight, chosen } = request;
  const scene: Scene = {
    base,
    roots: [],
    nodes: new Map(),
    edges: [],
    edgeOf: new Map(),
    notices: [],
  };
  const small = await isSmall(request);

  const copies = [{ boxes: base, machine: request.machine, nodes: scene.roots }];
  const drawn: { boxes: string[]; graph: Graph }[] = [];
  for (const { boxes, machine, nodes } of copies) {
    const around = startsWith(spotlight, boxes) ? spotlight[boxes.length] : undefined;
    const graph = await request.graphOf(machine, around);
    drawn.push({ boxes, graph });
    if (graph.truncated) {
      const part = `${graph.vertices.length} of the ${numeral(graph.vertexCount)} vertices`;
      scene.notices.push(`Showing ${part} of ${machine}. Double-click one to see what is near it.`);
    }
    for (const vertex of graph.vertices) {
      const path = [...boxes, vertex.name];
      const wanted =
        chosen.get(nodeId(path)) ?? (small || startsWith(spotlight.slice(0, -1), path));
      const inner = wanted ? vertex.machine : undefined;
      const node: SceneNode = {
        ...lookOf(vertex, path, inner !== undefined),
        path,
        vertex,
        children: [],
      };
      nodes.push(node);
      scene.nodes.set(node.id, node);
      if (inner !== undefined) copies.push({ boxes: path, machine: inner, nodes: node.children });
    }
  }
  for (const { boxes, graph } of drawn) addEdges(scene, boxes, graph);
  return scene;
}
