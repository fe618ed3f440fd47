// What the methods of a city are given.
import { AllotError } from "../errors.js";
import type { Inputs } from "../generated/bindings.js";
import type { GeoJSON, Place } from "../geojson.js";
import { c, must } from "../native/calls.js";
import { unknown } from "../options.js";
import { lengthOf } from "../row.js";
import { only, type Part, readAnySize } from "../shapes.js";

/** One id, or several. */
export type Ids = number | readonly number[];
/** A list of places, or a GeoJSON line. */
export type Line = readonly Place[] | GeoJSON;
/** Null makes a parameter inherited again. */
export type Settings<T> = { [Name in keyof T]?: T[Name] | null };

/** A street brings its nodes, and a block that follows streets brings those streets. */
export interface Selection {
  nodes?: Ids;
  streets?: Ids;
  blocks?: Ids;
}

/** Scales and turns about `centre`, and then shifts. Streets keep their widths. */
export interface Motion {
  shift?: Place;
  centre?: Place;
  /** Anticlockwise. */
  degrees?: number;
  scale?: number;
}

/** @internal */
export const listOf = (ids: Ids) => [ids].flat();

/** @internal */
export function refuseOthers(who: string, given: object, names: string[]) {
  const other = Object.keys(given).find((name) => !names.includes(name));
  if (other !== undefined) throw unknown(who, other, [], names);
}

/** @internal */
export function single(parts: Part[], what: string) {
  if (parts.length !== 1)
    throw new AllotError("bad_geometry", `give one ${what}, not ${parts.length}`);
  return must(parts[0]);
}

/** @internal */
export function readLine(line: Line) {
  const shape = Array.isArray(line) ? { type: "LineString", coordinates: line } : (line as GeoJSON);
  return single(only("line", readAnySize(shape, "line")), "line");
}

/** @internal A length or an area in metres, from a number of the city's units or from text. */
export function readMeasure(name: string, value: number | string, unit = "m") {
  const measure = lengthOf(value, c.allot_context_units(), unit);
  if (!Number.isNaN(measure)) return measure;
  throw new AllotError(
    "bad_value",
    `${name} must be a number, with or without its unit, not "${value}"`,
  );
}

/** Ids that may be left out, to mean all. An undefined one, as from `nearest`, is still refused. */
export type Chosen = [] | [blocks: Ids];

/** @internal The core takes no list to mean all. */
export const chosen = (given: Chosen): readonly [number[] | null, number] =>
  given.length ? [listOf(given[0]), listOf(given[0]).length] : [null, 0];

/** @internal */
export function arranged(
  motion: Motion,
  selection: Selection | undefined,
): [Inputs["allot_selection"] | null, Motion] {
  refuseOthers("a motion", motion, ["shift", "centre", "degrees", "scale"]);
  if (motion.scale === 0) throw new AllotError("bad_value", "scale must be above 0");
  if (!selection) return [null, motion];
  refuseOthers("a selection", selection, ["nodes", "streets", "blocks"]);
  const { nodes, streets, blocks } = { nodes: [], streets: [], blocks: [], ...selection };
  const lists = { nodes: listOf(nodes), streets: listOf(streets), blocks: listOf(blocks) };
  return [
    {
      ...lists,
      node_count: lists.nodes.length,
      street_count: lists.streets.length,
      block_count: lists.blocks.length,
    },
    motion,
  ];
}
