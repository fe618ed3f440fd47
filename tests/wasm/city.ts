import assert from "node:assert/strict";
import { test } from "node:test";
import { City, layout, plan, subdivide, type Town } from "allot";
import { example } from "./support/files";
import { assertFails, assertNear, box, grid, line, some, total } from "./support/shapes";

const reopened = (town: Town | City) => new City(JSON.parse(JSON.stringify(town)) as Town);

test("a city starts with the parcels of subdivide", () => {
  const options = { exclude: example("pond"), preset: "terrace" } as const;
  const areas = ({ parcels }: Town | City) =>
    parcels.features.map(({ properties }) => properties.area.toFixed(3)).sort();
  const city = new City(example("town"), options);
  assert.deepEqual(areas(city), areas(subdivide(example("town"), options)));
  assert.equal(city.undoCount, 0);
  assert.ok(city.streets.features.every(({ properties }) => typeof properties.name === "string"));
});

test("an edit lists what it changed, keeps fields, and can be undone", () => {
  const city = new City(grid(3, 1));
  const lot = some(city.nearest("parcels", [150, 10]));
  city.setFields("parcels", lot, { owner: { name: "Åsa", since: 1990 }, use: "shop" });
  const before = city.parcels;
  city.moveNode(some(city.nearest("nodes", [160, 0])), [163, 0]);
  const { changed } = city.changes("parcels");
  const old = new Map(before.features.map((parcel) => [parcel.properties.parcel_id, parcel]));
  assert.ok(changed.includes(lot));
  assert.equal(city.changes("blocks").changed.length, 2);
  for (const id of city.ids("parcels", [330, 0, 480, 80]))
    assert.deepEqual(city.get("parcels", id), old.get(id));
  assert.deepEqual(city.get("parcels", lot).properties.owner, { name: "Åsa", since: 1990 });
  const after = city.parcels;
  city.undo();
  assert.deepEqual(city.parcels, before);
  city.redo();
  assert.deepEqual(city.parcels, after);
  city.setFields("parcels", lot, { owner: null });
  assert.ok(!("owner" in city.get("parcels", lot).properties));
});

test("streets and nodes", () => {
  const city = new City(grid(1, 2), { units: "ft" });
  const first = city.addStreet(
    line(
      [
        [80, 0],
        [80, 160],
      ],
      { name: "New Street", width: "20m" },
    ),
  );
  const named = city.streets.features.filter(({ properties }) => properties.name === "New Street");
  assert.deepEqual(
    named.map(({ properties }) => properties.width),
    [20, 20],
  );
  assertNear(total(city.parcels), 4 * 65 * 70);
  city.setWidth(first, 50);
  assertNear(city.get("streets", first).properties.width, 15.24);
  city.setAccess(first, false);
  assert.equal(city.get("streets", first).properties.access, 0);
  const node = city.addNode(first, [81, 40]);
  assert.deepEqual(city.get("nodes", node).geometry.coordinates, [80, 40]);
  assert.equal(city.streetsAt(node).length, 2);
  city.deleteNode(node);
  city.bendStreet(
    first,
    [
      [90, 30],
      [90, 50],
    ],
    true,
  );
  assert.ok(city.get("streets", first).geometry.coordinates.length > 4);
  city.mergeNodes(...city.endsOf(first));
  assert.ok(!city.ids("streets").includes(first));
  const count = city.ids("parcels").length;
  city.copy({ shift: [1000, 0] });
  assert.equal(city.ids("parcels").length, 2 * count);
});

test("exact lengths and radii", () => {
  const city = new City();
  const street = city.addStreet([
    [0, 0],
    [100, 0],
    [100, 100],
  ]);
  const ends = (id: number) =>
    city
      .endsOf(id)
      .map((node) => String(city.get("nodes", node).geometry.coordinates.map(Math.round)))
      .sort();
  city.setLength(street, city.endsOf(street)[0], "0.25km");
  assert.deepEqual(ends(street), ["-50,0", "100,100"]);
  const arc = city.roundCorner(street, [100, 0], 20);
  assert.deepEqual(ends(arc), ["100,20", "80,0"]);
  city.setRadius(arc, 30);
  assert.deepEqual(ends(arc), ["100,30", "70,0"]);
});

