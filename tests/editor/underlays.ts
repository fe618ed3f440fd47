// Files that are looked at, or added to an open town, as the server takes them.
import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Contents } from "../../editor/web/panels/reading";
import { boxOf } from "../../editor/web/plane";
import { csv, dxf, geojson, geotiff, png, post, QUARTERS, rectangle } from "./support/maps";
import { underlay, zipped } from "./support/maps";
import { allot, assertNear, boundsOf, Editor, grid, newFolder } from "./support/program";

const UTM = 32635;
/** In UTM zone 35 this is 27° E, 60° N, where a degree is 55,800 by 111,412 m. */
const [EAST, NORTH] = [500000, 6651411.19];
const IN_DEGREES = rectangle(27, 60, 200 / 55800, 100 / 111412);
const ON_GRID = rectangle(EAST, NORTH, 200, 100);

function assertBox(box: readonly number[], wanted: readonly number[], tolerance = 0.5) {
  wanted.forEach((x, i) => assertNear(box[i], x, tolerance));
}
const sizeOf = ([left = 0, bottom = 0, right = 0, top = 0]: readonly number[]) => [
  right - left,
  top - bottom,
];

async function change(editor: Editor, route: string, request: object) {
  return editor.ask(route, await editor.request(request));
}

test("a site or a reference keeps its size and lies at the town, whichever has a system", async () => {
  const streets = (ring: number[][], epsg?: number) => geojson("LineString", [ring], epsg);
  const towns = {
    drawn: undefined,
    plain: streets(rectangle(0, 0, 200, 100)),
    "on a grid that it does not name": streets(ON_GRID),
    degrees: streets(IN_DEGREES),
    utm: streets(ON_GRID, UTM),
  };
  // Each is 200 by 100 m. With it are the towns on which it must lie exactly.
  const files: [name: string, bytes: string, exact: RegExp][] = [
    ["degrees.geojson", geojson("Polygon", [IN_DEGREES]), /degrees|utm/],
    ["utm.geojson", geojson("Polygon", [ON_GRID], UTM), /grid|degrees|utm/],
    ["plain.geojson", geojson("Polygon", [rectangle(0, 0, 200, 100)]), /drawn|plain/],
    ["grid.csv", csv(ON_GRID), /grid|utm/],
    ["feet.dxf", dxf(2, { site: [rectangle(0, 0, 200 / 0.3048, 100 / 0.3048)] }), /drawn|plain/],
  ];
  const editor = await Editor.start();
  for (const [town, bytes] of Object.entries(towns)) {
    if (bytes) assert.equal((await post(editor, "open", "town.geojson", bytes)).status, 200);
    else await editor.edit({ op: "addStreet", points: rectangle(0, 0, 200, 100).flat(), width: 8 });
    const { bounds } = await editor.ask("state", { bounds: true });
    assert.ok(bounds);
    const [x, y] = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
    const exactly = [x - 100, y - 50, x + 100, y + 50];
    for (const [name, file, exact] of files) {
      const { report, refusal } = await post(editor, "open", name, file, { site: true });
      assert.ok(report, `${name} over ${town}: ${refusal}`);
      const site = boxOf(report.draft?.site?.land[0]?.[0] ?? []);
      const reference = await underlay(editor, name, file);
      const isExact = exact.test(town);
      const beside = [bounds[2] + 40, y - 50, bounds[2] + 240, y + 50];
      assertBox(site, isExact ? exactly : beside);
      const linesUp = !isExact && /degrees|utm/.test(name);
      assertBox(reference.box, linesUp ? beside : exactly);
      assert.equal(/lined up/.test(reference.notices), linesUp);
      assert.equal(
        /put beside the town/.test(report.notices.join()),
        !isExact,
        `${name} over ${town}`,
      );
      assert.equal(/middle of the map/.test(reference.notices), !isExact && !linesUp);
      await change(editor, "reference", { id: reference.id, remove: true });
    }
  }
  // What cannot be placed is refused, with the status that makes the page ask.
  const unnamed = csv(IN_DEGREES);
  assert.equal((await post(editor, "underlay", "a.csv", unnamed)).status, 422);
  assertBox((await underlay(editor, "a.csv", unnamed, { crs: "EPSG:4326" })).box, [EAST, NORTH]);
  const far = geojson("Polygon", [rectangle(-71, 42, 0.01, 0.01)]);
  const { status, refusal } = await post(editor, "open", "far.geojson", far, { site: true });
  assert.equal(status, 422);
  assert.match(refusal ?? "", /500 km/);
  await editor.stop();
});

