// Editing a city.
import { readBlocks } from "../blocks.js";
import { AllotError } from "../errors.js";
import * as C from "../generated/bindings.js";
import type { LotParameters, StreetParameters } from "../generated/tables.js";
import type { GeoJSON, Place, Properties, Shapes } from "../geojson.js";
import { isTown, type Town } from "../layers.js";
import { type Address, c, list, must, output, read, type Progress } from "../native/calls.js";
import {
  findParam,
  newParams,
  noteTerrain,
  numberOf,
  readOptions,
  spell,
  unknown,
} from "../options.js";
import { type PlanReport, type PlanRules, report, search } from "../plan.js";
import { outlineOf, readLand } from "../shapes.js";
import { readStreets } from "../streets.js";
import { BLOCK_OPTIONS, type SubdivideOptions } from "../town.js";
import {
  arranged,
  chosen,
  type Chosen,
  type Ids,
  type Line,
  listOf,
  type Motion,
  readLine,
  readMeasure,
  refuseOthers,
  type Selection,
  type Settings,
  single,
} from "./arguments.js";
import { layerOf } from "./features.js";
import { setFields } from "./fields.js";
import { cityFromInput, cityFromTown } from "./open.js";
import { CityLots } from "./lots.js";

const streetNumber = (city: Address, name: string) =>
  numberOf(c.allot_city_params(city, C.ALLOT_SCOPE_STREETS), "streets", name);
const usualWidth = (city: Address) => streetNumber(city, "street_width");

/** The streets from id `first` on are the parts of a new street, and of those that it crossed. */
function partsOf(city: Address, street: C.Inputs["allot_street"], first: number) {
  const alone = c.allot_city_new();
  c.allot_city_begin(alone, C.ALLOT_STEP_NEW);
  c.allot_city_add_street(alone, street, null);
  const reach = streetNumber(city, "join") + 0.001; // Its ends may have moved so far.
  const parts = [];
  for (let id = first; id <= c.allot_city_last_id(city, C.ALLOT_LAYER_STREETS); id++) {
    const part = c.allot_city_get_street(city, id);
    const line = part && read("allot_street", part.line);
    const points = line && list("allot_point", line.points, line.point_count);
    if (points?.every((at) => c.allot_city_nearest(alone, C.ALLOT_LAYER_STREETS, at, reach, null)))
      parts.push(id);
  }
  c.allot_city_cancel(alone);
  return parts;
}

function setParameters(city: Address, values: object, blocks: Chosen) {
  const texts = Object.entries(values).flatMap(([name, value]) => {
    const scope = (["lots", "streets"] as const).find((table) => findParam(table, name));
    if (!scope) throw unknown("City", name, ["lots", "streets"], []);
    if (value !== null) noteTerrain(name);
    const inMetres = newParams(scope);
    c.allot_params_set_in(
      inMetres,
      name,
      spell(must(findParam(scope, name)), value),
      c.allot_context_units(),
    );
    return value === undefined ? [] : [[name, c.allot_params_get(inMetres, name)] as const];
  });
  // All are unset first, or a new bound could be refused for crossing an old one.
  for (const [name] of texts) c.allot_city_set_param(city, ...chosen(blocks), name, null);
  for (const [name, text] of texts) c.allot_city_set_param(city, ...chosen(blocks), name, text);
}

function open(input: Town | Shapes, options: SubdivideOptions) {
  const params = readOptions(
    { name: "City", scopes: ["lots", "streets"], options: [...BLOCK_OPTIONS, "buildings"] },
    options,
  );
  if (!isTown(input)) return cityFromInput(input, options, params);
  const given = Object.entries(options).find(
    ([name, value]) => value !== undefined && name !== "progress" && name !== "units",
  );
  if (given)
    throw new AllotError("saved_town", `a result opens as it was, so it takes no ${given[0]}`);
  return cityFromTown(input);
}

