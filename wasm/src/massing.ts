// Buildings and trees on parcels.
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import type { MassingParameters } from "./generated/tables.js";
import {
  collection,
  feature,
  type FeatureCollection,
  type Point,
  type Polygon,
  type Shapes,
} from "./geojson.js";
import { type Address, c, each, list, must, note, onReceive, read, run } from "./native/calls.js";
import { type CommonOptions, numberOf, readOptions } from "./options.js";
import { readOwnParams } from "./own-params.js";
import { flagList, readParcel } from "./parcels.js";
import { only, pointAt, polygonOf, readLand, readParts } from "./shapes.js";
import { addStreets, readStreets } from "./streets.js";

export interface MassingOptions extends CommonOptions, MassingParameters {
  /** Street lines, for parcels that have no `street_widths` of their own. */
  streets?: Shapes;
  /** Whether to give triangles too. */
  meshes?: boolean;
}

export interface FootprintProperties {
  parcel_id: number;
  area: number;
  storeys: number;
  floor_area: number;
  /** From the ground to the eaves. */
  height: number;
  roof: "flat" | "hipped";
  /** From the ground to the top of the roof. */
  top: number;
  /** The share of the lot that it takes. */
  coverage: number;
  flags: string;
}

/** In the order of allot_surface. The later ones lie between the lots. */
const SURFACES = [
  "garden",
  "park",
  "path",
  "wall",
  "hipped_roof",
  "flat_roof",
  "trunk",
  "crown",
] as const;

/** Triangles of one surface, anticlockwise as seen from outside. */
export interface Mesh {
  parcel_id: number;
  surface: (typeof SURFACES)[number];
  /** East, north and up, for each vertex. */
  positions: Float64Array;
  /** Two for each vertex. On a wall they count window bays and storeys. */
  uvs: Float32Array;
  /** Three vertices for each triangle. */
  indices: Uint32Array;
  /** A random number, for choosing a colour. */
  tint: number;
}

export interface Massing {
  footprints: FeatureCollection<Polygon, FootprintProperties>;
  /** The land inside each lot's setbacks. `yards` says which setback each of the lot's edges takes. */
  envelopes: FeatureCollection<Polygon, { parcel_id: number; yards: string; flags: string }>;
  trees: FeatureCollection<Point, { parcel_id: number; height: number; radius: number }>;
  /** Empty unless the option `meshes` is true. */
  meshes: Mesh[];
  notes: string[];
}

function listLots(parcels: Shapes, streets: Shapes | undefined): Address {
  const parts = readLand(parcels, "input");
  if (!parts.length) throw new AllotError("no_parcels", "input has no parcels");
  const own = readOwnParams(
    parts.map(({ row }) => row),
    "massing",
    c.allot_context_units(),
  );
  const lots = c.allot_lots_new();
  let unknown = 0;
  parts.forEach((part, i) => {
    const parcel = readParcel(part);
    const starts_with_front = parcel.street_widths !== null;
    if (!starts_with_front) unknown++;
    about(part.row.place, () =>
      c.allot_lots_add(lots, { ...parcel, params: must(own[i]), starts_with_front }),
    );
  });
  const width = numberOf(0, "streets", "street_width");
  const network = streets ? c.allot_network_new() : 0;
  addStreets(network, readStreets(only("line", readParts(streets, "streets")), width));
  if (unknown) c.allot_lots_find_streets(lots, network, width);
  if (unknown && !streets)
    note(
      "every edge with no parcel beyond it is taken to be on a street; streets gives the real ones",
    );
  if (streets && !unknown) note("streets is not used, as the parcels know their streets");
  return lots;
}

function meshOf(part: C.Values["allot_part"], parcel_id: number): Mesh {
  const vertices = list("allot_vertex", part.vertices, part.vertex_count);
  return {
    parcel_id,
    surface: must(SURFACES[part.surface]),
    positions: new Float64Array(vertices.flatMap(({ x, y, z }) => [x, y, z])),
    uvs: new Float32Array(vertices.flatMap(({ u, v }) => [u, v])),
    indices: new Uint32Array(list("int32_t", part.corners, part.corner_count)),
    tint: part.tint,
  };
}

function add(to: Massing, m: C.Values["allot_massing"]) {
  const parcel_id = m.id;
  const flags = flagList(
    m.flags,
    each((bit) => c.allot_massing_flag_name(1 << bit)),
  );
  const yards = list("uint8_t", m.yards, m.edge_count)
    .map((yard) => c.allot_yard_name(yard))
    .join();
  for (const piece of list("allot_polygon", m.envelope, m.envelope_count))
    to.envelopes.features.push(feature(polygonOf(piece), { parcel_id, yards, flags }));
  for (const { at, height, radius } of list("allot_tree", m.trees, m.tree_count))
    to.trees.features.push(feature(pointAt(at), { parcel_id, height, radius }));
  for (const part of list("allot_part", m.parts, m.part_count))
    to.meshes.push(meshOf(part, parcel_id));
  if (!m.footprint.ring_count) return;
  to.footprints.features.push(
    feature(polygonOf(m.footprint), {
      parcel_id,
      area: m.footprint_area,
      storeys: m.storeys,
      floor_area: m.floor_area,
      height: m.height,
      roof: c.allot_roof_name(m.roof) as FootprintProperties["roof"],
      top: m.height + m.roof_height,
      coverage: m.footprint_area / m.lot_area,
      flags,
    }),
  );
}

/** Puts a building and trees on each parcel, inside its setbacks. */
export function massing(parcels: Shapes, options: MassingOptions = {}): Massing {
  return run((notes) => {
    const params = readOptions(
      { name: "massing", scopes: ["massing"], options: ["streets", "meshes"] },
      options,
    );
    const lots = listLots(parcels, options.streets);
    const made: Massing = {
      footprints: collection([]),
      envelopes: collection([]),
      trees: collection([]),
      meshes: [],
      notes,
    };
    onReceive((_, lent) => add(made, read("allot_massing", lent)));
    const wanted = options.meshes ? C.ALLOT_MASS_MESHES : 0;
    c.allot_lots_mass(lots, params.massing, wanted, c.allot_wasm_massing_receiver(), null);
    return made;
  }, options.progress);
}
