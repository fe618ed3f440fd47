// Street lines or block polygons, with the land round them, into the core's network and blocks.
import { adjoin, listBlocks, readBlocks } from "./blocks.js";
import { about, AllotError } from "./errors.js";
import type { Inputs } from "./generated/bindings.js";
import type { LotParameters, StreetParameters } from "./generated/tables.js";
import { collection, feature, type Properties, type Shapes } from "./geojson.js";
import type { Land } from "./layers.js";
import { type Address, c, each, must, note, output } from "./native/calls.js";
import { type CommonOptions, numberOf, type Params } from "./options.js";
import { textOf } from "./row.js";
import {
  asLand,
  asLines,
  isClosed,
  only,
  outlineOf,
  type Part,
  readLand,
  readParts,
} from "./shapes.js";
import { addStreets, readStreets } from "./streets.js";

export interface BlockOptions extends CommonOptions, StreetParameters {
  /** What the input is. By default, lines are streets and polygons are land. */
  as?: "streets" | "land";
  /** For an input of polygons: the streets on which their edges lie. */
  streets?: Shapes;
  /** Polygons that close the town's edge. The blocks are clipped to them. */
  boundary?: Shapes;
  /** Polygons that are taken out of the blocks. Each may have a `resource`, such as "water". */
  exclude?: Shapes;
  /** The property that has a street's width, if it is not `width`. */
  width_field?: string;
}

export interface SubdivideOptions extends BlockOptions, LotParameters {
  /** Standing buildings, which no new line cuts or comes within `setback_side` of. */
  buildings?: Shapes;
}

/** @internal */
export const BLOCK_OPTIONS = ["as", "streets", "boundary", "exclude", "width_field"];

/** @internal */
export interface GivenLand {
  boundary: Part[];
  exclusions: Part[];
  buildings: Part[];
}

/** @internal */
export const resourceOf = ({ row }: Part) => textOf(row.get("resource")) || null;

/** @internal */
export function addLand(network: Address, land: GivenLand) {
  const add = (parts: Part[], call: (outline: Inputs["allot_polygon"], part: Part) => void) => {
    for (const part of parts) about(part.row.place, () => call(outlineOf(part.rings), part));
  };
  add(land.boundary, (outline) => c.allot_network_add_boundary(network, outline));
  add(land.exclusions, (outline, p) =>
    c.allot_network_add_exclusion(network, outline, resourceOf(p)),
  );
  add(land.buildings, (outline) => c.allot_network_add_building(network, outline));
}

/** @internal */
export function landLayers(land: GivenLand) {
  const layers: Land = {};
  for (const name of ["boundary", "exclusions", "buildings"] as const) {
    const features = land[name].map((part) =>
      feature(
        {
          type: "Polygon" as const,
          coordinates: part.rings.map((ring) => [...ring, must(ring[0])]),
        },
        name === "exclusions" ? { resource: resourceOf(part) } : {},
      ),
    );
    if (features.length) layers[name] = collection(features);
  }
  return layers;
}

function linesOrPolygons(input: Shapes, options: BlockOptions) {
  const parts = readParts(input, "input");
  const count = (kind: string) => parts.filter((part) => part.kind === kind).length;
  const as: unknown = options.as;
  if (as === "streets" && options.streets)
    throw new AllotError("conflict", "streets is for an input of polygons");
  if (as === "streets") return { lines: asLines(parts) };
  if (as === "land") return { polygons: asLand(parts) };
  if (as !== undefined) throw new AllotError("bad_value", 'as must be "streets" or "land"');
  const hasPolygons = options.streets !== undefined || count("polygon") > count("line");
  return hasPolygons ? { polygons: only("polygon", parts) } : { lines: only("line", parts) };
}

function noteLoneRing({ rings, row }: Part) {
  if (rings.every(isClosed) && row.key("width") === undefined)
    note(
      'input: its one ring has no width, and was taken as a street; if it is land, give as: "land"',
    );
}

/** A block may have been cut into pieces. The first keeps its id, and the others get new ones. */
function renumber(pieces: Address, fields: Map<number, Properties>) {
  const [blocks, seen] = [c.allot_blocks_new(), new Set<number>()];
  let highest = [...fields.keys()].reduce((a, b) => Math.max(a, b), 0);
  for (const piece of each((i) => c.allot_blocks_get(pieces, i))) {
    const id = seen.has(piece.id) ? ++highest : piece.id;
    seen.add(id);
    fields.set(id, fields.get(piece.id) ?? {});
    c.allot_blocks_add(blocks, { ...piece, id });
  }
  return blocks;
}

function drawnBlocks(polygons: Part[], network: Address, land: GivenLand, params: Params) {
  const newSeed = ["seed", "variety"].some((name) => c.allot_params_get(params.lots, name));
  const given = readBlocks(polygons, numberOf(params.streets, "streets", "street_width"), newSeed);
  const fields = new Map(given.map(({ block, fields }) => [block.id, fields]));
  const hasStreets = c.allot_network_street_count(network) > 0;
  let blocks = listBlocks(given);
  if (hasStreets || land.boundary.length || land.exclusions.length)
    blocks = renumber(c.allot_network_adopt(network, blocks), fields);
  if (!hasStreets && !given.some(({ hasEdges }) => hasEdges) && adjoin(polygons))
    note(
      "input: its polygons adjoin, and every edge is taken to be on a street; if they are " +
        "parcels, give their streets",
    );
  if (!hasStreets && c.allot_params_get(params.streets, "join"))
    note("join is not used without street lines");
  if (c.allot_params_get(params.streets, "corner_radius"))
    note("corner_radius is not used for blocks that are given as polygons");
  if (numberOf(params.streets, "streets", "turning_radius") > 0) {
    const circles = output("int64_t", (count) => {
      const cut = c.allot_network_cut_turning_circles(network, blocks, params.streets, count);
      blocks = renumber(cut, fields);
    });
    if (!circles) note("turning_radius changes nothing, as no dead end needs a circle");
  }
  return { blocks, fields };
}

/** @internal `fields` has the user's own, by block id. The list of blocks may be empty. */
export function readTown(input: Shapes, options: SubdivideOptions, params: Params) {
  const { lines, polygons } = linesOrPolygons(input, options);
  const streets = readStreets(
    lines ?? only("line", readParts(options.streets, "streets")),
    numberOf(params.streets, "streets", "street_width"),
    options.width_field,
  );
  if (lines?.length === 1 && !options.as && !options.boundary && options.street_width === undefined)
    noteLoneRing(must(lines[0]));
  if (lines?.length && !streets.length)
    throw new AllotError("no_streets", "input has no streets above ground");
  const land = {
    boundary: readLand(options.boundary, "boundary"),
    exclusions: readLand(options.exclude, "exclude"),
    buildings: readLand(options.buildings, "buildings"),
  };
  const network = c.allot_network_new();
  addStreets(network, streets);
  addLand(network, land);
  const { blocks, fields } = polygons
    ? drawnBlocks(polygons, network, land, params)
    : {
        blocks: c.allot_network_blocks(network, params.streets),
        fields: new Map<number, Properties>(),
      };
  if (land.buildings.length) c.allot_blocks_take_buildings(blocks, network);
  else if (options.setback_side !== undefined) note("setback_side is not used without buildings");
  return { network, streets, land, blocks, fields, drawn: polygons !== undefined };
}
