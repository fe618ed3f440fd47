// The shapes that the page holds: those in a window somewhat larger than the view.
import {
  type Box,
  distance,
  encloses,
  grow,
  lastPoint,
  least,
  meets,
  nearestOn,
  type Point,
  pointAt,
  union,
} from "./plane";
import type {
  Block,
  Ground,
  Omitted,
  Parcel,
  Plot,
  Report,
  Road,
  Shape,
  Shapes,
  Street,
} from "./protocol";
import { LANDLOCKED, LAYERS } from "./protocol";

/** Kinds of parcel. */
const [UNDIVIDED, OPEN_LAND] = [3, 4];

export interface Node {
  id: number;
  at: Point;
}

export const endsOf = (street: Street): Node[] => [
  { id: street.from, at: pointAt(street.line, 0) },
  { id: street.to, at: lastPoint(street.line) },
];

export function within<T extends Shape>(shapes: Iterable<T>, box: Box) {
  const found: T[] = [];
  for (const shape of shapes) if (meets(shape.box, box)) found.push(shape);
  return found;
}

const near = <T extends Shape>(shapes: Iterable<T>, p: Point, reach: number) =>
  within(shapes, grow([...p, ...p], reach));

export const landAt = <T extends Shape>(shapes: Iterable<T>, p: Point) =>
  near(shapes, p, 0).find((shape) => encloses(shape.rings, p));

export function roadAt<T extends Road>(roads: Iterable<T>, p: Point, reach: number) {
  const away = (road: T) => nearestOn(road.line, p).away;
  const hit = near(roads, p, reach).filter((road) => away(road) <= Math.max(reach, road.width / 2));
  return least(hit, away, Infinity);
}

export const nodeAt = (streets: Iterable<Street>, p: Point, reach: number) =>
  least(near(streets, p, reach).flatMap(endsOf), (node) => distance(node.at, p), reach);

const idSets = () => ({
  streets: new Set<number>(),
  blocks: new Set<number>(),
  parcels: new Set<number>(),
});

export class Scene {
  streets = new Map<number, Street>();
  blocks = new Map<number, Block>();
  parcels = new Map<number, Parcel>();
  boundaries = new Map<number, Shape>();
  exclusions = new Map<number, Shape>();
  buildings = new Map<number, Shape>();
  plots: Plot[] = [];
  planStreets: Road[] = [];
  ground: Ground | null = null;
  /** The layers of which the window has too much to send. */
  omitted: Omitted = {};

  // What the latest step has done, through all the movements of a drag.
  made = idSets();
  lost = idSets();
  private before = new Map<number, Parcel>();

  beginStep() {
    this.made = idSets();
    this.lost = idSets();
    this.before.clear();
  }

  /** The parcels that the latest step did away with, as they were before it. */
  justRetired() {
    return [...this.lost.parcels].flatMap((id) => this.before.get(id) ?? []);
  }

  /**
   * Whether the map marks the parcel. The legend alone tells of the flags of parcels that are not
   * kept, as those are what the settings gave. A lot with no street is marked in any case.
   */
  isMarked(parcel: Parcel) {
    const isKept = parcel.flags !== 0 && !!this.blocks.get(parcel.block)?.kept;
    return isKept || !!(parcel.flags & LANDLOCKED);
  }

  /** The parcel as it was before the latest step, if that changed it. */
  was(id: number) {
    return this.made.parcels.has(id) ? undefined : this.before.get(id);
  }

  private touched() {
    const ids = new Set([...this.before.keys(), ...this.made.parcels]);
    return [...ids].flatMap((id) => this.parcels.get(id) ?? []);
  }

  /** The parcels that the latest step made, or gave another area. */
  justResized() {
    return this.touched().filter((p) => Math.abs(p.area - (this.was(p.id)?.area ?? 0)) > 0.005);
  }

  /** The lots that the latest step left with no street, and other land that it took one from. */
  justLandlocked() {
    return this.touched().filter((p) => {
      const was = this.was(p.id);
      if (p.kind === OPEN_LAND) return !p.frontage && !!was?.frontage;
      // A block that no street serves is not divided at all.
      if (p.kind === UNDIVIDED) return !p.frontage && was?.frontage !== 0;
      return p.flags & LANDLOCKED && !(was && was.flags & LANDLOCKED);
    });
  }

  /** The marked parcels to which the latest step gave a flag. */
  justFlagged() {
    return this.touched().filter(
      (p) => this.isMarked(p) && p.flags & ~(this.before.get(p.id)?.flags ?? 0),
    );
  }

  replace(shapes: Shapes, omitted: Omitted) {
    this.omitted = omitted;
    for (const name of LAYERS) {
      const layer: Map<number, Shape> = this[name];
      layer.clear();
      for (const shape of shapes[name]) layer.set(shape.id, shape);
    }
  }

  /** Gives the box that must be drawn again. */
  change(shapes: Shapes, changes: NonNullable<Report["changes"]>) {
    this.noteStep(shapes, changes);
    let dirty: Box | undefined;
    for (const name of LAYERS) {
      const layer: Map<number, Shape> = this[name];
      const { gone = [], hidden = [] } = changes[name] ?? {};
      for (const id of [...gone, ...hidden, ...shapes[name].map((shape) => shape.id)]) {
        const old = layer.get(id);
        if (old) dirty = union(dirty, old.box);
        layer.delete(id);
      }
      for (const shape of shapes[name]) {
        layer.set(shape.id, shape);
        dirty = union(dirty, shape.box);
      }
    }
    return dirty;
  }

  private noteStep(shapes: Shapes, changes: NonNullable<Report["changes"]>) {
    for (const id of [...(changes.parcels?.gone ?? []), ...shapes.parcels.map((p) => p.id)]) {
      const old = this.parcels.get(id);
      if (old && !this.before.has(id)) this.before.set(id, old);
    }
    for (const name of ["streets", "blocks", "parcels"] as const) {
      const { made = [], gone = [] } = changes[name] ?? {};
      for (const id of made) if (!this.lost[name].delete(id)) this.made[name].add(id);
      for (const id of gone) if (!this.made[name].delete(id)) this.lost[name].add(id);
    }
  }
}
