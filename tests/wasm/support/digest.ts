// tests/library/digest.c once more, through nothing but the package's public calls.
import * as allot from "allot";
import type { Parcel, Polygon, Position } from "allot";

export interface Pins {
  /** `run` names the function of digest.c. */
  cases: { name: string; run: string; settings: string; seeds: number }[];
  shapes: Position[][][];
  edits: number;
}

// src/base/random.h
function child(seed: bigint, which: bigint) {
  let z = BigInt.asUintN(64, seed + (which + 1n) * 0x9e3779b97f4a7c15n);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}
const unit = (seed: bigint, which: bigint) => Number(child(seed, which) >> 11n) * 2 ** -53;

const KINDS = ["lot", "corner", "inner", "whole", "open"];
const ROLES = ["front", "side", "rear"];
const FLAGS = "small large narrow landlocked fallback wide short_front shallow elongated".split(
  " ",
);
const bits = new DataView(new ArrayBuffer(8));

/** Step for step as alt_ring_area(), since every bit of it counts. */
function ringArea(ring: Position[]) {
  const [x0, y0] = ring[0] ?? [0, 0];
  const twice = ring.slice(2).reduce((sum, [x, y], i) => {
    const [u, v] = ring[i + 1] ?? [0, 0];
    return sum + ((u - x0) * (y - y0) - (v - y0) * (x - x0));
  }, 0);
  return twice / 2;
}

class Digest {
  hash = 0n;
  seed = 0;
  private draws = 0n;

  constructor(readonly pins: Pins) {}

  get rings() {
    return this.pins.shapes[this.seed] ?? [];
  }

  get land() {
    return { type: "Polygon", coordinates: this.rings.map((ring) => [...ring, ring[0]]) };
  }

  /**
   * digest.c divides a block directly, and subdivide() lists it first. The two turn a clockwise ring
   * about different points, so here the rings are turned beforehand as the former does.
   */
  get block() {
    const turn = (ring: Position[], i: number) =>
      ringArea(ring) < 0 === (i === 0) ? [...ring, ring[0]].reverse() : [...ring, ring[0]];
    return { type: "Polygon", coordinates: this.rings.map(turn) };
  }

  draw = (low: number, high: number) => low + (high - low) * unit(BigInt(this.seed), this.draws++);
  near = ([x, y]: Position, reach: number): Position => [
    x + this.draw(-reach, reach),
    y + this.draw(-reach, reach),
  ];
  pick = (ids: number[]) => ids[Math.floor(this.draw(0, ids.length))] ?? 0;

  mix(values: Iterable<number>) {
    for (const value of values) {
      bits.setFloat64(0, value);
      this.hash = child(this.hash ^ bits.getBigUint64(0), 0n);
    }
  }

  polygons(features: { geometry: Polygon }[]) {
    for (const { geometry } of features)
      for (const ring of geometry.coordinates) this.mix(ring.slice(0, -1).flat());
  }

  parcels(features: Parcel[]) {
    for (const parcel of features) {
      const p = parcel.properties;
      const flags = FLAGS.reduce(
        (all, flag, bit) => all + (p.flags.split(",").includes(flag) ? 2 ** bit : 0),
        0,
      );
      this.polygons([parcel]);
      this.mix([p.parcel_id, p.seed, p.area, p.frontage, p.width, p.depth, p.neighbors]);
      this.mix([
        KINDS.indexOf(p.kind),
        flags,
        ...p.edge_roles.split(",").map((role) => ROLES.indexOf(role)),
      ]);
    }
  }
}

const areaOf = (rings: Position[][]) =>
  rings.reduce((area, ring, index) => area + (index ? -1 : 1) * Math.abs(ringArea(ring)), 0);

function blocks(d: Digest, options: object) {
  const streets = Array.from({ length: 14 }, (_, i) => {
    let last: Position = [0, 0];
    const coordinates = [0, 1, 2, 3].map(() => (last = d.near(last, 200)));
    const properties = { width: 4 * (i % 5), bezier: i % 3 === 0 };
    return { type: "Feature", geometry: { type: "LineString", coordinates }, properties };
  });
  d.polygons(allot.blocks(streets, options).blocks.features);
}

