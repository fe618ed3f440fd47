// What the server says of a site to plan, of the plans for it, and of a town's yield.
import type { Point } from "../plane";

export type Rings = number[][];

export interface Reserve {
  id: number;
  rings: Rings;
  area: number;
}

export interface PlanSite {
  land: Rings[];
  area: number;
  /** A plan has been taken for it. */
  planned: boolean;
  entrances: Point[];
  /** The land to keep, and the land to leave out. */
  parks: Reserve[];
  exclusions: Reserve[];
}

export interface Standard {
  name: string;
  values: Partial<Record<string, string>>;
}

/** A plan that is not in the town. Its streets are whatever of the site is in none of its lands. */
export type Picture = Record<"lots" | "parks" | "other" | "excluded", Rings[]> &
  Record<"lotCount" | "streetLength" | "breachCount", number>;

export interface Found {
  plans: Picture[];
  stopped: boolean;
}

export interface Breach {
  rule: string;
  text: string;
  place: Point;
  /** 0 unless it is a parcel's. */
  parcel: number;
}

export interface Yield {
  parcels: number;
  lots: number;
  rows: [name: string, label: string, text: string][];
  breachCount: number;
  /** The first few hundred. */
  breaches: Breach[];
  /** The rules for which the town lacks something, such as its ground. */
  unchecked: string[];
}
