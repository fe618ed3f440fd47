// Reading a city.
import { AllotError } from "../errors.js";
import * as C from "../generated/bindings.js";
import type { StandardParameters } from "../generated/tables.js";
import type { Place } from "../geojson.js";
import { type Check, judge } from "../judge.js";
import type { Town } from "../layers.js";
import { type Address, c, outputs } from "../native/calls.js";
import { type CommonOptions, readOptions, valuesOf } from "../options.js";
import {
  type CityFeatures,
  featureReader,
  featuresOf,
  idsIn,
  type Layer,
  layerOf,
  streetsOf,
  townOf,
} from "./features.js";
import { CityHistory } from "./history.js";

export interface CityLayer<L extends Layer> {
  type: "FeatureCollection";
  features: CityFeatures[L][];
}

function found<T>(thing: T | null, layer: Layer, id: number) {
  if (thing === null) throw new AllotError("bad_argument", `${layer} has no id ${id}`);
  return thing;
}

function stateOf(city: Address, layer: "streets" | "blocks" | "parcels", id: number) {
  const get = {
    streets: c.allot_city_get_street,
    blocks: c.allot_city_get_block,
    parcels: c.allot_city_get_parcel,
  };
  return found(Object.hasOwn(get, layer) ? get[layer](city, id) : null, layer, id).state;
}

/** Each layer is a fresh copy, in the order of its ids. */
export abstract class CityView extends CityHistory {
  get nodes(): CityLayer<"nodes"> {
    return this.read((city) => featuresOf(city, "nodes"));
  }

  /** Any alleys that blocks have laid come last. */
  get streets(): CityLayer<"streets"> {
    return this.read(streetsOf);
  }

  get blocks(): CityLayer<"blocks"> {
    return this.read((city) => featuresOf(city, "blocks"));
  }

  get parcels(): CityLayer<"parcels"> {
    return this.read((city) => featuresOf(city, "parcels"));
  }

  /** Parcels with fields that lost their land. They come back when it does. */
  get retired(): CityLayer<"retired"> {
    return this.read((city) => featuresOf(city, "retired"));
  }

  /** The parameters that are set for the whole city. */
  get parameters(): Record<string, number | string> {
    return this.read((city) => ({
      ...valuesOf(c.allot_city_params(city, C.ALLOT_SCOPE_STREETS), "streets"),
      ...valuesOf(c.allot_city_params(city, C.ALLOT_SCOPE_LOTS), "lots"),
    }));
  }

  /** All of it, from which `new City()` goes on. `JSON.stringify(city)` calls this. */
  toJSON(): Town {
    this.refuseBatch("saving");
    return this.read(townOf);
  }

  /** One feature. It throws if there is none with that id. */
  get<L extends Layer>(layer: L, id: number): CityFeatures[L] {
    return this.read((city) => found(featureReader(city, layer)(id), layer, id));
  }

  /** All of a layer's ids, or those of the features whose boxes meet a box. */
  ids(
    layer: Layer,
    box?: readonly [west: number, south: number, east: number, north: number],
  ): number[] {
    const window = box ? { low: box.slice(0, 2), high: box.slice(2) } : null;
    return this.read((city) => idsIn(city, layerOf(layer), window));
  }

  /** The id of the nearest feature within `reach` metres of a place, if there is one. */
  nearest(layer: Exclude<Layer, "retired">, place: Place, reach = 1): number | undefined {
    return this.read(
      (city) => c.allot_city_nearest(city, layerOf(layer), place, reach, null) || undefined,
    );
  }

  /** The nodes at which a street starts and ends. */
  endsOf(street: number): [from: number, to: number] {
    const { from, to } = this.read((city) =>
      found(c.allot_city_get_street(city, street), "streets", street),
    );
    return [from, to];
  }

  /** The streets that end at a node. */
  streetsAt(node: number): number[] {
    return this.read((city) => {
      found(c.allot_city_get_node(city, node), "nodes", node);
      const count = c.allot_city_node_streets(city, node, null, 0);
      const ids = outputs("int64_t", count, (room) =>
        c.allot_city_node_streets(city, node, room, count),
      );
      return ids.sort((a, b) => a - b);
    });
  }

  isLocked(layer: "streets" | "blocks" | "parcels", id: number): boolean {
    return this.read((city) => (stateOf(city, layer, id) & C.ALLOT_CITY_LOCKED) !== 0);
  }

  /** Whether a block's parcels stretch with it, and are never cut again. */
  isKept(block: number): boolean {
    return this.read((city) => (stateOf(city, "blocks", block) & C.ALLOT_CITY_KEPT) !== 0);
  }

  /** Its yield, and where it breaks a standard: the one that is given, or else its own. */
  check(options: CommonOptions & StandardParameters = {}): Check {
    return this.read((city, notes) => {
      const { standard } = readOptions(
        { name: "check", scopes: ["standard"], options: [] },
        options,
      );
      return judge(c.allot_city_plat(city), standard, notes);
    }, options.progress);
  }
}