/**
 * Streets with their blocks and parcels. An edit redoes only the blocks that it touches, and their
 * parcels keep their ids, seeds and fields. Each edit is one step, and one that fails changes nothing.
 */
export class City extends CityLots {
  /** Takes what `subdivide` takes, or nothing for an empty city. */
  constructor(input?: Shapes, options?: SubdivideOptions);
  /** Opens a result, or a saved city, with its parcels as they are. */
  constructor(town: Town, options?: { units?: "m" | "ft"; progress?: Progress });
  constructor(input: Town | Shapes = [], options: SubdivideOptions = {}) {
    super(() => open(input, options), options.progress);
  }

  // ---- Nodes

  /** The ends of its streets go with it. */
  moveNode(node: number, to: Place): void {
    this.edit((city) => c.allot_city_move_node(city, node, to));
  }

  /** Splits a street at its point nearest to a place, and returns the new node. */
  addNode(street: number, near: Place): number {
    return this.edit((city) =>
      output("int64_t", (id) => c.allot_city_add_node(city, street, near, id)),
    );
  }

  /** Deletes it with its streets. If just two meet there, they become one. */
  deleteNode(node: number): void {
    this.edit((city) => c.allot_city_delete_node(city, node));
  }

  /** The streets of `node` end at `into` instead. */
  mergeNodes(node: number, into: number): void {
    this.edit((city) => c.allot_city_merge_nodes(city, node, into));
  }

  // ---- Streets

  /**
   * The street is split where it meets others, and the id of its first part is returned. A feature's
   * properties count as in `subdivide`. With `curved`, the 3n + 1 places control n Bézier curves.
   */
  addStreet(
    line: Line,
    options: { width?: number | string; access?: boolean; curved?: boolean } = {},
  ): number {
    return this.step((city) => {
      refuseOthers("addStreet", options, ["width", "access", "curved"]);
      const [given] = readStreets([readLine(line)], usualWidth(city));
      if (!given) throw new AllotError("no_streets", "the line is no street above ground");
      const { street, fields } = given;
      if (options.width !== undefined) {
        street.width = readMeasure("width", options.width);
        street.flags &= ~C.ALLOT_STREET_USUAL_WIDTH;
      }
      if (options.access === true)
        street.flags &= ~(C.ALLOT_STREET_NO_ACCESS | C.ALLOT_STREET_ALLEY);
      if (options.access === false) street.flags |= C.ALLOT_STREET_NO_ACCESS;
      if (options.curved) street.flags |= C.ALLOT_STREET_BEZIER;
      const id = output("int64_t", (out) => c.allot_city_add_street(city, street, out));
      if (Object.keys(fields).length)
        for (const part of partsOf(city, street, id))
          setFields(city, C.ALLOT_LAYER_STREETS, part, fields);
      return id;
    });
  }

  /** Nodes that are left with no street go too. */
  deleteStreet(street: number): void {
    this.edit((city) => c.allot_city_delete_street(city, street));
  }

  /** Replaces the places between its ends. With `curved`, two of them make a smooth bend. */
  bendStreet(street: number, between: readonly Place[], curved = false): void {
    this.edit((city) => c.allot_city_bend_street(city, street, between, between.length, curved));
  }

  /** With null they take the city's `street_width`, and follow it, as streets with no width do. */
  setWidth(streets: Ids, width: number | string | null): void {
    this.step((city) => {
      for (const id of listOf(streets))
        if (width === null) c.allot_city_reset_width(city, id);
        else c.allot_city_set_width(city, id, readMeasure("width", width));
    });
  }

  /** Gives a street a length, by moving `node`, which is one of its ends. */
  setLength(street: number, node: number, length: number | string): void {
    this.edit((city) => c.allot_city_set_length(city, street, node, readMeasure("length", length)));
  }

  /** Makes a street an arc, which turns left if the radius is positive. 0 makes it straight. */
  setRadius(street: number, radius: number | string): void {
    this.edit((city) => c.allot_city_set_radius(city, street, readMeasure("radius", radius)));
  }

