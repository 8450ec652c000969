// Keeps the diagram in step with the text and the trace, and acts on what the user does in it.
import { homedir } from "node:os";
import * as vscode from "vscode";

import { batched, coalesce } from "../coalesce";
import { canonical, fileName, isModel } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Requester } from "../server/protocol";
import { nearestVisit, traceOf } from "../trace/position";
import { canBeTaken, restart } from "../trace/simulation";
import type { Stepper } from "../trace/stepper";
import type { Current, Walk } from "../trace/walk";
import { asText, messageOf } from "../words";
import { Camera } from "./camera";
import { idsUnder } from "./cursor";
import { simulationFooter, traceFooter } from "./footer";
import { Layouter } from "./layouter";
import {
  BUTTON_COMMANDS,
  type Drawing,
  type Footer,
  type FromWebview,
  type Overlay,
  type PictureFormat,
  type ToWebview,
} from "./messages";
import { edgeIds, NO_OVERLAY, simulationOverlay, traceOverlay, visitsOf } from "./overlay";
import { loadPage, newPanel, VIEW_TYPE } from "./page";
import { nodeId, type Scene } from "./scene";
import { pickVertex } from "./search";
import { type Chart, drawSequence, sequenceOverlay } from "./sequence";

/** While the user types, the diagram is drawn again this often. */
const TYPING_MS = 200;
const OUTDATED = "The text has errors. This is its last drawing without them.";

function hasRegions(current: Current | undefined): current is Current {
  return !!current?.window.some(({ active }) => active);
}

export class Diagram extends Resources {
  private readonly layouter: Layouter;
  private readonly redraw = coalesce(
    () => this.draw(),
    (error) => this.fail(messageOf(error)),
  );
  private readonly lightCursor = coalesce(
    () => this.findCursor(),
    () => this.post({ type: "cursor", ids: [] }),
  );
  private panel: vscode.WebviewPanel | undefined;
  /** One for each open model that has been drawn. */
  private readonly cameras = new Map<string, Camera>();
  private camera: Camera | undefined;
  private scene: Scene | undefined;
  /** The step that the camera was last turned to. */
  private followed = "";
  private wantsSequence = false;
  private chart: Chart | undefined;
  /** The drawing that the page has, as JSON. */
  private sent = "";
  /** The vertex that the user has searched for. It stays lit until the cursor moves in the text. */
  private found: { id: string; isSelected: boolean } | undefined;
  private pictureFile: { uri: vscode.Uri; format: PictureFormat } | undefined;

