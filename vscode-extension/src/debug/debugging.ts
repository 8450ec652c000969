// Starts debug sessions: from a command, from launch.json, or from F5 in a model.
import { isAbsolute } from "node:path";
import * as vscode from "vscode";

import type { Jumper } from "../commands/jump";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Requester } from "../server/protocol";
import type { Stepper } from "../trace/stepper";
import type { Walk } from "../trace/walk";
import { Adapter } from "./adapter";

const TYPE = "gradus";

interface Launch extends vscode.DebugConfiguration {
  model?: string;
  spec?: string;
  simulate?: boolean;
  root?: string;
}

export class Debugging extends Resources implements vscode.DebugConfigurationProvider {
  private sessions = 0;
  private adapter: Adapter | undefined;

  constructor(
    server: Requester,
    private readonly models: Models,
    private readonly walk: Walk,
    stepper: Stepper,
    private readonly jumper: Jumper,
  ) {
    super();
    const { debug } = vscode;
    this.own(debug.registerDebugConfigurationProvider(TYPE, this));
    this.own(
      debug.registerDebugAdapterDescriptorFactory(TYPE, {
        createDebugAdapterDescriptor: () => {
          this.adapter = new Adapter(server, walk, stepper);
          // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- VS Code only calls its `dispose`.
          return new vscode.DebugAdapterInlineImplementation(this.adapter);
        },
      }),
    );
    this.own(debug.onDidStartDebugSession(({ type }) => (this.sessions += Number(type === TYPE))));
    this.own(
      debug.onDidTerminateDebugSession(({ type }) => (this.sessions -= Number(type === TYPE))),
    );
  }

  /** Opens the debugger on the current step. One that is open already follows it. */
  async attach(): Promise<void> {
    if ((await this.isOpen()) || !this.walk.current) return;
    const launch = { type: TYPE, request: "launch", name: "Gradus" };
    await vscode.debug.startDebugging(undefined, launch, { suppressSaveBeforeStart: true });
  }

  /** Without a launch.json, F5 gives an empty configuration. */
  resolveDebugConfiguration(_: unknown, given: Partial<Launch>): Launch {
    return {
      type: TYPE,
      request: "launch",
      name: "Gradus",
      internalConsoleOptions: "neverOpen",
      ...given,
    };
  }

  /** Opens the trace or the simulation, so that the adapter finds a current step. */
  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    launch: Launch,
  ): Promise<Launch | undefined> {
    const { model, spec, simulate, root } = launch;
    if (model !== undefined) {
      const inFolder = folder && !isAbsolute(model);
      const file = inFolder ? vscode.Uri.joinPath(folder.uri, model) : vscode.Uri.file(model);
      await this.models.open(file.toString());
    }
    const uri = this.models.current;
    if (uri === undefined) throw new Error('Open a .shsm file first, or name one as "model".');
    if (simulate) {
      await this.walk.simulate(uri, root, "view");
    } else if (spec !== undefined || !this.walk.current) {
      const why = await this.jumper.tryJump(spec === undefined ? undefined : { uri, spec });
      if (why !== undefined && spec !== undefined) throw new Error(why);
      if (why !== undefined) await this.walk.simulate(uri, root, "view");
    }
    return (await this.isOpen()) ? undefined : launch;
  }

  /** A session that is ending follows no step, so this waits until it has gone. */
  private async isOpen(): Promise<boolean> {
    if (this.sessions > 0 && this.adapter?.hasEnded) {
      await new Promise<void>((resolve) => {
        const listener = vscode.debug.onDidTerminateDebugSession(({ type }) => {
          if (type !== TYPE) return;
          listener.dispose();
          resolve();
        });
      });
    }
    return this.sessions > 0;
  }
}
