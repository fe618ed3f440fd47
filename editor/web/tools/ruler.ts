// The ruler: it measures a path, and the land inside one that is closed.
import { figure } from "../dom";
import { ACCENT } from "../map/colors";
import type { Pen } from "../map/pen";
import type { Parts } from "../parts";
import { boxOf, closed, crossing, distance, lengthOf, middle, mix } from "../plane";
import { type Point, pointsOf, sub } from "../plane";
import { largeArea, quantity } from "../units";
import { SketchTool } from "./sketch";
import { lineSource, outlineSource, streetSource } from "./snap";

type Piece = readonly [Point, Point];

const piecesOf = (points: Point[]) => points.slice(1).map((p, i): Piece => [points[i] ?? p, p]);
const isRing = (points: Point[]) =>
  points.length > 3 && String(points[0]) === String(points.at(-1));

function crossesItself(ring: Point[]) {
  const pieces = piecesOf(ring);
  // Each piece meets the next, and the last the first.
  const apart = (i: number) => pieces.slice(i + 2, i ? undefined : -1);
  return pieces.some((a, i) => apart(i).some((b) => crossing(a, b) && crossing(b, a)));
}

/** About its first point, since map coordinates are too large to multiply. */
function areaOf(ring: Point[]) {
  const pieces = piecesOf(ring.map((p) => sub(p, ring[0] ?? p)));
  return Math.abs(pieces.reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0)) / 2;
}

function describe(points: Point[]) {
  const length = quantity(lengthOf(points.flat()), "m", 2);
  if (!isRing(points)) return `Length ${length}`;
  if (crossesItself(points)) return `Length ${length} · it crosses itself, so it has no area`;
  const area = areaOf(points);
  const large = largeArea(area);
  const also = large.value >= 0.1 ? ` (${figure(large.value, 2)} ${large.word})` : "";
  return `Area ${quantity(area, "m2", 1)}${also} · perimeter ${length}`;
}

function labelPieces(pen: Pen, points: Point[]) {
  for (const [a, b] of piecesOf(points)) {
    const text = quantity(distance(a, b), "m", 2);
    const style = { color: ACCENT, along: sub(b, a), down: -10, minor: true };
    if (pen.textWidth(text, style) < distance(a, b) * pen.scale)
      pen.place(mix(a, b, 0.5), text, style);
  }
}

export class Ruler extends SketchTool {
  override readonly isWorthKeeping = false;
  /** It stays on the map until the next is begun. */
  private measured: Point[] = [];

  constructor(parts: Parts) {
    const { town } = parts;
    super(parts.mapView, {
      label: "Ruler",
      key: "R",
      icon: "M2.5 13.5l11-11 4 4-11 11zM6 10l1.5 1.5M8.5 7.5l2 2M11 5l1.5 1.5",
      prompt: "Click the points of a path to measure it. End on the first to measure an area",
      snapTo: [
        streetSource(() => town.scene.streets.values()),
        outlineSource(() => town.scene.parcels.values()),
        outlineSource(() => town.scene.boundaries.values()),
        lineSource(() => town.draft.site?.land.flat().map(closed) ?? []),
      ],
      done: (points) => (this.measured = pointsOf(points)),
    });
    town.opened.on(() => this.begun());
  }

  override hint() {
    if (this.measured.length) return describe(this.measured);
    if (this.points.length < 2) return super.hint();
    return `${describe(this.points)} · click the first point for the area · Enter ends`;
  }

  override press(key: string) {
    if (key !== "Escape" || !this.measured.length) return super.press(key);
    this.measured = [];
    return true;
  }

  override leave() {
    this.measured = [];
    super.leave();
  }

  protected override begun() {
    this.measured = [];
  }

  protected override annotate(pen: Pen) {
    const { measured } = this;
    const line = measured.flat();
    if (isRing(measured) && !crossesItself(measured)) {
      pen.polygon([line], { fill: `${ACCENT}18` });
      const text = quantity(areaOf(measured), "m2", 1);
      pen.place(middle(boxOf(line)), text, { color: ACCENT, inside: [line] });
    }
    pen.line(line, { stroke: ACCENT, width: 2 });
    for (const at of measured) pen.disc(at, 3, { fill: ACCENT });
    labelPieces(pen, measured.length ? measured : this.points);
  }
}
