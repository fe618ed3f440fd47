// The GeoJSON that allot takes and gives. What it gives fits the types of @types/geojson.

/** East and north, in metres. */
export type Position = [x: number, y: number];
/** The same where it is given to allot, which ignores any height. */
export type Place = readonly number[];

export interface Point {
  type: "Point";
  coordinates: Position;
}

export interface LineString {
  type: "LineString";
  coordinates: Position[];
}

/** The outer ring runs anticlockwise, and any holes follow it. */
export interface Polygon {
  type: "Polygon";
  coordinates: Position[][];
}

export type Properties = Record<string, unknown>;

export interface Feature<G, P = Properties> {
  type: "Feature";
  geometry: G;
  properties: P;
}

export interface FeatureCollection<G, P = Properties> {
  type: "FeatureCollection";
  features: Feature<G, P>[];
}

/** A geometry, a feature or a collection. It is checked when it is read. */
export interface GeoJSON {
  type: string;
  coordinates?: unknown;
  geometries?: unknown;
  geometry?: unknown;
  properties?: unknown;
  features?: unknown;
  id?: unknown;
  bbox?: unknown;
  crs?: unknown;
}

/** GeoJSON in metres, or a list of it. */
export type Shapes = GeoJSON | readonly GeoJSON[];

/** @internal */
export const feature = <G, P>(geometry: G, properties: P): Feature<G, P> => ({
  type: "Feature",
  geometry,
  properties,
});

/** @internal */
export const collection = <G, P>(features: Feature<G, P>[]): FeatureCollection<G, P> => ({
  type: "FeatureCollection",
  features,
});
