// The contents of the bars above and below the drawing.
import type { Footer, FromWebview, Heading } from "../src/diagram/messages";
import { button, html, send } from "./dom";

type Command = Extract<FromWebview, { type: "command" }>["command"];

function command(text: string, name: string, run: Command): HTMLButtonElement {
  return button(text, name, { type: "command", command: run });
}

function row(...children: (HTMLElement | false)[]): HTMLElement {
  return html("div", { class: "row" }, ...children);
}

function text(kind: string, content: string): HTMLElement | false {
  return content !== "" && html("span", { class: kind }, content);
}

export function headingParts({ roots, root, inside }: Heading): HTMLElement[] {
  const picker = html("select", { "aria-label": "Machine" });
  picker.append(...roots.map((name) => new Option(name, name, false, name === root)));
  picker.addEventListener("change", () => send({ type: "root", root: picker.value }));
  const parts = [roots.length > 1 ? picker : html("strong", {}, root)];
  if (inside === "") return parts;
  const up = button("↑", "Up to the machine around this one", { type: "up" });
  return [...parts, html("span", { class: "inside" }, `› ${inside}`), up];
}

export function footerParts(footer: Footer): HTMLElement[] {
  switch (footer.mode) {
    case "idle":
      return [
        row(
          footer.canJump &&
            command("Counterexample", "Jump to counterexample", "jumpToCounterexample"),
          command("Simulate", "Simulate from the initial state", "simulate"),
          html("span", { class: "quiet legend" }, "● entry  ⊗ exit  ⊞ box  {propositions}"),
        ),
      ];
    case "trace":
      return [
        row(text("quiet title", footer.title)),
        row(text("step", footer.step), text("quiet", footer.detail), text("remark", footer.remark)),
        ...(footer.timing === "" ? [] : [row(text("timing", footer.timing))]),
        row(
          command("‹ Back", "Previous step", "previousStep"),
          command("Step ›", "Next step", "nextStep"),
          footer.hasOthers && command("Next trace", "Next trace", "nextCounterexample"),
          command("Simulate from here", "Simulate from here", "simulateFromStep"),
        ),
      ];
    case "simulation": {
      const back = button("‹ Back", "Back (Backspace)", { type: "back" });
      back.disabled = !footer.canGoBack;
      const moves = footer.moves.map((move, index) => {
        const choice = button(move, move, { type: "move", index });
        if (index < 9) choice.prepend(html("kbd", {}, String(index + 1)));
        return choice;
      });
      return [
        row(text("quiet title", "Simulation · guards are shown, not enforced")),
        row(text("step", footer.step), text("quiet", footer.detail)),
        html("div", { class: "row moves", role: "group", "aria-label": "Moves" }, ...moves),
        row(
          back,
          button("Restart", "Restart", { type: "restart" }),
          button("Stop", "Stop simulating (Escape)", { type: "stop" }),
        ),
      ];
    }
  }
}

/** Refills a bar if its contents differ, and keeps the keyboard in it. */
export function refill(bar: HTMLElement, parts: HTMLElement[]): void {
  const old = [...bar.children];
  if (old.length === parts.length && parts.every((part, i) => part.isEqualNode(old[i] ?? null))) {
    return;
  }
  const focused = document.hasFocus() && bar.contains(document.activeElement);
  const name = document.activeElement?.getAttribute("aria-label");
  bar.replaceChildren(...parts);
  if (!focused) return;
  const controls = [...bar.querySelectorAll<HTMLElement>("button:enabled, select")];
  (controls.find((control) => control.getAttribute("aria-label") === name) ?? controls[0])?.focus();
}
