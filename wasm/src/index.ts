// allot: streets into blocks and parcels, and bare land into streets and parcels.
import { c, must, run } from "./native/calls.js";

export { check, type CheckOptions } from "./check.js";
export type { Ids, Line, Motion, Selection, Settings } from "./city/arguments.js";
export { City } from "./city/city.js";
export type { CityFeatures, Layer } from "./city/features.js";
export type { Changes } from "./city/history.js";
export type { Measure } from "./city/lots.js";
export type { CityLayer } from "./city/view.js";
export { AllotError, type ErrorCode } from "./errors.js";
export { PRESETS as presets } from "./generated/presets.js";
export type * from "./generated/tables.js";
export type * from "./geojson.js";
export type { BreachProperties, Check, Yield } from "./judge.js";
export type * from "./layers.js";
export { type Layout, layout, type LayoutOptions, type PlotProperties } from "./layout.js";
export {
  type FootprintProperties,
  type Massing,
  massing,
  type MassingOptions,
  type Mesh,
} from "./massing.js";
export type { Progress } from "./native/calls.js";
export type { CommonOptions, Preset } from "./options.js";
export { type Parameter, parameters, type Table } from "./parameters.js";
export { type Plan, plan, type PlanOptions, type PlanReport, type PlanRules } from "./plan.js";
export type { SiteOptions } from "./site.js";
export { type FaceProperties, type SkeletonOptions, straightSkeleton } from "./skeleton.js";
export { blocks, subdivide } from "./subdivide.js";
export type { BlockOptions, SubdivideOptions } from "./town.js";

export const version = (): string => run(() => must(c.allot_version()));

/** The bytes of WebAssembly memory that are in use. Between calls, only a `City` makes it grow. */
export const memoryInUse = (): number => run(() => c.allot_wasm_memory_in_use());