test("a street with no width of its own follows the city's", () => {
  for (const city of [new City(grid(1, 1)), reopened(subdivide(grid(1, 1)))]) {
    const widths = () => city.streets.features.map(({ properties }) => properties.width);
    city.setWidth(1, 20);
    city.setParameters({ street_width: 6 });
    assert.deepEqual(widths(), [20, 6, 6, 6]);
    city.setWidth(1, null);
    assert.deepEqual(widths(), [6, 6, 6, 6]);
  }
});

test("parameters, locks and drawn blocks", () => {
  const city = new City(grid(2, 1), { area_min: 200, area_max: 500 });
  const [west = 0, east = 0] = city.ids("blocks");
  const inBlock = (id: number) =>
    city.parcels.features.filter(({ properties }) => properties.block_id === id);
  city.lock("blocks", west);
  const locked = inBlock(west).map(({ geometry }) => geometry);
  city.setParameters({ area_min: 900, area_max: "0.2ha", width_max: 60 });
  assert.deepEqual(city.parameters, { area_min: 900, area_max: 2000, width_max: 60 });
  assert.deepEqual(
    inBlock(west).map(({ geometry }) => geometry),
    locked,
  );
  assert.ok(
    city.isLocked("blocks", west) &&
      inBlock(east).every(({ properties }) => properties.area >= 900),
  );
  city.setParameters({ lots: 3 }, east);
  assert.equal(inBlock(east).length, 3);
  city.setParameters({ lots: null }, east);
  assert.ok(inBlock(east).length > 3);
  const drawn = city.addBlock(box(0, 200, 90, 260, { lots: 2, farm: "Mill" }));
  city.reshapeBlock(drawn, box(0, 200, 100, 260));
  assert.deepEqual(
    inBlock(drawn).map(({ properties }) => Math.round(properties.area)),
    [3000, 3000],
  );
  assert.equal(city.get("blocks", drawn).properties.farm, "Mill");
  city.keep(drawn);
  assert.ok(city.isKept(drawn));
  city.deleteBlock(drawn);
  assert.deepEqual(city.ids("blocks"), [west, east]);
});

test("parcels by hand", () => {
  const city = new City(box(0, 0, 100, 40), { lots: 1 });
  const area = (id: number) => city.get("parcels", id).properties.area;
  const [large = 0, small = 0] = city.splitParcel(some(city.ids("parcels")[0]), [
    [30, -1],
    [30, 41],
  ]);
  assert.deepEqual([area(large), area(small)].map(Math.round), [2800, 1200]);
  city.moveLine(small, [30, 20], [40, 20]);
  assertNear(area(small), 1600);
  city.slideLine(small, [40, 20], { area: "0.1ha" });
  assertNear(area(small), 1000);
  city.moveCorner(small, [25, 40], [35, 40]);
  assertNear(area(small), 1200);
  city.lock("parcels", small);
  assertFails("locked", /lock/, () => city.mergeParcels([large, small]));
  city.lock("parcels", small, false);
  assert.equal(city.mergeParcels([large, small]), large);
  city.setUse(large, "park");
  assertNear(area(large), 4000);
  assert.equal(city.get("parcels", large).properties.use, "park");
});

test("a drag is one step, and never takes an earlier one with it", () => {
  const city = new City(grid(2, 1));
  const street = some(city.nearest("streets", [160, 40]));
  city.setWidth(street, 14);
  const before = city.parcels;
  const move = city.drag();
  for (const east of [0, 0, 5, 0, 0, 9, 20])
    move(() => city.transform({ shift: [east, 0] }, { streets: street }));
  assert.equal(some(city.get("streets", street).geometry.coordinates[0])[0], 180);
  assert.equal(city.undoCount, 2);
  city.undo();
  assert.deepEqual(city.parcels, before);
});

