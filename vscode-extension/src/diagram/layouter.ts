// Lays scenes out on a thread of their own, so that a large one freezes nothing.
import { once } from "node:events";
import { Worker } from "node:worker_threads";

import type { ElkNode } from "elkjs";

import { messageOf } from "../words";
import { pinOrder, STEADINESS, toDrawing, toElk } from "./elkGraph";
import type { Drawing } from "./messages";
import type { Scene } from "./scene";

const TIME_LIMIT_MS = 30_000;

export class Layouter {
  private worker: Worker | undefined;
  private last: { input: string; output: ElkNode } | undefined;

  constructor(private readonly script: string) {}

  /** Takes one scene at a time. */
  async draw(scene: Scene): Promise<Drawing> {
    const input = JSON.stringify(toElk(scene));
    if (this.last?.input !== input) {
      const attempts = STEADINESS.map((options) => toElk(scene, options));
      for (const graph of attempts) pinOrder(graph, scene, this.last?.output);
      this.last = { input, output: await this.run(attempts) };
    }
    return toDrawing(scene, this.last.output);
  }

  dispose(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private async run(attempts: ElkNode[]): Promise<ElkNode> {
    this.worker ??= new Worker(this.script);
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    this.worker.postMessage(attempts);
    try {
      const [laidOut] = (await once(this.worker, "message", { signal })) as [ElkNode];
      return laidOut;
    } catch (error) {
      this.dispose();
      const reason = signal.aborted ? `it took over ${TIME_LIMIT_MS / 1000} s` : messageOf(error);
      throw new Error(`The diagram could not be laid out: ${reason}.`, { cause: error });
    }
  }
}
