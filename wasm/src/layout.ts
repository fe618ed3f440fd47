// Bare land into streets and parcels, by halving it again and again.
import { blockFeature } from "./blocks.js";
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import type { LayoutParameters } from "./generated/tables.js";
import {
  collection,
  feature,
  type FeatureCollection,
  type Polygon,
  type Shapes,
} from "./geojson.js";
import type { Town } from "./layers.js";
import { type Address, c, each, must, note, run } from "./native/calls.js";
import { numberOf, readOptions } from "./options.js";
import { parcelFeature, parcelsIn } from "./parcels.js";
import { asLines, only, outlineOf, polygonOf, readParts } from "./shapes.js";
import {
  addParksAndEntrances,
  addParts,
  readSite,
  SITE_OPTIONS,
  type SiteOptions,
} from "./site.js";
import { type GivenStreet, readStreets, streetFeature } from "./streets.js";

export interface LayoutOptions extends SiteOptions, LayoutParameters {
  /** Lines along which the boundary is no street, or "all". */
  no_street?: Shapes | "all";
  /** Points that are the boundary's only corners. */
  corners?: Shapes;
}

export interface PlotProperties {
  /** Its parcel has the same id. */
  plot_id: number;
  park: 0 | 1;
  corners: number;
  irregularity: number;
  /** The splits that made it. */
  lineage: string | null;
}

export interface Layout extends Town {
  /** The parcels, each out to the centre lines of its streets. */
  plots: FeatureCollection<Polygon, PlotProperties>;
}

/** A site with entrances has neighbours all round, unless the user says where it has a street. */
function settleExits(params: Address, { entrances, no_street, streets }: LayoutOptions) {
  const exits = c.allot_params_get(params, "exits");
  if (no_street === "all" || (entrances && !no_street && !c.allot_params_get(params, "boundary")))
    c.allot_params_set(params, "boundary", "none");
  if (entrances && exits === "any")
    throw new AllotError("conflict", 'entrances are the only exits, so exits cannot be "any"');
  if (!exits && (no_street ?? entrances)) c.allot_params_set(params, "exits", "entrances");
  if (no_street === "all" && !exits && !entrances && !streets)
    note("the layout chooses its one way in; entrances says where that is");
}

function makeSite(input: Shapes, options: LayoutOptions, roads: GivenStreet[]) {
  const site = c.allot_site_new();
  addParts(site, readSite(input), { kind: C.ALLOT_SITE_LAND });
  roads.forEach(({ street: { points, width, flags }, row }, i) => {
    const part = { kind: C.ALLOT_SITE_STREET, shape: outlineOf([points]), width, id: i + 1 };
    about(row.place, () =>
      c.allot_site_add(site, { ...part, flags: flags | C.ALLOT_STREET_EXISTING }),
    );
  });
  if (options.no_street !== "all")
    addParts(site, asLines(readParts(options.no_street, "no_street")), {
      kind: C.ALLOT_SITE_NO_STREET,
    });
  addParksAndEntrances(site, options);
  addParts(site, only("point", readParts(options.corners, "corners")), {
    kind: C.ALLOT_SITE_CORNERS,
  });
  return site;
}

function layersOf(plan: Address, roads: GivenStreet[]) {
  const streets = each((i) => c.allot_plan_street(plan, i)).map((street, i) => {
    const { level, ...fields } = roads[c.allot_plan_street_origin(plan, i) - 1]?.fields ?? {};
    if (level !== undefined) fields.input_level = level;
    return streetFeature(street, { level: c.allot_plan_street_level(plan, i), ...fields });
  });
  const divided = each((i) => c.allot_plan_parcels(plan, i));
  const blocks = divided.map((parcels, i) => {
    const block = must(c.allot_blocks_get(c.allot_plan_blocks(plan), i));
    return blockFeature(
      block,
      c.allot_block_seed(block.address, null),
      c.allot_parcels_style(parcels),
    );
  });
  const plots = each((i) => c.allot_plan_plot(plan, i)).map(
    ({ id, outline, park, corners, irregularity, lineage }) =>
      feature<Polygon, PlotProperties>(polygonOf(outline), {
        plot_id: id,
        park: park ? 1 : 0,
        corners,
        irregularity,
        lineage,
      }),
  );
  return {
    streets: collection(streets),
    blocks: collection(blocks),
    parcels: collection(divided.flatMap(parcelsIn).map((parcel) => parcelFeature(parcel))),
    plots: collection(plots),
  };
}

/** Fills bare land with streets and with parcels of about one size, after Chen et al. 2024. */
export function layout(site: Shapes, options: LayoutOptions = {}): Layout {
  return run((notes) => {
    const { layout: params } = readOptions(
      { name: "layout", scopes: ["layout"], options: [...SITE_OPTIONS, "no_street", "corners"] },
      options,
    );
    settleExits(params, options);
    const lines = only("line", readParts(options.streets, "streets"));
    const roads = readStreets(
      lines,
      numberOf(params, "layout", "street_width"),
      options.width_field,
    );
    const growing = c.allot_layout_new(makeSite(site, options, roads), params);
    c.allot_layout_run(growing);
    const turning_radius = numberOf(params, "layout", "turning_radius");
    return {
      ...layersOf(c.allot_layout_plan(growing), roads),
      saved: {
        settings: { streets: turning_radius ? { turning_radius } : {} },
        blocks_from: "layout",
      },
      notes,
    };
  }, options.progress);
}
