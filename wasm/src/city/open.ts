// A new city of the core's: from streets or blocks, or from a result as it was.
import { readBlocks } from "../blocks.js";
import { about, AllotError } from "../errors.js";
import * as C from "../generated/bindings.js";
import type { Properties, Shapes } from "../geojson.js";
import type { Town } from "../layers.js";
import { type Address, c, each, note } from "../native/calls.js";
import { newParams, type Params, SCOPES } from "../options.js";
import { isParcelField, readParcel } from "../parcels.js";
import { idOf, isBlank, textOf } from "../row.js";
import { only, outlineOf, type Part, readLand, readParts } from "../shapes.js";
import { addParts } from "../site.js";
import { layingBlock, readStreets } from "../streets.js";
import { addLand, type GivenLand, readTown, type SubdivideOptions } from "../town.js";
import { layerOf } from "./features.js";
import { setFields } from "./fields.js";

const USUAL_HISTORY = 1000;

/** `fill` restores what the city holds, which is no step that could be undone. */
function restored(fill: (city: Address) => void, finish: (city: Address) => void) {
  const city = c.allot_city_new();
  c.allot_city_limit_history(city, 0);
  c.allot_city_begin(city, C.ALLOT_STEP_RESTORE);
  fill(city);
  c.allot_city_commit(city);
  finish(city);
  c.allot_city_limit_history(city, USUAL_HISTORY);
  return city;
}

function restoreLand(city: Address, land: GivenLand) {
  const network = c.allot_network_new();
  addLand(network, land);
  c.allot_city_add(city, network, null);
}

function restoreFields(city: Address, layer: number, id: number, fields: Properties = {}) {
  const filled = Object.entries(fields).filter(([, value]) => !isBlank(value) || value === "");
  setFields(city, layer, id, Object.fromEntries(filled));
}

export function cityFromInput(input: Shapes, options: SubdivideOptions, params: Params) {
  const town = readTown(input, options, params);
  c.allot_params_advise(params.lots);
  const fill = (city: Address) => {
    c.allot_city_set_params(city, C.ALLOT_SCOPE_LOTS, params.lots);
    c.allot_city_set_params(city, C.ALLOT_SCOPE_STREETS, params.streets);
    for (const { street, fields } of town.streets) {
      c.allot_city_restore_street(city, street, town.drawn ? C.ALLOT_CITY_PASSIVE : 0);
      restoreFields(city, C.ALLOT_LAYER_STREETS, street.id, fields);
    }
    restoreLand(city, town.land);
    for (const block of each((i) => c.allot_blocks_get(town.blocks, i))) {
      c.allot_city_restore_block(city, {
        block: { ...block, seed: c.allot_block_seed(block.address, params.lots) },
        state: town.drawn ? C.ALLOT_CITY_DRAWN : 0,
        parcel_size: C.STRUCTS.allot_parcel?.size ?? 0,
      });
      restoreFields(city, C.ALLOT_LAYER_BLOCKS, block.id, town.fields.get(block.id));
    }
  };
  return restored(fill, (city) => c.allot_city_join_streets(city));
}

// ---- A result

