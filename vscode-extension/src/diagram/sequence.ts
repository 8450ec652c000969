// Steps as a sequence diagram: a lifeline for each region, and an arrow for each message.
import type { Decimal, Sequence, Step } from "../server/protocol";
import { changedValues, joined, shorten, stepBadge, stepDetail } from "../words";
import { widthOf } from "./elkGraph";
import { type Drawing, type Overlay, type Point, TEXT } from "./messages";
import { NO_OVERLAY } from "./overlay";

const MARGIN = 8;
const HEAD_HEIGHT = 30;
const GAP_BETWEEN_ROWS = 22;
const GAP_BETWEEN_LANES = 44;
const MAX_TEXT = 24;
/** The length of the arrow of a message whose other end is not among these steps. */
const STUB = 36;

type Node = Drawing["nodes"][number];
type Edge = Drawing["edges"][number];

export interface Chart {
  drawing: Drawing;
  /** The step of each node and arrow. An arrow's is the one that receives, if there is one. */
  offsets: Map<string, Decimal>;
}

function nodeOf(id: string, name: string, details: string[], description: string): Node {
  const lines = details.map((line) => shorten(line, MAX_TEXT));
  const text = shorten(name, MAX_TEXT);
  const width = Math.max(widthOf([text], TEXT.nameSize), widthOf(lines, TEXT.labelSize), 24) + 20;
  const height = 12 + TEXT.nameHeight + lines.length * TEXT.labelHeight;
  const plain = { actions: [], entry: false, exit: false, final: false, x: 0, y: 0 };
  return { ...plain, id, name: text, details: lines, description, width, height };
}

/** Where a region is after a step and, for the first that moves, what else the step does. */
function stepNode(step: Step, region: string, first: boolean, id: string): Node {
  const own = step.transitions.find((firing) => firing.region === region);
  const place = step.active?.find(({ label }) => label.startsWith(`${region}.`));
  const firing = own ?? step.transition;
  const name =
    place?.label.slice(region.length + 1) ??
    firing?.targetPath?.join(".") ??
    firing?.target ??
    step.label;
  const details = [
    step.input !== undefined && `on ${step.input}`,
    first && step.outputs.length > 0 && `emit ${step.outputs.join(", ")}`,
    first &&
      changedValues(
        { ...step, values: step.values?.filter(({ kind }) => kind !== "channel") },
        region,
      ),
    first && step.time !== undefined && step.time !== "0" && `time ${step.time}`,
  ].flatMap((line) => (line ? [line] : []));
  return nodeOf(
    id,
    name,
    details,
    joined(`Step ${stepBadge(step.offset)}: ${region} at ${name}`, stepDetail(step)),
  );
}

const centreOf = ({ x, y, width, height }: Node): Point => ({
  x: x + width / 2,
  y: y + height / 2,
});

/** The point on a node's left or right side, whichever faces `x`. */
function sideOf(node: Node, x: number): Point {
  const centre = centreOf(node);
  return { x: x < centre.x ? node.x : node.x + node.width, y: centre.y };
}

function arrowOf(from: Node | undefined, to: Node | undefined): Point[] {
  if (!from || !to) {
    const side = from ? sideOf(from, Infinity) : to && sideOf(to, -Infinity);
    if (!side) return [];
    return from ? [side, { ...side, x: side.x + STUB }] : [{ ...side, x: side.x - STUB }, side];
  }
  const [start, end] = [sideOf(from, centreOf(to).x), sideOf(to, centreOf(from).x)];
  if (centreOf(from).x !== centreOf(to).x) return [start, end];
  const x = Math.max(start.x, end.x) + 16;
  return [start, { x, y: start.y }, { x, y: end.y }, end];
}

