// Keeps the diagram in step with the model and the trace, and acts on what the user does in it.
import * as vscode from "vscode";

import { coalesce } from "../coalesce";
import { fileName } from "../editors";
import type { Models } from "../models";
import { Resources } from "../resources";
import type { Requester } from "../server/protocol";
import { nearestVisit, type Position } from "../trace/position";
import type { Cause, Walk } from "../trace/walk";
import { asText, messageOf } from "../words";
import { Camera } from "./camera";
import { simulationFooter, traceFooter } from "./footer";
import { Layouter } from "./layouter";
import {
  BUTTON_COMMANDS,
  type Footer,
  type FromWebview,
  type Overlay,
  type ToWebview,
} from "./messages";
import { edgeIdOf, NO_OVERLAY, simulationOverlay, traceOverlay, visitsOf } from "./overlay";
import { openPage } from "./page";
import type { Scene } from "./scene";
import { Simulation } from "./simulation";

/** A simulation's latest steps are drawn, up to this many. */
const DRAWN_STEPS = 200;

export class Diagram extends Resources {
  private readonly layouter: Layouter;
  private readonly redraw = coalesce(
    () => this.draw(),
    (error) => this.post({ type: "failure", message: messageOf(error) }),
  );
  private panel: vscode.WebviewPanel | undefined;
  private camera: Camera | undefined;
  private simulation: Simulation | undefined;
  /** The step that the simulation started from, to return to. */
  private origin: Position | undefined;
  private scene: Scene | undefined;
  /** The drawing that the page has, as JSON. */
  private sent = "";

  constructor(
    private readonly server: Requester,
    private readonly models: Models,
    private readonly walk: Walk,
    private readonly extension: vscode.Uri,
  ) {
    super();
    const worker = vscode.Uri.joinPath(extension, "dist", "layoutWorker.js");
    this.layouter = this.own(new Layouter(worker.fsPath));
    this.own({ dispose: () => void this.panel?.dispose() });
    this.own(models.onDidChangeCurrent(() => this.followModel()));
    this.own(walk.onDidChange((cause) => this.followWalk(cause)));
    this.own(
      models.onDidChangeResults((uri) => {
        if (uri !== this.camera?.uri) return;
        this.camera.forgetGraphs();
        this.redraw();
      }),
    );
    this.followModel();
  }

  show(): void {
    if (this.panel) {
      this.panel.reveal();
      return;
    }
    this.panel = openPage(this.extension);
    this.panel.onDidDispose(() => (this.panel = this.simulation = undefined));
    this.panel.webview.onDidReceiveMessage((message: FromWebview) =>
      this.receive(message).catch((error: unknown) => {
        void vscode.window.showErrorMessage(asText(messageOf(error)));
      }),
    );
  }

  async simulate(from: "initial" | "step"): Promise<void> {
    const { camera } = this;
    if (!camera) throw new Error("Open a .shsm file first.");
    const position = from === "step" ? this.walk.position : undefined;
    if (position) camera.setRoot(this.models.specOf(position.trace.ref)?.root);
    const steps = position?.window.slice(0, position.window.indexOf(position.step) + 1);
    this.simulation = new Simulation(this.server, { uri: camera.uri, root: camera.root }, steps);
    this.origin = position;
    this.show();
    this.panel?.reveal(); // With the focus, for the keys that pick moves.
    await this.walk.close();
    this.redraw();
  }

  private followModel(): void {
    const uri = this.models.current;
    this.camera = uri === undefined ? undefined : new Camera(this.server, uri);
    this.simulation = this.scene = undefined;
    this.redraw();
  }

  private followWalk(cause: Cause): void {
    const { position } = this.walk;
    if (cause !== "refresh") this.simulation = undefined;
    if (position && !this.simulation) {
      this.camera?.setRoot(this.models.specOf(position.trace.ref)?.root);
      this.camera?.follow(position.step);
    }
    this.redraw();
  }

