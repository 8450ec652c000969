import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { Layouter } from "../../../vscode-extension/src/diagram/layouter";
import type { Point, Rectangle } from "../../../vscode-extension/src/diagram/messages";
import { overlayOf } from "../../../vscode-extension/src/diagram/overlay";
import { edgeOf, nodeId, type Scene } from "../../../vscode-extension/src/diagram/scene";
import { drawSequence, sequenceOverlay } from "../../../vscode-extension/src/diagram/sequence";
import type { Graph, Transition } from "../../../vscode-extension/src/server/protocol";
import { ATTEMPT, graph, PEERS, peersStep, sceneOf, SENDER, step } from "./fixtures";

function edgesOf({ edges, nodes }: Scene): string[] {
  const name = (id: string): string => nodes.get(id)?.path.join(".") ?? "?";
  return edges.map((edge) => [name(edge.source), name(edge.target), ...edge.lines].join(" "));
}

test("a small model starts with its boxes open, and each transition has an arrow from its exit", async () => {
  assert.deepEqual(edgesOf(await sceneOf([SENDER, ATTEMPT])), [
    "Start Try1 go",
    "Try1.Fail Try2",
    "Try2.Fail Try2.Send",
    "Try1 Done .* stop",
    "Start Try1 again",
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
  const scene = await sceneOf(levels, { spotlight: [["b", "a", "in"]] });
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
  const via = ({ transitions }: Graph, index: number, depth: number): Transition[] =>
    transitions.slice(index, index + 1).map((transition) => ({ ...transition, depth }));
  const steps = [
    step(0, "Start"),
    step(1, "Try1.Send", ...via(SENDER, 0, 0)),
    step(2, "Try1.Fail", ...via(ATTEMPT, 0, 1)),
    step(3, "Try2.Send", ...via(SENDER, 1, 0)),
    step(4, "Try2.Fail", ...via(ATTEMPT, 0, 1)),
  ];
  const scene = await sceneOf([SENDER, ATTEMPT], { chosen: new Map([[nodeId(["Try1"]), false]]) });
  const last = steps.at(-1);
  assert.ok(last);
  const overlay = overlayOf(scene, { window: steps, step: last, via: last.transitions });
  assert.deepEqual(
    overlay.visited.map(({ id, badge }) => `${scene.nodes.get(id)?.path.join(".") ?? ""} ${badge}`),
    ["Start 1", "Try1 2–3", "Try2.Send 4", "Try2.Fail 5"],
  );
  assert.deepEqual(overlay.current, [nodeId(["Try2", "Fail"])]);
  assert.equal(
    scene.edges.find(({ id }) => id === overlay.via[0])?.source,
    nodeId(["Try2", "Send"]),
  );
  assert.equal(overlay.taken.length, 3);
});

test("a step of an earlier text finds its arrow after a transition is written above it", async () => {
  const scene = await sceneOf([graph("M", ["a", "b"], ["a b new", "a b old"])]);
  const [old] = graph("M", ["a", "b"], ["a b old"]).transitions;
  assert.ok(old);
  assert.deepEqual(edgeOf(scene, [], old)?.lines, ["old"]);
});

test("every active state is lit, and a step is numbered only in the regions that move", async () => {
  const scene = await sceneOf(PEERS);
  const window = [peersStep(0, "Quiet", "Quiet"), peersStep(1, "Quiet", "Busy", "server")];
  const [, last] = window;
  assert.ok(last);
  const { current, visited, via } = overlayOf(scene, { window, step: last, via: last.transitions });
  const name = (id: string): string => scene.nodes.get(id)?.path.slice(1).join(".") ?? "";
  assert.deepEqual(current.map(name), ["server.Busy", "client.Quiet"]);
  assert.deepEqual(
    visited.map(({ id, badge }) => `${name(id)} ${badge}`),
    ["client.Quiet 1", "server.Quiet 1", "server.Busy 2"],
  );
  assert.deepEqual(
    via.map((id) => name(scene.edges.find((edge) => edge.id === id)?.source ?? "")),
    ["server.Quiet"],
  );
});

test("a path goes to its vertex, or to the closed box on the way, which names the rest", async () => {
  const [top, ...rest] = structuredClone(PEERS);
  assert.ok(top?.transitions[0]);
  top.transitions[0].targetPath = ["Run", "server", "Busy"];
  assert.equal(edgesOf(await sceneOf([top, ...rest]))[0], "Idle Run.server.Busy");
  const chosen = new Map([[nodeId(["Run"]), false]]);
  assert.equal(edgesOf(await sceneOf([top, ...rest], { chosen }))[0], "Idle Run → .server.Busy");
});

test("a sequence diagram has an arrow from each send to its receive, and follows the step", () => {
  const steps = [
    peersStep(0, "Quiet", "Quiet"),
    peersStep(1, "Busy", "Quiet", "client"),
    peersStep(2, "Busy", "Busy", "server"),
  ];
  const chart = drawSequence(
    {
      lifelines: ["Run.client", "Run.server"],
      rows: [[], [0], [1]].map((lifelines, offset) => ({
        offset: String(offset),
        lifelines,
        label: "",
      })),
      messages: [
        { label: "link(syn)", from: 0, sentAt: "1", to: 1, receivedAt: "2" },
        { label: "link(ack)", from: 1, sentAt: "2" },
      ],
    },
    steps,
  );
  const { nodes, edges } = chart.drawing;
  assert.deepEqual(
    nodes.map(({ name }) => name),
    ["client", "Quiet", "Busy", "server", "Quiet", "Busy"],
  );
  const [syn, ack] = edges.filter(({ role }) => role !== "lifeline");
  assert.ok(touches(syn?.points[0], nodes[2]) && touches(syn?.points.at(-1), nodes[5]));
  assert.equal(ack?.description, "link(ack) · not received");
  const { current, via } = sequenceOverlay(chart, "2");
  assert.deepEqual([current, via], [[nodes[5]?.id], [syn?.id, ack.id]]);
});

test("regions stand side by side, in the order of their declaration", async (t) => {
  const layouter = new Layouter(join(__dirname, "..", "layoutWorker.cjs"));
  t.after(() => layouter.dispose());
  const names = ["a", "b", "c", "d"];
  const table = {
    ...graph(
      "Both",
      names.map((name, i) => `${name}:${i % 2 ? "Peer" : "Sender"}`),
      [],
    ),
    parallel: true,
  };
  for (const graphs of [
    [table, ...PEERS],
    [...PEERS.slice(0, 1), table, ...PEERS],
  ]) {
    const chosen = new Map([[nodeId(["Run"]), true]]);
    const { nodes } = await layouter.draw(await sceneOf([...graphs, SENDER, ATTEMPT], { chosen }));
    const regions = nodes.filter(({ role }) => role === "region").sort((p, q) => p.x - q.x);
    assert.deepEqual(
      regions.map(({ name, box }) => `${name} ${box ?? ""}`),
      names.map((name) => `${name} open`),
    );
    assert.equal(new Set(regions.map(({ y }) => y)).size, 1);
  }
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
    const machine = graph(
      own,
      ["i", "x", "y", ...boxes.map((box) => `${box}:${inner}`)],
      transitions,
    );
    for (const transition of machine.transitions) {
      const { target } = transition;
      if (boxes.includes(target) && below(3) === 0) transition.targetPath = [target, "y"];
    }
    return machine;
  });
}

/** Two machines of five states, and the same after one more transition or state is written. */
function editedModel(seed: number): [Graph[], Graph[]] {
  let state = seed * 7919;
  const names = ["a", "b", "c", "d", "e"];
  const any = (limit = 5): string => names[(state = (state * 48271) % 2147483647) % limit] ?? "";
  const tangle = (): string[] => [
    ...names.slice(1).map((name, index) => `${any(index + 1)} ${name} go`),
    ...names.slice(2).map(() => `${any()} ${any()} back`),
  ];
  const outer = [...tangle(), "b p in", `p.e ${any()}`];
  const inner = graph("Inner", names, tangle());
  const added = seed % 2 === 0 ? [] : ["n"];
  const edit = `${any()} ${added[0] ?? any()} new`;
  return [
    [graph("Outer", [...names, "p:Inner"], outer), inner],
    [graph("Outer", [...names, "p:Inner", ...added], [...outer, edit]), inner],
  ];
}

test("an edit does not make the vertices of a row change places", async (t) => {
  const layouter = new Layouter(join(__dirname, "..", "layoutWorker.cjs"));
  t.after(() => layouter.dispose());
  const isLeftOf = (a?: Point, b?: Point): boolean => !!a && !!b && a.y === b.y && a.x < b.x;
  let pairs = 0;
  for (let seed = 1; seed <= 16; ++seed) {
    const [text, edited] = editedModel(seed);
    const before = (await layouter.draw(await sceneOf(text))).nodes;
    const after = new Map((await layouter.draw(await sceneOf(edited))).nodes.map((n) => [n.id, n]));
    for (const a of before) {
      for (const b of before.filter((other) => isLeftOf(a, other))) {
        pairs += 1;
        assert.ok(!isLeftOf(after.get(b.id), after.get(a.id)), `${a.id} and ${b.id}, seed ${seed}`);
      }
    }
  }
  assert.ok(pairs > 16);
});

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
    const scene = await sceneOf(randomModel(seed), { spotlight: [["q", "q", "x"]] });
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