test("files with a system line up with each other on a town in plain metres", async () => {
  let editor = await Editor.start();
  await editor.edit({ op: "addStreet", points: rectangle(0, 0, 200, 100).flat(), width: 8 });
  const first = await underlay(editor, "a.geojson", geojson("Polygon", [IN_DEGREES]));
  assertBox(first.box, [0, 0, 200, 100]);
  const next = geojson("Polygon", [rectangle(EAST + 300, NORTH + 50, 100, 100)], UTM);
  assertBox((await underlay(editor, "b.geojson", next)).box, [300, 50, 400, 150]);
  const picture = await underlay(editor, "c.tif", geotiff(UTM, [EAST - 200, NORTH], 25));
  assertBox(picture.box, [-200, -100, 0, 0]);

  // The rest follow the first one where the user puts it, also after reopening.
  await change(editor, "reference", { id: first.id, from: [0, 0, 1, 0], to: [0, 500, 1, 500] });
  await editor.stop();
  editor = await Editor.start([editor.file], editor.folder);
  const { report } = await post(editor, "open", "b.geojson", next, { site: true });
  assertBox(boxOf(report?.draft?.site?.land[0]?.[0] ?? []), [300, 550, 400, 650]);
  await change(editor, "reference", { id: first.id, from: [0, 500, 1, 500], to: [0, 0, 0, 1] });
  assertBox((await underlay(editor, "b.geojson", next)).box, [-150, 300, -50, 400]);

  // One from another region has nothing to line up with.
  const far = geojson("Polygon", [rectangle(EAST, NORTH - 200e3, 200, 100)], UTM);
  const apart = await underlay(editor, "far.geojson", far, { view: [0, 0, 200, 100] });
  assertBox(apart.box, [0, 0, 200, 100]);
  assert.match(apart.notices, /middle of the map/);
  await editor.stop();
});

test("a picture with a palette has the same pixels as one without, at any size", async () => {
  const editor = await Editor.start();
  const pixels = async (bytes: Buffer) => {
    const { id } = await underlay(editor, "a.png", bytes);
    return (await editor.send("/api/picture", { id })).body;
  };
  for (const [width, height] of [
    [600, 130],
    [16384, 4],
  ] as const)
    assert.deepEqual(
      await pixels(png(width, height, QUARTERS, true)),
      await pixels(png(width, height)),
    );
  await editor.stop();
});

