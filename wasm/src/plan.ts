// A site into streets and lots that keep a standard. As on the command line, the site goes into a
// city first, so that a plan is a town that can be edited and planned again.
import { townOf } from "./city/features.js";
import { setFields } from "./city/fields.js";
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import type { PlanLotParameters, PlanParameters } from "./generated/tables.js";
import type { FeatureCollection, Point, Shapes } from "./geojson.js";
import { breachFeature, type BreachProperties, judge, type Yield } from "./judge.js";
import type { Town } from "./layers.js";
import { type Address, c, heedStop, list, must, note, read, run } from "./native/calls.js";
import { type CommonOptions, numberOf, type Params, readOptions } from "./options.js";
import { boundsOf, only, type Part, readLand, readParts } from "./shapes.js";
import {
  addParksAndEntrances,
  addParts,
  readSite,
  SITE_OPTIONS,
  type SiteOptions,
} from "./site.js";
import { type GivenStreet, readStreets } from "./streets.js";
import { resourceOf } from "./town.js";

/** The standard that a plan keeps. */
export interface PlanRules extends CommonOptions, PlanLotParameters, PlanParameters {}

export interface PlanOptions extends SiteOptions, PlanRules {
  /** Polygons that no street or lot takes. Each may have a `resource`, such as "water". */
  exclude?: Shapes;
  /** How many plans are wanted in all. Any two differ in more than detail. Default 1. */
  alternatives?: number;
}

export interface PlanReport {
  /** Every place where no plan was found to keep a rule. As a rule there is none. */
  breaches: FeatureCollection<Point, BreachProperties>;
  yield: Yield;
}

export interface Plan extends Town, PlanReport {}

/** In metres, from a road's kerb to the box round the site. The roads may be a whole town's. */
const ROAD_REACH = 30;
const MOST_PLANS = 12;

function nearRoads(land: Part[], roads: GivenStreet[]) {
  const [west, south, east, north] = boundsOf(land.flatMap(({ rings }) => rings));
  const near = roads.filter(({ street: { points, width } }) =>
    points.slice(1).some((point, i) => {
      const [w, s, e, n] = boundsOf([[point, must(points[i])]]);
      return Math.max(w - east, s - north, west - e, south - n) <= width / 2 + ROAD_REACH;
    }),
  );
  const far = roads.length - near.length;
  if (far && !near.length)
    throw new AllotError("bad_geometry", "streets: none comes near the site");
  if (far) note(`streets: ${far} of them are far from the site, and were left out`);
  return near;
}

/** A function that puts the site into a city. */
function readBrief(input: Shapes, options: PlanOptions, params: Params) {
  const land = readSite(input);
  const [site, roadSite] = [c.allot_site_new(), c.allot_site_new()];
  addParts(site, land, { kind: C.ALLOT_SITE_LAND });
  addParksAndEntrances(site, options);
  for (const part of readLand(options.exclude, "exclude"))
    addParts(site, [part], { kind: C.ALLOT_SITE_EXCLUSION, resource: resourceOf(part) });
  const lines = only("line", readParts(options.streets, "streets"));
  const width = numberOf(params.plan, "plan", "street_width");
  const roads = nearRoads(land, readStreets(lines, width, options.width_field));
  for (const { street, row } of roads)
    about(row.place, () => c.allot_site_add_street(roadSite, street, 0));
  return (city: Address) => {
    c.allot_city_add_site(city, site);
    const first = c.allot_city_last_id(city, C.ALLOT_LAYER_STREETS) + 1;
    if (roads.length) c.allot_city_add_site(city, roadSite);
    roads.forEach(({ fields }, i) => setFields(city, C.ALLOT_LAYER_STREETS, first + i, fields));
  };
}

/** @internal Sets the best scheme in a city whose step is open, and returns all that were found. */
export function search(city: Address, params: Params, alternatives: number) {
  const schemes = c.allot_city_plan(city, {
    params: params.plan,
    lot_params: params.lots,
    alternatives,
  });
  heedStop(); // A result would not say that its search was cut short.
  return schemes;
}

/** @internal The city is checked too, as its lots are cut again among whatever is locked. */
export function report(city: Address, schemes: Address, index: number): PlanReport {
  const checked = judge(c.allot_city_plat(city), null, []);
  const scheme = must(c.allot_schemes_get(schemes, index));
  for (const address of list("void*", scheme.breaches, scheme.breach_count)) {
    const breach = read("allot_breach", address);
    if (checked.counts[must(breach.rule)]) continue;
    // The scheme's own numbers mean nothing in the city.
    breach.id &&= c.allot_city_nearest(city, breach.layer, breach.place, 1, null);
    checked.breaches.features.push(breachFeature(breach));
  }
  const name = index ? `plan ${index + 1}` : "the plan";
  for (const { properties } of checked.breaches.features)
    note(`${name} does not keep ${properties.rule}: ${properties.text}`);
  return { breaches: checked.breaches, yield: checked.yield };
}

/** Land beyond an exclusion, say. A piece smaller than a few lots is not worth a street. */
function noteUnreached({ parcels, yield: { lot_area_mean } }: Plan) {
  for (const { properties: p } of parcels.features)
    if (p.use === "remainder" && p.frontage === 0 && p.area >= 4 * (lot_area_mean ?? 0))
      note(`no street reaches parcel ${p.parcel_id}; give it a way in with entrances or streets`);
}

/** Searches for the streets that give a site the most lots. The best plan comes first. */
export function plan(site: Shapes, options: PlanOptions = {}): Plan & { alternatives: Plan[] } {
  return run((notes) => {
    const params = readOptions(
      {
        name: "plan",
        scopes: ["lots", "plan"],
        options: [...SITE_OPTIONS, "exclude", "alternatives"],
      },
      options,
    );
    const { alternatives = 1 } = options;
    if (!Number.isInteger(alternatives) || alternatives < 1 || alternatives > MOST_PLANS)
      throw new AllotError(
        "bad_value",
        `alternatives must be a whole number from 1 to ${MOST_PLANS}`,
      );
    const putSite = readBrief(site, options, params);
    let schemes = 0;
    const make = (index: number): Plan => {
      const city = c.allot_city_new();
      c.allot_city_begin(city, C.ALLOT_STEP_NEW);
      putSite(city);
      if (index === 0) schemes = search(city, params, alternatives);
      else
        c.allot_city_set_scheme(
          city,
          must(c.allot_schemes_get(schemes, index)).address,
          params.plan,
        );
      c.allot_city_commit(city);
      return { ...townOf(city, notes), ...report(city, schemes, index) };
    };
    const best = make(0);
    noteUnreached(best);
    const others = Array.from({ length: c.allot_schemes_count(schemes) - 1 }, (_, i) =>
      make(i + 1),
    );
    return { ...best, alternatives: others };
  }, options.progress);
}
