// Straight skeletons.
import { about, AllotError } from "./errors.js";
import {
  collection,
  feature,
  type FeatureCollection,
  type Polygon,
  type Shapes,
} from "./geojson.js";
import { c, each, list, must, type Progress, run } from "./native/calls.js";
import { readOptions } from "./options.js";
import { grantIds, lengthOf } from "./row.js";
import { edgeCount, outlineOf, polygonOf, readLand } from "./shapes.js";

export interface FaceProperties {
  block_id: number;
  /** The polygon's edge that swept the face, from 0. Null for land that none reached. */
  edge: number | null;
  /** How far that edge moved. */
  height: number;
}

export interface SkeletonOptions {
  /** How far the edges move inwards. By default they go on until nothing is left. */
  depth?: number | string;
  progress?: Progress;
}

/** The faces that the edges of each polygon sweep as they move inwards. */
export function straightSkeleton(
  polygons: Shapes,
  options: SkeletonOptions = {},
): { faces: FeatureCollection<Polygon, FaceProperties>; notes: string[] } {
  return run((notes) => {
    readOptions({ name: "straightSkeleton", scopes: [], options: ["depth"] }, options);
    const depth =
      options.depth === undefined ? Infinity : lengthOf(options.depth, c.allot_context_units());
    if (!(depth > 0)) throw new AllotError("bad_value", "depth must be a length above 0");
    const parts = readLand(polygons, "input");
    const ids = grantIds(
      parts.map(({ row }) => row),
      "block_id",
    );
    const faces = parts.flatMap(({ rings, row }, index) => {
      const skeleton = about(row.place, () => c.allot_polygon_skeleton(outlineOf(rings), depth));
      return each((i) => c.allot_skeleton_get(skeleton, i)).map(({ outline, heights, edge }) =>
        feature(polygonOf(outline), {
          block_id: must(ids[index]),
          edge: edge < 0 ? null : edge,
          height: list("double", heights, edgeCount(outline)).reduce((a, b) => Math.max(a, b)),
        }),
      );
    });
    return { faces: collection(faces), notes };
  }, options.progress);
}
