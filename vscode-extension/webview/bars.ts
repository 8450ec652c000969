// The contents of the bars above and below the drawing.
import type { Footer, FromWebview, Heading } from "../src/diagram/messages";
import { button, html, send } from "./dom";

type Command = Extract<FromWebview, { type: "command" }>["command"];

export function command(text: string, name: string, run: Command): HTMLButtonElement {
  return button(text, name, { type: "command", command: run });
}

function row(...children: (HTMLElement | false)[]): HTMLElement {
  return html("div", { class: "row" }, ...children);
}

function text(kind: string, content: string): HTMLElement | false {
  return content !== "" && html("span", { class: kind }, content);
}

function noteRows(notes: string[]): HTMLElement[] {
  const lines = notes.map((note) => text("note", note));
  return lines.length > 0 ? [html("div", { class: "notes" }, ...lines)] : [];
}

export function headingParts({ roots, root, inside, otherView }: Heading): HTMLElement[] {
  const picker = html("select", { "aria-label": "Machine" });
  picker.append(...roots.map((name) => new Option(name, name, false, name === root)));
  picker.addEventListener("change", () => send({ type: "root", root: picker.value }));
  const parts: HTMLElement[] = [roots.length > 1 ? picker : html("strong", {}, root)];
  if (inside !== "") {
    const up = button("↑", "Up to the machine around this one", { type: "up" });
    parts.push(html("span", { class: "inside" }, `› ${inside}`), up);
  }
  if (otherView) {
    const label = otherView === "sequence" ? "Sequence" : "Statechart";
    parts.push(
      button(label, `Show as a ${otherView === "sequence" ? "sequence diagram" : otherView}`, {
        type: "switchView",
      }),
    );
  }
  return parts;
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
        ...noteRows(footer.notes),
        row(
          command("‹ Back", "Previous step", "previousStep"),
          command("Step ›", "Next step", "nextStep"),
          footer.hasOthers && command("Next trace", "Next trace", "nextCounterexample"),
          command("Simulate", "Simulate from here", "simulateFromStep"),
          command("Debug", "Open in the debugger", "debugCounterexample"),
        ),
      ];
    case "simulation": {
      const back = command("‹ Back", "Back (Backspace)", "previousStep");
      back.disabled = !footer.canGoBack;
      const moves = footer.moves.map(({ id, text: label, timing, enabled }, index) => {
        const choice = button(label, label, { type: "move", move: id });
        choice.disabled = !enabled;
        choice.dataset.move = id;
        if (index < 9) choice.prepend(html("kbd", {}, String(index + 1)));
        if (timing !== "") choice.append(html("span", { class: "quiet" }, ` · ${timing}`));
        return choice;
      });
      return [
        row(
          text("quiet title", "Simulation"),
          text("step", footer.step),
          text("quiet", footer.detail),
        ),
        ...noteRows(footer.notes),
        html("div", { class: "row moves", role: "group", "aria-label": "Moves" }, ...moves),
        row(
          back,
          footer.canWait && command("Wait…", "Wait", "wait"),
          button("Restart", "Restart", { type: "restart" }),
          command("Save as test", "Save as test", "exportTest"),
          command("Stop", "Stop simulating (Escape)", "closeTrace"),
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
