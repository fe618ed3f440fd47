// Any parcels against a standard.
import { cityFromTown } from "./city/open.js";
import { AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import type { StandardParameters } from "./generated/tables.js";
import type { Shapes } from "./geojson.js";
import { type Check, judge } from "./judge.js";
import { isTown, type Town } from "./layers.js";
import { c, note, run } from "./native/calls.js";
import { type CommonOptions, numberOf, readOptions } from "./options.js";
import { readParcel } from "./parcels.js";
import { only, readLand, readParts } from "./shapes.js";
import { addStreets, readStreets } from "./streets.js";
import { addLand } from "./town.js";

/** The further layers are for parcels from elsewhere. A result has its own. */
export interface CheckOptions extends CommonOptions, StandardParameters {
  /** Centre lines, by which the rules for streets are judged and the lots' fronts are found. */
  streets?: Shapes;
  /** The site. */
  boundary?: Shapes;
  /** Land in the site that is neither parcel nor street. */
  exclude?: Shapes;
  /** Points where the world beyond is reached. */
  entrances?: Shapes;
  /** The property that has a street's width, if it is not `width`. */
  width_field?: string;
}

const LAYERS = ["streets", "boundary", "exclude", "entrances", "width_field"] as const;

function platOfParcels(input: Shapes, options: CheckOptions) {
  const parcels = readLand(input, "input").map(readParcel);
  if (!parcels.length) throw new AllotError("no_parcels", "input has no parcels");
  const network = c.allot_network_new();
  const lines = only("line", readParts(options.streets, "streets"));
  addStreets(
    network,
    readStreets(lines, numberOf(0, "streets", "street_width"), options.width_field),
  );
  addLand(network, {
    boundary: readLand(options.boundary, "boundary"),
    exclusions: readLand(options.exclude, "exclude"),
    buildings: [],
  });
  const entrances = only("point", readParts(options.entrances, "entrances")).flatMap(({ rings }) =>
    rings.flat(),
  );
  const plat = c.allot_plat_new({
    parcels: lines.length
      ? parcels.map((p) => ({ ...p, street_widths: null, edge_roles: null }))
      : parcels,
    count: parcels.length,
    parcel_size: C.STRUCTS.allot_parcel?.size ?? 0,
    network,
    entrances,
    entrance_count: entrances.length,
  });
  if (c.allot_plat_fronts(plat) === C.ALLOT_FRONTS_SITE)
    note(
      "all land inside the boundary that is in no parcel is taken as street; streets does better",
    );
  return plat;
}

/**
 * Finds where parcels and streets break a standard, and gives their yield. With no limits among
 * the options, a result is judged by those that it was made with.
 */
export function check(input: Town | Shapes, options: CheckOptions = {}): Check {
  return run((notes) => {
    const { standard } = readOptions(
      { name: "check", scopes: ["standard"], options: [...LAYERS] },
      options,
    );
    if (!isTown(input)) return judge(platOfParcels(input, options), standard, notes);
    const given = LAYERS.find((name) => options[name] !== undefined);
    if (given)
      throw new AllotError("conflict", `a result has its own layers, so it takes no ${given}`);
    return judge(c.allot_city_plat(cityFromTown(input)), standard, notes);
  }, options.progress);
}
