// The core's outlines, to and from GeoJSON.
import { about, AllotError } from "./errors.js";
import type { Values } from "./generated/bindings.js";
import type { GeoJSON, LineString, Point, Polygon, Position, Shapes } from "./geojson.js";
import { isTown } from "./layers.js";
import { type Address, list, must, note } from "./native/calls.js";
import { Row } from "./row.js";

export const pointAt = (coordinates: Position): Point => ({ type: "Point", coordinates });

export const lineAt = (points: Address, count: number): LineString => ({
  type: "LineString",
  coordinates: list("allot_point", points, count),
});

export function ringsOf({ points, ring_ends, ring_count }: Values["allot_polygon"]) {
  const ends = list("int32_t", ring_ends, ring_count);
  const all = list("allot_point", points, ends.at(-1) ?? 0);
  return ends.map((end, i) => all.slice(ends[i - 1], end));
}

export function polygonOf(outline: Values["allot_polygon"]): Polygon {
  const coordinates = ringsOf(outline);
  for (const ring of coordinates) ring.push([...must(ring[0])]);
  return { type: "Polygon", coordinates };
}

export const edgeCount = ({ ring_ends, ring_count }: Values["allot_polygon"]) =>
  list("int32_t", ring_ends, ring_count).at(-1) ?? 0;

export function outlineOf(rings: Position[][]) {
  let end = 0;
  const ring_ends = rings.map((ring) => (end += ring.length));
  return { points: rings.flat(), ring_ends, ring_count: rings.length };
}

// ---- Reading

export type Kind = "point" | "line" | "polygon";

/** One point, line or polygon of a feature. A polygon's rings do not repeat their first point. */
export interface Part {
  kind: Kind;
  rings: Position[][];
  row: Row;
}

/** No street or site is this small in metres, and few are larger in degrees. */
const WIDEST_IN_DEGREES = 2;

function refuse(message: string): never {
  throw new AllotError("bad_geometry", message);
}

const items = (value: unknown, what: string): unknown[] =>
  Array.isArray(value) && value.length ? value : refuse(`its ${what} are missing, or are no list`);

function positions(value: unknown) {
  return items(value, "coordinates").map((position): Position => {
    const [x, y] = items(position, "coordinates");
    if (!Number.isFinite(x) || !Number.isFinite(y)) refuse("a position is not two finite numbers");
    return [x as number, y as number];
  });
}

export const isClosed = (ring: Position[]) =>
  ring.length > 1 && String(ring[0]) === String(ring.at(-1));
const opened = (ring: Position[]) => (isClosed(ring) ? ring.slice(0, -1) : ring);

function partsOfGeometry(geometry: unknown, row: Row): Part[] {
  const { type, coordinates, geometries } = (geometry ?? {}) as Partial<GeoJSON>;
  switch (type) {
    case "Point":
      return [{ kind: "point", rings: [positions([coordinates])], row }];
    case "LineString":
      return [{ kind: "line", rings: [positions(coordinates)], row }];
    case "Polygon":
      return [
        { kind: "polygon", rings: items(coordinates, "rings").map(positions).map(opened), row },
      ];
    case "MultiPoint":
    case "MultiLineString":
    case "MultiPolygon":
      return items(coordinates, "parts").flatMap((part) =>
        partsOfGeometry({ type: type.slice("Multi".length), coordinates: part }, row),
      );
    case "GeometryCollection":
      return items(geometries, "geometries").flatMap((part) => partsOfGeometry(part, row));
    default:
      return refuse("it is no GeoJSON geometry, feature or collection");
  }
}

function featuresOf(shapes: unknown, layer: string): unknown[] {
  if (Array.isArray(shapes)) return shapes.flatMap((item) => featuresOf(item, layer));
  const { type, features, crs } = (shapes ?? {}) as Partial<GeoJSON>;
  if (crs && /\b(3857|900913)\b/.test(JSON.stringify(crs)))
    note(`${layer} is in Web Mercator, whose metres are true only at the equator; use UTM`);
  return type === "FeatureCollection" && Array.isArray(features) ? features : [shapes];
}

/** West, south, east and north. */
export function boundsOf(lines: Position[][]) {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines)
    for (const [x, y] of line) {
      [west, south] = [Math.min(west, x), Math.min(south, y)];
      [east, north] = [Math.max(east, x), Math.max(north, y)];
    }
  return [west, south, east, north] as const;
}

function refuseDegrees(parts: Part[], layer: string) {
  const lines = parts.flatMap(({ kind, rings }) => (kind === "point" ? [] : rings));
  const [west, south, east, north] = boundsOf(lines);
  const size = Math.max(east - west, north - south);
  if (size > 0 && size < WIDEST_IN_DEGREES && Math.max(-west, -south, east, north) <= 360)
    refuse(`${layer} seems to be in degrees; project it to metres first, such as to UTM`);
}

/** All the parts of `shapes`, which may be undefined. `layer` names it in messages. */
export function readAnySize(shapes: Shapes | undefined, layer: string): Part[] {
  if (shapes === undefined) return [];
  if (isTown(shapes))
    throw new AllotError(
      "bad_argument",
      `${layer}: give one layer of the result, such as its blocks`,
    );
  let empty = 0;
  const parts = featuresOf(shapes, layer).flatMap((item, index) => {
    const { type, geometry, properties } = (item ?? {}) as Partial<GeoJSON>;
    const row = new Row(layer, index, properties);
    const isFeature = type === "Feature";
    if (!isFeature || geometry)
      return about(row.place, () => partsOfGeometry(isFeature ? geometry : item, row));
    empty++;
    return [];
  });
  if (empty) note(`${layer}: ${empty} of its features have no geometry, and were left out`);
  return parts;
}

/** The same, for a layer that is large enough to tell metres from degrees by. */
export function readParts(shapes: Shapes | undefined, layer: string) {
  const parts = readAnySize(shapes, layer);
  refuseDegrees(parts, layer);
  return parts;
}

/** The parts of one kind. Others are left out with a note, but there must not be only others. */
export function only(kind: Kind, parts: Part[]) {
  const chosen = parts.filter((part) => part.kind === kind);
  const others = parts.length - chosen.length;
  const layer = parts[0]?.row.layer ?? "";
  if (others && !chosen.length) refuse(`${layer} has no ${kind}s`);
  if (others) note(`${layer}: ${others} of its shapes are no ${kind}s, and were left out`);
  return chosen;
}

/** Polygons, and the land inside closed lines. */
export const asLand = (parts: Part[]) =>
  only(
    "polygon",
    parts.map((part) =>
      part.kind === "line" && part.rings.every(isClosed)
        ? { ...part, kind: "polygon", rings: part.rings.map(opened) }
        : part,
    ),
  );

/** Lines, and the rings of polygons. */
export const asLines = (parts: Part[]) =>
  only(
    "line",
    parts.flatMap((part): Part[] =>
      part.kind === "polygon"
        ? part.rings.map((ring) => ({ ...part, kind: "line", rings: [[...ring, must(ring[0])]] }))
        : [part],
    ),
  );

/** As asLand(), but to leave a line out would put lots where the user wants none. */
export function readLand(shapes: Shapes | undefined, layer: string) {
  const parts = readParts(shapes, layer);
  const open = parts.find((part) => part.kind === "line" && !part.rings.every(isClosed));
  if (open) refuse(`${open.row.place}: a line that is not closed is no land; give a polygon`);
  return asLand(parts);
}
