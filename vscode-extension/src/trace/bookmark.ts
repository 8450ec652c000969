// Remembers the current step, so that it is still there after the window is reloaded.
import type * as vscode from "vscode";

import { canonical, hasTab } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { At, Requester } from "../server/protocol";
import { openTrace } from "./moves";
import { traceOf } from "./position";
import { replay } from "./simulation";
import type { Walk } from "./walk";

const KEY = "currentStep";

export class Bookmark extends Resources {
  constructor(
    private readonly server: Requester,
    private readonly models: Models,
    private readonly walk: Walk,
    private readonly memory: vscode.Memento,
  ) {
    super();
    const saved = memory.get<At>(KEY);
    this.own(walk.onDidChange(() => this.save()));
    // The model may have changed meanwhile, and then there is nothing to go back to.
    if (saved && hasTab(canonical(saved.trace.uri))) this.restore(saved).catch(() => this.save());
  }

  private save(): void {
    void this.memory.update(KEY, this.walk.current?.at);
  }

  private async restore({ trace, offset }: At): Promise<void> {
    const { server, models, walk } = this;
    const uri = canonical(trace.uri);
    await models.open(uri);
    const { specs } = await server.request("gradus/check", { uri });
    if (walk.current) return;
    models.select(uri);
    await walk.change("pick", async () => {
      if (trace.simulation) return replay(server, { uri, ...trace.simulation });
      const first = traceOf(specs.find(({ name }) => name === trace.spec));
      return first && openTrace(server, { ...first, path: trace.path }, offset);
    });
  }
}
