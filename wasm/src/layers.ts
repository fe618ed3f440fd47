// The layers of a result. Their names and fields are those that the command line writes.
import type { LotParameters } from "./generated/tables.js";
import type {
  Feature,
  FeatureCollection,
  LineString,
  Point,
  Polygon,
  Position,
} from "./geojson.js";

export interface StreetProperties {
  /** Null for an alley that a block has laid. */
  street_id: number | null;
  /** Of the whole right of way. */
  width: number;
  /** 0 if no lot may front on it. */
  access: 0 | 1;
  alley?: 1;
  /** The block that laid the alley. */
  alley_block?: number;
  /** In a layout: the level at which it was made. */
  level?: number;
  /** In a plan: whether planning again replaces it, which it does only if it is "planned". */
  plan_status?: "planned" | "edited" | "existing";
  /** Your own fields. */
  [field: string]: unknown;
}

/** The parameters that are set on a block are among its properties. */
export interface BlockProperties extends Omit<LotParameters, "use"> {
  block_id: number;
  block_seed: number;
  /** The style that divided it. */
  style_used: string | null;
  /** For each edge, with commas between them. 0 where no street gives access. */
  street_widths: string;
  street_ids: string | null;
  /** What each edge touches, from the `resource` of an exclusion. */
  resources: string | null;
  /** 1 for a median or traffic island, which stays whole. */
  island: 0 | 1;
  /** Your own fields. */
  [field: string]: unknown;
}

export interface ParcelProperties {
  parcel_id: number;
  block_id: number;
  kind: "lot" | "corner" | "inner" | "whole" | "open";
  /** For whatever is built on the parcel. */
  seed: number;
  area: number;
  /** Its length on streets that give access. */
  frontage: number;
  /** The short side of the smallest box round it. */
  width: number;
  /** The long side of that box. */
  depth: number;
  neighbors: number;
  /** Of its front, which is its first edge. */
  street_id: number | null;
  /** For each edge, with commas between them. */
  street_widths: string;
  /** "front", "side" or "rear" for each edge, with commas between them. */
  edge_roles: string;
  /** The bounds that gave way, such as "small,narrow". */
  flags: string;
  /** From 1 along its block's streets. */
  lot_number?: number;
  /** Why open land is in no lot: "park" or "remainder". */
  use?: string;
  /** Its place in the parameter `mix`, from 1. */
  lot_type?: number;
  /** Along streets to the nearest park. */
  walk?: number;
  /** Your own fields. */
  [field: string]: unknown;
}

export type Street = Feature<LineString, StreetProperties>;
export type Block = Feature<Polygon, BlockProperties>;
export type Parcel = Feature<Polygon, ParcelProperties>;

/** What a `City` needs, beside the layers, to go on from a result. Keep it as it is. */
export interface Saved {
  /** The parameters that were set, by their table. */
  settings: Partial<Record<"lots" | "streets" | "plan", Record<string, number | string>>>;
  /** Where the blocks came from, for what has no mark. */
  blocks_from: "streets" | "polygons" | "layout";
  /** By layer and id: locks, curves, and the places that parcels follow. */
  marks?: Partial<Record<"streets" | "blocks" | "parcels", Record<number, Mark>>>;
  /** The highest that were ever used, so that none is used again. */
  last_ids?: Record<"streets" | "blocks" | "parcels", number>;
}

export interface Mark {
  state: number;
  flags?: number;
  controls?: Position[];
  offset?: Position;
}

/** The land round the streets. A layer is there only if it has features. */
export interface Land {
  boundary?: FeatureCollection<Polygon>;
  exclusions?: FeatureCollection<Polygon>;
  buildings?: FeatureCollection<Polygon>;
  entrances?: FeatureCollection<Point>;
}

/** Streets, blocks and parcels. It is plain JSON, and `new City(town)` opens it for editing. */
export interface Town extends Land {
  streets: FeatureCollection<LineString, StreetProperties>;
  blocks: FeatureCollection<Polygon, BlockProperties>;
  parcels: FeatureCollection<Polygon, ParcelProperties>;
  /** Parcels of a city that have fields, and have lost their land. */
  retired?: FeatureCollection<Polygon, ParcelProperties>;
  saved: Saved;
  /** What allot guessed, or left out. */
  notes: string[];
}

/** @internal */
export const isTown = (value: unknown): value is Town =>
  typeof value === "object" && value !== null && "parcels" in value && "saved" in value;
