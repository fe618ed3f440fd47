// Options, errors, notes, stopping and memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as allot from "allot";
import { example } from "./support/files";
import { assertFails, assertNear, box, grid, line, ring, some, total } from "./support/shapes";

const block = box(0, 0, 120, 60);
/** For what the types would not let through. */
const loose = (value: unknown) => value as never;
const subdivide = (options: object) => () => allot.subdivide(block, options);

test("answers that are known by hand", () => {
  const { parcels, notes } = allot.subdivide(block, { shares: [2, 1, 1] });
  const areas = parcels.features.map(({ properties }) => Math.round(properties.area));
  assert.deepEqual(areas.sort(), [1800, 1800, 3600]);
  assert.deepEqual(notes, []);
  assertNear(total(allot.subdivide(block, { as: "streets" }).parcels), 110 * 50);
  assertNear(total(allot.subdivide(line(ring(0, 0, 120, 60)), { as: "land" }).parcels), 120 * 60);
  assertNear(total(allot.subdivide(block, { boundary: box(-9, -9, 60, 99) }).parcels), 60 * 60);
});

test("a block that an exclusion cuts in two gives both its fields", () => {
  const exclude = box(50, -9, 70, 99, { resource: "water" });
  const { blocks } = allot.subdivide(box(0, 0, 120, 60, { block_id: 4, owner: { id: 1 } }), {
    exclude,
  });
  const found = blocks.features.map(({ properties: p }) => [
    p.block_id,
    p.owner,
    p.resources?.includes("water"),
  ]);
  assert.deepEqual(found, [
    [4, { id: 1 }, true],
    [5, { id: 1 }, true],
  ]);
});

test("units, in options and in properties", () => {
  const widthOf = (properties: allot.Properties, options: object = {}) =>
    some(allot.blocks(line(ring(0, 0, 200, 100), properties), options).streets.features[0])
      .properties.width;
  assertNear(widthOf({ width: "50 ft" }), 15.24);
  assertNear(widthOf({ Width_ft: 50 }), 15.24);
  assertNear(widthOf({ WIDTH: 50 }, { units: "ft" }), 15.24);
  assertNear(widthOf({ row: 17, width: 3 }, { width_field: "row" }), 17);
  assertNear(widthOf({}, { preset: { units: "ft", street_width: 50 } }), 15.24);
  assertNear(widthOf({}, { preset: [{ street_width: 4 }, { street_width: 6 }] }), 6);
  assertNear(widthOf({}, { preset: { street_width: 4 }, street_width: 8 }), 8);
});

test("ids and seeds keep all the 53 bits of a number", () => {
  const id = 2 ** 51 + 1;
  const town = allot.subdivide(line(ring(0, 0, 200, 100), { street_id: id }));
  assert.equal(some(town.parcels.features[0]).properties.street_id, id);
  const seeded = (seed: number) => allot.subdivide(block, { seed }).parcels;
  assert.notDeepEqual(seeded(2 ** 52 + 1), seeded(2 ** 52));
  assert.notDeepEqual(seeded(2 ** 32 + 1), seeded(1));
  assert.match(
    allot.subdivide(box(0, 0, 99, 60, { block_id: 2 ** 60 })).notes.join(),
    /given new ones/,
  );
});

test("bad options", () => {
  assertFails(
    "unknown_option",
    /no option "area_mni"; the nearest is "area_min"/,
    subdivide({ area_mni: 1 }),
  );
  assertFails("unknown_option", /nearest is "boundary"/, subdivide({ boundry: block }));
  assertFails("unknown_option", /^preset: .*"width_min"/, subdivide({ preset: { widht_min: 1 } }));
  assertFails("bad_value", /nearest is "suburb"/, subdivide({ preset: "suburbs" }));
  assertFails("bad_value", /nearest is "skeleton"/, subdivide({ style: "skelton" }));
  assertFails("bad_value", /area_min must be a number/, subdivide({ area_min: NaN }));
  assertFails("bad_value", /area_min must be a number/, subdivide({ area_min: {} }));
  assertFails("bad_value", /units/, subdivide({ units: "yd" }));
  assertFails(
    "conflict",
    /area_min \(900\) is above area_max/,
    subdivide({ area_min: 900, area_max: 300 }),
  );
  assertFails("bad_value", /^input: feature 0: area_max/, () =>
    allot.subdivide(box(0, 0, 9, 9, { area_max: "big" })),
  );
  assertFails("conflict", /corner_width/, () => allot.plan(block, loose({ corner_width: 3 })));
  assertFails("too_large", /parcels|lots/, () =>
    allot.subdivide(box(0, 0, 9e4, 9e4), { area_min: 0, area_max: 0.01 }),
  );
});

test("bad shapes", () => {
  const bowTie = {
    type: "Polygon",
    coordinates: [
      [
        [0, 0],
        [90, 90],
        [90, 0],
        [0, 60],
        [0, 0],
      ],
    ],
  };
  assertFails("bad_geometry", /^input: feature 1: .*cross/, () => allot.subdivide([block, bowTie]));
  assertFails("bad_geometry", /finite/, () =>
    allot.subdivide(
      line([
        [0, 0],
        [NaN, 9],
      ]),
    ),
  );
  assertFails("bad_geometry", /no GeoJSON/, () => allot.subdivide(loose("town.geojson")));
  assertFails(
    "bad_geometry",
    /^exclude: feature 0: a line/,
    subdivide({
      exclude: line([
        [0, 0],
        [90, 9],
      ]),
    }),
  );
  assertFails("no_land", /enclose no land/, () =>
    allot.subdivide(
      line([
        [0, 0],
        [500, 0],
      ]),
    ),
  );
  assertFails("bad_argument", /one layer/, () => allot.subdivide(loose(allot.subdivide(block))));
  const degrees = box(24.93, 60.16, 24.95, 60.17);
  for (const call of [allot.subdivide, allot.layout, allot.plan, allot.check, allot.massing])
    assertFails("bad_geometry", /^input seems to be in degrees/, () => call(degrees));
  assertFails("bad_geometry", /^boundary seems to be in degrees/, subdivide({ boundary: degrees }));
});