  /** Rounds a street's corner that is nearest to a place. The arc is a new street, whose id is returned. */
  roundCorner(street: number, near: Place, radius: number | string): number {
    return this.edit((city) =>
      output("int64_t", (arc) =>
        c.allot_city_round_corner(city, street, near, readMeasure("radius", radius), arc),
      ),
    );
  }

  /** Whether lots may front on the streets. */
  setAccess(streets: Ids, access: boolean): void {
    this.step((city) => listOf(streets).forEach((id) => c.allot_city_set_access(city, id, access)));
  }

  /** Moves a selection, or else the whole city. Streets with one end in the selection stretch. */
  transform(motion: Motion, selection?: Selection): void {
    this.edit((city) => c.allot_city_transform(city, ...arranged(motion, selection)));
  }

  /** Copies a selection, or else the whole city, with its parcels and fields. */
  copy(motion: Motion, selection?: Selection): void {
    this.edit((city) => c.allot_city_copy(city, ...arranged(motion, selection)));
  }

  // ---- Blocks

  /** Adds a block that follows no streets. Its properties count as in `subdivide`. */
  addBlock(polygon: GeoJSON): number {
    return this.step((city) => {
      const part = single(readLand(polygon, "block"), "polygon");
      const { block, fields } = must(readBlocks([part], usualWidth(city), false)[0]);
      const id = output("int64_t", (out) => c.allot_city_add_block(city, block, out));
      setFields(city, C.ALLOT_LAYER_BLOCKS, id, fields);
      return id;
    });
  }

  /** Gives such a block another outline. */
  reshapeBlock(block: number, polygon: GeoJSON): void {
    this.edit((city) => {
      const { rings } = single(readLand(polygon, "block"), "polygon");
      c.allot_city_reshape_block(city, block, outlineOf(rings), null);
    });
  }

  /** Deletes such a block. */
  deleteBlock(block: number): void {
    this.edit((city) => c.allot_city_delete_block(city, block));
  }

  /** From now on the parcels of these blocks, or of all, stretch and are never cut again. */
  keep(...blocks: Chosen): void {
    this.edit((city) => c.allot_city_keep(city, ...chosen(blocks), true));
  }

  /** Cuts kept blocks anew, unless they are locked. */
  recut(...blocks: Chosen): void {
    this.edit((city) => c.allot_city_keep(city, ...chosen(blocks), false));
  }

  // ---- Settings

  /** Sets parameters for the whole city. */
  setParameters(values: Settings<LotParameters & StreetParameters>): void;
  /** Sets parameters on some blocks, where they outrank the city's. */
  setParameters(values: Settings<LotParameters>, blocks: Ids): void;
  setParameters(values: object, ...blocks: Chosen): void {
    this.step((city) => setParameters(city, values, blocks));
  }

  /** Sets fields of your own to any JSON values. Null removes one. */
  setFields(
    layer: "streets" | "blocks" | "parcels" | "retired",
    ids: Ids,
    fields: Properties,
  ): void {
    this.step((city) => listOf(ids).forEach((id) => setFields(city, layerOf(layer), id, fields)));
  }

  /** A locked parcel keeps its shape, a block its parcels, and a street its place in a plan. */
  lock(layer: "streets" | "blocks" | "parcels", ids: Ids, locked = true): void {
    this.step((city) =>
      listOf(ids).forEach((id) => c.allot_city_lock(city, layerOf(layer), id, locked)),
    );
  }

  /**
   * Plans the land inside the city's boundary again, as one step. Streets that were drawn, edited
   * or locked stay, and the others are replaced. The rules outrank those of the last plan.
   */
  plan(rules: PlanRules = {}): PlanReport {
    this.refuseBatch("planning");
    return this.edit((city) => {
      const params = readOptions({ name: "plan", scopes: ["lots", "plan"], options: [] }, rules);
      const schemes = this.together(city, () => search(city, params, 1));
      return report(city, schemes, 0);
    }, rules.progress);
  }
}
