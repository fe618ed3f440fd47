// Polygons and their properties as blocks, and back.
import { about } from "./errors.js";
import * as C from "./generated/bindings.js";
import { feature, type Properties } from "./geojson.js";
import type { Block } from "./layers.js";
import { type Address, c, list, must, note } from "./native/calls.js";
import { findParam, valuesOf } from "./options.js";
import { givesWay, readOwnParams } from "./own-params.js";
import { among, grantIds, idOf, itemsOf, lengthOf, plainName, type Row, textOf } from "./row.js";
import { edgeCount, outlineOf, type Part, polygonOf } from "./shapes.js";

const isFixedField = among(
  "block_id block_seed style_used street_widths street_ids resources island zoned",
);

function isBlockField(name: string) {
  const param = findParam("lots", name)?.name;
  return isFixedField(name) || (!!param && !givesWay(name) && plainName(param) === plainName(name));
}

export interface GivenBlock {
  block: C.Inputs["allot_block"] & { id: number; params: Address };
  row: Row;
  /** Whether its properties say what is beyond each edge. */
  hasEdges: boolean;
  /** The user's own. */
  fields: Properties;
}

const isOurs = (row: Row) =>
  row.key("street_widths") !== undefined && row.key("block_seed") !== undefined;

function readEdges(row: Row, count: number, units: number) {
  const widths = itemsOf(row.get("street_widths")).map((item) => lengthOf(item, units));
  const fits = [1, count].includes(widths.length) && widths.every((w) => w >= 0 && w <= 1000);
  if (widths.length && !fits) {
    note(`${row.place}: street_widths does not give a width for each edge, so it was not used`);
    return undefined;
  }
  row.take("street_widths");
  const forEach = (name: string) => {
    const items = isOurs(row) ? itemsOf(row.take(name)) : [];
    return items.length === count ? items : [];
  };
  const [ids, resources] = [forEach("street_ids"), forEach("resources")];
  if (!fits) return undefined;
  return Array.from({ length: count }, (_, i) => {
    const [width, street_id] = [must(widths[i % widths.length]), idOf(ids[i])];
    const flags = width > 0 || street_id ? C.ALLOT_EDGE_ACCESS : 0;
    return { width, street_id, flags, resource: resources[i]?.length ? resources[i] : null };
  });
}

/** With `newSeed`, the seeds of an earlier result are not kept. */
export function readBlocks(polygons: Part[], usualWidth: number, newSeed: boolean): GivenBlock[] {
  const rows = polygons.map(({ row }) => row);
  const units = rows.some(isOurs) ? C.ALLOT_UNITS_METRES : c.allot_context_units();
  const ids = grantIds(rows, "block_id");
  const own = readOwnParams(rows, "lots", units);
  const usual = { width: usualWidth, flags: C.ALLOT_EDGE_ACCESS };
  return polygons.map(({ rings, row }, i) => {
    const [outline, params] = [outlineOf(rings), must(own[i])];
    const edges = readEdges(row, outline.points.length, units);
    const earlier = Number(textOf(row.get("block_seed")));
    if (Number.isSafeInteger(earlier)) row.take("block_seed");
    if (isOurs(row)) for (const name of ["style_used", "zoned"]) row.take(name);
    const kept = !newSeed && Number.isSafeInteger(earlier) ? earlier : 0;
    const block = {
      outline,
      edges: edges ?? outline.points.map(() => usual),
      params,
      id: must(ids[i]),
      seed: Number(c.allot_params_get(params, "seed") ?? kept),
      flags: isOurs(row) && textOf(row.take("island")) === "1" ? C.ALLOT_BLOCK_ISLAND : 0,
    };
    return { block, row, hasEdges: edges !== undefined, fields: row.rest(isBlockField) };
  });
}

export function listBlocks(given: GivenBlock[]) {
  const blocks = c.allot_blocks_new();
  for (const { block, row } of given) about(row.place, () => c.allot_blocks_add(blocks, block));
  return blocks;
}

/** Polygons that share a corner and the next one are more likely parcels than blocks. */
export function adjoin(polygons: Part[]) {
  const sides = new Set<string>();
  const isRepeated = (side: string) => sides.has(side) || !sides.add(side);
  return polygons.some(({ rings: [ring = []] }) =>
    ring.some((point, i) => isRepeated([String(point), String(ring.at(i - 1))].sort().join(" "))),
  );
}

export function blockFeature(
  block: C.Values["allot_block"],
  seed: number,
  style: string | null,
  fields: Properties = {},
): Block {
  const edges = list("allot_edge", block.edges, edgeCount(block.outline));
  const streets = edges.map((edge) => (edge.flags & C.ALLOT_EDGE_ACCESS ? edge : undefined));
  const ids = streets.map((edge) => edge?.street_id ?? 0);
  const resources = edges.map(({ resource }) => resource?.replaceAll(",", " "));
  const params = Object.entries(valuesOf(block.params, "lots")).map(
    ([name, value]) => [name in fields ? `allot_${name}` : name, value] as const,
  );
  return feature(polygonOf(block.outline), {
    block_id: block.id,
    block_seed: seed,
    style_used: style,
    street_widths: streets.map((edge) => edge?.width ?? 0).join(),
    street_ids: ids.some(Boolean) ? ids.join() : null,
    resources: resources.some(Boolean) ? resources.join() : null,
    island: block.flags & C.ALLOT_BLOCK_ISLAND ? 1 : 0,
    ...Object.fromEntries(params),
    ...fields,
  });
}
