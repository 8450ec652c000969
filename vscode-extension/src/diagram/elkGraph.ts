// Between a scene and ELK's graphs.
import type { ElkExtendedEdge, ElkNode, LayoutOptions } from "elkjs";

import { type Drawing, type Point, type Rectangle, TEXT } from "./messages";
import type { Scene, SceneNode } from "./scene";

const ARROW_ROOM = 13;
const LABEL_PADDING = 4;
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

const KEEP_POSITIONS = { "elk.layered.crossingMinimization.semiInteractive": "true" };
/**
 * Following given positions, and the order of the source, keeps the picture from jumping. ELK
 * throws on some hierarchies when it is asked to, so these are tried in turn.
 */
export const STEADINESS: LayoutOptions[] = [
  { ...KEEP_POSITIONS, "elk.layered.considerModelOrder.strategy": "PREFER_EDGES" },
  KEEP_POSITIONS,
  {},
];

/** Scripts and symbols that take two cells of a fixed-width font. */
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

export function widthOf(lines: string[], fontSize: number): number {
  const cells = lines.map((line) => Array.from(line).length + (line.match(WIDE)?.length ?? 0));
  return Math.ceil(Math.max(0, ...cells) * fontSize * 0.61);
}

function elkNode(node: SceneNode, scene: Scene, options: LayoutOptions): ElkNode {
  const glyphs = [node.entry, node.exit, node.box].filter(Boolean).length;
  const name = widthOf([node.name], TEXT.nameSize) + 16 * glyphs;
  const details = widthOf(node.details, TEXT.labelSize);
  const actions = widthOf(node.actions, TEXT.labelSize);
  const actionsHeight = node.actions.length * TEXT.labelHeight;
  // Regions stand side by side, level at the top.
  const alignment: LayoutOptions = node.role === "region" ? { "elk.alignment": "TOP" } : {};
  if (node.children.length === 0) {
    const height = 12 + TEXT.nameHeight + node.details.length * TEXT.labelHeight + actionsHeight;
    const arrows = scene.edges.filter((edge) => edge.target === node.id).length;
    return {
      id: node.id,
      width: Math.max(name, details, actions, 24, ARROW_ROOM * (arrows - 1)) + 24,
      height,
      layoutOptions: alignment,
    };
  }
  const width = Math.max(name + details, actions) + 32;
  return {
    id: node.id,
    children: entryFirst(node.children).map((child) => elkNode(child, scene, options)),
    layoutOptions: {
      ...options,
      ...alignment,
      "elk.padding": `[top=${42 + actionsHeight},left=12,bottom=16,right=16]`,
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

export function toElk(scene: Scene, steadiness: LayoutOptions = {}): ElkNode {
  const options = { ...SPACING, ...steadiness };
  const edges = scene.edges.map(({ id, source, target, lines }): ElkExtendedEdge => {
    const size = {
      width: widthOf(lines, TEXT.labelSize) + 2 * LABEL_PADDING,
      height: lines.length * TEXT.labelHeight,
    };
    // On its line, a label cannot be taken for that of the next line. A loop is too short for one.
    const layoutOptions = { "elk.edgeLabels.inline": String(source !== target) };
    const labels = lines.length > 0 ? [{ text: lines.join("\n"), ...size, layoutOptions }] : [];
    return { id, sources: [source], targets: [target], labels };
  });
  return {
    id: "root",
    children: entryFirst(scene.roots).map((node) => elkNode(node, scene, options)),
    edges,
    layoutOptions: {
      ...options,
      "elk.algorithm": "layered",
      "elk.separateConnectedComponents": String(scene.roots[0]?.role !== "region"),
      "elk.direction": "DOWN",
      "elk.hierarchyHandling": "INCLUDE_CHILDREN",
      "elk.json.shapeCoords": "ROOT",
      "elk.json.edgeCoords": "ROOT",
    },
  };
}

function nodesIn(graph: ElkNode): ElkNode[] {
  const nodes = [...(graph.children ?? [])];
  for (const node of nodes) nodes.push(...(node.children ?? []));
  return nodes;
}

/** Asks for regions in their order and, after an edit, for the other nodes in the order they had. */
export function pinOrder(graph: ElkNode, scene: Scene, earlier?: ElkNode): void {
  const before = new Map(earlier && nodesIn(earlier).map((node) => [node.id, node]));
  const nodes = nodesIn(graph);
  const isEdit =
    nodes.filter(({ id }) => before.has(id)).length > 0.7 * Math.max(nodes.length, before.size);
  nodes.forEach((node, index) => {
    const x =
      scene.nodes.get(node.id)?.role === "region"
        ? index
        : isEdit
          ? before.get(node.id)?.x
          : undefined;
    if (x !== undefined) node.layoutOptions = { ...node.layoutOptions, "elk.position": `(${x},0)` };
  });
}

function rectangleOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Rectangle>): Rectangle {
  return { x, y, width, height };
}

export function toDrawing(scene: Scene, laidOut: ElkNode): Drawing {
  const nodes = nodesIn(laidOut).flatMap((shape) => {
    const node = scene.nodes.get(shape.id);
    if (!node) return [];
    const { id, name, details, actions, description, entry, exit, final, box, role } = node;
    const look = { id, name, details, actions, description, entry, exit, final, box, role };
    return [{ ...look, ...rectangleOf(shape) }];
  });

  const routes = new Map(laidOut.edges?.map((edge) => [edge.id, edge]));
  const edges = scene.edges.map(({ id, lines, description, role }) => {
    const { sections = [], labels: [label] = [] } = routes.get(id) ?? {};
    const points = sections.flatMap((s): Point[] => [
      s.startPoint,
      ...(s.bendPoints ?? []),
      s.endPoint,
    ]);
    return { id, lines, description, role, points, label: label && rectangleOf(label) };
  });
  return { width: laidOut.width ?? 0, height: laidOut.height ?? 0, nodes, edges };
}
