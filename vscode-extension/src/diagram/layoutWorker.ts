// The thread that runs ELK.
import { parentPort } from "node:worker_threads";

import type { ElkNode } from "elkjs";
import ELK from "elkjs/lib/elk.bundled.js";

const elk = new ELK();

function layOut([graph = { id: "" }, ...others]: ElkNode[]): Promise<ElkNode> {
  const laidOut = elk.layout(graph);
  return others.length > 0 ? laidOut.catch(() => layOut(others)) : laidOut;
}

// If every attempt fails, that is an unhandled rejection, which the parent gets as this thread's error.
parentPort?.on("message", (attempts: ElkNode[]) => {
  void layOut(attempts).then((laidOut) => parentPort?.postMessage(laidOut));
});
