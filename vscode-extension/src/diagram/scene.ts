// Chooses what to draw: which boxes are open, and which nodes each transition joins.
import type { Graph, Transition, Vertex } from "../server/protocol";
import { startsWith } from "../steps";
import { numeral, shorten, transitionLabel } from "../words";
import type { EdgeLook, NodeLook } from "./messages";

/** Of a larger machine, this many vertices around the spotlight are drawn. */
export const MAX_VERTICES = 60;
/** A model starts with every box open if that gives no more vertices than this. */
const SMALL_MODEL = 20;
/** The regions of a parallel box start open, up to this many. */
const MAX_OPEN_REGIONS = 8;
/** The boxes around an active node are opened to this depth. */
const MAX_OPEN_DEPTH = 6;
const MAX_EDGES = 300;
const MAX_LABEL_LINES = 6;
const MAX_TEXT = 40;
const LABEL_WIDTH = 20;
/** Regions share the width of the page. */
const REGION_LABEL_WIDTH = 14;

export interface SceneNode extends NodeLook {
  /** The boxes from the root down, then the vertex. */
  path: string[];
  vertex: Vertex;
  children: SceneNode[];
}

export interface SceneEdge extends EdgeLook {
  source: string;
  target: string;
  transition: Transition;
}

export interface Scene {
  /** The boxes around the machine that is drawn. */
  base: string[];
  roots: SceneNode[];
  nodes: Map<string, SceneNode>;
  edges: SceneEdge[];
  /** By `routeOf`. */
  routes: Map<string, SceneEdge[]>;
  /** Its boxes are open unless the user closes them. */
  small: boolean;
  notices: string[];
}

export interface SceneRequest {
  machine: string;
  base: string[];
  /** The vertices to show: their boxes are open, and large machines are drawn around them. */
  spotlight: string[][];
  /** It was small when last drawn. It must then grow well past the limit before its boxes close. */
  wasSmall?: boolean;
  /** The boxes that the user has opened (true) or closed, by `nodeId`. */
  chosen: ReadonlyMap<string, boolean>;
  graphOf(machine: string, around?: string): Promise<Graph>;
}

export function nodeId(path: readonly string[]): string {
  return JSON.stringify(path);
}

function routeOf(boxes: readonly string[], { source, target }: Transition): string {
  return JSON.stringify([...boxes, source, target]);
}

/** The arrow of one copy of a transition. The trace may be older than the drawn text. */
export function edgeOf(
  scene: Scene,
  boxes: readonly string[],
  fired: Transition,
): SceneEdge | undefined {
  const edges = scene.routes.get(routeOf(boxes, fired)) ?? [];
  const alike = edges.filter(({ transition }) => describe(transition) === describe(fired));
  return (
    (alike.length > 0 ? alike : edges).find(({ transition }) => transition.index === fired.index) ??
    alike[0]
  );
}

/** The vertex at a path, or else the closed box that hides it. */
export function nodeAt(scene: Scene, path: readonly string[]): SceneNode | undefined {
  if (!startsWith(path, scene.base)) return undefined;
  let node: SceneNode | undefined;
  for (let length = scene.base.length + 1; length <= path.length; ++length) {
    node = scene.nodes.get(nodeId(path.slice(0, length)));
    if (node?.box !== "open") break;
  }
  return node;
}

/** An array of regions is declared once, and drawn as its copies. */
export function namesOf(vertex: Vertex): string[] {
  return vertex.copies ?? [vertex.name];
}

async function isSmall(request: SceneRequest): Promise<boolean> {
  let vertices = 0;
  const machines = [request.machine];
  for (const machine of machines) {
    const graph = await request.graphOf(machine);
    vertices += graph.vertexCount;
    const inner = graph.vertices.flatMap((vertex) =>
      namesOf(vertex).flatMap(() => vertex.machine ?? []),
    );
    if (Math.max(vertices, inner.length) > SMALL_MODEL * (request.wasSmall ? 2 : 1)) return false;
    machines.push(...inner);
  }
  return true;
}

function lookOf(vertex: Vertex, path: string[], open: boolean, region: boolean): NodeLook {
  const { machine, entry, exit, final, fair, actions, label } = vertex;
  const name = path.at(-1) ?? "";
  const props = vertex.props.length > 0 ? [`{${vertex.props.join(", ")}}`] : [];
  // The label has the machine's arguments.
  const type = machine === undefined ? [] : [`: ${/.* : (.*)/.exec(label)?.[1] ?? machine}`];
  const details = [...type, ...props, ...(fair ? ["fair"] : [])];
  const kinds = Object.entries({
    entry,
    exit,
    final,
    region,
    box: !region && machine !== undefined,
  });
  const kind = kinds.flatMap(([word, is]) => (is ? [word] : [])).join(" ") || "state";
  const shown = details.map((line) => shorten(line, MAX_TEXT));
  return {
    id: nodeId(path),
    name: shorten(name, MAX_TEXT),
    details: open ? [shown.join(" ")] : shown,
    actions: actions.map((line) => shorten(line.replace(/^\w+/, "$& /"), MAX_TEXT)),
    description: [[kind, name, ...details].join(" "), ...actions].join("\n"),
    entry: entry && !region,
    exit,
    final,
    box: machine === undefined ? undefined : open ? "open" : "closed",
    role: region ? "region" : undefined,
  };
}

