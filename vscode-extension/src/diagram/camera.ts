// Which part of a model the diagram is about, and the graphs that it takes to draw it.
import { type Graph, isUnknownName, type Requester, type State } from "../server/protocol";
import { shorten } from "../words";
import type { Heading } from "./messages";
import { buildScene, type Scene, type SceneNode, startsWith } from "./scene";

/** Of a larger machine, this many vertices around the spotlight are drawn. */
const MAX_VERTICES = 60;
/** A state in more boxes than this is shown from its innermost machine. */
const MAX_OPEN_BOXES = 3;

export class Camera {
  /** Nothing for the model's default root. */
  root: string | undefined;
  private inside: { base: string[]; machine: string } | undefined;
  private spotlight: string[] = [];
  private readonly chosen = new Map<string, boolean>();
  private readonly graphs = new Map<string, Graph>();
  /** For each large machine, the part last drawn. */
  private readonly parts = new Map<string, Graph>();

  constructor(
    private readonly server: Requester,
    readonly uri: string,
  ) {}

  /** The model's text has changed. */
  forgetGraphs(): void {
    this.graphs.clear();
    this.parts.clear();
  }

  setRoot(root: string | undefined): void {
    if (root === this.root) return;
    this.root = root;
    this.inside = undefined;
    this.spotlight = [];
    this.chosen.clear();
  }

  follow({ state, machine }: State): void {
    this.spotlight = state;
    const boxes = state.slice(0, -1);
    const base = this.inside?.base ?? [];
    if (startsWith(boxes, base) && boxes.length - base.length <= MAX_OPEN_BOXES) return;
    this.inside = boxes.length > MAX_OPEN_BOXES ? { base: boxes, machine } : undefined;
  }

  toggle(node: SceneNode): void {
    this.chosen.set(node.id, node.box !== "open");
  }

  /** Draws only the inside of a box, or what is near any other vertex. */
  enter({ path, vertex: { machine } }: SceneNode): void {
    this.parts.clear();
    this.spotlight = path;
    if (machine !== undefined) this.inside = { base: path, machine };
  }

  async up(): Promise<void> {
    const left = this.inside?.base ?? [];
    const base = left.slice(0, -1);
    let machine = this.root;
    for (const box of base) {
      const { vertices } = await this.graphOf(machine, box);
      machine = vertices.find((vertex) => vertex.name === box)?.machine;
    }
    this.inside = base.length > 0 && machine !== undefined ? { base, machine } : undefined;
    this.spotlight = left;
  }

  async shoot(): Promise<{ scene: Scene; heading: Heading }> {
    try {
      const top = await this.graphOf(this.root);
      const { base, machine } = this.inside ?? { base: [], machine: top.machine };
      const { spotlight, chosen } = this;
      const graphOf = this.graphOf.bind(this);
      const scene = await buildScene({ machine, base, spotlight, chosen, graphOf });
      const heading = {
        root: top.machine,
        roots: [...new Set([...top.roots, top.machine])],
        inside: this.inside ? `${shorten(base.join("."), 32)} : ${machine}` : "",
        notice: [...new Set(scene.notices)].join(" "),
      };
      return { scene, heading };
    } catch (error) {
      if (!isUnknownName(error) || (this.root === undefined && !this.inside)) throw error;
      // An edit has renamed or removed the machine.
      this.root = this.inside = undefined;
      return this.shoot();
    }
  }

  private async graphOf(machine: string | undefined, around?: string): Promise<Graph> {
    const request = (): Promise<Graph> =>
      this.server.request("gradus/graph", { uri: this.uri, machine, around, limit: MAX_VERTICES });
    const key = JSON.stringify([machine]);
    const known = this.graphs.get(key);
    if (known && (!known.truncated || around === undefined)) return known;
    // The picture stays still for as long as the vertex is in it.
    const part = this.parts.get(key);
    if (part?.vertices.some((vertex) => vertex.name === around)) return part;

    const graph = await request();
    (graph.truncated && around !== undefined ? this.parts : this.graphs).set(key, graph);
    return graph;
  }
}
