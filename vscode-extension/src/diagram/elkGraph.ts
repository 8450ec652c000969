// Between a scene and ELK's graphs.
import type { ElkExtendedEdge, ElkNode } from "elkjs";

import { type Drawing, type Point, type Rectangle, TEXT } from "./messages";
import type { Scene, SceneNode } from "./scene";

const ARROW_ROOM = 13;
const SPACING = {
  "elk.spacing.nodeNode": "26",
  "elk.spacing.edgeNode": "14",
  "elk.spacing.edgeEdge": "12",
  "elk.spacing.edgeLabel": "4",
  "elk.spacing.nodeSelfLoop": "16",
  "elk.layered.spacing.nodeNodeBetweenLayers": "16",
  "elk.layered.spacing.edgeNodeBetweenLayers": "14",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
};

/** Scripts and symbols that take two cells of a fixed-width font. */
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

function widthOf(lines: string[], fontSize: number): number {
  const cells = lines.map((line) => Array.from(line).length + (line.match(WIDE)?.length ?? 0));
  return Math.ceil(Math.max(0, ...cells) * fontSize * 0.61);
}

function elkNode(node: SceneNode, scene: Scene): ElkNode {
  const glyphs = [node.entry, node.exit, node.box].filter(Boolean).length;
  const name = widthOf([node.name], TEXT.nameSize) + 16 * glyphs;
  const details = widthOf(node.details, TEXT.labelSize);
  if (node.children.length === 0) {
    const height = 12 + TEXT.nameHeight + node.details.length * TEXT.labelHeight;
    const arrows = scene.edges.filter((edge) => edge.target === node.id).length;
    return {
      id: node.id,
      width: Math.max(name, details, 24, ARROW_ROOM * (arrows - 1)) + 24,
      height,
    };
  }
  const width = name + details + 32;
  return {
    id: node.id,
    children: entryFirst(node.children).map((child) => elkNode(child, scene)),
    layoutOptions: {
      ...SPACING,
      "elk.padding": "[top=42,left=16,bottom=16,right=20]",
      "elk.nodeSize.constraints": "MINIMUM_SIZE",
      // ELK reads this with the axes swapped when the layers run downwards.
      "elk.nodeSize.minimum": `(60,${width})`,
      "elk.contentAlignment": "H_CENTER V_CENTER",
    },
  };
}

/** ELK breaks cycles by a search from the first node, so that node ends up at the top. */
function entryFirst(nodes: SceneNode[]): SceneNode[] {
  return nodes.toSorted((a, b) => Number(b.entry) - Number(a.entry));
}

export function toElk(scene: Scene): ElkNode {
  const edges = scene.edges.map(({ id, source, target, lines }): ElkExtendedEdge => {
    const size = { width: widthOf(lines, TEXT.labelSize), height: lines.length * TEXT.labelHeight };
    // On its line, a label cannot be taken for that of the next line. A loop is too short for one.
    const layoutOptions = { "elk.edgeLabels.inline": String(source !== target) };
    const labels = lines.length > 0 ? [{ text: lines.join("\n"), ...size, layoutOptions }] : [];
    return { id, sources: [source], targets: [target], labels };
  });
  return {
    id: "root",
    children: entryFirst(scene.roots).map((node) => elkNode(node, scene)),
    edges,
    layoutOptions: {
      ...SPACING,
      "elk.algorithm": "layered",
      "elk.direction": "DOWN",
      "elk.hierarchyHandling": "INCLUDE_CHILDREN",
      "elk.json.shapeCoords": "ROOT",
      "elk.json.edgeCoords": "ROOT",
    },
  };
}

function rectangleOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Rectangle>): Rectangle {
  return { x, y, width, height };
}

export function toDrawing(scene: Scene, laidOut: ElkNode): Drawing {
  const placed = [...(laidOut.children ?? [])];
  for (const node of placed) placed.push(...(node.children ?? []));
  const nodes = placed.flatMap((shape) => {
    const node = scene.nodes.get(shape.id);
    if (!node) return [];
    const { id, name, details, description, entry, exit, final, box } = node;
    return [{ id, name, details, description, entry, exit, final, box, ...rectangleOf(shape) }];
  });

  const routes = new Map(laidOut.edges?.map((edge) => [edge.id, edge]));
  const edges = scene.edges.map(({ id, lines, description, anywhere }) => {
    const { sections = [], labels: [label] = [] } = routes.get(id) ?? {};
    const points = sections.flatMap((s): Point[] => [
      s.startPoint,
      ...(s.bendPoints ?? []),
      s.endPoint,
    ]);
    return { id, lines, description, anywhere, points, label: label && rectangleOf(label) };
  });
  return { width: laidOut.width ?? 0, height: laidOut.height ?? 0, nodes, edges };
}