  constructor(
    private readonly server: Requester,
    private readonly models: Models,
    private readonly walk: Walk,
    private readonly stepper: Stepper,
    private readonly extension: vscode.Uri,
  ) {
    super();
    const worker = vscode.Uri.joinPath(extension, "dist", "layoutWorker.js");
    this.layouter = this.own(new Layouter(worker.fsPath));
    this.own(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
    );
    this.own(models.onDidChangeCurrent(() => this.followModel()));
    this.own(walk.onDidChange(() => this.followWalk()));

    const followText = batched(TYPING_MS, () => {
      this.camera?.forgetGraphs();
      this.redraw();
    });
    this.own(
      models.onDidChangeResults((uri) => {
        if (uri === this.camera?.uri) followText();
      }),
    );
    const { workspace, window } = vscode;
    this.own(
      workspace.onDidChangeTextDocument(({ document }) => isModel(document) && followText()),
    );
    this.own(workspace.onDidCloseTextDocument(({ uri }) => this.cameras.delete(uri.toString())));
    this.own(
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (this.found?.isSelected && isModel(textEditor.document)) this.found = undefined;
        this.lightCursor();
      }),
    );
    this.followModel();
  }

  /** The machine that is drawn, if the user has chosen one. */
  get root(): string | undefined {
    return this.camera?.root;
  }

  show(focus = false): void {
    if (!this.panel) this.adopt(newPanel());
    this.panel?.reveal(undefined, !focus);
  }

  showSequence(): void {
    if (!hasRegions(this.walk.current)) {
      throw new Error("A sequence diagram shows a trace or a simulation of a model with regions.");
    }
    this.wantsSequence = true;
    this.show();
    this.redraw();
  }

  async find(): Promise<void> {
    const { camera } = this;
    if (!camera) throw new Error("Open a .shsm file first.");
    this.show();
    const found = await pickVertex(this.server, camera.uri, camera.root);
    if (!found) return;
    camera.find(found.path, found.machine);
    this.found = { id: nodeId(found.path), isSelected: false };
    this.wantsSequence = false;
    this.show(true);
    this.redraw();
  }

  async save(): Promise<void> {
    if (!this.camera || !this.panel?.visible || this.sent === "")
      throw new Error("Show a diagram first.");
    const formats = [
      { label: "SVG", description: "scales to any size", format: "svg" },
      { label: "PNG", description: "at twice the size on screen", format: "png" },
    ] as const;
    const model = vscode.Uri.parse(this.camera.uri);
    const format = (await vscode.window.showQuickPick(formats, { title: "Save the diagram as" }))
      ?.format;
    if (!format) return;
    const home = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir());
    const folder = model.scheme === "file" ? vscode.Uri.joinPath(model, "..") : home;
    const name = `${fileName(model.toString()).replace(/\.shsm$/, "")}.${format}`;
    const uri = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.joinPath(folder, name),
      filters: { [format.toUpperCase()]: [format] },
    });
    if (!uri) return;
    this.pictureFile = { uri, format };
    this.post({ type: "picture", format });
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.onDidDispose(() => {
      if (this.panel === panel) this.panel = undefined;
    });
    panel.webview.onDidReceiveMessage((message: FromWebview) =>
      this.receive(message).catch((error: unknown) => {
        void vscode.window.showErrorMessage(asText(messageOf(error)));
      }),
    );
    loadPage(panel, this.extension);
  }

  private followModel(): void {
    const uri = this.models.current;
    this.camera = this.scene = this.chart = this.found = undefined;
    if (uri !== undefined) {
      this.camera = this.cameras.get(uri) ?? new Camera(this.server, uri);
      this.cameras.set(uri, this.camera);
      this.camera.forgetGraphs();
    }
    this.redraw();
  }

  private followWalk(): void {
    const { current, root } = this.walk;
    // A refresh of the same step leaves the camera where the user has put it.
    const step = current
      ? JSON.stringify([current.uri, current.step.offset, current.step.state, current.step.active])
      : "";
    if (current && step !== this.followed) {
      this.camera?.setRoot(root);
      this.camera?.follow(current.step);
    }
    this.followed = step;
    this.redraw();
  }

  private post(message: ToWebview): void {
    void this.panel?.webview.postMessage(message);
  }

  private fail(message: string): void {
    this.scene = this.chart = undefined;
    this.sent = "";
    this.post({ type: "failure", message });
  }

  private async draw(): Promise<void> {
    const { panel, camera } = this;
    if (!panel?.visible) return;
    panel.title = camera ? `Diagram: ${fileName(camera.uri)}` : "Diagram";
    if (!camera) throw new Error("Open a .shsm file to see its diagram.");
    this.post({ type: "busy" });

    const { scene, heading } = await camera.shoot();
    const { uri, problem } = camera;
    if (problem !== undefined) {
      // A text without errors that cannot be drawn has no machine.
      if ((await this.server.request("gradus/results", { uri })).compiles) throw new Error(problem);
      heading.notice = OUTDATED;
    }

    const { current } = this.walk;
    const chart =
      this.wantsSequence && hasRegions(current) ? await this.chartOf(current) : undefined;
    if (hasRegions(current)) heading.otherView = chart ? "statechart" : "sequence";
    const drawing: Drawing = chart?.drawing ?? (await this.layouter.draw(scene));
    if (camera !== this.camera) return;
    const json = JSON.stringify(drawing);
    this.post({
      type: "show",
      subject: JSON.stringify([camera.uri, heading.root, chart ? "sequence" : scene.base]),
      drawing: json === this.sent ? undefined : drawing,
      heading,
      overlay: overlayOn(chart ?? scene, current),
      footer: this.footerOf(current),
    });
    [this.sent, this.scene, this.chart] = [json, scene, chart];
    if (this.found && !this.found.isSelected && scene.nodes.has(this.found.id)) {
      this.post({ type: "select", id: this.found.id });
      this.found.isSelected = true;
    }
    this.lightCursor();
  }

  private async chartOf({ at, window }: Current): Promise<Chart> {
    const params = { trace: at.trace, offset: window[0]?.offset ?? "0", limit: window.length };
    return drawSequence(await this.server.request("gradus/sequence", params), window);
  }

  private footerOf(current: Current | undefined): Footer {
    if (current?.kind === "simulation") return simulationFooter(current);
    if (current) return traceFooter(current, this.models.specOf(current.trace.ref));
    const specs = this.models.resultsOf(this.camera?.uri)?.specs ?? [];
    return {
      mode: "idle",
      canJump: specs.some((spec) => spec.verdict !== "holds" && traceOf(spec)),
    };
  }

  private async findCursor(): Promise<void> {
    const { scene, camera } = this;
    const editor = vscode.window.activeTextEditor;
    if (!scene || !camera || !editor || !this.panel?.visible) return;
    const uri = editor.document.uri.toString();
    const { line, character } = editor.selection.active;
    const cursor = { isIn: (other: string) => canonical(other) === uri, line, character };
    // The places of an earlier text are not where the cursor is.
    const findable = !this.chart && camera.problem === undefined;
    const ids = findable ? await idsUnder(scene, cursor, (machine) => camera.graphOf(machine)) : [];
    this.post({ type: "cursor", ids: this.found?.isSelected ? [this.found.id] : ids });
  }

  private async receive(message: FromWebview): Promise<void> {
    const node = "id" in message ? this.scene?.nodes.get(message.id) : undefined;
    switch (message.type) {
      case "ready":
        this.sent = "";
        break;
      case "command":
        if (BUTTON_COMMANDS.includes(message.command)) {
          await vscode.commands.executeCommand(`gradus.${message.command}`);
        }
        return;
      case "root":
        await this.walk.close();
        this.camera?.setRoot(message.root);
        break;
      case "switchView":
        this.wantsSequence = !this.wantsSequence;
        break;
      case "toggle":
        if (node) this.camera?.toggle(node);
        break;
      case "enter":
        if (node) this.camera?.enter(node);
        break;
      case "up":
        await this.camera?.up();
        break;
      case "pick":
        return this.pick(message.id);
      case "move":
        return this.stepper.take({ move: message.move });
      case "restart":
        return this.walk.play("view", restart);
      case "picture":
        return this.writePicture(message.data);
    }
    this.redraw();
  }

  private async writePicture(data: string): Promise<void> {
    const file = this.pictureFile;
    this.pictureFile = undefined;
    if (!file) return;
    if (data === "") throw new Error("The diagram is too large for a PNG. Save it as SVG.");
    await vscode.workspace.fs.writeFile(
      file.uri,
      Buffer.from(data, file.format === "png" ? "base64" : "utf8"),
    );
    void vscode.window.showInformationMessage(
      asText(`Saved ${vscode.workspace.asRelativePath(file.uri)}.`),
    );
  }

  /** Shows the source of a node or an edge, and goes to its step or takes its move. */
  private async pick(id: string): Promise<void> {
    const { scene, chart } = this;
    const { position, simulation } = this.walk;
    if (chart) {
      const offset = chart.offsets.get(id);
      if (offset !== undefined) await this.walk.goTo(offset, "view");
      return;
    }
    if (!scene) return;
    if (simulation) {
      const moves = simulation.choices.filter(
        (move) =>
          canBeTaken(move) && edgeIds(scene, simulation.step, move.transitions).includes(id),
      );
      if (moves.length > 1) return this.stepper.ask("move", moves);
      if (moves[0]) return this.stepper.take({ move: moves[0].id });
    } else if (position) {
      const visits = visitsOf(scene, position.window).get(id) ?? [];
      const offset = nearestVisit(visits, position.step.offset);
      if (offset !== undefined) await this.walk.goTo(offset, "pick");
    }
    const edge = scene.edges.find((candidate) => candidate.id === id);
    const location = scene.nodes.get(id)?.vertex.location ?? edge?.transition.location;
    if (location) await this.models.reveal(location, { preserveFocus: true, select: true });
  }
}

function overlayOn(picture: Scene | Chart, current: Current | undefined): Overlay {
  if (!current) return NO_OVERLAY;
  if ("offsets" in picture) {
    const focus =
      current.kind === "trace"
        ? { offset: current.trace.focus, holds: current.evidence.noun === "witness" }
        : undefined;
    return sequenceOverlay(picture, current.step.offset, focus);
  }
  return current.kind === "trace"
    ? traceOverlay(picture, current)
    : simulationOverlay(picture, current);
}