const layOut = (d: Digest, options: object) =>
  allot.layout(d.land, { ...options, area_min: areaOf(d.rings) / 40 });

function plans(d: Digest, options: object) {
  try {
    const plan = allot.plan(d.land, { area_min: 540, width_min: 15, frontage_min: 10, ...options });
    const streets = plan.streets.features.flatMap(({ geometry }) => geometry.coordinates.flat());
    d.mix([0, ...streets, plan.yield.lots]);
  } catch (error) {
    if (!(error instanceof allot.AllotError) || error.code !== "bad_geometry") throw error;
    d.mix([4, 0]); // ALLOT_BAD_GEOMETRY, and no lots.
  }
}

/** grid_city() of tests/support/city.c. */
function gridCity(options: object) {
  const junction = (column: number, row: number) => {
    const seed = child(BigInt(column), BigInt(row));
    return [160 * column + 8 * (2 * unit(seed, 0n) - 1), 80 * row + 8 * (2 * unit(seed, 1n) - 1)];
  };
  const city = new allot.City([], options);
  city.batch(() => {
    for (let row = 0; row <= 4; row++)
      for (let column = 0; column <= 4; column++) {
        if (row < 4) city.addStreet([junction(column, row), junction(column, row + 1)]);
        if (column < 4) city.addStreet([junction(column, row), junction(column + 1, row)]);
      }
  });
  return city;
}

function editCity(d: Digest, options: object, locks: number) {
  const city = gridCity(options);
  for (let i = 0; i < locks; i++) city.lock("parcels", d.pick(city.ids("parcels")));
  for (let i = 0; i < d.pins.edits; i++) {
    const [node, street] = [d.pick(city.ids("nodes")), d.pick(city.ids("streets"))];
    const at = city.get("nodes", node).geometry.coordinates;
    const far = d.near(at, 150);
    if (i % 5 === 0) city.addStreet([at, far]);
    else if (i % 5 === 1) city.deleteStreet(street);
    else if (i % 5 === 2) city.setWidth(street, d.draw(4, 20));
    else city.moveNode(node, d.near(at, 10));
  }
  d.parcels(city.parcels.features);
  city.free();
}

function buildings(d: Digest, options: object) {
  const { parcels } = allot.subdivide(d.block, options);
  const { envelopes, footprints, meshes } = allot.massing(parcels, { meshes: true });
  for (const {
    properties: { parcel_id },
  } of parcels.features) {
    for (const { features } of [envelopes, footprints])
      d.polygons(features.filter(({ properties }) => properties.parcel_id === parcel_id));
    for (const mesh of meshes) if (mesh.parcel_id === parcel_id) d.mix(mesh.positions);
  }
}

const RUNS: Record<string, (d: Digest, options: object) => void> = {
  skeletons: (d) => d.polygons(allot.straightSkeleton(d.land).faces.features),
  lots: (d, options) => d.parcels(allot.subdivide(d.block, options).parcels.features),
  plots: (d, options) => d.polygons(layOut(d, options).plots.features),
  trimmed_plots: (d, options) => d.parcels(layOut(d, options).parcels.features),
  edits: (d, options) => editCity(d, options, 0),
  edits_round_locks: (d, options) => editCity(d, options, 10),
  ...{ blocks, plans, buildings },
};

/** The hash of each case, by its name. */
export function digest(pins: Pins) {
  const hashes = pins.cases.map(({ name, run, settings, seeds }) => {
    const [d, work] = [new Digest(pins), RUNS[run]];
    if (!work) throw new Error(`digest.c has a new function, ${run}; write it here too`);
    const options = Object.fromEntries(new URLSearchParams(settings.replaceAll(" ", "&")));
    for (; d.seed < seeds; d.seed++) work(d, options);
    return [name, d.hash.toString(16).padStart(16, "0")] as const;
  });
  return Object.fromEntries(hashes);
}
