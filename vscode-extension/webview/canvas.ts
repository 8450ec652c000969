// The drawing with its overlay, and the mouse and the keyboard on it.
import type { Drawing, Overlay, Point, Rectangle } from "../src/diagram/messages";
import { send, svg } from "./dom";
import { badgeShape, type DrawnNode, edgeShape, nodeShape } from "./shapes";
import { Viewport } from "./viewport";

export const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const OVERLAY_CLASSES = ["visited", "taken", "current", "breaks", "meets", "conflict", "offered"];
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const BLANK: Drawing = { width: 1, height: 1, nodes: [], edges: [] };

/** An open box counts as being at its title. */
function anchorOf(node: DrawnNode): Point {
  return { x: node.x + node.width / 2, y: node.y + (node.box === "open" ? 0 : node.height / 2) };
}

function neighbour(nodes: Iterable<DrawnNode>, from: DrawnNode, way: Point): DrawnNode | undefined {
  const origin = anchorOf(from);
  let best: { node: DrawnNode; cost: number } | undefined;
  for (const node of nodes) {
    const { x, y } = anchorOf(node);
    const ahead = (x - origin.x) * way.x + (y - origin.y) * way.y;
    const aside = Math.abs((x - origin.x) * way.y + (y - origin.y) * way.x);
    const cost = ahead + 2 * aside;
    if (ahead > 1 && cost < (best?.cost ?? Infinity)) best = { node, cost };
  }
  return best?.node;
}

function idAt(target: EventTarget | null): string | undefined {
  if (!(target instanceof Element)) return undefined;
  return target.closest("[data-id]")?.getAttribute("data-id") ?? undefined;
}

export class Canvas {
  private readonly shapeLayer = svg("g");
  private readonly badgeLayer = svg("g", { "aria-hidden": "true" });
  private readonly headLayer = svg("g");
  readonly content = svg(
    "g",
    { class: "content" },
    this.shapeLayer,
    this.badgeLayer,
    this.headLayer,
  );
  readonly element = svg(
    "svg",
    {
      role: "application",
      "aria-label":
        "Statechart. Arrows move between vertices, Enter shows the source, Space opens a box.",
    },
    this.content,
  );
  readonly viewport = new Viewport(this.element, this.content, this.headLayer);

  drawing = BLANK;
  private nodes = new Map<string, DrawnNode>();
  private shapes = new Map<string, SVGGElement>();
  private subject = "";
  private current: string | undefined;
  /** What the editor's cursor is on. */
  private lit: string[] = [];
  /** The node that Tab leads to. */
  private cursor: string | undefined;

  constructor() {
    this.element.addEventListener("click", (event) => this.click(event));
    this.element.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(() => this.arrange()).observe(this.element);
  }

  show(subject: string, drawing: Drawing | undefined, overlay: Overlay): void {
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    const moved = overlay.current[0] !== this.current;
    const isNew = subject !== this.subject;
    [this.current, this.subject] = [overlay.current[0], subject];
    if (isNew) this.viewport.framing = "readable";
    if (moved) this.light([]);

    const boxes = (): string =>
      this.drawing.nodes
        .filter(({ box }) => box === "open")
        .map(({ id }) => id)
        .join();
    const [before, boxesBefore] = [this.nodes.get(this.cursor ?? ""), boxes()];
    if (drawing) this.replace(drawing);
    const after = this.nodes.get(this.cursor ?? "");
    if (before && after) this.viewport.hold(before, after);
    const current = this.nodes.get(this.current ?? "");
    const [first] = this.drawing.nodes
      .filter(({ box }) => box !== "open")
      .sort((a, b) => a.y - b.y);
    this.setCursor(
      (isNew || (moved && !hadFocus) ? current : after) ?? after ?? current ?? first,
      hadFocus,
    );

    this.paint(overlay);
    // An edit leaves the picture where it is. Only another machine or an opened box refits it.
    this.arrange(isNew || boxes() !== boxesBefore);
    // If the active nodes are not all in sight at once, the one that has just moved is.
    for (const id of moved ? overlay.current.toReversed() : []) {
      const node = this.nodes.get(id);
      if (node) this.viewport.reveal(node);
    }
  }

  clear(): void {
    this.subject = "";
    this.replace(BLANK);
    this.badgeLayer.replaceChildren();
  }

  /** Marks what the editor's cursor is on. It is brought into sight unless a step is shown. */
  light(ids: string[]): void {
    const changed = ids.join() !== this.lit.join();
    this.lit = ids;
    // The cursor follows the current step, which is marked already.
    const atStep = ids.some((id) => this.shapes.get(id)?.classList.contains("current"));
    for (const [id, shape] of this.shapes)
      shape.classList.toggle("lit", !atStep && ids.includes(id));
    const place = this.placeOf(ids[0] ?? "");
    if (!changed || !place || this.current !== undefined || document.hasFocus()) return;
    this.viewport.reveal(place);
  }

