// The drawing as a file that stands alone: it has its colours, and needs no style sheet.
import type { PictureFormat } from "../src/diagram/messages";
import { html, svg } from "./dom";

const MARGIN = 12;
const PNG_SCALE = 2;
const COLOURS = ["fill", "stroke"];
const STYLES = ["stroke-width", "stroke-dasharray", "font-family", "font-weight", "text-anchor"];

/** Other programs cannot read the `color(srgb …)` that a browser computes for a mixed colour. */
function plain(colour: string): string {
  const channels = /^color\(srgb ([\d.e-]+) ([\d.e-]+) ([\d.e-]+)/.exec(colour)?.slice(1);
  return channels ? `rgb(${channels.map((c) => Math.round(255 * Number(c))).join(", ")})` : colour;
}

function standalone(content: SVGGElement): SVGSVGElement {
  const lit = [...content.querySelectorAll(".lit")];
  for (const shape of lit) shape.classList.remove("lit");
  const copy = content.cloneNode(true) as SVGGElement;
  const originals = content.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(originals[index] ?? content);
    if (element.matches(".reach, .ring")) element.remove();
    for (const name of ["class", "data-id", "tabindex", "role"]) element.removeAttribute(name);
    if (element.matches("g, title")) return;
    for (const name of COLOURS) element.setAttribute(name, plain(style.getPropertyValue(name)));
    for (const name of STYLES) element.setAttribute(name, style.getPropertyValue(name));
    // Few programs know `dominant-baseline`.
    if (element.matches("text")) element.setAttribute("dy", "0.35em");
  });
  for (const shape of lit) shape.classList.add("lit");
  // Undo the panning, also that of the lifelines' heads.
  for (const layer of [copy, ...copy.children]) layer.removeAttribute("transform");

  const box = content.getBBox();
  const [x, y] = [Math.floor(box.x) - MARGIN, Math.floor(Math.min(box.y, 0)) - MARGIN];
  const [width, height] = [
    Math.ceil(box.x + box.width) + MARGIN - x,
    Math.ceil(box.y + box.height) + MARGIN - y,
  ];
  const fill = plain(getComputedStyle(document.body).backgroundColor);
  const paper = svg("rect", { x, y, width, height, fill });
  return svg("svg", { width, height, viewBox: `${x} ${y} ${width} ${height}` }, paper, copy);
}

/** The text of an SVG file, or a PNG in base64, which is empty if the browser cannot make it. */
export async function pictureOf(content: SVGGElement, format: PictureFormat): Promise<string> {
  const text = new XMLSerializer().serializeToString(standalone(content));
  if (format === "svg") return `${text}\n`;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = html("canvas", {
    width: image.width * PNG_SCALE,
    height: image.height * PNG_SCALE,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png").replace(/^[^,]*,/, "");
}
