// Drawing on a canvas in metres. Canvases keep too few digits for map coordinates, so points are
// turned into pixels here.
import type { Box, Line, Point } from "../plane";
import { INK } from "./colors";

/** Widths and sizes are in pixels. */
export interface Style {
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
}

export class Pen {
  readonly canvas = document.createElement("canvas");
  readonly context: CanvasRenderingContext2D;
  extent: Box = [0, 0, 0, 0];
  /** Pixels in a metre. */
  scale = 1;
  private ratio = 1;

  constructor() {
    const context = this.canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot draw on a canvas");
    this.context = context;
    this.canvas.className = "map-layer";
  }

  /** Makes the canvas show `extent`, and blank. */
  reset(extent: Box, scale: number, ratio: number) {
    [this.extent, this.scale, this.ratio] = [extent, scale, ratio];
    const [width, height] = this.pixel([extent[2], extent[1]]).map((x) => Math.round(x * ratio));
    if (this.canvas.width !== width) this.canvas.width = width ?? 0;
    if (this.canvas.height !== height) this.canvas.height = height ?? 0;
    this.context.resetTransform();
    this.context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    this.context.scale(ratio, ratio);
    this.context.lineJoin = "round";
    this.context.lineCap = "round";
  }

  pixel(p: Point): Point {
    return [(p[0] - this.extent[0]) * this.scale, (this.extent[3] - p[1]) * this.scale];
  }

  /** Blanks the box and draws only in it. It is rounded to whole pixels, so no seam shows. */
  redo(box: Box, draw: () => void) {
    const whole = (x: number) => Math.round(x * this.ratio) / this.ratio;
    const [left, top] = this.pixel([box[0], box[3]]);
    const [right, bottom] = this.pixel([box[2], box[1]]);
    const [x, y] = [whole(left), whole(top)];
    this.context.save();
    this.context.beginPath();
    this.context.rect(x, y, whole(right) - x, whole(bottom) - y);
    this.context.clip();
    this.context.clearRect(x, y, whole(right) - x, whole(bottom) - y);
    draw();
    this.context.restore();
  }

  private trace(line: Line) {
    const { context, scale } = this;
    const [left, , , top] = this.extent;
    for (let i = 0; i < line.length; i += 2) {
      const x = ((line[i] ?? 0) - left) * scale;
      const y = (top - (line[i + 1] ?? 0)) * scale;
      if (i) context.lineTo(x, y);
      else context.moveTo(x, y);
    }
  }

  private finish({ fill, stroke, width = 1, dash }: Style) {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill("evenodd");
    }
    if (!stroke) return;
    context.strokeStyle = stroke;
    context.lineWidth = width;
    if (dash) context.setLineDash(dash);
    context.stroke();
    if (dash) context.setLineDash([]);
  }

  polygon(rings: readonly Line[], style: Style) {
    this.context.beginPath();
    for (const ring of rings) {
      this.trace(ring);
      this.context.closePath();
    }
    this.finish(style);
  }

  line(line: Line, style: Style) {
    this.context.beginPath();
    this.trace(line);
    this.finish(style);
  }

  disc(at: Point, radius: number, style: Style) {
    this.context.beginPath();
    this.context.arc(...this.pixel(at), radius, 0, 2 * Math.PI);
    this.finish(style);
  }

  /** A small figure, given in pixels about the point. */
  mark(at: Point, path: string, style: Style) {
    const { context } = this;
    const figure = new Path2D(path);
    context.save();
    context.translate(...this.pixel(at));
    context.fillStyle = style.fill ?? "transparent";
    context.strokeStyle = style.stroke ?? "transparent";
    context.lineWidth = style.width ?? 1;
    context.fill(figure);
    context.stroke(figure);
    context.restore();
  }

  label(at: Point, text: string, down = 0, color = INK) {
    const { context } = this;
    const [x, y] = this.pixel(at);
    const shown = text.length > 40 ? `${text.slice(0, 39)}…` : text;
    context.font = "600 12px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.lineWidth = 3.5;
    context.strokeStyle = "#ffffffe0";
    context.fillStyle = color;
    context.strokeText(shown, x, y + down);
    context.fillText(shown, x, y + down);
  }
}
