// Streets into blocks, and blocks into parcels.
import { blockFeature } from "./blocks.js";
import { AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import { collection, type Properties, type Shapes } from "./geojson.js";
import type { Block, Parcel, Street, Town } from "./layers.js";
import { type Address, c, each, must, note, onReceive, run } from "./native/calls.js";
import { nearest, numberOf, type Params, readOptions, valuesOf } from "./options.js";
import { isOptionalField, isParcelField, parcelFeature, parcelsIn } from "./parcels.js";
import { itemsOf, plainName } from "./row.js";
import { alleyFeatures, streetFeature } from "./streets.js";
import {
  BLOCK_OPTIONS,
  type BlockOptions,
  landLayers,
  readTown,
  type SubdivideOptions,
} from "./town.js";

function townWithLand(input: Shapes, options: SubdivideOptions, params: Params) {
  const town = readTown(input, options, params);
  if (c.allot_blocks_count(town.blocks) > 0) {
    const streets = town.streets.map(({ fields }, i) =>
      streetFeature(must(c.allot_network_street(town.network, i)), fields),
    );
    const flagged = town.streets.filter(({ street }) => street.flags & C.ALLOT_STREET_USUAL_WIDTH);
    const state = town.drawn ? C.ALLOT_CITY_PASSIVE : 0;
    const marks = flagged.map(
      ({ street }) => [street.id, { state, flags: C.ALLOT_STREET_USUAL_WIDTH }] as const,
    );
    return { ...town, streets, marks: { streets: Object.fromEntries(marks) } };
  }
  throw new AllotError(
    "no_land",
    town.drawn || town.land.boundary.length
      ? "no land is left inside boundary and outside exclude"
      : "the streets enclose no land; close the town's edge with boundary, or gaps with a larger join",
  );
}

/** The land that street lines enclose, less the streets' widths. */
export function blocks(input: Shapes, options: BlockOptions = {}): Omit<Town, "parcels" | "saved"> {
  return run((notes) => {
    const params = readOptions(
      { name: "blocks", scopes: ["streets"], options: BLOCK_OPTIONS },
      options,
    );
    const town = townWithLand(input, options, params);
    const made = each((i) => c.allot_blocks_get(town.blocks, i)).map((block) =>
      blockFeature(block, c.allot_block_seed(block.address, null), null, town.fields.get(block.id)),
    );
    return {
      streets: collection(town.streets),
      blocks: collection(made),
      ...landLayers(town.land),
      notes,
    };
  }, options.progress);
}

const names = (wanted: string, field: string) =>
  ["all", plainName(field), plainName(field.replace(/^input_/, ""))].includes(plainName(wanted));

function checkCarried(carry: string | null, all: Iterable<Properties>) {
  if (carry === null) return;
  const fields = [...new Set([...all].flatMap((own) => Object.keys(own)))];
  if (!fields.length) return note("carry is not used, as the blocks have no fields");
  const missing = itemsOf(carry).find((wanted) => !fields.some((field) => names(wanted, field)));
  if (missing === undefined) return;
  const message = `carry: input has no field "${missing}"; the nearest is "${nearest(missing, fields)}"`;
  throw new AllotError("bad_value", message);
}

/** Those of a block's fields that its parcels copy. */
function carried(carry: string | null, fields: Properties = {}): Properties {
  const isOurs = (name: string) => isParcelField(name) || isOptionalField(name);
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([field]) => itemsOf(carry).some((wanted) => names(wanted, field)))
      .map(([field, value]) => [isOurs(field) ? `parent_${field}` : field, value]),
  );
}

function noteUnused(params: Address, blocks: Block[], streets: Street[]) {
  const isSet = (name: string) =>
    !!c.allot_params_get(params, name) || blocks.some(({ properties }) => name in properties);
  if (c.allot_params_get(params, "direction") && !["lots", "shares", "areas"].some(isSet))
    note("direction is not used without lots, shares or areas");
  if (
    numberOf(params, "lots", "alley_width") > 0 &&
    !streets.some(({ properties }) => properties.alley_block)
  )
    note("alley_width changes nothing, as no block has two rows of lots with a way to a street");
}

/** Cuts parcels from the blocks between street lines, or from blocks that are given as polygons. */
export function subdivide(input: Shapes, options: SubdivideOptions = {}): Town {
  return run((notes) => {
    const params = readOptions(
      { name: "subdivide", scopes: ["lots", "streets"], options: [...BLOCK_OPTIONS, "buildings"] },
      options,
    );
    const town = townWithLand(input, options, params);
    const carry = c.allot_params_get(params.lots, "carry");
    checkCarried(carry, town.fields.values());
    c.allot_params_advise(params.lots);
    const [made, parcels] = [[] as Block[], [] as Parcel[]];
    onReceive((index, lent) => {
      const block = must(c.allot_blocks_get(town.blocks, index));
      const fields = town.fields.get(block.id);
      const seed = c.allot_block_seed(block.address, params.lots);
      made.push(blockFeature(block, seed, c.allot_parcels_style(lent), fields));
      const copies = carried(c.allot_params_get(block.params, "carry") ?? carry, fields);
      for (const parcel of parcelsIn(lent)) parcels.push(parcelFeature(parcel, copies));
      town.streets.push(...alleyFeatures(c.allot_parcels_alleys(lent), block.id));
    });
    c.allot_blocks_split(town.blocks, params.lots, c.allot_wasm_parcels_receiver(), null);
    noteUnused(params.lots, made, town.streets);
    return {
      streets: collection(town.streets),
      blocks: collection(made),
      parcels: collection(parcels),
      ...landLayers(town.land),
      saved: {
        settings: {
          lots: valuesOf(params.lots, "lots"),
          streets: valuesOf(params.streets, "streets"),
        },
        blocks_from: town.drawn ? "polygons" : "streets",
        marks: town.marks,
      },
      notes,
    };
  }, options.progress);
}