function wrapped(parts: string[], width: number): string[] {
  const lines: string[] = [];
  const afterKeyword = /(?<=^(?:\/ )?(?:send|receive)) /;
  for (const part of parts.flatMap((text) =>
    text.length > width ? text.split(afterKeyword) : text,
  )) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length < width) {
      lines[lines.length - 1] = `${last} ${part}`;
    } else {
      lines.push(shorten(part, MAX_TEXT));
    }
  }
  if (lines.length > MAX_LABEL_LINES) lines.splice(MAX_LABEL_LINES - 1, Infinity, "…");
  return lines;
}

/** `ending` is what follows the source's path. */
function endsOf(transition: Transition): { from: string[]; ending: string[]; to: string[] } {
  const { kind, source, exit, target, sourcePath, targetPath } = transition;
  return {
    from: sourcePath ?? (exit === undefined ? [source] : [source, exit]),
    ending: kind === "anywhere" ? ["*"] : kind === "done" ? ["done"] : [],
    to: targetPath ?? [target],
  };
}

function describe(transition: Transition): string {
  const { from, ending, to } = endsOf(transition);
  return [[...from, ...ending].join("."), "→", to.join("."), ...transitionLabel(transition)].join(
    " ",
  );
}

/** The innermost node on a path that is drawn, and the rest of the path. */
function nearest(scene: Scene, boxes: string[], path: string[]): [SceneNode | undefined, string[]] {
  for (let length = path.length; length > 0; --length) {
    const node = scene.nodes.get(nodeId([...boxes, ...path.slice(0, length)]));
    if (node) return [node, path.slice(length)];
  }
  return [undefined, path];
}

/** Adds an arrow for each transition of one copy of a machine, whose nodes are in the scene. */
function addEdges(scene: Scene, boxes: string[], graph: Graph): void {
  let omitted = 0;
  const inRegion = boxes.some(
    (_, i) => scene.nodes.get(nodeId(boxes.slice(0, i + 1)))?.role === "region",
  );
  for (const transition of graph.transitions) {
    const { from, ending, to } = endsOf(transition);
    const [source, hiddenSource] = nearest(scene, boxes, from);
    const [end, hiddenTarget] = nearest(scene, boxes, to);
    if (!source || !end) continue;
    if (scene.edges.length >= MAX_EDGES) {
      omitted += 1;
      continue;
    }
    // An arrow from inside a box back into it goes to its entry.
    const returns = source !== end && startsWith(source.path, end.path);
    const target = returns ? (end.children.find((node) => node.entry) ?? end) : end;
    const origin = [...hiddenSource, ...ending];
    const label = [
      ...(origin.length > 0 ? [`.${origin.join(".")}`] : []),
      ...transitionLabel(transition),
      ...(hiddenTarget.length > 0 ? [`→ .${hiddenTarget.join(".")}`] : []),
    ];
    const edge: SceneEdge = {
      id: JSON.stringify([...boxes, transition.index]),
      source: source.id,
      target: target.id,
      role: transition.kind === "anywhere" ? "anywhere" : undefined,
      lines: wrapped(label, inRegion ? REGION_LABEL_WIDTH : LABEL_WIDTH),
      description: describe(transition),
      transition,
    };
    scene.edges.push(edge);
    const route = routeOf(boxes, transition);
    scene.routes.set(route, [...(scene.routes.get(route) ?? []), edge]);
  }
  if (omitted > 0) {
    scene.notices.push(`${numeral(omitted)} transitions of ${graph.machine} are not drawn.`);
  }
}

export async function buildScene(request: SceneRequest): Promise<Scene> {
  const { base, spotlight, chosen } = request;
  const small = await isSmall(request);
  const scene: Scene = {
    base,
    roots: [],
    nodes: new Map(),
    edges: [],
    routes: new Map(),
    small,
    notices: [],
  };

  const copies = [{ boxes: base, machine: request.machine, nodes: scene.roots }];
  const drawn: { boxes: string[]; graph: Graph }[] = [];
  for (const { boxes, machine, nodes } of copies) {
    const lit = spotlight.filter((path) => startsWith(path, boxes));
    const graph = await request.graphOf(machine, lit[0]?.[boxes.length]);
    drawn.push({ boxes, graph });
    const named = graph.vertices.flatMap((vertex) =>
      namesOf(vertex).map((name) => ({ vertex, name })),
    );
    if (graph.truncated) {
      const part = `${graph.vertices.length} of the ${numeral(graph.vertexCount)} vertices`;
      scene.notices.push(`Showing ${part} of ${machine}. Double-click one to see what is near it.`);
    } else if (named.length > MAX_VERTICES) {
      scene.notices.push(
        `Showing ${MAX_VERTICES} of the ${numeral(named.length)} regions of ${machine}.`,
      );
    }
    const mayOpen = boxes.length - base.length < MAX_OPEN_DEPTH;
    for (const { vertex, name } of named.slice(0, MAX_VERTICES)) {
      const path = [...boxes, name];
      const inSpotlight = lit.some(
        (state) => state.length > path.length && startsWith(state, path),
      );
      const shown = graph.parallel
        ? named.length <= MAX_OPEN_REGIONS &&
          (boxes === base || inSpotlight || chosen.has(nodeId(boxes)))
        : inSpotlight;
      const inner =
        (chosen.get(nodeId(path)) ?? (small || (mayOpen && shown))) ? vertex.machine : undefined;
      const look = lookOf(vertex, path, inner !== undefined, graph.parallel);
      const node: SceneNode = { ...look, path, vertex, children: [] };
      nodes.push(node);
      scene.nodes.set(node.id, node);
      if (inner !== undefined) copies.push({ boxes: path, machine: inner, nodes: node.children });
    }
  }
  for (const { boxes, graph } of drawn) addEdges(scene, boxes, graph);
  return scene;
}
