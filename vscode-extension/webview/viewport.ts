// Pan, zoom and fit.
import type { Point, Rectangle } from "../src/diagram/messages";

const MIN_SCALE = 0.05;
const MAX_SCALE = 4;
/** Fitting stays between these, unless the user asks for the whole drawing. Labels are then 9 px. */
const MAX_FIT_SCALE = 1.15;
const READABLE_SCALE = 0.85;
const MARGIN = 10;
/** Room for badges, and for the heads of lifelines. */
const HEADROOM = 32;
const DRAG_THRESHOLD = 4;

type Size = Pick<Rectangle, "width" | "height">;

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export class Viewport {
  /** What to show after a new drawing or a new size. Panning and zooming make it `chosen`. */
  framing: "readable" | "whole" | "chosen" = "readable";
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly content: SVGGElement,
    /** It stays at the top of the frame when the drawing scrolls past. */
    private readonly pinned: SVGGElement,
  ) {
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.drag(event));
  }

  pan(dx: number, dy: number): void {
    this.framing = "chosen";
    this.moveTo(this.x + dx, this.y + dy);
  }

  zoom(factor: number, about?: Point): void {
    const { x, y } = about ?? { x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 };
    const ratio = clamp(this.scale * factor, MIN_SCALE, MAX_SCALE) / this.scale;
    this.scale *= ratio;
    this.pan((x - this.x) * (1 - ratio), (y - this.y) * (1 - ratio));
  }

  /** The scale at which all of a drawing is in sight. */
  private wholeScale(size: Size): number {
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight];
    return Math.min((width - 2 * MARGIN) / size.width, (height - 2 * MARGIN) / size.height);
  }

  canBeReadWhole(size: Size): boolean {
    return this.wholeScale(size) >= READABLE_SCALE;
  }

  /** Shows all of a drawing or, if that would be too small to read, the part around `centre`. */
  fit(size: Size, centre?: Rectangle): void {
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight];
    this.scale = clamp(this.wholeScale(size), centre ? READABLE_SCALE : MIN_SCALE, MAX_FIT_SCALE);
    const place = (room: number, extent: number, middle: number): number => {
      const slack = room - extent * this.scale;
      return slack >= 0 ? slack / 2 : clamp(room / 2 - middle * this.scale, slack - MARGIN, MARGIN);
    };
    this.moveTo(
      place(width, size.width, centre ? centre.x + centre.width / 2 : 0),
      place(height, size.height, centre ? centre.y + centre.height / 2 : 0),
    );
  }

  /** Pans as little as it takes to show a node with some room around it. */
  reveal({ x, y, width, height }: Rectangle): void {
    const shift = (offset: number, room: number, start: number, extent: number): number => {
      const size = extent * this.scale;
      const gap = clamp((room - size) / 2, 0, 60);
      const at = offset + start * this.scale;
      const visible = at >= Math.min(HEADROOM, start * this.scale) && at + size <= room;
      return visible ? offset : offset + clamp(at, gap, Math.max(gap, room - gap - size)) - at;
    };
    this.moveTo(
      shift(this.x, this.frame.clientWidth, x, width),
      shift(this.y, this.frame.clientHeight, y, height),
    );
  }

  /** Keeps a node at the same place on the screen when a new layout has moved it. */
  hold(before: Point, after: Point): void {
    this.moveTo(
      this.x + (before.x - after.x) * this.scale,
      this.y + (before.y - after.y) * this.scale,
    );
  }

  private moveTo(x: number, y: number): void {
    [this.x, this.y] = [x, y];
    this.content.setAttribute("transform", `translate(${x} ${y}) scale(${this.scale})`);
    this.pinned.setAttribute("transform", `translate(0 ${Math.max(0, -y / this.scale)})`);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) {
      const { left, top } = this.frame.getBoundingClientRect();
      const about = { x: event.clientX - left, y: event.clientY - top };
      this.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 150), about);
    } else {
      this.pan(-event.deltaX, -event.deltaY);
    }
  }

  private drag(start: PointerEvent): void {
    if (start.button > 1) return;
    const done = new AbortController();
    let last = start;
    const follow = (event: PointerEvent): void => {
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (event.buttons === 0) done.abort();
      if (done.signal.aborted || (last === start && Math.hypot(dx, dy) < DRAG_THRESHOLD)) return;
      // With the pointer captured, the click that ends the drag reaches no node.
      this.frame.setPointerCapture(event.pointerId);
      this.pan(dx, dy);
      last = event;
    };
    this.frame.addEventListener("pointermove", follow, { signal: done.signal });
    this.frame.addEventListener("pointerup", () => done.abort(), { signal: done.signal });
  }
}