test("a file is looked at, and its likeliest meaning comes first", async () => {
  const editor = await Editor.start();
  const look = async (name: string, bytes: string | Buffer, how = {}) => {
    const { report, refusal } = await post(editor, "look", name, bytes, how);
    assert.ok(report, refusal);
    return (report as unknown as { contents: Contents }).contents;
  };
  const row = (width: number, step: number, depth: number) =>
    [0, 1, 2, 3, 4].map((i) => rectangle(1000 + step * i, 0, width, depth));
  const [parcels, blocks] = [row(20, 20, 30), row(100, 115, 60)];
  const first = async (rings: number[][][]) =>
    (await look("a.geojson", geojson("Polygon", rings))).meanings;
  assert.deepEqual(await first(parcels), ["parcels", "blocks", "site", "reference"]);
  assert.equal((await first(blocks))[0], "blocks");
  assert.equal((await first([IN_DEGREES]))[0], "site");
  assert.equal((await first(row(10, 20, 12)))[0], "reference");
  assert.deepEqual((await look("a.geojson", grid(2, 2))).meanings, [
    "streets",
    "site",
    "reference",
  ]);
  const sides = ON_GRID.slice(1).map((end, i) => [ON_GRID[i] ?? end, end]);
  assert.equal((await look("a.geojson", geojson("LineString", sides))).meanings[0], "site");
  assert.deepEqual((await look("a.png", png(2, 2))).meanings, ["reference"]);

  const unnamed = await look("a.csv", csv(IN_DEGREES));
  assert.ok(unnamed.needsSystem && unnamed.looksLikeDegrees);
  assert.ok(!(await look("a.csv", csv(IN_DEGREES), { crs: "EPSG:4326" })).asksSystem);
  const drawing = dxf(2, { EDGE: [rectangle(0, 0, 900, 900)], LOTS: row(40, 40, 50) });
  const seen = await look("a.dxf", drawing);
  assert.deepEqual([seen.layers, seen.layer, seen.unit], [["EDGE", "LOTS"], "LOTS", 0.3048]);
  assert.ok(seen.asksLayer && seen.asksUnit);
  assert.equal((await look("a.dxf", drawing, { layer: "EDGE" })).meanings[0], "site");
  assert.deepEqual(readdirSync(editor.folder), []);

  assert.equal((await post(editor, "open", "a.dxf", drawing, { parcels: true })).status, 422);
  const how = { parcels: true, layer: "LOTS", drawingUnit: "m", crs: "local" };
  await post(editor, "open", "a.dxf", drawing, how);
  assert.deepEqual(
    (await editor.features("parcels")).map((p) => p.properties.area),
    [2000, 2000, 2000, 2000, 2000],
  );
  assert.ok(
    (await look("a.gpkg", (await editor.send("/api/export", { format: ".gpkg" })).body)).saved,
  );
  // GDAL would read a system from the file of that name.
  assert.equal((await post(editor, "look", "a.dxf", drawing, { crs: editor.file })).status, 400);
  await editor.stop();
});

test("polygons on the command line are cut, and can be taken otherwise until the first edit", async () => {
  const folder = newFolder();
  const rings = [0, 1, 2, 3].map((i) => rectangle(1000 + 60 * i, 0, 60, 60));
  writeFileSync(join(folder, "survey.geojson"), geojson("Polygon", rings));
  for (const as of ["parcels", "reference", "edited"]) {
    const editor = await Editor.start(["survey.geojson", "-o", "s.gpkg", "--overwrite"], folder);
    const assumed = async () => (await editor.ask<{ contents?: Contents }>("assumed")).contents;
    assert.ok((await editor.state()).counts.parcels > 4);
    assert.equal((await assumed())?.meanings[0], "parcels");
    if (as === "edited") await editor.edit({ op: "addStreet", points: [0, 0, 50, 0], width: 8 });
    const { status } = await editor.send("/api/reopen", await editor.request({ [as]: true }));
    assert.equal(status, as === "edited" ? 400 : 200);
    const { counts, references } = await editor.state();
    if (as !== "edited")
      assert.deepEqual([counts.parcels, references.length], as === "parcels" ? [4, 0] : [0, 1]);
    assert.equal(await assumed(), undefined);
    assert.deepEqual(readdirSync(folder).sort(), ["s.gpkg", "survey.geojson"]);
    await editor.stop();
  }
});

