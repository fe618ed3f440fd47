// What the server says, and how its bytes are read. server/reply.c and server/view.c write them.
import type { PlanSite, Standard } from "./plan/protocol";
import { type Box, boxOf, type Line, type Point } from "./plane";

export interface Param {
  name: string;
  type: "number" | "integer" | "choice" | "text" | "list";
  least: number;
  most: number;
  choices: string[];
  default: string | null;
  unit: string;
  /** For one that is in no table: the parameter that it is typed like. */
  like?: string;
  help: string;
}
type Table = "lots" | "streets" | "layout" | "massing" | "plan" | "planLots" | "checkOnly";
export type Program = Record<Table, Param[]> & {
  presets: string[];
  /** For each option, a command that has it. */
  options: Values;
  units: "m" | "ft";
};
export type Values = Partial<Record<string, string>>;

/** What is saved with a town but is no part of it. Another program may have written anything here. */
export interface Settings {
  units?: "m" | "ft";
  standard?: Standard;
  tiles?: { address: string; credit: string; opacity: number };
  /** While a picture or tiles show under it. */
  townOpacity?: number;
  massing?: Values;
}

/** Lines or a picture to draw over. */
export interface Reference {
  id: number;
  name: string;
  /** Rises when it is moved. */
  version: number;
  shown: boolean;
  opacity: number;
  /** No coordinate system holds it in its place. */
  byHand: boolean;
  isPicture: boolean;
  box: Box;
}

export interface State {
  revision: number;
  /** Rises when another town is opened. */
  town: number;
  /** As the command line would name the town's file. */
  path: string;
  /** The editor's folder, from the root and with its last slash; and the file, from there. */
  folder: string;
  file: string;
  /** False until the file has been made. */
  kept: boolean;
  saved: boolean;
  saveError: string | null;
  undo: string | null;
  redo: string | null;
  references: Reference[];
  /** It has a coordinate system, whose plane was fixed about `middle`. */
  onEarth: boolean;
  middle: Point;
  counts: Record<"streets" | "blocks" | "parcels" | "retired", number>;
  retired: { id: number; name: string | null; place: Point }[];
  settings: Settings;
  lots: Values;
  streets: Values;
}

export interface Site {
  land: number[][][];
  streets: { points: number[]; width: number; id?: number; access?: false }[];
  noStreet: number[][];
  params: Values;
  /** Only a site from the command line has these two. */
  parks?: number[][][];
  corners?: number[][];
}
export type Figures = Record<"finished" | "optimized", boolean> &
  Record<"level" | "plots" | "quads" | "irregularity" | "streetLength" | "angleError", number>;
export interface Draft {
  site: Site | null;
  figures: Figures | null;
  /** Why the layout cannot go on as its streets now are. */
  problem?: string;
  /** The site as a plan takes it. The next two come with it. */
  plan?: PlanSite | null;
  standard?: Standard;
  hasGround?: boolean;
}
export type Candidate = { points: number[] } & Record<
  "score" | "balance" | "regularity" | "access",
  number
>;

/** Points in the user's own coordinates. */
export interface Places {
  points: number[];
  axes: [string, string];
  unit: string;
  /** In one of the unit. */
  metres: number;
  system: string | null;
}
export interface ParcelFigures {
  /** Each has the parcel on its left. A curve is one side. */
  sides: number[][];
  spot: Point;
  area: number;
}
export interface StreetEnd {
  node: number;
  at: Point;
  streets: number;
}
export interface StreetFigures {
  length: number;
  /** Null if they differ. */
  name: string | null;
  /** Above 0 for a turn to the left, and 0 unless the street is one arc. */
  radius: number;
  isCorner: boolean;
  ends: [StreetEnd, StreetEnd];
}

export type Fields = [name: string, value: string][];
export interface Details {
  parcel:
    | ({ kind: string; locked: boolean; facts: Fields; fields: Fields } & Record<
        "id" | "block" | "area" | "frontage" | "width" | "depth" | "neighbors" | "flags",
        number
      >)
    | null;
  street: { id: number; fields: Fields } | null;
  blocks: Record<"count" | "parcels" | "locked" | "drawn" | "kept", number> & {
    style: string | null;
    /** Null where the blocks differ. */
    params: Partial<Record<string, string | null>>;
  };
  figures: {
    parcel: ParcelFigures | null;
    streets: StreetFigures | null;
    /** `corner` is one of the two streets that make a corner there, or 0. */
    node: { at: Point; place: Places | null; corner: number } | null;
  };
  strips: { rings: number[][]; strip: number }[];
  faces: number[][][];
}

export const LAYERS = [
  "streets",
  "blocks",
  "parcels",
  "boundaries",
  "exclusions",
  "buildings",
] as const;
export type LayerName = (typeof LAYERS)[number];
export type Omitted = Partial<Record<LayerName, boolean>>;

export interface Ground {
  box: Box;
  columns: number;
  /** Row by row from the north, from -100 in shade to 100 in light. */
  shades: number[];
  contours: { height: string; major: boolean; line: number[] }[];
}

export interface BrokenLock {
  /** "parcel" or "block". */
  kind: string;
  id: number;
  name: string | null | undefined;
}

