// The statechart's nodes and edges as SVG.
import { type Drawing, type Point, TEXT } from "../src/diagram/messages";
import { svg } from "./dom";

export type DrawnNode = Drawing["nodes"][number];
type DrawnEdge = Drawing["edges"][number];

const GLYPH_WIDTH = 16;
const CORNER = 7;
const HEADER_HEIGHT = 28;

function glyphsOf({ entry, exit, box }: DrawnNode): SVGElement[] {
  const glyphs: SVGElement[] = [];
  if (entry) glyphs.push(svg("circle", { class: "glyph solid", r: 4.5 }));
  if (exit) {
    const cross = svg("path", { d: "M-3.2-3.2 3.2 3.2M3.2-3.2-3.2 3.2" });
    glyphs.push(svg("g", { class: "glyph" }, svg("circle", { r: 4.8 }), cross));
  }
  if (box) {
    glyphs.push(
      svg(
        "g",
        { class: "glyph toggle" },
        svg("title", {}, box === "open" ? "Close the box (Space)" : "Open the box (Space)"),
        svg("rect", { class: "reach", x: -12, y: -12, width: 22, height: 24 }),
        svg("rect", { x: -5.5, y: -5.5, width: 11, height: 11, rx: 2 }),
        svg("path", { d: box === "open" ? "M-3 0H3" : "M-3 0H3M0-3V3" }),
      ),
    );
  }
  return glyphs;
}

export function nodeShape(node: DrawnNode): SVGGElement {
  const { width, height, box, details, actions, role } = node;
  const middle = 6 + TEXT.nameHeight / 2;
  const glyphs = glyphsOf(node);
  glyphs.forEach((glyph, index) =>
    glyph.setAttribute("transform", `translate(${15 + index * GLYPH_WIDTH} ${middle})`),
  );
  const indent = glyphs.length * GLYPH_WIDTH;
  const open = box === "open";
  const name = svg(
    "text",
    {
      class: "name",
      "font-size": TEXT.nameSize,
      x: open ? 11 + indent : (width + indent) / 2,
      y: middle,
    },
    node.name,
    open &&
      svg("tspan", { class: "detail", "font-size": TEXT.labelSize, dx: 6 }, details.join(" ")),
  );
  const lines = [...(open ? [] : details), ...actions].map((line, index) => {
    const y = (open ? HEADER_HEIGHT + 2 : 6 + TEXT.nameHeight) + (index + 0.4) * TEXT.labelHeight;
    const x = open ? 11 : width / 2;
    return svg("text", { class: "detail", "font-size": TEXT.labelSize, x, y }, line);
  });

  const frame = (kind: string, inset: number): SVGRectElement =>
    svg("rect", {
      class: kind,
      x: inset,
      y: inset,
      width: width - 2 * inset,
      height: height - 2 * inset,
      rx: (box ? 5 : 10) - inset,
    });
  return svg(
    "g",
    {
      class: ["node", box && `box ${box}`, role].filter(Boolean).join(" "),
      transform: `translate(${node.x} ${node.y})`,
      "data-id": node.id,
      role: "button",
      tabindex: -1,
      "aria-label": node.description,
      "aria-expanded": box && String(open),
    },
    svg("title", {}, node.description),
    frame("ring", -4),
    frame("frame", 0),
    node.final && frame("inner", 3),
    open && svg("path", { class: "inner", d: `M0 ${HEADER_HEIGHT}H${width}` }),
    name,
    ...lines,
    ...glyphs,
  );
}

function towards(from: Point, to: Point, distance: number): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const share = Math.min(distance / length, 0.5);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function roundedPath(points: Point[]): string {
  const at = ({ x, y }: Point): string => `${x} ${y}`;
  const segments = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before) return `M${at(point)}`;
    if (!after) return `L${at(towards(point, before, 4))}`; // The arrowhead covers the rest.
    return `L${at(towards(point, before, CORNER))}Q${at(point)} ${at(towards(point, after, CORNER))}`;
  });
  return segments.join("");
}

function arrowhead([from, tip]: Point[]): SVGElement | undefined {
  if (!from || !tip) return undefined;
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  const transform = `translate(${tip.x} ${tip.y}) rotate(${angle})`;
  return svg("path", { class: "arrow", d: "M0 0-8-4-8 4Z", transform });
}

export function edgeShape({ id, points, label, lines, description, role }: DrawnEdge): SVGGElement {
  const d = roundedPath(points);
  if (role === "lifeline") return svg("g", { class: role }, svg("path", { class: "line", d }));
  const texts = label
    ? lines.map((line, index) => {
        const y = label.y + (index + 0.5) * TEXT.labelHeight;
        return svg("text", { "font-size": TEXT.labelSize, x: label.x + label.width / 2, y }, line);
      })
    : [];
  return svg(
    "g",
    {
      class: role ? `edge ${role}` : "edge",
      "data-id": id,
      role: "img",
      "aria-label": description,
    },
    svg("title", {}, description),
    svg("path", { class: "reach", d }),
    svg("path", { class: "line", d }),
    arrowhead(points.slice(-2)),
    label && svg("rect", { class: "plate", ...label, rx: 3 }),
    ...texts,
  );
}

/** The numbers of a node's steps, on its top right corner. */
export function badgeShape(node: DrawnNode, text: string, kind: string): SVGGElement {
  const width = Math.max(18, text.length * 7.3 + 9);
  return svg(
    "g",
    {
      class: `badge ${kind}`,
      "data-id": node.id,
      transform: `translate(${node.x + node.width - 9 + width / 2} ${node.y - 1})`,
    },
    svg("rect", { x: -width / 2, y: -9, width, height: 18, rx: 9 }),
    svg("text", {}, text),
  );
}