test("references give an empty map its place, come back with it, and are no part of it", async () => {
  let editor = await Editor.start();
  await editor.edit({ op: "addStreet", points: [0, 0, 50, 0], width: 8 });
  await editor.edit({ op: "undo" });
  const scan = await underlay(editor, "scan.png", png(40, 20), { view: [-50, -50, 50, 50] });
  assertBox(scan.box, [-35, -17.5, 35, 17.5], 1e-9);
  assert.ok(scan.byHand && !(await editor.state()).onEarth);
  const survey = await underlay(editor, "survey.geojson", geojson("Polygon", [IN_DEGREES]));
  assertBox(sizeOf(survey.box), [200, 100]);
  const state = await editor.state();
  assert.deepEqual(
    [state.onEarth, state.redo, state.undo, survey.byHand],
    [true, null, null, false],
  );
  const [left, bottom, right, top] = state.references[0]?.box ?? [0, 0, 0, 0];
  const motion = { from: [left, bottom, right, bottom], to: [0, 0, 0, 140] };
  assertNear(top - bottom, 35, 1e-6);
  assert.equal(
    (await editor.send("/api/reference", await editor.request({ id: survey.id, ...motion })))
      .status,
    400,
  );
  await change(editor, "reference", { id: scan.id, ...motion });
  await change(editor, "reference", { id: scan.id, opacity: 0.5, shown: false });
  const picture = (await editor.send("/api/picture", { id: scan.id })).body;

  // The plane is found again although the town is still empty.
  await editor.stop("SIGKILL");
  editor = await Editor.start([editor.file], editor.folder);
  const [first, second] = (await editor.state()).references;
  assert.deepEqual([first?.name, first?.opacity, first?.shown], ["scan.png", 0.5, false]);
  assertBox(first?.box ?? [], [-70, 0, 0, 140], 1e-6);
  assertBox(second?.box ?? [], survey.box, 1e-6);
  assert.deepEqual((await editor.send("/api/picture", { id: scan.id })).body, picture);

  await editor.edit({
    op: "addStreet",
    points: rectangle(survey.box[0], survey.box[1], 200, 100).flat(),
    width: 8,
  });
  assertBox(boundsOf(...(await editor.features("streets"))), boxOf(IN_DEGREES.flat()), 1e-5);
  assert.match(
    (await editor.send("/api/export", { format: ".kml" })).body.toString(),
    /27\.00\d+,60\.00/,
  );
  assert.ok(!(await editor.send("/api/export", { format: ".gpkg" })).body.includes("scan.png"));
  await editor.stop();
  allot(editor.folder, "subdivide", editor.file, "-o", "again.gpkg");

  editor = await Editor.start([editor.file, "-o", "copy.gpkg"], editor.folder);
  await change(editor, "reference", { id: scan.id, remove: true });
  await change(editor, "save-as", { name: "last" });
  await editor.stop();
  editor = await Editor.start(["last.gpkg"], editor.folder);
  assert.deepEqual(
    (await editor.state()).references.map(({ name }) => name),
    ["survey.geojson"],
  );
  await editor.stop();
});

test("a picture lies where its tags or its world file say, and no link in it is followed", async () => {
  const editor = await Editor.start();
  const ortho = await underlay(editor, "ortho.tif", geotiff(UTM, [EAST, NORTH + 100], 25));
  assertBox(ortho.box, [EAST, NORTH, EAST + 200, NORTH + 100], 1e-6);
  // A world file gives the middle of the first pixel.
  const [wide, high] = [50 / 55800, 50 / 111412];
  const files = {
    "a.png": png(4, 2),
    "a.pgw": [wide, 0, 0, -high, 27 + wide / 2, 60 + 1.5 * high].join("\n"),
  };
  assert.equal((await post(editor, "underlay", "a.zip", await zipped(files))).status, 422);
  const prj =
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]';
  for (const system of [
    { "a.prj": prj },
    { "a.png.aux.xml": `<PAMDataset><SRS>${prj}</SRS></PAMDataset>` },
  ])
    assertBox(
      (await underlay(editor, "a.zip", await zipped({ ...files, ...system }))).box,
      ortho.box,
    );

  const secret = join(editor.folder, "private.png");
  writeFileSync(
    secret,
    png(4, 2, () => [1, 2, 3]),
  );
  const band = `<VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename>${secret}</SourceFilename></SimpleSource></VRTRasterBand>`;
  const vrt = `<VRTDataset rasterXSize="4" rasterYSize="2"><Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>${band}</VRTDataset>`;
  assert.match((await post(editor, "underlay", "a.tif", vrt)).refusal ?? "", /is not a TIFF/);
  const link = `<GDALMetadata><Item name="OVERVIEW_FILE" domain="OVERVIEWS">${secret}</Item></GDALMetadata>`;
  const linked = await post(editor, "underlay", "a.tif", geotiff(UTM, [EAST, NORTH], 25, link));
  assert.match(linked.refusal ?? "", /not followed/);
  const pixels = async (more: object) => {
    const { id } = await underlay(editor, "a.zip", await zipped({ "a.png": png(4, 2), ...more }));
    return (await editor.send("/api/picture", { id })).body;
  };
  assert.deepEqual(await pixels({ "a.png.msk": vrt, "a.png.ovr": vrt }), await pixels({}));
  assert.match((await underlay(editor, "long.png", png(16384, 2))).notices, /shown with 8192 by 1/);

  // A town that is opened on the empty map gets them too.
  const before = (await editor.state()).references.length;
  const { report } = await post(editor, "open", "a.geojson", geojson("LineString", [IN_DEGREES]));
  assert.equal(report?.state.references.length, before);
  assertBox(report.state.references[0]?.box ?? [], [0, 0, 200, 100]);
  await editor.stop();
});

