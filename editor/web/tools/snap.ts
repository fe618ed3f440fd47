// The one place where a pointer snaps. A tool names what it snaps to, and reference layers and the
// like add sources that hold for every tool.
import { type Box, closed, crossing, distance, grow, least, type Line } from "../plane";
import { nearestOn, type Point, pointAt, pointsOf } from "../plane";
import type { Shape, Street } from "../protocol";
import { endsOf, within } from "../scene";

/** The node or the street that a point or a line is, so that an edit can join it. */
interface Owner {
  node?: number;
  street?: number;
}
export type Snap = Owner & { at: Point };

/** Both are asked at every movement about a small box, and may give more than lies in it. */
export interface SnapSource {
  points?(box: Box): Snap[];
  lines?(box: Box): (Owner & { line: Line })[];
}

const shared: SnapSource[] = [];

/** Every tool snaps to it from now on, wherever nothing of the tool's own is within reach. */
export const addSnapSource = (source: SnapSource) => void shared.push(source);

export const streetSource = (streets: () => Iterable<Street>): SnapSource => ({
  points: (box) =>
    within(streets(), box)
      .flatMap(endsOf)
      .map(({ id, at }) => ({ at, node: id })),
  lines: (box) => within(streets(), box).map(({ id, line }) => ({ line, street: id })),
});

/** Lines and their points. A ring must be closed. */
export const lineSource = (lines: (box: Box) => Line[]): SnapSource => ({
  points: (box) => lines(box).flatMap((line) => pointsOf(line).map((at) => ({ at }))),
  lines: (box) => lines(box).map((line) => ({ line })),
});

/** The sides and corners of parcels, blocks or any other land. */
export const outlineSource = (shapes: () => Iterable<Shape>) =>
  lineSource((box) => within(shapes(), box).flatMap((shape) => shape.rings.map(closed)));

const boxAbout = (p: Point, reach: number) => grow([...p, ...p], reach);

function toPoint(sources: readonly SnapSource[], p: Point, reach: number) {
  const points = sources.flatMap((source) => source.points?.(boxAbout(p, reach)) ?? []);
  return least(points, ({ at }) => distance(at, p), reach);
}

/** The nearest straight piece of each line within reach. */
function piecesNear(sources: readonly SnapSource[], p: Point, reach: number) {
  return sources
    .flatMap((source) => source.lines?.(boxAbout(p, reach)) ?? [])
    .flatMap(({ line, ...owner }) => {
      const { at, away, piece } = nearestOn(line, p);
      const ends = [pointAt(line, piece), pointAt(line, piece + 1)] as const;
      return away <= reach ? { snap: { ...owner, at }, away, ends } : [];
    });
}

type Piece = ReturnType<typeof piecesNear>[number];

/** Where the straight line through `guide` crosses one of the pieces. */
function toCrossing(pieces: Piece[], guide: readonly [Point, Point], p: Point, reach: number) {
  const hits = pieces.flatMap(({ snap, ends }) => {
    const at = crossing(ends, guide);
    return at ? { ...snap, at } : [];
  });
  return least(hits, ({ at }) => distance(at, p), reach);
}

/**
 * Points come before lines, and the tool's `own` sources before the shared ones, so that a street
 * is joined even where a reference line runs beside it.
 */
export function snap(p: Point, reach: number, own: readonly SnapSource[] = []): Snap | undefined {
  const point = toPoint(own, p, reach);
  if (point) return point;
  const line = least(piecesNear(own, p, reach), ({ away }) => away, reach);
  const other = least(piecesNear(shared, p, reach), ({ away }) => away, reach);
  if (line) return (other && toCrossing([line], other.ends, p, reach)) ?? line.snap;
  return toPoint(shared, p, reach) ?? other?.snap;
}

/** For a point that must keep its direction from `from`: it snaps to where that meets a line. */
export function snapAlong(from: Point, p: Point, reach: number, own: readonly SnapSource[] = []) {
  const along = (sources: readonly SnapSource[]) =>
    toCrossing(piecesNear(sources, p, reach), [from, p], p, reach);
  return along(own) ?? along(shared);
}
