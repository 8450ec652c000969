// The diagram's page: it shows what the extension sends, and sends back what the user does.
import type { Footer, ToWebview } from "../src/diagram/messages";
import { command, footerParts, headingParts, refill } from "./bars";
import { Canvas, ZOOM_STEP } from "./canvas";
import { button, html, send } from "./dom";
import { pictureOf } from "./picture";

const canvas = new Canvas();
const zoomIn = (): void => canvas.viewport.zoom(ZOOM_STEP);
const zoomOut = (): void => canvas.viewport.zoom(1 / ZOOM_STEP);
const fit = (): void => canvas.fit("readable");
const showAll = button("All", "Show all of it, however small (A)", () => canvas.fit("whole"));
showAll.classList.add("all");

const heading = html("div", { class: "heading" });
const notice = html("div", { class: "notice", role: "status" });
const footer = html("footer");
const announcement = html("div", { class: "offscreen", "aria-live": "polite" });
let mode: Footer["mode"] = "idle";

document.body.append(
  html(
    "header",
    {},
    heading,
    command("Find", "Find a state (Ctrl+F)", "findState"),
    command("Save", "Save as SVG or PNG", "saveDiagram"),
    button("−", "Zoom out (-)", zoomOut),
    button("+", "Zoom in (+)", zoomIn),
    button("Fit", "Fit (0)", fit),
    showAll,
  ),
  html(
    "main",
    {},
    canvas.element,
    notice,
    html("span", { class: "quiet progress" }, "Laying out…"),
  ),
  footer,
  announcement,
);

function show({
  subject,
  drawing,
  overlay,
  heading: top,
  footer: bottom,
}: Extract<ToWebview, { type: "show" }>): void {
  mode = bottom.mode;
  notice.textContent = top.notice;
  const step = "step" in bottom ? bottom.step : "";
  if (announcement.textContent !== step) announcement.textContent = step;
  refill(heading, headingParts(top));
  refill(footer, footerParts(bottom));
  canvas.show(subject, drawing, overlay);
}

function fail(message: string): void {
  mode = "idle";
  notice.textContent = message;
  heading.replaceChildren();
  footer.replaceChildren();
  canvas.clear();
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToWebview>) => {
  switch (message.type) {
    case "busy":
      document.body.classList.add("busy");
      break;
    case "failure":
    case "show":
      document.body.classList.remove("busy");
      if (message.type === "show") show(message);
      else fail(message.message);
      break;
    case "cursor":
      canvas.light(message.ids);
      break;
    case "select":
      canvas.select(message.id);
      break;
    case "picture":
      void pictureOf(canvas.content, message.format)
        .catch(() => "")
        .then((data) => send({ type: "picture", data }));
      break;
  }
});

document.addEventListener("keydown", ({ key, altKey, ctrlKey, metaKey, target }) => {
  if (altKey || ctrlKey || metaKey || target instanceof HTMLSelectElement) return;
  if (key === "+" || key === "=") zoomIn();
  if (key === "-") zoomOut();
  if (key === "0") fit();
  if (key === "a") showAll.click();
  if (key === "Escape" && mode !== "idle") send({ type: "command", command: "closeTrace" });
  if (mode !== "simulation") return;
  if (/^[1-9]$/.test(key))
    footer.querySelectorAll<HTMLElement>(".moves button")[Number(key) - 1]?.click();
  if (key === "Backspace") send({ type: "command", command: "previousStep" });
});

send({ type: "ready" });