export function drawSequence({ lifelines, rows, messages }: Sequence, steps: Step[]): Chart {
  const offsets = new Map<string, Decimal>();
  const idOf = (offset?: Decimal, lane?: number): string => JSON.stringify(["step", offset, lane]);
  const lanes = lifelines.map((name, lane): Node[] => [
    {
      ...nodeOf(JSON.stringify(["head", lane]), name.replace(/.*\./, ""), [], `region ${name}`),
      role: "head",
    },
  ]);

  let y = MARGIN + HEAD_HEIGHT + GAP_BETWEEN_ROWS;
  for (const row of rows) {
    const step = steps.find(({ offset }) => offset === row.offset);
    if (!step) continue;
    // A step in which no region moves is the first, or enters or leaves them all.
    const movers = row.lifelines.length > 0 ? row.lifelines : [...lifelines.keys()];
    const nodes = movers.map((lane, index) => {
      const node = {
        ...stepNode(step, lifelines[lane] ?? "", index === 0, idOf(row.offset, lane)),
        y,
      };
      lanes[lane]?.push(node);
      offsets.set(node.id, row.offset);
      return node;
    });
    y += Math.max(0, ...nodes.map(({ height }) => height)) + GAP_BETWEEN_ROWS;
  }

  const gap = Math.max(
    GAP_BETWEEN_LANES,
    widthOf(
      messages.map(({ label }) => shorten(label, MAX_TEXT)),
      TEXT.labelSize,
    ) - 10,
  );
  let x = MARGIN + (messages.some(({ from }) => from === undefined) ? STUB : 0);
  const edges: Edge[] = [];
  for (const lane of lanes) {
    const middle = x + Math.max(...lane.map(({ width }) => width)) / 2;
    for (const node of lane) node.x = middle - node.width / 2;
    const points = [
      { x: middle, y: HEAD_HEIGHT },
      { x: middle, y },
    ];
    edges.push({
      id: `lifeline ${edges.length}`,
      role: "lifeline",
      lines: [],
      description: "",
      points,
    });
    x = 2 * middle - x + gap;
  }

  const nodes = new Map(lanes.flat().map((node) => [node.id, node]));
  messages.forEach(({ label, from, sentAt, to, receivedAt }, index) => {
    const points = arrowOf(nodes.get(idOf(sentAt, from)), nodes.get(idOf(receivedAt, to)));
    const [start, next] = points;
    if (!start || !next) return;
    const lines = [shorten(label, MAX_TEXT)];
    const width = widthOf(lines, TEXT.labelSize);
    // Above the start of the arrow, where it meets no other row.
    const left = next.x < start.x ? start.x - width - 4 : start.x + 4;
    const plate = { x: left, y: start.y - TEXT.labelHeight - 2, width, height: TEXT.labelHeight };
    const description = joined(label, receivedAt === undefined && "not received");
    edges.push({ id: `message ${index}`, lines, description, points, label: plate });
    offsets.set(`message ${index}`, receivedAt ?? sentAt ?? "");
  });
  const width = Math.max(
    x - gap + STUB,
    ...edges.map(({ label }) => (label ? label.x + label.width : 0)),
  );
  return { drawing: { width, height: y, nodes: [...nodes.values()], edges }, offsets };
}

export function sequenceOverlay(
  { drawing, offsets }: Chart,
  current: Decimal,
  focus?: { offset: Decimal; holds: boolean },
): Overlay {
  const at = (shapes: { id: string }[], offset: Decimal): string[] =>
    shapes.flatMap(({ id }) => (offsets.get(id) === offset ? id : []));
  return {
    ...NO_OVERLAY,
    visited: drawing.nodes.flatMap(({ id }) => {
      const offset = offsets.get(id);
      return offset === undefined ? [] : { id, badge: stepBadge(offset) };
    }),
    taken: drawing.edges.flatMap(({ id }) => (offsets.has(id) ? id : [])),
    current: at(drawing.nodes, current),
    via: at(drawing.edges, current),
    focus: focus && { ids: at(drawing.nodes, focus.offset), holds: focus.holds },
  };
}
