// The room that labels take on a canvas. All here is in pixels. As on a sheet, a label is a turned
// box, the first to ask gets the place, and one that finds no room is left out.
import { dot, encloses, lastPoint, type Line, type Point, pointsOf, sub } from "../plane";

export interface LabelBox {
  centre: Point;
  /** The direction of its text, of length 1. */
  way: Point;
  /** Half its length and half its height. */
  half: Point;
}

const across = ([x, y]: Point): Point => [-y, x];

/** How far the box reaches from its centre along an axis. */
const reach = ({ way, half }: LabelBox, axis: Point) =>
  half[0] * Math.abs(dot(way, axis)) + half[1] * Math.abs(dot(across(way), axis));

/** Two boxes are apart if a line along a side of either parts them. */
function overlap(a: LabelBox, b: LabelBox) {
  const gap = sub(b.centre, a.centre);
  const meetsOn = (axis: Point) => Math.abs(dot(gap, axis)) < reach(a, axis) + reach(b, axis);
  return meetsOn(a.way) && meetsOn(across(a.way)) && meetsOn(b.way) && meetsOn(across(b.way));
}

/** A side is a box of no height. */
function sideBox(a: Point, b: Point): LabelBox {
  const [x, y] = sub(b, a);
  const length = Math.hypot(x, y);
  const way: Point = length ? [x / length, y / length] : [1, 0];
  return { centre: [a[0] + x / 2, a[1] + y / 2], way, half: [length / 2, 0] };
}

/** Whether all of the box is on the land that the rings enclose. */
export function liesWithin(box: LabelBox, rings: readonly Line[]) {
  const crosses = (ring: Line) =>
    pointsOf(ring).some((p, i, all) => overlap(box, sideBox(all[i - 1] ?? lastPoint(ring), p)));
  return encloses(rings, box.centre) && !rings.some(crosses);
}

export class LabelRoom {
  private taken: LabelBox[] = [];

  clear() {
    this.taken = [];
  }

  isFree(box: LabelBox) {
    return !this.taken.some((other) => overlap(box, other));
  }

  take(box: LabelBox) {
    this.taken.push(box);
  }
}
