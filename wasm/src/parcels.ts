// The core's parcels as features, and back.
import * as C from "./generated/bindings.js";
import { feature, type Properties } from "./geojson.js";
import type { Parcel, ParcelProperties } from "./layers.js";
import { type Address, c, each, list } from "./native/calls.js";
import { among, idOf, itemsOf, textOf } from "./row.js";
import { edgeCount, outlineOf, type Part, polygonOf } from "./shapes.js";

export const isParcelField = among(
  "parcel_id block_id kind seed area frontage width depth neighbors street_id street_widths " +
    "edge_roles flags",
);
/** If the user has a field of such a name, ours is written allot_NAME. */
const OPTIONAL = ["lot_number", "use", "lot_type", "walk"] as const;
export const isOptionalField = among(OPTIONAL.join(" "));

let known: Record<"kinds" | "roles" | "flags" | "uses", string[]> | undefined;

/** The core's words, by value; those of flags by bit. */
const words = () =>
  (known ??= {
    kinds: each((i) => c.allot_kind_name(i)),
    roles: each((i) => c.allot_role_name(i)),
    flags: each((i) => c.allot_flag_name(1 << i)),
    uses: ["", ...each((i) => c.allot_use_name(i + 1))],
  });

export const flagList = (flags: number, names: string[]) =>
  names.filter((_, bit) => flags & (1 << bit)).join();

export function parcelFeature(p: C.Values["allot_parcel"], fields: Properties = {}): Parcel {
  const { kinds, roles, flags, uses } = words();
  const count = edgeCount(p.outline);
  const properties: ParcelProperties = {
    parcel_id: p.id,
    block_id: p.block_id,
    kind: kinds[p.kind] as ParcelProperties["kind"],
    seed: p.seed,
    area: p.area,
    frontage: p.frontage,
    width: p.width,
    depth: p.depth,
    neighbors: p.neighbors,
    street_id: p.street_id || null,
    street_widths: list("double", p.street_widths, count).join(),
    edge_roles: list("uint8_t", p.edge_roles, count)
      .map((role) => roles[role])
      .join(),
    flags: flagList(p.flags, flags),
    ...fields,
  };
  const optional = {
    lot_number: p.lot_number || null,
    use: p.use ? uses[p.use] : null,
    lot_type: p.lot_type || null,
    walk: p.known & C.ALLOT_KNOWN_WALK ? p.walk : null,
  };
  for (const name of OPTIONAL)
    if (name in fields) properties[`allot_${name}`] = optional[name];
    else if (optional[name] !== null) Object.assign(properties, { [name]: optional[name] });
  return feature(polygonOf(p.outline), properties);
}

export const parcelsIn = (parcels: Address) => each((i) => c.allot_parcels_get(parcels, i));

/** It has no streets if its lists do not fit its edges, as after an edit elsewhere. */
export function readParcel({ rings, row }: Part) {
  const { kinds, roles, flags, uses } = words();
  const outline = outlineOf(rings);
  const number = (name: string) => Number(textOf(row.take(name))) || 0;
  const word = (names: string[], value: unknown) => Math.max(names.indexOf(textOf(value)), 0);
  const optional = (name: string) => row.take(row.key(`allot_${name}`) ?? name);
  const widths = itemsOf(row.take("street_widths")).map(Number);
  const sides = itemsOf(row.take("edge_roles"));
  const fits = widths.length === outline.points.length && widths.every((w) => w >= 0 && w <= 1000);
  const roleOf = (i: number) => roles.indexOf(sides[i] ?? "");
  const kind = word(kinds, row.take("kind"));
  const [use, walk] = [word(uses, optional("use")), optional("walk")];
  return {
    id: idOf(row.take("parcel_id")) || row.index + 1,
    block_id: idOf(row.take("block_id")),
    seed: idOf(row.take("seed")),
    street_id: idOf(row.take("street_id")),
    outline,
    street_widths: fits ? widths : null,
    edge_roles: fits ? widths.map((_, i) => (roleOf(i) < 0 ? C.ALLOT_ROLE_SIDE : roleOf(i))) : null,
    area: number("area"),
    frontage: number("frontage"),
    width: number("width"),
    depth: number("depth"),
    neighbors: number("neighbors"),
    kind: use ? C.ALLOT_KIND_OPEN : kind,
    flags: itemsOf(row.take("flags")).reduce(
      (all, name) => (flags.includes(name) ? all | (1 << flags.indexOf(name)) : all),
      0,
    ),
    lot_number: idOf(optional("lot_number")),
    lot_type: idOf(optional("lot_type")),
    use,
    known: typeof walk === "number" ? C.ALLOT_KNOWN_WALK : 0,
    walk: typeof walk === "number" ? walk : 0,
  };
}