test("what is guessed or left out has a note", () => {
  const notes = (input: allot.Shapes, options: object = {}) =>
    allot.subdivide(input, options).notes.join();
  assert.match(notes([block, { type: "Feature", geometry: null }]), /no geometry/);
  assert.match(
    notes([block, { type: "Point", coordinates: [5, 5] }]),
    /1 of its shapes are no polygons/,
  );
  assert.match(notes([block, box(120, 0, 200, 60)]), /adjoin/);
  assert.match(notes(line(ring(0, 0, 200, 100), { width: "wide" })), /"wide", is no width/);
  assert.match(notes(line(ring(0, 0, 200, 100), { highway: "path" })), /highway is not read/);
  assert.match(notes(box(0, 0, 99, 60, { style: "Tudor" })), /style is not taken as a parameter/);
  assert.match(notes(line(ring(0, 0, 200, 100))), /taken as a street/);
  assert.match(notes(block, { direction: 30 }), /direction is not used/);
  assert.match(notes(box(0, 0, 60, 15), { alley_width: 4 }), /alley_width changes nothing/);
  assert.match(notes(block, { slope_max: 10 }), /no terrain/);
  assert.match(
    notes(block, { preset: "example-feet" }),
    /does not use the preset's .*dead_end_max/,
  );
});

test("plans: entrances and alternatives", () => {
  const entrances = { type: "Point", coordinates: [100, 0] };
  const plan = allot.plan(example("meadow"), {
    entrances,
    area_min: 600,
    width_min: 16,
    alternatives: 2,
    effort: 0.02,
  });
  assert.equal(plan.alternatives.length, 1);
  assert.notDeepEqual(some(plan.alternatives[0]).streets, plan.streets);
  for (const { streets, parcels, breaches } of [plan, ...plan.alternatives]) {
    assert.ok(
      streets.features.some(({ geometry }) =>
        geometry.coordinates.some((at) => String(at) === "100,0"),
      ),
    );
    assert.ok(parcels.features.every(({ properties: p }) => p.kind !== "lot" || p.area > 599.9));
    assert.deepEqual(breaches.features, []);
  }
  const own = allot.check(plan);
  assert.ok(own.passed && own.counts.dead_end_max === 0);
  assert.equal(own.yield.lots, plan.yield.lots);
  const small = plan.parcels.features.filter(
    ({ properties: p }) => p.kind === "lot" && p.area < 699.93,
  );
  assert.equal(allot.check(plan, { area_min: 700 }).counts.area_min, small.length);
  assert.match(
    some(allot.check(plan.parcels, { dead_end_max: 9 }).unchecked.dead_end_max),
    /give streets/,
  );
});

test("long work tells of its progress, and can be stopped", () => {
  const stages = new Set<string>();
  allot.subdivide(grid(3, 3), {
    progress: (stage, done, all) => stages.add(done <= all ? stage : "too far"),
  });
  assert.ok(stages.size > 1 && !stages.has("too far"));
  const before = allot.memoryInUse();
  let calls = 0;
  // The full search would take minutes.
  assertFails("cancelled", /stopped/, () =>
    allot.plan(example("meadow"), { effort: 100, progress: () => ++calls > 8 }),
  );
  assertFails("cancelled", /stopped/, () =>
    allot.layout(example("field"), { progress: () => true }),
  );
  const own = new RangeError("mine");
  assert.throws(
    subdivide({
      progress: () => {
        throw own;
      },
    }),
    own,
  );
  assertFails("bad_argument", /from progress/, subdivide({ progress: subdivide({}) }));
  assert.equal(allot.memoryInUse(), before);
});

test("memory grows for a large town, and all of it comes back", () => {
  const before = allot.memoryInUse();
  const city = new allot.City(grid(40, 40));
  assert.ok(allot.memoryInUse() > before + 10e6);
  assertNear(total(city.parcels) / 1600, 150 * 70);
  city.free();
  allot.massing(allot.layout(box(0, 0, 200, 150)).parcels, { meshes: true });
  allot.check(allot.subdivide(box(0, 0, 99, 60, { lots: 4 })));
  assert.throws(() => new allot.City([block, box(0, 0, 0, 9)]));
  assert.equal(allot.memoryInUse(), before);
});

test("the tables of parameters", () => {
  const style = some(allot.parameters("lots").find(({ name }) => name === "style"));
  assert.deepEqual([style.type, style.default, style.choices[1]], ["choice", "auto", "recursive"]);
  assert.equal(
    allot.parameters("plan_lots").find(({ name }) => name === "sizing")?.default,
    "most",
  );
  assert.equal(allot.presets.suburb?.style, "skeleton");
});

test("after a trap, cities are lost and all else works again", () => {
  const city = new allot.City(block);
  // Each try has a little more stack than the last, so that some run out of it inside the core.
  const descend = (): unknown => {
    try {
      return descend();
    } catch {
      return allot.subdivide(block);
    }
  };
  descend();
  assertFails("bad_argument", /lost in a crash/, () => city.parcels);
  assertNear(total(allot.subdivide(block).parcels), 120 * 60);
});
