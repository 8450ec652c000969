// The thread that runs ELK.
import { parentPort } from "node:worker_threads";

import type { ElkNode } from "elkjs";
import ELK from "elkjs/lib/elk.bundled.js";

const elk = new ELK();

// A failed layout is an unhandled rejection, which the parent gets as this thread's error.
parentPort?.on("message", (graph: ElkNode) => {
  void elk.layout(graph).then((laidOut) => parentPort?.postMessage(laidOut));
});
