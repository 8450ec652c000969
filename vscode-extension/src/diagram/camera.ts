// Which part of a model the diagram is about, and the graphs that it takes to draw it.
import {
  type Graph,
  isRefused,
  isUnknownName,
  type Requester,
  type State,
} from "../server/protocol";
import { placesOf, startsWith } from "../steps";
import { messageOf, shorten } from "../words";
import type { Heading } from "./messages";
import { buildScene, MAX_VERTICES, namesOf, nodeId, type Scene, type SceneNode } from "./scene";

/** A state in more boxes than this is shown from its innermost machine. */
const MAX_OPEN_BOXES = 3;

export class Camera {
  /** Nothing for the model's default root. */
  root: string | undefined;
  /** Why the present text cannot be drawn, while an earlier one is. */
  problem: string | undefined;
  private wasSmall = false;
  private inside: { base: string[]; machine: string } | undefined;
  private spotlight: string[][] = [];
  private readonly chosen = new Map<string, boolean>();
  private readonly graphs = new Map<string, Graph>();
  /** For each large machine, the part last drawn. */
  private readonly parts = new Map<string, Graph>();
  /** For each machine, what was drawn when the text last had no errors. */
  private readonly lastGood = new Map<string, Graph>();

  constructor(
    private readonly server: Requester,
    readonly uri: string,
  ) {}

  /** The model's text has changed. */
  forgetGraphs(): void {
    this.graphs.clear();
    this.parts.clear();
    this.problem = undefined;
  }

  setRoot(root: string | undefined): void {
    if (root === this.root) return;
    this.root = root;
    this.inside = undefined;
    this.spotlight = [];
    this.chosen.clear();
    this.wasSmall = false;
  }

  follow(step: State): void {
    this.spotlight = placesOf(step).map(({ state }) => state);
    this.approach(step.state, step.machine);
  }

  /** Brings a vertex of a machine into the picture. */
  find(path: string[], machine: string): void {
    this.spotlight = [path];
    for (let length = 1; length < path.length; ++length) {
      if (this.chosen.size > 0) this.chosen.delete(nodeId(path.slice(0, length)));
    }
    this.approach(path, machine);
  }

  toggle(node: SceneNode): void {
    this.chosen.set(node.id, node.box !== "open");
  }

  /** Draws only the inside of a box, or what is near any other vertex. */
  enter({ path, vertex: { machine } }: SceneNode): void {
    this.parts.clear();
    this.spotlight = [path];
    if (machine !== undefined) this.inside = { base: path, machine };
  }

  async up(): Promise<void> {
    const left = this.inside?.base ?? [];
    const base = left.slice(0, -1);
    let machine = this.root;
    for (const box of base) {
      const { vertices } = await this.graphOf(machine, box);
      machine = vertices.find((vertex) => namesOf(vertex).includes(box))?.machine;
    }
    this.inside = base.length > 0 && machine !== undefined ? { base, machine } : undefined;
    this.spotlight = [left];
  }

  async shoot(): Promise<{ scene: Scene; heading: Heading }> {
    try {
      const top = await this.graphOf(this.root);
      const { base, machine } = this.inside ?? { base: [], machine: top.machine };
      const { spotlight, chosen, wasSmall } = this;
      const graphOf = this.graphOf.bind(this);
      const scene = await buildScene({ machine, base, spotlight, chosen, wasSmall, graphOf });
      this.wasSmall = scene.small;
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

  async graphOf(machine: string | undefined, around?: string): Promise<Graph> {
    const key = JSON.stringify([machine]);
    const known = this.graphs.get(key);
    if (known && (!known.truncated || around === undefined)) return known;
    // The picture stays still for as long as the vertex is in it.
    const part = this.parts.get(key);
    if (part?.vertices.some((vertex) => vertex.name === around)) return part;

    try {
      const params = { uri: this.uri, machine, around, limit: MAX_VERTICES, live: true };
      const graph = await this.server.request("gradus/graph", params);
      (graph.truncated && around !== undefined ? this.parts : this.graphs).set(key, graph);
      this.lastGood.set(key, graph);
      return graph;
    } catch (error) {
      const earlier = this.lastGood.get(key);
      if (!earlier || !isRefused(error)) throw error;
      this.problem = messageOf(error);
      return earlier;
    }
  }

  private approach(path: string[], machine: string): void {
    const boxes = path.slice(0, -1);
    const base = this.inside?.base ?? [];
    if (startsWith(boxes, base) && boxes.length - base.length <= MAX_OPEN_BOXES) return;
    this.inside = boxes.length > MAX_OPEN_BOXES ? { base: boxes, machine } : undefined;
  }
}
