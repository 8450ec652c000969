// @ts-check
// Turns each list of traces into a viewer that shows one step of one trace, beside its source.
"use strict";

const CONTEXT_LINES = 7;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * The lines around a step's place, with that place marked. Columns count code points from 1.
 * @param {HTMLElement} step
 * @returns {HTMLElement[]}
 */
function excerptOf(step) {
  const file = document.getElementById(step.dataset.source ?? "");
  const [first, from, last, to] = (step.dataset.span ?? "").split(" ").map(Number);
  const lines = make("ol");
  for (const line of file?.querySelectorAll("li") ?? []) {
    if (Math.abs(line.value - first) > CONTEXT_LINES) continue;
    const points = Array.from(line.textContent ?? "");
    const copy = make("li", { value: line.value, textContent: line.textContent });
    if (line.value >= first && line.value <= last) {
      const begin = line.value === first ? from - 1 : 0;
      const end = line.value === last ? to - 1 : points.length;
      const marked = make("mark", { textContent: points.slice(begin, end).join("") });
      copy.replaceChildren(points.slice(0, begin).join(""), marked, points.slice(end).join(""));
    }
    lines.append(copy);
  }
  return [make("figcaption", { textContent: `${file?.dataset.path}:${first}` }), lines];
}

class Viewer {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.traces = Array.from(root.querySelectorAll("article"));
    /** @type {HTMLElement[]} */
    this.steps = [];
    this.current = 0;
    this.source = make("figure", { className: "source" });
    this.choice = make("select", { ariaLabel: "Trace", hidden: this.traces.length === 1 });
    for (const trace of this.traces) {
      this.choice.append(make("option", { textContent: trace.querySelector(".title")?.textContent }));
    }
    this.back = make("button", { className: "back", textContent: "← Previous step" });
    this.next = make("button", { className: "next", textContent: "Next step →" });
    const keys = "Keys ← and →: step" + (this.traces.length > 1 ? "; N and P: next and previous trace" : "");
    const controls = make("div", { className: "controls" });
    controls.append(this.choice, this.back, this.next, make("span", { className: "note", textContent: keys }));
    root.prepend(controls);
    root.tabIndex = 0;

    this.choice.addEventListener("change", () => this.showTrace(this.choice.selectedIndex));
    this.back.addEventListener("click", () => this.showStep(this.current - 1));
    this.next.addEventListener("click", () => this.showStep(this.current + 1));
    root.addEventListener("keydown", (event) => this.onKey(event));
    root.addEventListener("click", ({ target }) => {
      this.showStep(this.steps.findIndex((step) => target instanceof Node && step.contains(target)));
    });
    this.showTrace(0);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "ArrowLeft") this.showStep(this.current - 1);
    else if (event.key === "ArrowRight") this.showStep(this.current + 1);
    else if (event.key === "Home") this.showStep(0);
    else if (event.key === "End") this.showStep(this.steps.length - 1);
    else if (event.key === "n") this.showTrace(this.choice.selectedIndex + 1);
    else if (event.key === "p") this.showTrace(this.choice.selectedIndex - 1);
    else return;
    event.preventDefault();
  }

  /**
   * Lands where the trace parts from the one before, or else at its start.
   * @param {number} index
   */
  showTrace(index) {
    const shown = this.traces[index];
    if (!shown) return;
    this.choice.selectedIndex = index;
    for (const trace of this.traces) trace.hidden = trace !== shown;
    this.steps[this.current]?.removeAttribute("aria-current");
    this.steps = Array.from(shown.querySelectorAll("tbody")).filter((row) => row.matches(".step"));
    if (this.steps.length > 0) shown.append(this.source);
    this.showStep(Math.max(0, this.steps.findIndex((step) => step.matches(".parts"))));
  }

  /** @param {number} index */
  showStep(index) {
    const step = this.steps[index];
    if (!step) return;
    this.steps[this.current]?.removeAttribute("aria-current");
    this.current = index;
    step.setAttribute("aria-current", "step");
    this.back.ariaDisabled = String(index === 0);
    this.next.ariaDisabled = String(index === this.steps.length - 1);
    this.source.replaceChildren(...excerptOf(step));
    const number = step.querySelector(".number")?.textContent ?? "";
    for (const row of step.closest("article")?.querySelectorAll(".sequence .row") ?? []) {
      const drawn = row.querySelector(".offset")?.textContent ?? "";
      row.classList.toggle("current", number === "↻" ? drawn.startsWith(number) : drawn === number);
    }
    const list = step.closest(".steps");
    if (list) list.scrollTop = step.offsetTop - list.clientHeight / 2;
  }
}

// A viewer is made when its spec is first open, so that a page with many specs loads at once.
for (const spec of document.querySelectorAll("details")) {
  const start = () => {
    for (const root of spec.querySelectorAll(".traces:not([tabindex])")) {
      if (spec.open && root instanceof HTMLElement) new Viewer(root);
    }
  };
  spec.addEventListener("toggle", start);
  start();
}
/** @type {HTMLElement | null} */ (document.querySelector(".traces[tabindex]"))?.focus({ preventScroll: true });