test("a window gets only the lines near it, and of too many only what can be seen", async () => {
  const editor = await Editor.start();
  const wave = (y: number) => Array.from({ length: 1000 }, (_, i) => [1000 + i, y + (i % 2) / 8]);
  const lines = Array.from({ length: 100 }, (_, i) => wave(10 * i));
  const { id } = await underlay(editor, "a.geojson", geojson("LineString", lines));
  const fetched = async (window: number[], pixel: number) => {
    const { body } = await editor.send("/api/points", { id, window, pixel });
    const [rough, ...rest] = Array.from({ length: body.length / 8 }, (_, i) =>
      body.readDoubleLE(8 * i),
    );
    return { rough, rest };
  };
  assert.deepEqual(await fetched([1010, 19, 1020, 21], 1), {
    rough: 0,
    rest: [65, ...wave(20).slice(0, 65).flat()],
  });
  const all = await fetched([0, 0, 4000, 4000], 8);
  assert.ok(all.rough && all.rest.length > 20_000 && all.rest.length < 40_000);
  await editor.stop();
});

test("the server says where tiles lie, and opens a frame to one origin's images alone", async () => {
  const editor = await Editor.start();
  const request = { window: [-10, -10, 10, 10], pixel: 1.2, deepest: 19 };
  assert.match((await editor.send("/api/tiles", request)).body.toString(), /plain metres/);
  await change(editor, "locate", { longitude: 27, latitude: 60 });
  const { tiles } = await editor.ask<{
    tiles: { z: number; x: number; y: number; grid: number[] }[];
  }>("tiles", request);
  // 27° E is 0.575 of the way round, and 60° N is 0.290400 of the way down.
  assert.deepEqual(
    tiles.map(({ z, x, y }) => [z, x, y]),
    [[16, 37683, 19031]],
  );
  assertNear(tiles[0]?.grid[0], (37683 / 65536 - 0.575) * 360 * 55800, 0.05);

  const frame = (origin: string) =>
    editor.send(`/tiles.html?origin=${encodeURIComponent(origin)}`, "", { method: "GET" });
  const { policy } = await frame("http://127.0.0.1:9");
  assert.match(
    policy,
    /^default-src 'none'; img-src http:\/\/127\.0\.0\.1:9; frame-ancestors 'self';/,
  );
  for (const origin of [
    "*",
    "https:",
    "https://*.a.test",
    "https://a.test b.test",
    "https://a.test; script-src *",
    "https://a.test/",
    "data:",
    "",
  ])
    assert.equal((await frame(origin)).status, 400, origin);
  assert.match((await editor.send("/", "", { method: "GET" })).policy, /img-src 'self' blob:;/);
  await editor.edit({ op: "addStreet", points: [0, 0, 50, 0], width: 8 });
  assert.equal(
    (await editor.send("/api/locate", await editor.request({ longitude: 0, latitude: 0 }))).status,
    400,
  );
  await editor.stop();
});

test("an empty map keeps the system of its command line when it is given a place", async () => {
  const editor = await Editor.start(["--crs", `EPSG:${UTM}`]);
  const { state } = await change(editor, "locate", { longitude: 27, latitude: 60 });
  assertBox(state.middle, [EAST, NORTH]);
  await editor.stop();
});