  select(id: string): void {
    const node = this.nodes.get(id);
    if (!node) return;
    this.setCursor(node, true);
    this.light([id]);
    this.viewport.reveal(node);
  }

  fit(framing: "readable" | "whole"): void {
    this.viewport.framing = framing;
    this.arrange();
  }

  private placeOf(id: string): Rectangle | undefined {
    const edge = this.drawing.edges.find((candidate) => candidate.id === id);
    const start = edge?.points[0];
    return this.nodes.get(id) ?? edge?.label ?? (start && { ...start, width: 1, height: 1 });
  }

  private arrange(refit = true): void {
    const { framing } = this.viewport;
    document.body.classList.toggle("large", !this.viewport.canBeReadWhole(this.drawing));
    const centre = framing === "readable" ? this.nodes.get(this.cursor ?? "") : undefined;
    if (refit && framing !== "chosen") this.viewport.fit(this.drawing, centre);
  }

  private replace(drawing: Drawing): void {
    this.drawing = drawing;
    this.nodes = new Map(drawing.nodes.map((node) => [node.id, node]));
    const nodes = (open: boolean): [string, SVGGElement][] =>
      drawing.nodes.filter((n) => (n.box === "open") === open).map((n) => [n.id, nodeShape(n)]);
    const edges = drawing.edges.map((edge): [string, SVGGElement] => [edge.id, edgeShape(edge)]);
    this.shapes = new Map([...nodes(true), ...edges, ...nodes(false)]);
    this.shapeLayer.replaceChildren(...this.shapes.values());
    this.headLayer.replaceChildren(...this.shapeLayer.querySelectorAll(".head"));
    this.light(this.lit);
  }

  private paint({ visited, taken, current, via, focus, conflicts, offered }: Overlay): void {
    for (const shape of this.shapes.values()) {
      shape.classList.remove(...OVERLAY_CLASSES);
      shape.removeAttribute("aria-current");
    }
    const mark = (name: string, ...ids: string[]): void => {
      for (const id of ids) this.shapes.get(id)?.classList.add(name);
    };
    const focusKind = focus?.holds ? "meets" : "breaks";
    mark("visited", ...visited.map(({ id }) => id));
    mark("taken", ...taken);
    mark("current", ...current, ...via);
    mark(focusKind, ...(focus?.ids ?? []));
    mark("conflict", ...conflicts);
    mark("offered", ...offered);
    for (const id of current) this.shapes.get(id)?.setAttribute("aria-current", "step");

    const badges = visited.flatMap(({ id, badge }) => {
      const node = this.nodes.get(id);
      if (!node) return [];
      if (focus?.ids.includes(id))
        return badgeShape(node, `${focus.holds ? "✓" : "✗"} ${badge}`, focusKind);
      return badgeShape(node, badge, current.includes(id) ? "current" : "");
    });
    this.badgeLayer.replaceChildren(...badges);
  }

  private setCursor(node: DrawnNode | undefined, focus: boolean): void {
    this.shapes.get(this.cursor ?? "")?.setAttribute("tabindex", "-1");
    this.cursor = node?.id;
    const shape = this.shapes.get(this.cursor ?? "");
    shape?.setAttribute("tabindex", "0");
    if (focus) shape?.focus({ preventScroll: true });
  }

  private click(event: MouseEvent): void {
    const id = idAt(event.target);
    if (id === undefined) return;
    if (this.nodes.has(id)) this.setCursor(this.nodes.get(id), true);
    if ((event.target as Element).closest(".toggle")) send({ type: "toggle", id });
    else send({ type: event.detail === 2 ? "enter" : "pick", id });
  }

  private key(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const node = this.nodes.get(this.cursor ?? "");
    const way = ARROWS[event.key];
    if (!node) return;
    if (way && event.shiftKey) {
      this.viewport.pan(-way.x * PAN_STEP, -way.y * PAN_STEP);
    } else if (way) {
      const next = neighbour(this.nodes.values(), node, way) ?? node;
      this.setCursor(next, true);
      this.viewport.reveal(next);
    } else if (event.key === "Enter") {
      send({ type: event.shiftKey ? "enter" : "pick", id: node.id });
    } else if (event.key === " " && node.box) {
      send({ type: "toggle", id: node.id });
    } else {
      return;
    }
    event.preventDefault();
  }
}
