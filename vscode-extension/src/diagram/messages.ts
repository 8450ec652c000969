// What the extension and the diagram's webview say to each other. Both sides import this file.

export interface Point {
  x: number;
  y: number;
}

export interface Rectangle extends Point {
  width: number;
  height: number;
}

/** Text is set in a fixed-width font, so that it can be measured without a browser. */
export const TEXT = { nameSize: 13, labelSize: 11, labelHeight: 14, nameHeight: 18 };

export interface NodeLook {
  id: string;
  name: string;
  /** A box's machine, and the propositions: under the name, or beside it on an open box. */
  details: string[];
  /** The lines of its `enter` and `leave` actions. */
  actions: string[];
  /** In full, for tooltips and screen readers. */
  description: string;
  entry: boolean;
  exit: boolean;
  final: boolean;
  box?: "open" | "closed";
  /** A `region` of a parallel box; in a sequence diagram, the `head` of a lifeline. */
  role?: "region" | "head";
}

export interface EdgeLook {
  id: string;
  lines: string[];
  description: string;
  /** `anywhere`: it leaves a box from every state inside. */
  role?: "anywhere" | "lifeline";
}

export interface Drawing {
  width: number;
  height: number;
  /** Boxes come before what they hold. */
  nodes: (NodeLook & Rectangle)[];
  edges: (EdgeLook & { points: Point[]; label?: Rectangle })[];
}

/** A trace or a simulation on a drawing, by the ids of nodes and edges. */
export interface Overlay {
  visited: { id: string; badge: string }[];
  taken: string[];
  /** The active nodes, those that have just been entered first. */
  current: string[];
  via: string[];
  /** Where the property breaks or is met. */
  focus?: { ids: string[]; holds: boolean };
  conflicts: string[];
  offered: string[];
}

export interface Heading {
  roots: string[];
  root: string;
  /** The boxes between the root and the machine that is drawn. */
  inside: string;
  notice: string;
  /** The other way to draw the current trace, if there is one. */
  otherView?: "sequence" | "statechart";
}

export type Footer =
  | { mode: "idle"; canJump: boolean }
  | {
      mode: "trace";
      title: string;
      step: string;
      detail: string;
      remark: string;
      /** On its timing, on starvation, and on why there is no witness. */
      notes: string[];
      hasOthers: boolean;
    }
  | {
      mode: "simulation";
      step: string;
      detail: string;
      notes: string[];
      canGoBack: boolean;
      canWait: boolean;
      moves: { id: string; text: string; timing: string; enabled: boolean }[];
    };

export type PictureFormat = "svg" | "png";

export type ToWebview =
  | { type: "busy" }
  /** There is nothing to draw. */
  | { type: "failure"; message: string }
  /** What the editor's cursor is on. */
  | { type: "cursor"; ids: string[] }
  | { type: "select"; id: string }
  | { type: "picture"; format: PictureFormat }
  /** Without a drawing, the last one stays. `subject` changes when it is of another machine. */
  | {
      type: "show";
      subject: string;
      drawing?: Drawing;
      heading: Heading;
      overlay: Overlay;
      footer: Footer;
    };

/** The commands that the diagram's buttons run, after `gradus.`. */
export const BUTTON_COMMANDS = [
  "jumpToCounterexample",
  "previousStep",
  "nextStep",
  "nextCounterexample",
  "simulate",
  "simulateFromStep",
  "wait",
  "closeTrace",
  "exportTest",
  "debugCounterexample",
  "findState",
  "saveDiagram",
] as const;

export type FromWebview =
  | { type: "ready" | "up" | "restart" | "switchView" }
  | { type: "pick" | "toggle" | "enter"; id: string }
  | { type: "root"; root: string }
  | { type: "move"; move: string }
  /** In base64 for a PNG. */
  | { type: "picture"; data: string }
  | { type: "command"; command: (typeof BUTTON_COMMANDS)[number] };
