// What is in the core's city, as GeoJSON.
import { blockFeature } from "../blocks.js";
import * as C from "../generated/bindings.js";
import { AllotError } from "../errors.js";
import { collection, type Feature, feature, type Point, type Polygon } from "../geojson.js";
import type { Block, Land, Mark, Parcel, Saved, Street, Town } from "../layers.js";
import { type Address, c, list, must, outputs, read } from "../native/calls.js";
import { SCOPES, valuesOf } from "../options.js";
import { parcelFeature } from "../parcels.js";
import { pointAt, polygonOf, ringsOf } from "../shapes.js";
import { alleyFeatures, streetFeature } from "../streets.js";
import { fieldNames, getFields } from "./fields.js";

/** The feature of each of a city's layers. */
export interface CityFeatures {
  /** Where streets end. Their ids last only as long as the `City` does. */
  nodes: Feature<Point, { node_id: number }>;
  streets: Street;
  blocks: Block;
  parcels: Parcel;
  /** Parcels with fields that lost their land. They come back when it does. */
  retired: Parcel;
}

export type Layer = keyof CityFeatures;

const LAYERS = new Map<unknown, number>([
  ["nodes", C.ALLOT_LAYER_NODES],
  ["streets", C.ALLOT_LAYER_STREETS],
  ["blocks", C.ALLOT_LAYER_BLOCKS],
  ["parcels", C.ALLOT_LAYER_PARCELS],
  ["retired", C.ALLOT_LAYER_RETIRED],
]);

/** @internal */
export function layerOf(name: Layer) {
  const layer = LAYERS.get(name);
  if (layer !== undefined) return layer;
  throw new AllotError("bad_argument", `"${name}" is none of ${[...LAYERS.keys()].join(", ")}`);
}

/** @internal In ascending order. */
export function idsIn(
  city: Address,
  layer: number,
  window: C.Inputs["allot_window"] | null = null,
) {
  const count = c.allot_city_find(city, layer, window, null, 0);
  const ids = outputs("int64_t", count, (room) =>
    c.allot_city_find(city, layer, window, room, count),
  );
  return ids.sort((a, b) => a - b);
}

function statusOf(flags: number, state: number) {
  if (flags & C.ALLOT_STREET_EXISTING) return "existing";
  if (state & C.ALLOT_CITY_PLANNED) return "planned";
  return flags & C.ALLOT_STREET_EXACT ? "edited" : undefined;
}

const getParcel = (city: Address, layer: number, id: number) =>
  layer === C.ALLOT_LAYER_RETIRED
    ? c.allot_city_get_retired(city, id)
    : c.allot_city_get_parcel(city, id);

/** @internal A function that gives the feature with an id, or null if there is none. */
export function featureReader<L extends Layer>(city: Address, name: L) {
  const layer = layerOf(name);
  const names = fieldNames(city, layer);
  const fields = (id: number) => getFields(city, layer, id, names);
  const isPlan = c.allot_city_params(city, C.ALLOT_SCOPE_PLAN) !== 0;
  const parcels = (id: number) => {
    const found = getParcel(city, layer, id);
    return found && parcelFeature(read("allot_parcel", found.parcel), fields(id));
  };
  const readers: { [K in Layer]: (id: number) => CityFeatures[K] | null } = {
    nodes(id) {
      const found = c.allot_city_get_node(city, id);
      return found && feature(pointAt(found.at), { node_id: id });
    },
    streets(id) {
      const found = c.allot_city_get_street(city, id);
      if (!found) return null;
      const line = read("allot_street", found.line);
      const plan_status = isPlan && statusOf(line.flags, found.state);
      return streetFeature(line, { ...(plan_status ? { plan_status } : {}), ...fields(id) });
    },
    blocks(id) {
      const found = c.allot_city_get_block(city, id);
      if (!found) return null;
      const block = read("allot_block", found.block);
      return blockFeature(block, block.seed, found.style, fields(id));
    },
    parcels,
    retired: parcels,
  };
  return readers[name];
}

