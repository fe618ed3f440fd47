// What it takes to tell what lies under the pointer. Lots and blocks are made by the server alone.

export type Point = readonly [number, number];
/** Left, bottom, right, top. */
export type Box = readonly [number, number, number, number];
/** x, y, x, y and so on. */
export type Line = ArrayLike<number>;

export const add = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
export const sub = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const times = (a: Point, k: number): Point => [a[0] * k, a[1] * k];
export const mix = (a: Point, b: Point, t: number): Point => add(a, times(sub(b, a), t));
export const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1];
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const heading = (a: Point, b: Point) => Math.atan2(b[1] - a[1], b[0] - a[0]);
export const clamp = (x: number, least: number, most: number) => Math.min(Math.max(x, least), most);

export const pointAt = (line: Line, i: number): Point => [line[2 * i] ?? 0, line[2 * i + 1] ?? 0];
export const lastPoint = (line: Line) => pointAt(line, line.length / 2 - 1);
export const pointsOf = (line: Line) =>
  Array.from({ length: line.length / 2 }, (_, i) => pointAt(line, i));
export const closed = (ring: Line) => [...Array.from(ring), ...pointAt(ring, 0)];

export function boxOf(line: Line, margin = 0): Box {
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (let i = 0; i < line.length; i += 2) {
    const x = line[i] ?? 0;
    const y = line[i + 1] ?? 0;
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return [left - margin, bottom - margin, right + margin, top + margin];
}

export const grow = (b: Box, by: number): Box => [b[0] - by, b[1] - by, b[2] + by, b[3] + by];
export const middle = (b: Box): Point => [(b[0] + b[2]) / 2, (b[1] + b[3]) / 2];
export const span = (b: Box) => Math.max(b[2] - b[0], b[3] - b[1]);
export const ringOf = (b: Box) => [b[0], b[1], b[2], b[1], b[2], b[3], b[0], b[3]];
export const union = (a: Box | undefined, b: Box): Box => (a ? boxOf([...a, ...b]) : b);
export const meets = (a: Box, b: Box) =>
  a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];
export const covers = (a: Box, b: Box) =>
  a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3];

export function encloses(rings: readonly Line[], [x, y]: Point) {
  let inside = false;
  for (const ring of rings) {
    let a = lastPoint(ring);
    for (const b of pointsOf(ring)) {
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]))
        inside = !inside;
      a = b;
    }
  }
  return inside;
}

/** The nearest point of a line, and the index of the piece that it is on. */
export function nearestOn(line: Line, p: Point) {
  let best = { at: pointAt(line, 0), away: Infinity, piece: 0 };
  for (let piece = 0; 2 * piece + 2 < line.length; piece++) {
    const a = pointAt(line, piece);
    const along = sub(pointAt(line, piece + 1), a);
    const at = add(a, times(along, clamp(dot(sub(p, a), along) / dot(along, along) || 0, 0, 1)));
    if (distance(at, p) < best.away) best = { at, away: distance(at, p), piece };
  }
  return best;
}

/** Where the endless line through `guide` crosses the piece from one of `ends` to the other. */
export function crossing(ends: readonly [Point, Point], guide: readonly [Point, Point]) {
  const [x, y] = sub(guide[1], guide[0]);
  const side = (p: Point) => dot(sub(p, guide[0]), [-y, x]);
  const share = side(ends[0]) / (side(ends[0]) - side(ends[1]));
  return share >= 0 && share <= 1 ? mix(ends[0], ends[1], share) : undefined;
}

/** How far along the line each of its points is. */
export function stations(line: Line) {
  let total = 0;
  return pointsOf(line).map((p, i) => (total += i && distance(pointAt(line, i - 1), p)));
}

export const lengthOf = (line: Line) => stations(line).at(-1) ?? 0;

/** The point a share of the way along a line, and the direction to its left. */
export function partWay(line: Line, share: number): { at: Point; left: Point } {
  const marks = stations(line);
  const wanted = share * (marks.at(-1) ?? 0);
  const i = Math.max(
    marks.findIndex((mark) => mark >= wanted),
    1,
  );
  const [a, b] = [pointAt(line, i - 1), pointAt(line, i)];
  const length = distance(a, b) || 1;
  return {
    at: mix(a, b, (wanted - (marks[i - 1] ?? 0)) / length),
    left: [(a[1] - b[1]) / length, (b[0] - a[0]) / length],
  };
}

/** The item with the least measure, if that is no more than `most`. */
export function least<T>(items: Iterable<T>, measure: (item: T) => number, most: number) {
  let best: T | undefined;
  for (const item of items) {
    const value = measure(item);
    if (value <= most) [best, most] = [item, value];
  }
  return best;
}
