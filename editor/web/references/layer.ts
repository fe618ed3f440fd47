// One reference on the map: what of it is in view, fetched as the view moves.
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { add, type Box, boxOf, covers, distance, dot, grow, type Line, meets } from "../plane";
import { type Point, pointAt, pointsOf, span, sub } from "../plane";
import type { Reference } from "../protocol";
import { busy, fetchBytes, Refusal } from "../server";
import { type Signal, throttled } from "../signal";
import { Sheet } from "./sheet";
import { cornersOf, drawWarped, Pyramid } from "./warp";

/** None is a colour of the town's. */
const COLORS = ["#c2188f", "#00838f", "#5e35b1", "#d84315", "#2e7d32"];
const CASING = "#ffffff70";
/** More pieces or points than these are slid, and not drawn anew, while the map moves. */
const QUICK = 6000;
/** A canvas strokes many short paths sooner than one long one. */
const BATCH = 200;

/** Carries the first pair of points onto the second, and all else with them. */
export interface Motion {
  from: readonly [Point, Point];
  to: readonly [Point, Point];
}

export function moved({ from, to }: Motion, p: Point) {
  const [was, now] = [sub(from[1], from[0]), sub(to[1], to[0])];
  const cos = dot(was, now) / dot(was, was);
  const sin = (was[0] * now[1] - was[1] * now[0]) / dot(was, was);
  const [x, y] = sub(p, from[0]);
  return add(to[0], [x * cos - y * sin, x * sin + y * cos]);
}

const pieceOf = (line: Line) => ({ line, box: boxOf(line) });

export class ReferenceLayer extends Sheet {
  /** Detail was left out, so its lines are true only at their points. */
  rough = false;
  private pieces: { line: Line; box: Box }[] = [];
  private loaded: { version: number; window: Box; pixel: number } | undefined;
  private picture: Pyramid | undefined;
  private frame: Point[] = [];
  private motion: Motion | undefined;
  private broken = false;
  private refresh = throttled(() => busy(this.load()), 0);

  constructor(
    private mapView: MapView,
    public about: Reference,
    /** Sent when its corners have moved. */
    private changed: Signal,
  ) {
    super(() => mapView.map.render());
  }

  get color() {
    return COLORS[(this.about.id - 1) % COLORS.length] ?? "";
  }

  /** Clockwise from its top left, as it is shown. */
  get corners() {
    const { motion } = this;
    return motion ? this.frame.map((p) => moved(motion, p)) : this.frame;
  }

  linesNear(box: Box) {
    if (this.about.isPicture || !this.about.shown) return [];
    return this.pieces.filter((piece) => meets(piece.box, box)).map(({ line }) => line);
  }

  /** Call it when the view or `about` has changed. */
  keepUp() {
    if (this.isStale()) this.refresh();
  }

  /** Shows it as if it had been moved. */
  preview(motion: Motion | undefined) {
    this.motion = motion;
    this.touch();
  }

  /** Moves the page's copy for good, until the server's word comes. */
  settle(motion: Motion) {
    this.pieces = this.pieces.map(({ line }) => pieceOf(carried(motion, line)));
    this.frame = this.frame.map((p) => moved(motion, p));
    this.preview(undefined);
  }

  reload() {
    this.loaded = undefined;
    this.keepUp();
  }

  private isStale() {
    const { loaded, about, mapView } = this;
    if (!about.shown || this.broken) return false;
    if (loaded?.version !== about.version) return true;
    if (about.isPicture) return false;
    if (this.rough && mapView.metres(1) < loaded.pixel / 1.2) return true;
    return (
      !covers(loaded.window, mapView.extent) && (this.rough || !covers(loaded.window, about.box))
    );
  }

  private async load() {
    if (!this.isStale()) return;
    const { id, version, isPicture, box, name } = this.about;
    const { extent } = this.mapView;
    const wanted = { window: grow(extent, span(extent) / 4), pixel: this.mapView.metres(1) };
    try {
      const numbers = new Float64Array(await fetchBytes("points", { id, ...wanted }));
      if (isPicture && !this.picture) {
        const bytes = new Blob([await fetchBytes("picture", { id })]);
        this.picture = new Pyramid(await createImageBitmap(bytes));
      }
      this.take(numbers, box);
      this.loaded = { version, ...wanted };
    } catch (error) {
      // It has just been removed, or the page says already that the server has gone.
      if (error instanceof Refusal) return;
      this.broken = true;
      say(`The picture ${name} cannot be shown. Remove it, and add it again.`, "error");
    }
  }

  private take(numbers: Float64Array, [left, bottom, right, top]: Box) {
    this.rough = !!numbers[0];
    this.pieces = [];
    for (let at = 1; at < numbers.length;) {
      const end = at + 1 + 2 * (numbers[at] ?? 0);
      this.pieces.push(pieceOf(numbers.subarray(at + 1, end)));
      at = end;
    }
    this.heavy = numbers.length > 2 * QUICK;
    this.frame = this.picture
      ? cornersOf(this.pieces[0]?.line ?? [])
      : pointsOf([left, top, right, top, right, bottom, left, bottom]);
    this.touch();
    this.changed.send();
  }

  protected paint(pen: Pen) {
    const { motion, picture } = this;
    const lines = motion
      ? this.pieces.map(({ line }) => carried(motion, line))
      : this.pieces.filter(({ box }) => meets(box, pen.extent)).map(({ line }) => line);
    if (!picture) return paintLines(pen, lines, this.color);
    const [a = [0, 0], b = a] = this.corners;
    const across = distance(a, b) * pen.scale * devicePixelRatio;
    for (const grid of lines) drawWarped(pen, picture.atLeast(across), grid);
  }
}

const carried = (motion: Motion, line: Line) => pointsOf(line).flatMap((p) => moved(motion, p));

function paintLines(pen: Pen, lines: readonly Line[], color: string) {
  const { context } = pen;
  const isDense = lines.length > QUICK;
  for (let first = 0; first < lines.length; first += BATCH) {
    context.beginPath();
    for (const line of lines.slice(first, first + BATCH)) {
      const [x, y] = pen.pixel(pointAt(line, 0));
      if (line.length === 2) context.rect(x - 2, y - 2, 4, 4);
      else context.moveTo(x, y);
      for (let i = 1; 2 * i < line.length; i++) context.lineTo(...pen.pixel(pointAt(line, i)));
    }
    // The casing sets them off from a dark picture.
    for (const [style, width] of isDense
      ? ([[color, 0.6]] as const)
      : ([
          [CASING, 3],
          [color, 1.2],
        ] as const)) {
      [context.strokeStyle, context.lineWidth] = [style, width];
      context.stroke();
    }
  }
}