  private post(message: ToWebview): void {
    void this.panel?.webview.postMessage(message);
  }

  private async draw(): Promise<void> {
    const { panel, camera, simulation } = this;
    if (!panel?.visible) return;
    panel.title = camera ? `Diagram: ${fileName(camera.uri)}` : "Diagram";
    if (!camera) throw new Error("Open a .shsm file to see its diagram.");
    this.post({ type: "busy" });

    // Without moves, a simulation has just changed its state.
    const moved = simulation?.moves.length === 0;
    await simulation?.update();
    const last = simulation?.steps.at(-1);
    if (last && moved) camera.follow(last);

    const { scene, heading } = await camera.shoot();
    const drawing = await this.layouter.draw(scene);
    if (camera !== this.camera) return;
    const json = JSON.stringify(drawing);
    this.post({
      type: "show",
      subject: JSON.stringify([camera.uri, heading.root, scene.base]),
      drawing: json === this.sent ? undefined : drawing,
      heading,
      ...this.storyOn(scene),
    });
    this.sent = json;
    this.scene = scene;
  }

  private storyOn(scene: Scene): { overlay: Overlay; footer: Footer } {
    const { simulation } = this;
    const { position, stale } = this.walk;
    if (simulation) {
      const overlay = simulationOverlay(
        scene,
        simulation.steps.slice(-DRAWN_STEPS),
        simulation.moves,
      );
      return { overlay, footer: simulationFooter(simulation) };
    }
    if (position) {
      return { overlay: traceOverlay(scene, position), footer: traceFooter(position, stale) };
    }
    const specs = this.models.resultsOf(this.camera?.uri)?.specs ?? [];
    const canJump = specs.some((spec) => spec.verdict === "fails" && spec.firstTrace);
    return { overlay: NO_OVERLAY, footer: { mode: "idle", canJump } };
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
        this.simulation = undefined;
        await this.walk.close();
        this.camera?.setRoot(message.root);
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
        await this.pick(message.id);
        return;
      case "move":
        await this.play((simulation) => simulation.take(message.index));
        return;
      case "back":
        await this.play((simulation) => simulation.back());
        return;
      case "restart":
        await this.play((simulation) => simulation.restart());
        return;
      case "stop":
        await this.stopSimulation();
        break;
    }
    this.redraw();
  }

  private async stopSimulation(): Promise<void> {
    const { origin } = this;
    this.simulation = this.origin = undefined;
    if (origin && origin.trace.ref.resultId === this.models.specOf(origin.trace.ref)?.resultId) {
      await this.walk.open(origin.trace.ref, "view", origin.step.offset);
    }
  }

  /** Changes the simulation, and shows its new last step in the source. */
  private async play(change: (simulation: Simulation) => void): Promise<void> {
    if (!this.simulation) return;
    change(this.simulation);
    const step = this.simulation.steps.at(-1);
    const location = step?.transition?.location ?? step?.location;
    this.redraw();
    if (location) await this.models.reveal(location, { preserveFocus: true, select: true });
  }

  /** Shows the source of a node or an edge, and goes to its step or takes its move. */
  private async pick(id: string): Promise<void> {
    const { scene, simulation } = this;
    const { position } = this.walk;
    if (!scene) return;
    if (simulation) {
      const move = simulation.moves.findIndex(
        ({ target, transition }) => edgeIdOf(scene, target.state, transition) === id,
      );
      if (move >= 0) return this.play(() => simulation.take(move));
    } else if (position) {
      const visits = visitsOf(scene, position.window).get(id) ?? [];
      const offset = nearestVisit(visits, position.step.offset);
      if (offset !== undefined) await this.walk.goTo(offset, "pick");
    }
    const edge = scene.edges.find((candidate) => candidate.id === id);
    const location = scene.nodes.get(id)?.vertex.location ?? edge?.transitions[0]?.location;
    if (location) await this.models.reveal(location, { preserveFocus: true, select: true });
  }
}