function grouped<T>(items: T[], key: (item: T) => number) {
  const groups = new Map<number, T[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return groups;
}

function restoreSettings(city: Address, { saved }: Town) {
  for (const scope of ["lots", "streets", "plan"] as const) {
    const values = saved.settings[scope];
    if (!values) continue;
    const params = newParams(scope);
    for (const [name, value] of Object.entries(values))
      c.allot_params_set(params, name, textOf(value));
    c.allot_city_set_params(city, SCOPES.indexOf(scope), params);
  }
  for (const name of ["streets", "blocks", "parcels"] as const)
    c.allot_city_reserve_ids(city, layerOf(name), saved.last_ids?.[name] ?? 0);
}

function restoreStreets(city: Address, { saved }: Town, lines: Part[]) {
  const usual = { state: saved.blocks_from === "streets" ? 0 : C.ALLOT_CITY_PASSIVE };
  for (const { street, fields, row } of readStreets(lines, 0)) {
    const { state, flags = 0, controls } = { ...usual, ...saved.marks?.streets?.[street.id] };
    // A curve holds only while its line, which the user may have changed, has the same ends.
    const holds =
      controls && [0, -1].every((i) => String(controls.at(i)) === String(street.points.at(i)));
    const curve = holds ? { points: controls, point_count: controls.length } : {};
    street.flags |=
      flags &
      ~(C.ALLOT_STREET_NO_ACCESS | C.ALLOT_STREET_ALLEY | (holds ? 0 : C.ALLOT_STREET_BEZIER));
    if (saved.blocks_from === "layout") street.flags |= C.ALLOT_STREET_EXACT;
    about(row.place, () => c.allot_city_restore_street(city, { ...street, ...curve }, state));
    restoreFields(city, C.ALLOT_LAYER_STREETS, street.id, fields);
  }
}

function restoreParcels(
  city: Address,
  town: Town,
  block: C.Inputs["allot_saved_block"],
  parts: Part[],
) {
  const parcels = parts.map((part) => ({ parcel: readParcel(part), row: part.row }));
  const unfit = parcels.find(({ parcel }) => !parcel.street_widths);
  if (unfit)
    throw new AllotError(
      "bad_geometry",
      `${unfit.row.place}: street_widths does not fit its edges`,
    );
  c.allot_city_restore_block(city, {
    ...block,
    parcels: parcels.map(({ parcel }) => parcel),
    parcel_size: C.STRUCTS.allot_parcel?.size ?? 0,
    marks: parcels.map(({ parcel }) => town.saved.marks?.parcels?.[parcel.id] ?? {}),
    parcel_count: parcels.length,
  });
  const layer = block.block ? C.ALLOT_LAYER_PARCELS : C.ALLOT_LAYER_RETIRED;
  for (const { parcel, row } of parcels)
    restoreFields(city, layer, parcel.id, row.rest(isParcelField));
}

function restoreBlocks(city: Address, town: Town, lines: Part[]) {
  const parcels = grouped(readLand(town.parcels, "parcels"), ({ row }) =>
    idOf(row.get("block_id")),
  );
  const alleys = grouped(lines, ({ row }) => layingBlock(row));
  const usual = town.saved.blocks_from === "streets" ? 0 : C.ALLOT_CITY_DRAWN;
  for (const { block, fields, row } of readBlocks(readLand(town.blocks, "blocks"), 0, false)) {
    const laid = alleys.get(block.id) ?? [];
    const saved = {
      block,
      style: textOf(row.get("style_used")) || null,
      state: town.saved.marks?.blocks?.[block.id]?.state ?? usual,
      alleys: {
        lines: outlineOf(laid.flatMap(({ rings }) => rings)),
        width: Number(laid[0]?.row.get("width") ?? 0),
      },
    };
    about(row.place, () => restoreParcels(city, town, saved, parcels.get(block.id) ?? []));
    restoreFields(city, C.ALLOT_LAYER_BLOCKS, block.id, fields);
    parcels.delete(block.id);
  }
  const strays = [...parcels.values()].flat().length;
  if (strays) note(`${strays} parcels are in none of the blocks, and were left out`);
  const retired = readLand(town.retired, "retired");
  if (retired.length) restoreParcels(city, town, {}, retired);
}

/** Its parcels are taken as they are, and are not cut again until an edit changes their block. */
export function cityFromTown(town: Town) {
  if (!(town.saved as Partial<Town["saved"]> | null)?.settings)
    throw new AllotError("bad_argument", "the result's `saved` is not as allot wrote it");
  const fill = (city: Address) => {
    const lines = only("line", readParts(town.streets, "streets"));
    restoreSettings(city, town);
    restoreStreets(city, town, lines);
    restoreLand(city, {
      boundary: readLand(town.boundary, "boundary"),
      exclusions: readLand(town.exclusions, "exclusions"),
      buildings: readLand(town.buildings, "buildings"),
    });
    if (town.entrances) {
      const site = c.allot_site_new();
      addParts(site, only("point", readParts(town.entrances, "entrances")), {
        kind: C.ALLOT_SITE_ENTRANCE,
      });
      c.allot_city_add_site(city, site);
    }
    restoreBlocks(city, town, lines);
  };
  return restored(fill, (city) => {
    if (town.saved.blocks_from === "layout") c.allot_city_attach(city);
    c.allot_city_join_streets(city);
  });
}
