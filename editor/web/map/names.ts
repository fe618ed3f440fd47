// The names of streets, set along their lines. A street's pieces are joined first, so that a name
// is written once for a long stretch and not once for each block.
import { type Box, boxOf, clamp, covers, distance, meets, mix, type Point } from "../plane";
import { pointsOf, stations, sub, union } from "../plane";
import type { Street } from "../protocol";
import type { Town } from "../town";
import type { Pen } from "./pen";

/** In pixels. A street that is narrower on the screen has no name, so main streets get theirs first. */
const NARROWEST = 6;
/** In metres. Even a line of no width is named at last. */
const LEAST_WIDTH = 5;
/** In pixels: between the repeats of a name along its street, and at least between any two. */
const REPEAT = 520;
const APART = 240;
/** Pixels by which a name is slid along its street to find room. */
const SLIDES = [0, 45, -45, 100, -100, 170, -170];
const MOST_NAMES = 60;
/** Bounds the work of a frame where there is little room. */
const MOST_TRIES = 500;
const COLOR = "#5d564b";

/** The view without its left and bottom margins, where the tools and the hint lie over the map. */
function openMap({ extent: [left, bottom, right, top], scale }: Pen): Box {
  return [left + 84 / scale, bottom + 50 / scale, right, top - 8 / scale];
}

interface Stretch {
  name: string;
  width: number;
  points: Point[];
  /** How far along each point is. */
  marks: number[];
  box: Box;
}

const lengthOf = ({ marks }: Stretch) => marks.at(-1) ?? 0;

function joinPieces(streets: Iterable<Street>): Stretch[] {
  const left = new Set([...streets].filter((street) => street.name));
  const atNode = new Map<number, Street[]>();
  for (const street of left)
    for (const node of [street.from, street.to])
      atNode.set(node, [...(atNode.get(node) ?? []), street]);
  const runOn = (name: string, node: number) => {
    const points: Point[] = [];
    for (;;) {
      const next = atNode.get(node)?.find((street) => street.name === name && left.has(street));
      if (!next) return points;
      left.delete(next);
      const line = pointsOf(next.line);
      for (const p of (next.from === node ? line : line.reverse()).slice(1)) points.push(p);
      node = next.from === node ? next.to : next.from;
    }
  };
  const stretches: Stretch[] = [];
  for (const street of left) {
    const { name = "", width, from, to, line } = street;
    left.delete(street);
    const points = [...runOn(name, from).reverse(), ...pointsOf(line), ...runOn(name, to)];
    const flat = points.flat();
    stretches.push({ name, width, points, marks: stations(flat), box: boxOf(flat) });
  }
  return stretches;
}

function pointAlong({ points, marks }: Stretch, metres: number) {
  let [low, high] = [0, marks.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((marks[middle] ?? 0) <= metres) low = middle;
    else high = middle;
  }
  const [from = 0, to = 0] = [marks[low], marks[high]];
  const share = clamp((metres - from) / (to - from) || 0, 0, 1);
  return mix(points[low] ?? [0, 0], points[high] ?? [0, 0], share);
}

/** Places are counted from the stretch's middle, so that a name keeps its place as the map pans. */
function placesOn(stretch: Stretch, step: number, extent: Box) {
  const half = lengthOf(stretch) / 2;
  const count = Math.floor(half / step);
  const all = Array.from({ length: 2 * count + 1 }, (_, i) => half + (i - count) * step);
  const isInView = (metres: number) => covers(extent, boxOf(pointAlong(stretch, metres)));
  const places = all.filter(isInView);
  if (places.length) return places;
  // The view has only a corner or an end of it.
  const beside = all.flatMap((metres) => [metres - step / 2, metres + step / 2]);
  return beside.filter((metres) => metres > 0 && metres < 2 * half && isInView(metres));
}

export class StreetNames {
  private stretches: Stretch[] = [];
  private stale: Box | "all" | undefined = "all";

