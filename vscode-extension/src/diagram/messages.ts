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
  /** The lines under the name: a box's machine, the propositions. */
  details: string[];
  /** In full, for tooltips and screen readers. */
  description: string;
  entry: boolean;
  exit: boolean;
  final: boolean;
  box?: "open" | "closed";
}

export interface EdgeLook {
  id: string;
  lines: string[];
  description: string;
  /** It leaves a box from every state inside. */
  anywhere: boolean;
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
  current?: string;
  via?: string;
  /** Where the property breaks or is met. */
  focus?: { id: string; holds: boolean };
  conflicts: string[];
  offered: string[];
}

export interface Heading {
  roots: string[];
  root: string;
  /** The boxes between the root and the machine that is drawn. */
  inside: string;
  notice: string;
}

export type Footer =
  | { mode: "idle"; canJump: boolean }
  | {
      mode: "trace";
      title: string;
      step: string;
      detail: string;
      remark: string;
      timing: string;
      hasOthers: boolean;
    }
  | { mode: "simulation"; step: string; detail: string; canGoBack: boolean; moves: string[] };

export type ToWebview =
  | { type: "busy" }
  | { type: "failure"; message: string }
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
] as const;

export type FromWebview =
  | { type: "ready" | "up" | "back" | "restart" | "stop" }
  | { type: "pick" | "toggle" | "enter"; id: string }
  | { type: "root"; root: string }
  | { type: "move"; index: number }
  | { type: "command"; command: (typeof BUTTON_COMMANDS)[number] };
