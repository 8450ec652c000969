import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { Layouter } from "../../../vscode-extension/src/diagram/layouter";
import type { Point, Rectangle } from "../../../vscode-extension/src/diagram/messages";
import { simulationOverlay } from "../../../vscode-extension/src/diagram/overlay";
import { nodeId, type Scene } from "../../../vscode-extension/src/diagram/scene";
import type { Graph, Transition } from "../../../vscode-extension/src/server/protocol";
import { ATTEMPT, graph, sceneOf, SENDER, step } from "./fixtures";

function edgesOf({ edges, nodes }: Scene): string[] {
  const name = (id: string): string => nodes.get(id)?.path.join(".") ?? "?";
  return edges.map((edge) => [name(edge.source), name(edge.target), ...edge.lines].join(" "));
}

test("a small model starts with its boxes open, and transitions leave from the exits", async () => {
  assert.deepEqual(edgesOf(await sceneOf([SENDER, ATTEMPT])), [
    "Start Try1 go again",
    "Try1.Fail Try2",
    "Try2.Fail Try2.Send",
    "Try1 Done .* stop",
    "Try1.Send Try1.Fail",
    "Try2.Send Try2.Fail",
  ]);
});

test("a transition out of a closed box names the exit", async () => {
  const scene = await sceneOf([SENDER, ATTEMPT], { chosen: new Map([[nodeId(["Try1"]), false]]) });
  assert.ok(edgesOf(scene).includes("Try1 Try2 .Fail"));
  assert.ok(!scene.nodes.has(nodeId(["Try1", "Send"])));
});

test("of 2^100 copies, only the boxes around the current state are opened", async () => {
  const levels = Array.from({ length: 100 }, (_, i) =>
    graph(`M${i}`, ["in", `a:M${i + 1}`, `b:M${i + 1}`], ["in a"]),
  );
  const scene = await sceneOf(levels, { spotlight: ["b", "a", "in"] });
  const open = [...scene.nodes.values()].filter((node) => node.box === "open");
  assert.deepEqual(
    open.map((node) => node.path.join(".")),
    ["b", "b.a"],
  );
});

test("a dense machine is cut, and says by how much", async () => {
  const names = Array.from({ length: 20 }, (_, i) => `s${i}`);
  const scene = await sceneOf([
    graph(
      "Dense",
      names,
      names.flatMap((a) => names.map((b) => `${a} ${b}`)),
    ),
  ]);
  assert.deepEqual(scene.notices, [
    `${400 - scene.edges.length} transitions of Dense are not drawn.`,
  ]);
});

test("a run marks the copy that it goes through, and a closed box once a visit", async () => {
  const via = ({ transitions }: Graph, index: number, depth: number): Transition | undefined =>
    transitions[index] && { ...transitions[index], depth };
  const steps = [
    step(0, "Start"),
    step(1, "Try1.Send", via(SENDER, 0, 0)),
    step(2, "Try1.Fail", via(ATTEMPT, 0, 1)),
    step(3, "Try2.Send", via(SENDER, 1, 0)),
    step(4, "Try2.Fail", via(ATTEMPT, 0, 1)),
  ];
  const scene = await sceneOf([SENDER, ATTEMPT], { chosen: new Map([[nodeId(["Try1"]), false]]) });
  const overlay = simulationOverlay(scene, steps, []);
  assert.deepEqual(
    overlay.visited.map(({ id, badge }) => `${scene.nodes.get(id)?.path.join(".") ?? ""} ${badge}`),
    ["Start 1", "Try1 2–3", "Try2.Send 4", "Try2.Fail 5"],
  );
  assert.equal(overlay.current, nodeId(["Try2", "Fail"]));
  assert.equal(scene.edges.find(({ id }) => id === overlay.via)?.source, nodeId(["Try2", "Send"]));
  assert.equal(overlay.taken.length, 3);
});

function randomModel(seed: number): Graph[] {
  let state = seed * 7919;
  const below = (limit: number): number => (state = (state * 48271) % 2147483647) % limit;
  return [0, 1, 2].map((level) => {
    const boxes = level < 2 ? ["p", "q"].slice(below(2)) : [];
    const ends = ["i", "x", "y", ...boxes];
    const transitions = Array.from({ length: 2 + below(7) }, () => {
      const source = ends[below(ends.length)] ?? "";
      const exit = boxes.includes(source) ? `.${"xyi*".charAt(below(4))}` : "";
      return `${source}${exit} ${ends[below(ends.length)] ?? ""} ${"event".repeat(below(3))}`;
    });
    const inner = `Machine${"_".repeat(20 * level)}`;
    const own = level === 0 ? "Root" : `Machine${"_".repeat(20 * (level - 1))}`;
    return graph(own, ["i", "x", "y", ...boxes.map((box) => `${box}:${inner}`)], transitions);
  });
}

function overlap(a: Rectangle, b: Rectangle): boolean {
  const cross = (p: number, size: number, q: number, other: number): boolean =>
    Math.min(p + size, q + other) - Math.max(p, q) > 1;
  return cross(a.x, a.width, b.x, b.width) && cross(a.y, a.height, b.y, b.height);
}

function touches(point?: Point, shape?: Rectangle): boolean {
  return (
    !!point && !!shape && overlap({ x: point.x - 2, y: point.y - 2, width: 4, height: 4 }, shape)
  );
}

test("in random hierarchies, nothing overlaps and every edge joins its nodes", async (t) => {
  const layouter = new Layouter(join(__dirname, "..", "layoutWorker.cjs"));
  t.after(() => layouter.dispose());
  for (let seed = 1; seed <= 25; ++seed) {
    const scene = await sceneOf(randomModel(seed), { spotlight: ["q", "q", "x"] });
    const { nodes, edges } = await layouter.draw(scene);
    assert.equal(nodes.length, scene.nodes.size);

    const solid = [
      ...nodes.filter((node) => node.box !== "open"),
      ...edges.flatMap((e) => e.label ?? []),
    ];
    for (const [index, a] of solid.entries()) {
      assert.ok(!solid.slice(index + 1).some((b) => overlap(a, b)), `overlap, seed ${seed}`);
    }
    for (const box of nodes.filter((node) => node.box === "open")) {
      assert.ok(box.width > 6.6 * box.details.join("").length, `title too wide, seed ${seed}`);
    }
    for (const { id, source, target } of scene.edges) {
      const points = edges.find((edge) => edge.id === id)?.points ?? [];
      assert.ok(
        touches(
          points[0],
          nodes.find((node) => node.id === source),
        ),
        `${id}, seed ${seed}`,
      );
      assert.ok(
        touches(
          points.at(-1),
          nodes.find((node) => node.id === target),
        ),
        `${id}, seed ${seed}`,
      );
    }
  }
});