  constructor(private town: Town) {
    town.changed.on((dirty) => {
      if (dirty === "all" || this.stale === "all") this.stale = "all";
      else if (dirty) this.stale = union(this.stale, dirty);
    });
  }

  /** Widest first. After an edit, only the streets with a name that was near it are joined anew. */
  private upToDate() {
    const { stale } = this;
    if (!stale) return this.stretches;
    const streets = [...this.town.scene.streets.values()];
    const isNear = ({ box }: { box: Box }) => stale === "all" || meets(box, stale);
    const names = new Set([...streets, ...this.stretches].filter(isNear).map(({ name }) => name));
    this.stale = undefined;
    this.stretches = this.stretches
      .filter(({ name }) => !names.has(name))
      .concat(joinPieces(streets.filter(({ name }) => names.has(name))))
      .sort((a, b) => b.width - a.width || lengthOf(b) - lengthOf(a) || a.box[0] - b.box[0]);
    return this.stretches;
  }

  draw(pen: Pen) {
    const written: { name: string; at: Point }[] = [];
    let tries = MOST_TRIES;
    const extent = openMap(pen);
    const isWide = ({ width }: { width: number }) =>
      Math.max(width, LEAST_WIDTH) * pen.scale >= NARROWEST;
    // From afar no street has room for its name, and nothing need be joined.
    if (!isWide({ width: 6 * LEAST_WIDTH })) return;
    for (const stretch of this.upToDate()) {
      if (!isWide(stretch) || written.length >= MOST_NAMES || tries <= 0) return;
      if (!meets(stretch.box, extent)) continue;
      const { name } = stretch;
      const half = pen.textWidth(name, { minor: true }) / 2 / pen.scale;
      const write = (metres: number) => {
        const at = pointAlong(stretch, metres);
        const isNear = (other: (typeof written)[number]) =>
          other.name === name && distance(other.at, at) * pen.scale < APART;
        if (metres < half || metres + half > lengthOf(stretch) || written.some(isNear))
          return false;
        tries--;
        const path = (pixels: number) => pointAlong(stretch, metres + pixels / pen.scale);
        return writeAlong(pen, name, path) && written.push({ name, at });
      };
      for (const metres of placesOn(stretch, REPEAT / pen.scale, extent))
        SLIDES.some((slide) => write(metres + slide / pen.scale));
    }
  }
}

/** Pixels by which a name in one piece may stray from its line. */
const STRAY = 1.5;
/** A name that is bent must span this share of its length, or it would turn a corner. */
const LEAST_SPAN = 0.94;
/** Letters of other scripts change with their neighbours, so they cannot be set one by one. */
const SEPARABLE = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{Nd}\p{P} ]{1,40}$/u;
/** Pixels to either side of a letter between which its direction is taken. */
const SMOOTHING = 8;

/** `path` gives the point of the line that is so many pixels from the name's middle. */
function writeAlong(pen: Pen, name: string, path: (pixels: number) => Point) {
  const style = { color: COLOR, minor: true };
  const width = pen.textWidth(name, style);
  const [a, b] = [path(-width / 2), path(width / 2)];
  if (!covers(openMap(pen), boxOf([...a, ...b]))) return false;
  const strays = [0.25, 0.5, 0.75].map((t) => distance(mix(a, b, t), path((t - 0.5) * width)));
  if (Math.max(...strays) * pen.scale <= STRAY)
    return pen.place(path(0), name, { ...style, along: sub(b, a) });
  if (distance(a, b) * pen.scale < LEAST_SPAN * width || !SEPARABLE.test(name)) return false;
  const sense = b[0] < a[0] ? -1 : 1;
  let done = -width / 2;
  const letters = Array.from(name, (text) => {
    const size = pen.textWidth(text, style);
    const middle = (done += size) - size / 2;
    const along = sub(path(sense * (middle + SMOOTHING)), path(sense * (middle - SMOOTHING)));
    return { text, at: path(sense * middle), along };
  });
  return pen.placeLetters(letters, style);
}
