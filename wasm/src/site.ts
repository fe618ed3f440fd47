// Bare land, and what is decided about it beforehand.
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import type { Shapes } from "./geojson.js";
import { type Address, c } from "./native/calls.js";
import type { CommonOptions } from "./options.js";
import { only, outlineOf, type Part, readLand, readParts } from "./shapes.js";

export interface SiteOptions extends CommonOptions {
  /** Roads beside the site, or that end on it or cross it. They never move. */
  streets?: Shapes;
  /** Points on the boundary. A street starts at each, and nowhere else. */
  entrances?: Shapes;
  /** Polygons that stay whole as parks, and are given a street. */
  keep?: Shapes;
  /** The property that has a road's width, if it is not `width`. */
  width_field?: string;
}

/** @internal */
export const SITE_OPTIONS = ["streets", "entrances", "keep", "width_field"];

/** @internal */
export function addParts(site: Address, parts: Part[], part: C.Inputs["allot_site_part"]) {
  for (const { rings, row } of parts)
    about(row.place, () => c.allot_site_add(site, { ...part, shape: outlineOf(rings) }));
}

/** @internal */
export function readSite(input: Shapes) {
  const land = readLand(input, "input");
  if (!land.length) throw new AllotError("no_land", "input has no land");
  return land;
}

/** @internal */
export function addParksAndEntrances(site: Address, options: SiteOptions) {
  addParts(site, readLand(options.keep, "keep"), { kind: C.ALLOT_SITE_PARK, whole: true });
  const entrances = only("point", readParts(options.entrances, "entrances"));
  addParts(site, entrances, { kind: C.ALLOT_SITE_ENTRANCE });
}