export interface Report {
  state: State;
  notices: string[];
  bounds?: Box | null;
  /** It comes with `bounds`. */
  keptBlocks?: number;
  draft?: Draft;
  /** It comes with a view, and is null on level land. */
  ground?: Ground | null;
  omitted?: Omitted;
  changes?: Partial<Record<LayerName, Record<"made" | "gone" | "hidden", number[]>>>;
  /** It comes with each movement of a drag. */
  brokenLocks?: BrokenLock[];
  /** Too much has changed to list. */
  reload?: boolean;
}

export const FLAGS = [
  "small",
  "large",
  "narrow",
  "landlocked",
  "fallback",
  "wide",
  "short_front",
  "shallow",
  "elongated",
];
export const LANDLOCKED = 1 << FLAGS.indexOf("landlocked");
export const flagNames = (bits: number) => FLAGS.filter((_, i) => bits & (1 << i));
const [LOCKED, DRAWN, PASSIVE, KEPT] = [1, 2, 4, 8];

export interface Shape {
  id: number;
  rings: Line[];
  box: Box;
  name?: string;
  color?: string;
}
export type Measure = "area" | "aspect" | "frontage" | "neighbors";
/** A block's measures are the means of its lots'. */
export type Land = Shape & Record<Measure | "flags" | "kind", number> & { locked: boolean };
export type Block = Land & { drawn: boolean; kept: boolean };
/** The `centre` of one that is named, locked or flagged is sure to lie inside it. */
export type Parcel = Land & { block: number; seed: number; centre: Point; use: number };
export type Road = Shape & { line: Line; width: number };
export type Street = Road & {
  from: number;
  to: number;
  /** It came with blocks of its own, which follow it only if they are kept. */
  passive: boolean;
  access: boolean;
  /** Or else it follows the town's. */
  ownWidth: boolean;
  /** Of a curve. */
  controls: Line | undefined;
};
/** A side of the land that is no street. The blocks follow it as they follow one. */
export const isLimitLine = (street: Street) => !street.width && !street.access;
export type Plot = Shape & { park: boolean };

export class Shapes {
  streets: Street[] = [];
  blocks: Block[] = [];
  parcels: Parcel[] = [];
  boundaries: Shape[] = [];
  exclusions: Shape[] = [];
  buildings: Shape[] = [];
  plots: Plot[] = [];
  planStreets: Road[] = [];
}

function addShape(to: Shapes, kind: number, id: number, rings: Line[], v: (i: number) => number) {
  const line = rings[0] ?? [];
  const shape: Shape = { id, rings, box: boxOf(line, kind === 0 || kind === 6 ? v(0) / 2 : 0) };
  const land = () =>
    Object.assign(shape, {
      area: v(0),
      aspect: v(1),
      frontage: v(2),
      neighbors: v(3),
      flags: v(4),
      locked: !!(v(5) & LOCKED),
      kind: v(6),
    });
  const road = () => Object.assign(shape, { line, width: v(0) });
  if (kind === 0) {
    const ends = { from: v(1), to: v(2), controls: rings[1] };
    to.streets.push(
      Object.assign(road(), ends, {
        passive: !!(v(3) & PASSIVE),
        access: !!v(4),
        ownWidth: !!v(5),
      }),
    );
  } else if (kind === 1)
    to.blocks.push(Object.assign(land(), { drawn: !!(v(5) & DRAWN), kept: !!(v(5) & KEPT) }));
  else if (kind === 2) {
    const centre: Point = [v(9), v(10)];
    to.parcels.push(Object.assign(land(), { block: v(7), seed: v(8), centre, use: v(11) }));
  } else if (kind === 3) to.boundaries.push(shape);
  else if (kind === 4) to.exclusions.push(shape);
  else if (kind === 5) to.plots.push(Object.assign(shape, { park: !!v(0) }));
  else if (kind === 7) to.buildings.push(shape);
  else to.planStreets.push(road());
  return shape;
}

/**
 * A reply is doubles: the length of some JSON, that JSON, and then shapes. Each shape has its kind,
 * its id, its counts of values and of rings, the values, the ends of the rings, and the points.
 */
export function decode(bytes: ArrayBuffer): { json: unknown; shapes: Shapes } {
  const numbers = new Float64Array(bytes);
  let at = 0;
  const next = () => numbers[at++] ?? 0;
  const length = next();
  const json = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 8, length))) as {
    texts?: [index: number, name: string | null, color: string | null][];
  };
  const shapes = new Shapes();
  const all: Shape[] = [];
  for (at += length / 8; at < numbers.length;) {
    const [kind, id, valueCount, ringCount] = [next(), next(), next(), next()];
    const values = at;
    const points = values + valueCount + ringCount;
    const rings: Line[] = [];
    let start = points;
    for (at += valueCount; at < points;) {
      const end = points + 2 * next();
      rings.push(numbers.subarray(start, end));
      start = end;
    }
    at = start;
    all.push(addShape(shapes, kind, id, rings, (i) => numbers[values + i] ?? 0));
  }
  for (const [index, name, color] of json.texts ?? []) {
    const shape = all[index];
    if (shape && name) shape.name = name;
    if (shape && color && CSS.supports("color", color)) shape.color = color;
  }
  return { json, shapes };
}
