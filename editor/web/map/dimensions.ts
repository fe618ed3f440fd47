// What is written on parcels: their names, and on the selected one its area and its sides' lengths.
import { closed, distance, least, lengthOf, type Line, partWay, type Point } from "../plane";
import { pointsOf, sub } from "../plane";
import type { Parcel, ParcelFigures } from "../protocol";
import { quantity, toShown } from "../units";
import { ACCENT } from "./colors";
import type { LabelStyle, Pen } from "./pen";

/** Pixels from a side to the middle of its length, and from one line of text to the next. */
const BESIDE = 10;
const LINE = 15;
/** Pixels by which a length may overhang its side, if it is set outside the parcel. */
const OVERHANG = 16;
/** In square pixels: a parcel that its area would hide. */
const SPECK = 900;

/** The parcels whose areas are on this frame already. */
export const areasShown = new Set<number>();

function longestWay([ring = []]: readonly Line[]) {
  const points = pointsOf(closed(ring));
  const edges = points.slice(1).map((p, i) => sub(p, points[i] ?? p));
  return least(edges, (edge) => -distance(edge, [0, 0]), 0) ?? [1, 0];
}

/** Level if it fits, else along the parcel; at the spot, else a line below or above; else not at all. */
export function writeInside(
  pen: Pen,
  { rings }: Parcel,
  at: Point,
  text: string,
  style: LabelStyle,
) {
  const ways: Point[] = [[1, 0], longestWay(rings)];
  return [0, LINE, -LINE].some((down) =>
    ways.some((along) => pen.place(at, text, { ...style, along, down, inside: rings })),
  );
}

function writeLength(pen: Pen, parcel: Parcel, side: Line) {
  const length = lengthOf(side);
  const text = toShown(length, "m").toFixed(2);
  const style = { color: ACCENT, minor: true };
  if (pen.textWidth(text, style) > length * pen.scale + OVERHANG) return;
  const write = (share: number, inwards: number) => {
    const { at, left } = partWay(side, share);
    const [x, y] = left.map((part) => (inwards * part * BESIDE) / pen.scale);
    const along: Point = [left[1], -left[0]];
    const within = inwards > 0 ? { inside: parcel.rings } : {};
    return pen.place([at[0] + (x ?? 0), at[1] + (y ?? 0)], text, { ...style, along, ...within });
  };
  [1, -1].some((inwards) => [0.5, 0.35, 0.65].some((share) => write(share, inwards)));
}

export function drawDimensions(pen: Pen, parcel: Parcel, { sides, spot, area }: ParcelFigures) {
  // The figures follow an edit by a moment.
  if (area !== parcel.area) return;
  const text = quantity(area, "m2");
  const small = { color: ACCENT, minor: true };
  const isInside =
    areasShown.has(parcel.id) ||
    [{ color: ACCENT }, small].some((style) => writeInside(pen, parcel, spot, text, style));
  // The parcel is outlined, so its area cannot be taken for a neighbour's even if it juts out.
  if (!isInside && area * pen.scale ** 2 > SPECK) pen.place(spot, text, small);
  for (const side of [...sides].sort((a, b) => lengthOf(b) - lengthOf(a)))
    writeLength(pen, parcel, side);
}
