// Drawing on a canvas in metres. Canvases keep too few digits for map coordinates, so points are
// turned into pixels here.
import { type Box, type Line, type Point, pointsOf } from "../plane";
import { INK } from "./colors";
import { type LabelBox, LabelRoom, liesWithin } from "./labels";

/** Widths and sizes are in pixels. */
export interface Style {
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
}

export interface LabelStyle {
  color?: string;
  /** Pixels by which it is set below its point, square to its text. */
  down?: number;
  /** It runs along this direction on the ground, or against it, whichever reads upright. */
  along?: Point;
  /** Rings on the ground, inside which all of it must lie. */
  inside?: readonly Line[];
  /** In lighter and smaller type. */
  minor?: boolean;
}

const LONGEST_LABEL = 40;
const shortened = (text: string) =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;

export class Pen {
  readonly canvas = document.createElement("canvas");
  readonly context: CanvasRenderingContext2D;
  extent: Box = [0, 0, 0, 0];
  /** Pixels in a metre. */
  scale = 1;
  /** What labels have taken since the canvas was blanked. */
  readonly room = new LabelRoom();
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
    this.room.clear();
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
    this.room.clear();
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

  /** A label that is drawn whatever is there, such as one beside the pointer. */
  label(at: Point, text: string, down = 0, color = INK) {
    this.write(this.labelBox(at, text, { down }), text, { color });
  }

  /** A label that is drawn only if it meets no other. The first to ask gets the place. */
  place(at: Point, text: string, style: LabelStyle = {}) {
    const box = this.labelBox(at, text, style);
    const rings = style.inside?.map((ring) => pointsOf(ring).flatMap((p) => this.pixel(p)));
    const fits = this.room.isFree(box) && (!rings || liesWithin(box, rings));
    if (fits) this.write(box, text, style);
    return fits;
  }

  /** A label that bends: all its letters are drawn, or none. Each runs along its own direction. */
  placeLetters(letters: { text: string; at: Point; along: Point }[], style: LabelStyle) {
    const placed = letters.map(({ text, at, along: [east, north] }) => {
      const length = Math.hypot(east, north) || 1;
      const way: Point = [east / length, -north / length];
      return { text, box: { ...this.labelBox(at, text, style), way } };
    });
    if (!placed.every(({ box }) => this.room.isFree(box))) return false;
    // The halo of one letter must not cover the last.
    for (const part of ["halo", "type"] as const)
      for (const { text, box } of placed) this.write(box, text, style, part);
    return true;
  }

  /** Keeps labels off a square of this many pixels. False if one is there already. */
  reserve(at: Point, size: number) {
    const box: LabelBox = { centre: this.pixel(at), way: [1, 0], half: [size / 2, size / 2] };
    const isFree = this.room.isFree(box);
    if (isFree) this.room.take(box);
    return isFree;
  }

  /** In pixels. */
  textWidth(text: string, style: LabelStyle = {}) {
    this.setType(style);
    return this.context.measureText(shortened(text)).width;
  }

  private setType({ minor }: LabelStyle) {
    this.context.font = `${minor ? "500 11px" : "600 12px"} system-ui, sans-serif`;
  }

  private labelBox(at: Point, text: string, style: LabelStyle): LabelBox {
    const { along: [east, north] = [1, 0], down = 0 } = style;
    // Text that is all but upright reads from the right, whichever way it leans.
    const isBackwards = Math.abs(east) < 0.02 * Math.abs(north) ? north < 0 : east < 0;
    const length = (isBackwards ? -1 : 1) * Math.hypot(east, north);
    const way: Point = length ? [east / length, -north / length] : [1, 0];
    const [x, y] = this.pixel(at);
    const half: Point = [this.textWidth(text, style) / 2 + 2, style.minor ? 6 : 7];
    return { centre: [x - down * way[1], y + down * way[0]], way, half };
  }

  private write(box: LabelBox, text: string, style: LabelStyle, only?: "halo" | "type") {
    const { context } = this;
    const [x, y] = box.way;
    if (only !== "type") this.room.take(box);
    this.setType(style);
    context.save();
    context.transform(x, y, -y, x, ...box.centre);
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.lineWidth = style.minor ? 2.5 : 3.5;
    context.strokeStyle = "#ffffffe0";
    context.fillStyle = style.color ?? INK;
    if (only !== "type") context.strokeText(shortened(text), 0, 0);
    if (only !== "halo") context.fillText(shortened(text), 0, 0);
    context.restore();
  }
}
