// The yield of the core's plat, and where it breaks a standard.
import * as C from "./generated/bindings.js";
import { collection, feature, type FeatureCollection, type Point } from "./geojson.js";
import { type Address, c, each, must, note, read } from "./native/calls.js";
import { pointAt } from "./shapes.js";

export interface BreachProperties {
  /** The parameter that sets the rule, or else a word for it, such as "overlap". */
  rule: string;
  parcel_id: number | null;
  block_id: number | null;
  lot_number: number | null;
  street_id: number | null;
  /** The second parcel of an overlap. */
  other_id: number | null;
  value: number | null;
  limit: number | null;
  unit: string;
  /** All that, as a sentence. */
  text: string;
}

/** Areas are square metres. A figure that cannot be known is null. */
export interface Yield {
  lots: number;
  /** For each `lot_type`, from 1. */
  lots_of_type: number[];
  /** The next five add up to it. */
  site_area: number | null;
  lot_area: number | null;
  park_area: number | null;
  other_area: number | null;
  excluded_area: number | null;
  street_area: number | null;
  lot_area_least: number | null;
  lot_area_mean: number | null;
  lot_area_most: number | null;
  /** Lots to a hectare of the site. */
  density: number | null;
  /** Lots to a hectare of the lots. */
  net_density: number | null;
  /** Of the site, from 0 to 1. */
  street_share: number | null;
  open_share: number | null;
  street_length: number | null;
  street_length_a_lot: number | null;
  junctions: number | null;
  dead_ends: number | null;
  /** Links over nodes: under 1 for a tree, and near 2 for a large grid. */
  connectivity: number | null;
  /** From a lot to the nearest park. */
  walk_mean: number | null;
  walk_most: number | null;
}

export interface Check {
  /** Whether no breach was found. */
  passed: boolean;
  /** The number of breaches of each rule that was judged. */
  counts: Record<string, number>;
  /** Rules that could not be judged in full, each with the reason. */
  unchecked: Record<string, string>;
  breaches: FeatureCollection<Point, BreachProperties>;
  yield: Yield;
  notes: string[];
}

const LACKS = new Map([
  [C.ALLOT_LACK_STREETS, "there are no centre lines; give streets"],
  [C.ALLOT_LACK_FRONTS, "a lot's front cannot be told from its rear; give streets or boundary"],
  [C.ALLOT_LACK_SITE, "the site's area is not known; give boundary"],
  [C.ALLOT_LACK_PARKS, 'nothing says which land is parks; give those parcels the use "park"'],
  [C.ALLOT_LACK_GROUND, "this package takes no terrain"],
]);

/** @internal */
export function breachFeature(b: C.Values["allot_breach"]) {
  const parcel = b.parcel ? read("allot_parcel", b.parcel) : undefined;
  const idIn = (layer: number) => (b.layer === layer && b.id) || null;
  const orNull = (id = 0) => id || null;
  const rounded = (value: number) =>
    Number.isFinite(value) ? Math.round(value * 1000) / 1000 : null;
  return feature<Point, BreachProperties>(pointAt(b.place), {
    rule: must(b.rule),
    parcel_id: idIn(C.ALLOT_LAYER_PARCELS),
    block_id: orNull(parcel?.block_id) ?? idIn(C.ALLOT_LAYER_BLOCKS),
    lot_number: orNull(parcel?.lot_number),
    street_id: idIn(C.ALLOT_LAYER_STREETS),
    other_id: orNull(b.other_id),
    value: rounded(b.value),
    limit: rounded(b.limit),
    unit: must(b.unit),
    text: must(c.allot_wasm_breach_text(b)),
  });
}

function yieldOf(plat: Address): Yield {
  const { lots, lots_of_type, ...rest } = read(
    "allot_yield",
    must(c.allot_plat_yield(plat)).address,
  );
  const known = Object.entries(rest).map(([name, value]) => [name, value >= 0 ? value : null]);
  return { lots, lots_of_type, ...(Object.fromEntries(known) as typeof rest) };
}

/** @internal A `standard` that has limits takes the place of the plat's own. */
export function judge(plat: Address, standard: Address | null, notes: string[]): Check {
  const check = c.allot_plat_check(plat, { standard });
  const rules = each((i) => c.allot_check_rule(check, i));
  if (standard !== null && !rules.some(({ unit, limit }) => !!unit || Number.isFinite(limit)))
    note(
      "no limits were given, and the input has none; give a preset, or options such as area_min",
    );
  const breaches = each((i) => c.allot_check_breach(check, i)).map(breachFeature);
  const lacking = rules.filter(({ lack }) => lack !== C.ALLOT_LACK_NOTHING);
  return {
    passed: !breaches.length,
    counts: Object.fromEntries(rules.map((rule) => [must(rule.name), rule.breaches])),
    unchecked: Object.fromEntries(
      lacking.map(({ name, lack }) => [must(name), LACKS.get(lack) ?? ""]),
    ),
    breaches: collection(breaches),
    yield: yieldOf(plat),
    notes,
  };
}