/** @internal */
export function featuresOf<L extends Layer>(city: Address, name: L) {
  const reader = featureReader(city, name);
  const features = idsIn(city, layerOf(name)).map((id) => must(reader(id)));
  return { type: "FeatureCollection" as const, features };
}

function landOf(city: Address): Land {
  const all = (layer: number) =>
    idsIn(city, layer).map((id) => must(c.allot_city_get_land(city, layer, id)));
  const polygons = (layer: number) =>
    all(layer).map(({ outline, resource }): Feature<Polygon> =>
      feature(polygonOf(outline), layer === C.ALLOT_LAYER_EXCLUSIONS ? { resource } : {}),
    );
  const layers = {
    boundary: polygons(C.ALLOT_LAYER_BOUNDARIES),
    exclusions: polygons(C.ALLOT_LAYER_EXCLUSIONS),
    buildings: polygons(C.ALLOT_LAYER_BUILDINGS),
    entrances: all(C.ALLOT_LAYER_ENTRANCES).flatMap(({ outline }) =>
      ringsOf(outline)
        .flat()
        .map((at) => feature(pointAt(at), {})),
    ),
  };
  const filled = Object.entries(layers).filter(([, features]) => features.length);
  return Object.fromEntries(
    filled.map(([name, features]) => [name, { type: "FeatureCollection", features }]),
  );
}

function marksOf(city: Address) {
  const marked = (layers: number[], mark: (id: number, layer: number) => Mark) => {
    const marks = layers.flatMap((layer) =>
      idsIn(city, layer).map((id) => [id, mark(id, layer)] as const),
    );
    return Object.fromEntries(marks.filter(([, m]) => m.state || Object.keys(m).length > 1));
  };
  return {
    streets: marked([C.ALLOT_LAYER_STREETS], (id) => {
      const { street, state } = must(c.allot_city_get_street(city, id));
      const { flags, points, point_count } = read("allot_street", street);
      const curve =
        flags & C.ALLOT_STREET_BEZIER ? { controls: list("allot_point", points, point_count) } : {};
      return flags ? { state, flags, ...curve } : { state };
    }),
    blocks: marked([C.ALLOT_LAYER_BLOCKS], (id) => ({
      state: must(c.allot_city_get_block(city, id)).state,
    })),
    parcels: marked([C.ALLOT_LAYER_PARCELS, C.ALLOT_LAYER_RETIRED], (id, layer) => {
      const { state, centre, place } = must(getParcel(city, layer, id));
      const [x, y] = [place[0] - centre[0], place[1] - centre[1]];
      return x || y ? { state, offset: [x, y] } : { state };
    }),
  };
}

function savedOf(city: Address): Saved {
  const settings: Saved["settings"] = {};
  for (const scope of ["lots", "streets", "plan"] as const) {
    const params = c.allot_city_params(city, SCOPES.indexOf(scope));
    if (params) settings[scope] = valuesOf(params, scope);
  }
  const last = (name: Layer) => c.allot_city_last_id(city, layerOf(name));
  const last_ids = { streets: last("streets"), blocks: last("blocks"), parcels: last("parcels") };
  return { settings, blocks_from: "streets", marks: marksOf(city), last_ids };
}

/** @internal The streets, and then the alleys that blocks have laid. */
export function streetsOf(city: Address) {
  const alleys = idsIn(city, C.ALLOT_LAYER_BLOCKS).flatMap((id) =>
    alleyFeatures(must(c.allot_city_get_block(city, id)).alleys, id),
  );
  return collection([...featuresOf(city, "streets").features, ...alleys]);
}

/** @internal */
export function townOf(city: Address, notes: string[]): Town {
  const retired = featuresOf(city, "retired");
  return {
    streets: streetsOf(city),
    blocks: featuresOf(city, "blocks"),
    parcels: featuresOf(city, "parcels"),
    ...(retired.features.length ? { retired } : {}),
    ...landOf(city),
    saved: savedOf(city),
    notes,
  };
}
