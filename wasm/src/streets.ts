// Lines and their properties as streets, and back.
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import { feature, type Position, type Properties } from "./geojson.js";
import type { Street } from "./layers.js";
import { type Address, c, must, note } from "./native/calls.js";
import { nearest } from "./options.js";
import {
  among,
  grantIds,
  idOf,
  isBlank,
  isSet,
  lengthOf,
  plainName,
  type Row,
  splitUnit,
  textOf,
} from "./row.js";
import { lineAt, type Part, ringsOf } from "./shapes.js";

const WIDEST_STREET = 1000;
const isStreetField = among("street_id width access alley alley_block plan_status");

export interface GivenStreet {
  street: { points: Position[]; point_count: number; flags: number; width: number; id: number };
  row: Row;
  /** The user's own. */
  fields: Properties;
}

/** A result's own lengths are in metres, whatever the user's units are. */
const isOurs = (row: Row) => row.key("street_id") !== undefined && row.key("access") !== undefined;

function readWidth(row: Row, name: string) {
  const withUnit = (key: string) => plainName(splitUnit(key)?.name ?? "") === plainName(name);
  const own = row.key(name);
  const key = own ?? Object.keys(row.properties).find(withUnit);
  if (key === undefined || isBlank(row.properties[key])) return undefined;
  const value = textOf(row.properties[key]);
  const unit = own === undefined && Number.isFinite(Number(value)) ? splitUnit(key)?.unit : "";
  const units = isOurs(row) ? C.ALLOT_UNITS_METRES : c.allot_context_units();
  const width = lengthOf(value + (unit ?? ""), units);
  if (width >= 0 && width <= WIDEST_STREET) return width;
  note(`${row.place}: its ${key}, "${value.slice(0, 40)}", is no width, so the default was used`);
  return undefined;
}

function widthOf(row: Row, field: string) {
  const width = readWidth(row, field);
  if (isBlank(row.get(field)) || Number(row.get(field)) === width) row.take(field);
  if (width !== undefined) return width;
  const carriageway = readWidth(row, "streetWidth"); // CityEngine's names.
  const pavement = (side: string) => readWidth(row, `sidewalkWidth${side}`) ?? 0;
  return carriageway === undefined ? undefined : carriageway + pavement("Left") + pavement("Right");
}

function flagsOf(row: Row) {
  const access = textOf(row.get("access"));
  const stated = access === "0" || access === "1";
  if (stated || !access) row.take("access");
  const status = isOurs(row) ? row.take("plan_status") : undefined;
  let flags = status === "existing" ? C.ALLOT_STREET_EXISTING : status ? C.ALLOT_STREET_EXACT : 0;
  if (isSet(row.take("alley")) && !(isOurs(row) && access === "1")) flags |= C.ALLOT_STREET_ALLEY;
  if (isSet(row.take("bezier"))) flags |= C.ALLOT_STREET_BEZIER;
  const gives = stated ? access === "1" : !isSet(row.get("bridge")) && (!access || isSet(access));
  return gives && !(flags & C.ALLOT_STREET_ALLEY) ? flags : flags | C.ALLOT_STREET_NO_ACCESS;
}

function checkFields(lines: Part[], widthField: string | undefined) {
  const has = (name: string) => lines.some(({ row }) => row.key(name) !== undefined);
  const layer = lines[0]?.row.layer;
  if (!layer) {
    if (widthField !== undefined) note("width_field is not used without street lines");
    return;
  }
  if (has("highway"))
    note(`${layer}: its field highway is not read, so every line is a street, footpaths too`);
  if (widthField === undefined || has(widthField)) return;
  const hint = nearest(widthField, Object.keys(lines[0]?.row.properties ?? {}));
  const message = `${layer} has no field "${widthField}" for width_field`;
  throw new AllotError("bad_value", hint ? `${message}; the nearest is "${hint}"` : message);
}

export const layingBlock = (row: Row) => (isOurs(row) ? idOf(row.get("alley_block")) : 0);

/** Leaves out tunnels, and the alleys that the blocks of an earlier result laid. */
export function readStreets(lines: Part[], usualWidth: number, widthField?: string): GivenStreet[] {
  checkFields(lines, widthField);
  const ids = grantIds(
    lines.map(({ row }) => row),
    "street_id",
  );
  const tunnels = lines.filter(({ row }) => isSet(row.get("tunnel")));
  if (tunnels[0]) note(`${tunnels[0].row.layer}: ${tunnels.length} tunnels were left out`);
  return lines.flatMap(({ rings, row }, i) => {
    if (isSet(row.get("tunnel")) || layingBlock(row)) return [];
    if (isBlank(row.get("alley_block"))) row.take("alley_block");
    const points = must(rings[0]);
    const own = widthOf(row, widthField ?? "width");
    const flags = flagsOf(row) | (own === undefined ? C.ALLOT_STREET_USUAL_WIDTH : 0);
    const street = {
      points,
      point_count: points.length,
      flags,
      width: own ?? usualWidth,
      id: must(ids[i]),
    };
    return { street, row, fields: row.rest(isStreetField) };
  });
}

export function addStreets(network: Address, streets: GivenStreet[]) {
  for (const { street, row } of streets)
    about(row.place, () => c.allot_network_add_street(network, street));
}

export function streetFeature(street: C.Values["allot_street"], more: Properties = {}): Street {
  return feature(lineAt(street.points, street.point_count), {
    street_id: street.id,
    width: street.width,
    access: street.flags & C.ALLOT_STREET_NO_ACCESS ? 0 : 1,
    ...(street.flags & C.ALLOT_STREET_ALLEY ? { alley: 1 as const } : {}),
    ...more,
  });
}

export const alleyFeatures = ({ lines, width }: C.Values["allot_alleys"], block: number) =>
  ringsOf(lines).map((coordinates): Street =>
    feature(
      { type: "LineString", coordinates },
      { street_id: null, width, access: 0, alley: 1, alley_block: block },
    ),
  );
