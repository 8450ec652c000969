// Building the page. Strings always become text nodes, never markup.
import type { FromWebview } from "../src/diagram/messages";

type Attributes = Record<string, string | number | undefined>;
type Child = Node | string | false | undefined;

const host = acquireVsCodeApi();
// VS Code brings back after a reload only a page that has a state.
host.setState({});

export function send(message: FromWebview): void {
  host.postMessage(message);
}

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** `name` is for tooltips and screen readers. */
export function button(
  text: string,
  name: string,
  action: FromWebview | (() => void),
): HTMLButtonElement {
  const element = html("button", { title: name, "aria-label": name }, text);
  element.addEventListener("click", typeof action === "function" ? action : () => send(action));
  return element;
}
