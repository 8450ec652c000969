// The diagram's page: it shows what the extension sends, and sends back what the user does.
import type { Footer, ToWebview } from "../src/diagram/messages";
import { footerParts, headingParts, refill } from "./bars";
import { Canvas, ZOOM_STEP } from "./canvas";
import { button, html, send } from "./dom";

const canvas = new Canvas();
const zoomIn = (): void => canvas.viewport.zoom(ZOOM_STEP);
const zoomOut = (): void => canvas.viewport.zoom(1 / ZOOM_STEP);
const fit = (): void => canvas.fit();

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
    html("span", { class: "quiet progress" }, "Laying out…"),
    button("−", "Zoom out (-)", zoomOut),
    button("+", "Zoom in (+)", zoomIn),
    button("Fit", "Fit (0)", fit),
  ),
  notice,
  html("main", {}, canvas.element),
  footer,
  announcement,
);

window.addEventListener("message", ({ data: message }: MessageEvent<ToWebview>) => {
  document.body.classList.toggle("busy", message.type === "busy");
  if (message.type === "busy") return;
  document.body.classList.toggle("failed", message.type === "failure");
  if (message.type === "failure") {
    notice.textContent = message.message;
    return;
  }
  mode = message.footer.mode;
  notice.textContent = message.heading.notice;
  const step = "step" in message.footer ? message.footer.step : "";
  if (announcement.textContent !== step) announcement.textContent = step;
  refill(heading, headingParts(message.heading));
  refill(footer, footerParts(message.footer));
  canvas.show(message.subject, message.drawing, message.overlay);
});

document.addEventListener("keydown", ({ key, altKey, ctrlKey, metaKey, target }) => {
  if (altKey || ctrlKey || metaKey || target instanceof HTMLSelectElement) return;
  if (key === "+" || key === "=") zoomIn();
  if (key === "-") zoomOut();
  if (key === "0") fit();
  if (mode !== "simulation") return;
  if (/^[1-9]$/.test(key)) send({ type: "move", index: Number(key) - 1 });
  if (key === "Backspace") send({ type: "back" });
  if (key === "Escape") send({ type: "stop" });
});

send({ type: "ready" });