test("what fails changes nothing", () => {
  const city = new City(grid(2, 1));
  const before = JSON.stringify(city);
  assertFails("bad_argument", /999/, () =>
    city.batch(() => {
      city.deleteStreet(1);
      city.deleteStreet(999);
    }),
  );
  assertFails("bad_argument", /not a position/, () => city.moveNode(1, [NaN, 0]));
  assertFails("bad_argument", /not a whole number/, () => city.deleteStreet(1.5));
  const missed = city.nearest("blocks", [900, 900]) as never;
  assertFails("bad_argument", /undefined/, () => city.lock("blocks", missed));
  assertFails("bad_argument", /undefined/, () => city.setParameters({ lots: 2 }, missed));
  assertFails("bad_argument", /undefined/, () => city.transform({ scale: 2 }, { blocks: missed }));
  assertFails("bad_argument", /taken/, () => city.setFields("parcels", 1, { owner: "A", area: 1 }));
  assertFails("bad_argument", /async/, () =>
    city.batch(() => Promise.resolve(city.deleteStreet(1))),
  );
  assertFails("unknown_option", /"area_max"/, () => city.setParameters({ area_mx: 1 } as never));
  assertFails("unknown_option", /"centre"/, () => city.transform({ center: [0, 0] } as never));
  city.progress = () => true;
  assertFails("cancelled", /stopped/, () => city.setParameters({ style: "recursive" }));
  city.progress = undefined;
  assert.equal(JSON.stringify(city), before);
  city.free();
  city.free();
  assertFails("bad_argument", /freed/, () => city.parcels);
});

test("a city comes back from JSON, and goes on as the first would have", () => {
  const city = new City(grid(3, 2), {
    alley_width: 5,
    exclude: box(20, 20, 50, 50, { resource: "water" }),
  });
  const lot = some(city.nearest("parcels", [310, 10]));
  city.setFields("parcels", city.ids("parcels", [150, 70, 170, 90]), { use: "shop" });
  city.lock("parcels", lot);
  city.setParameters({ style: "recursive" }, some(city.nearest("blocks", [400, 120])));
  city.bendStreet(
    some(city.nearest("streets", [80, 160])),
    [
      [50, 170],
      [110, 170],
    ],
    true,
  );
  city.moveNode(some(city.nearest("nodes", [160, 80])), [168, 84]);
  const copy = reopened(city);
  assert.deepEqual(copy.toJSON(), city.toJSON());
  assert.ok(copy.isLocked("parcels", lot));
  for (const each of [city, copy])
    each.moveNode(some(each.nearest("nodes", [160, 160])), [150, 165]);
  assert.deepEqual(
    copy.parcels.features.map((p) => p.properties.parcel_id),
    city.ids("parcels"),
  );
  assert.deepEqual(copy.streets, city.streets);
  assertFails("saved_town", /area_max/, () => new City(city.toJSON() as never, { area_max: 1 }));
});

test("a layout opens with its parcels kept", () => {
  const made = layout(box(0, 0, 300, 200));
  const city = reopened(made);
  assertNear(total(city.parcels), total(made.parcels));
  city.transform({ shift: [2, 0] }, { streets: some(city.ids("streets").at(-1)) });
  assert.equal(city.ids("parcels").length, made.parcels.features.length);
  assert.ok(city.changes("parcels").changed.length > 0);
});

test("a plan opens, and is planned again round a locked street", () => {
  const entrances = { type: "Point", coordinates: [100, 0] };
  const first = plan(box(0, 0, 200, 170), {
    entrances,
    area_min: 500,
    width_min: 15,
    effort: 0.02,
  });
  const city = reopened(first);
  assert.deepEqual(city.parcels, first.parcels);
  const street = some(city.nearest("streets", [100, 1]));
  city.lock("streets", street);
  assertFails("cancelled", /stopped/, () => city.plan({ progress: () => true }));
  const again = city.plan({ width_min: 22 });
  assert.ok(again.yield.lots < first.yield.lots && city.isLocked("streets", street));
  assert.ok(city.check().passed);
  city.undo();
  assert.deepEqual(city.parcels, first.parcels);
});
