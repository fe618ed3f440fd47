// The server by itself: its guards, its files and what it sends.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Candidate, Program } from "../../editor/web/protocol";
import { allot, assertNear, boundsOf, Editor, EVERYWHERE, EXAMPLES, grid } from "./support/program";
import { type Feature, newFolder, pointsOf, PROGRAM, type Sending } from "./support/program";

const TOWN = join(EXAMPLES, "town.geojson");
const SQUARE = { op: "addStreet", width: 10, points: [0, 0, 160, 0, 160, 80, 0, 80, 0, 0] };
const MOTION = { op: "transform", centre: [0, 0], shift: [0, 0], degrees: 0, scale: 1 };
const SITE = { land: [[[0, 0, 300, 0, 300, 200, 0, 200]]], streets: [], noStreet: [], params: {} };

async function withSquare() {
  const editor = await Editor.start();
  await editor.edit(SQUARE);
  return editor;
}

function run(folder: string, ...words: string[]) {
  return spawnSync(PROGRAM, ["edit", "--no-browser", ...words], {
    cwd: folder,
    encoding: "utf8",
    timeout: 30_000,
  });
}

test("only its own page, with this run's token, is answered", async () => {
  const [editor, other] = [await withSquare(), await Editor.start()];
  const { port, hostname } = editor.url;
  assert.equal(hostname, "127.0.0.1");
  assert.match(editor.url.hash, /^#[0-9a-f]{32}$/);
  const undo = await editor.request({ op: "undo" });
  const refused: [number, Sending][] = [
    [403, { headers: { Authorization: "" } }],
    [403, { headers: { Authorization: `Bearer ${other.url.hash.slice(1)}` } }],
    [403, { headers: { Host: `elsewhere.invalid:${port}` } }],
    [403, { headers: { Host: `127.0.0.1:${port}.elsewhere.invalid` } }],
    [403, { headers: { Origin: "http://elsewhere.invalid" } }],
    [403, { headers: { Origin: other.url.origin } }],
    [403, { headers: { Origin: "null" } }],
    [405, { method: "PUT" }],
    [411, { headers: { "Transfer-Encoding": "chunked" } }],
    [413, { headers: { "Content-Length": String(5 << 20) } }],
  ];
  for (const [status, how] of refused)
    assert.equal((await editor.send("/api/edit", undo, how)).status, status, JSON.stringify(how));
  const huge = { headers: { "Content-Length": String(300 << 20) } };
  assert.equal((await editor.send("/api/open", "", huge)).status, 413);
  assert.equal((await editor.state()).counts.blocks, 1);
  const own = { headers: { Origin: editor.url.origin } };
  assert.equal((await editor.send("/api/edit", undo, own)).status, 200);
  assert.equal((await editor.state()).counts.blocks, 0);
  await editor.stop();
  await other.stop();
});

test(
  "it listens on the loopback address alone",
  { skip: !existsSync("/proc/net/tcp") },
  async () => {
    const editor = await Editor.start();
    const port = Number(editor.url.port).toString(16).toUpperCase().padStart(4, "0");
    const listening = new RegExp(`(\\w+):${port} 0+:0000 0A`, "g");
    const found = [...readFileSync("/proc/net/tcp", "utf8").matchAll(listening)];
    assert.deepEqual(
      found.map((match) => match[1]),
      ["0100007F"],
    );
    await editor.stop();
  },
);

test("no path in a request reaches the file system", async () => {
  const editor = await withSquare();
  const secret = join(editor.folder, "private.json");
  writeFileSync(secret, '{"area_max": 333}');
  for (const path of [
    "/town.gpkg",
    "/private.json",
    `/..${secret}`,
    "/%2e%2e/private.json",
    "/town.geojson",
  ])
    assert.equal((await editor.send(path, "", { method: "GET" })).status, 404, path);
  const preset = await editor.request({ op: "preset", name: secret });
  assert.equal((await editor.send("/api/edit", preset)).status, 400);
  const format = `/../../../..${editor.folder}/out.geojson`;
  assert.equal((await editor.send("/api/export", { format })).status, 400);
  assert.equal((await editor.upload(grid(1, 1), { format })).status, 400);
  assert.deepEqual(readdirSync(editor.folder).sort(), ["private.json", "town.gpkg"]);
  assert.deepEqual((await editor.state()).lots, {});
  await editor.stop();
});

test("the page is inside the program, with its libraries' licences", async () => {
  const editor = await Editor.start();
  const page = await editor.send("/", "", { method: "GET" });
  assert.match(page.policy, /^default-src 'none'/);
  assert.doesNotMatch(page.body.toString(), /https?:/);
  const licences = (await editor.send("/licences.txt", "", { method: "GET" })).body.toString();
  assert.match(licences, /^ol \d[^]*OpenLayers Contributors[^]*^three \d[^]*three\.js authors/m);
  await editor.stop();
});

test("a bad request gets a 400 in words, and changes nothing", async () => {
  const editor = await withSquare();
  const [parcels, state] = [await editor.features("parcels"), await editor.state()];
  const file = readFileSync(join(editor.folder, editor.file));
  const id = parcels[0]?.properties.parcel_id;
  const bad: [object, RegExp][] = [
    [{ op: "fly" }, /no such edit/],
    [{ op: "redo" }, /nothing to redo/],
    [{ op: "undo", window: [1, 1, 0, 0] }, /window/],
    [{ op: "moveNode", node: 999, to: [1, 1] }, /999/],
    [{ op: "moveNode", node: 1, to: [1e300, 1] }, /to must be a point/],
    [{ op: "moveNode", node: "1", to: [1, 1] }, /node must be/],
    [{ op: "moveNode", node: 999, to: [80, 0], ontoStreet: 1 }, /999/],
    [{ op: "addStreet", width: 10, points: [0, 0, 5] }, /pairs of numbers/],
    [{ op: "addStreet", width: -1, points: [0, 0, 5, 5] }, /width must be/],
    [{ op: "width", streets: [1, 999], width: 30 }, /999/],
    [{ op: "delete", streets: [1, 999] }, /999/],
    [{ ...MOTION, all: true, scale: 0 }, /scale must be/],
    [{ op: "params", values: { area_max: "500", style: "skeletn" } }, /skeleton/],
    [{ op: "params", values: { area_max: 500 } }, /must be text/],
    [{ op: "field", layer: "parcels", id: 999, field: "name", value: "x" }, /999/],
    [{ op: "field", layer: "parcels", id, field: "name", value: "x".repeat(3000) }, /long/],
    [{ op: "reshape", block: 1, rings: [[0, 0, 1, 1]] }, /three points/],
    [{ op: "site", site: { land: [] } }, /site needs/],
    [{ op: "site", site: { ...SITE, params: { pattern: "maze" } } }, /pattern/],
    [{ op: "layout", move: { kind: "step" } }, /site first/],
    [{ op: "divide" }, /no layout/],
    [{ op: "endLayout" }, /no layout/],
    [{ op: "keep", blocks: [1, 999] }, /999/],
    [{ op: "recut", blocks: "all" }, /list of ids/],
  ];
  for (const [edit, words] of bad) {
    const reply = await editor.send("/api/edit", await editor.request(edit));
    assert.equal(reply.status, 400, JSON.stringify(edit));
    assert.match(reply.body.toString(), words);
  }
  for (const route of ["view", "edit", "example", "open", "export", "model", "candidates"])
    for (const body of ["", "[]", "{", "{}", "[".repeat(100_000), '{"op": "\\u0000"}'])
      assert.equal((await editor.send(`/api/${route}`, body)).status, 400, route);
  const upload = await editor.upload("no map", { format: ".geojson" });
  assert.equal(upload.status, 400);
  assert.match(upload.body.toString(), /^upload\.geojson/);
  assert.deepEqual(await editor.state(), state);
  assert.deepEqual(await editor.features("parcels"), parcels);
  assert.deepEqual(readFileSync(join(editor.folder, editor.file)), file);
  await editor.stop();
});

test("each preset takes the place of the one before", async () => {
  const editor = await withSquare();
  const { presets } = await editor.ask<Program>("program");
  assert.ok(presets.length > 1);
  await editor.edit({ op: "params", values: { seed: "5" } });
  for (const name of presets) {
    const file = JSON.parse(
      readFileSync(join(EXAMPLES, `../presets/${name}.json`), "utf8"),
    ) as Record<string, unknown>;
    const { lots } = (await editor.edit({ op: "preset", name })).state;
    assert.equal(lots.area_max && Number(lots.area_max), file.area_max);
    assert.deepEqual(
      Object.keys(lots).filter((key) => !(key in file)),
      [],
    );
  }
  await editor.stop();
});

test("a retired parcel is listed until it is forgotten", async () => {
  const editor = await withSquare();
  const id = (await editor.features("parcels"))[0]?.properties.parcel_id;
  await editor.edit({ op: "field", layer: "parcels", id, field: "name", value: "Inn" });
  const { retired } = (await editor.edit({ op: "delete", streets: [1] })).state;
  assert.deepEqual(
    retired.map((parcel) => [parcel.id, parcel.name]),
    [[id, "Inn"]],
  );
  assert.deepEqual((await editor.edit({ op: "forget", id })).state.retired, []);
  await editor.stop();
});

test("an edit from a page that is behind is refused", async () => {
  const editor = await withSquare();
  const late = await editor.request({ op: "width", streets: [1], width: 30 });
  await editor.edit({ op: "width", streets: [1], width: 20 });
  assert.equal((await editor.send("/api/edit", late)).status, 409);
  assert.equal((await editor.send("/api/example", late)).status, 409);
  assert.equal((await editor.features("streets"))[0]?.properties.width, 20);
  await editor.stop();
});

test("a drag is one step, which can be given up", async () => {
  const editor = await withSquare();
  const before = await editor.features("parcels");
  const drag = async (gesture: number, op: string) => {
    for (const east of [5, 10, 20]) {
      const edit = { ...MOTION, streets: [2], shift: [east, 0], gesture, preview: true };
      assert.equal((await editor.edit(edit)).state.saved, false);
    }
    assert.equal((await editor.edit({ op, gesture })).state.saved, true);
  };
  await drag(1, "abandon");
  const { undo, redo } = await editor.state();
  assert.deepEqual([undo, redo], ["draw a street", null]);
  assert.deepEqual(await editor.features("parcels"), before);
  await drag(2, "save");
  assertNear(boundsOf(...(await editor.features("parcels")))[2], 175, 1e-6);
  assert.equal((await editor.edit({ op: "undo" })).state.undo, "draw a street");
  assert.deepEqual(await editor.features("parcels"), before);
  await editor.stop();
});

test("the history forgets its oldest steps, but not the layout that they made", async () => {
  const editor = await withSquare();
  await editor.edit({ op: "site", site: SITE });
  for (let i = 1; i <= 205; i++)
    await editor.edit({ op: "width", streets: [1], width: 10 + i / 100, preview: true });
  for (let i = 0; i < 200; i++) await editor.edit({ op: "undo", preview: true });
  const { state, draft } = await editor.ask("view", { window: EVERYWHERE });
  assert.equal(state.undo, null);
  assert.deepEqual(draft?.site, SITE);
  assertNear((await editor.features("streets"))[0]?.properties.width, 10.05, 1e-9);
  await editor.stop();
});

test("every acknowledged edit outlives a kill, a layout's too", async () => {
  const editor = await Editor.start([TOWN]);
  const id = (await editor.features("parcels"))[40]?.properties.parcel_id;
  await editor.edit({ op: "field", layer: "parcels", id, field: "name", value: "'); DROP --é" });
  await editor.edit({ op: "width", streets: [2], width: 25 });
  await editor.edit({ op: "site", site: SITE });
  for (const kind of ["step", "step"]) await editor.edit({ op: "layout", move: { kind } });
  const [parcels, plots] = [
    await editor.features("parcels"),
    await editor.features("parcels", true),
  ];
  await editor.stop("SIGKILL");

  const again = await Editor.start([editor.file], editor.folder);
  assert.equal(again.file, editor.file);
  assert.deepEqual(await again.features("parcels"), parcels);
  assert.equal(parcels.filter((p) => p.properties.name === "'); DROP --é").length, 1);
  // The layout by itself is trimmed afresh from its saved plots, so last digits may differ.
  const outline = (plot: Feature) => [
    plot.properties.parcel_id,
    ...pointsOf(plot)
      .flat()
      .map((x) => x.toFixed(6)),
  ];
  assert.deepEqual((await again.features("parcels", true)).map(outline), plots.map(outline));
  const ways = await again.ask<{ candidates: Candidate[] }>("candidates", { plot: 1, again: true });
  assert.ok(ways.candidates.length > 1);
  await again.stop();
});

test("a layout with no street round it keeps its land, and its lots follow its boundary", async () => {
  const editor = await Editor.start();
  const assertExtent = async (...wanted: number[]) =>
    boundsOf(...(await editor.features("parcels"))).forEach((x, i) =>
      assertNear(x, wanted[i] ?? NaN, 1e-6),
    );
  await editor.edit({ op: "site", site: { ...SITE, params: { boundary: "none" } } });
  const plan = await editor.edit({ op: "layout", move: { kind: "generate" } });
  assert.equal(plan.keptBlocks, plan.state.counts.blocks);
  const { draft, keptBlocks, state } = await editor.edit({ op: "divide" });
  assert.deepEqual([draft, keptBlocks], [{ site: null, figures: null, plan: null }, 0]);
  assert.ok(state.counts.parcels > plan.state.counts.parcels);
  await assertExtent(0, 0, 300, 200);
  const east = (await editor.features("streets")).filter((street) => boundsOf(street)[0] > 299);
  const streets = east.map((street) => street.properties.street_id);
  await editor.edit({ ...MOTION, streets, shift: [20, 0] });
  assertNear(boundsOf(...(await editor.features("parcels")))[2], 320, 1e-6);
  await editor.stop();
});

test("a layout is closed with its parcels kept, and an undo opens it again", async () => {
  const editor = await withSquare();
  const land = [[[0, 100, 300, 100, 300, 300, 0, 300]]];
  await editor.edit({ op: "site", site: { ...SITE, land } });
  const made = await editor.edit({ op: "layout", move: { kind: "generate" } });
  const parcels = await editor.features("parcels");
  assert.equal((await editor.features("parcels", true)).length, made.draft?.figures?.plots);
  const { draft, keptBlocks, state } = await editor.edit({ op: "endLayout" });
  assert.deepEqual([draft?.site, keptBlocks], [null, state.counts.blocks - 1]);
  assert.deepEqual(await editor.features("parcels"), parcels);
  const back = await editor.edit({ op: "undo" });
  assert.deepEqual([back.draft, back.state.undo], [made.draft, "generate"]);
  assert.equal((await editor.edit({ op: "site", site: null })).state.counts.blocks, 1);
  await editor.stop();
});

test("a site from the command line keeps its park when a setting is changed", async () => {
  const folder = newFolder();
  const [field, park] = [join(EXAMPLES, "field.geojson"), join(EXAMPLES, "field-park.geojson")];
  allot(folder, "layout", field, "--keep", park, "--levels", "2", "-o", "plan.gpkg");
  const editor = await Editor.start(["plan.gpkg"], folder);
  const { draft } = await editor.ask("view", { window: EVERYWHERE });
  await editor.edit({ op: "site", site: { ...draft?.site, params: { area_min: "4000" } } });
  await editor.edit({ op: "layout", move: { kind: "generate" } });
  const parks = (await editor.features("parcels")).filter((p) => p.properties.kind === "whole");
  assert.equal(parks.length, 1);
  assertNear(boundsOf(...parks)[0], 270, 10);
  await editor.stop();
});

test("a street that is dragged across another gets a junction there", async () => {
  const editor = await withSquare();
  const drawn = await editor.edit({ op: "addStreet", width: 10, points: [80, 100, 80, 160] });
  const streets = drawn.changes?.streets?.made;
  for (const south of [30, 40])
    await editor.edit({ ...MOTION, streets, shift: [0, -south], gesture: 1, preview: true });
  const arms = (await editor.features("streets")).filter((street) =>
    pointsOf(street).some(([x, y]) => x === 80 && y === 80),
  );
  assert.equal(arms.length, 4);
  assert.equal((await editor.edit({ op: "undo" })).state.counts.streets, 5);
  await editor.stop();
});

test("a save that fails is not acknowledged, and is made up for", async () => {
  const editor = await Editor.start(["-o", "held.gpkg"]);
  // With the name of SQLite's journal taken, no transaction can start.
  await editor.edit(SQUARE);
  const obstacle = join(editor.folder, "held.gpkg-journal");
  mkdirSync(obstacle);
  const edit = await editor.request({ op: "width", streets: [1], width: 20 });
  assert.equal((await editor.send("/api/edit", edit)).status, 507);
  assert.match((await editor.state()).saveError ?? "", /held\.gpkg/);
  rmdirSync(obstacle);
  assert.equal((await editor.edit({ op: "save" })).state.saveError, null);
  await editor.stop("SIGKILL");
  const again = await Editor.start([editor.file], editor.folder);
  assert.equal((await again.features("streets"))[0]?.properties.width, 20);
  await again.stop();
});

test("a new town overwrites nothing, and an untouched map leaves nothing", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "town.gpkg"), "mine");
  await (await Editor.start([], folder)).stop();
  assert.deepEqual(readdirSync(folder), ["town.gpkg"]);

  const editor = await Editor.start([TOWN], folder);
  assert.equal(editor.file, "town-2.gpkg");
  assert.equal((await editor.upload(grid(3, 4), { format: ".geojson" })).status, 200);
  const { path, counts } = await editor.state();
  assert.deepEqual([path, counts.blocks], ["town-3.gpkg", 12]);
  assert.deepEqual(readdirSync(editor.scratch), []);

  const failures: [string[], number, RegExp][] = [
    [["-o", "town.gpkg"], 1, /--overwrite/],
    [["-o", "town.geojson"], 2, /\.gpkg/],
    [["missing.gpkg"], 1, /missing\.gpkg/],
    [["--site"], 2, /FILE/],
    [["--parcels"], 2, /FILE/],
    [["town-2.gpkg", "--area-max", "500"], 2, /has its parcels already/],
    [["--port", editor.url.port], 1, /--port/],
  ];
  for (const [words, status, message] of failures) {
    const result = run(folder, ...words);
    assert.equal(result.status, status, words.join(" "));
    assert.match(result.stderr, message);
  }
  assert.equal(readFileSync(join(folder, "town.gpkg"), "utf8"), "mine");
  await editor.stop();
});

test("the browser is opened at the address", { skip: process.platform !== "linux" }, () => {
  const folder = newFolder();
  const opener = join(folder, "xdg-open");
  writeFileSync(opener, '#!/bin/sh\necho "$1" > opened\nkill -INT $PPID\n');
  chmodSync(opener, 0o755);
  const env = { ...process.env, PATH: folder };
  const result = spawnSync(PROGRAM, ["edit", "--quiet"], { cwd: folder, env, timeout: 30_000 });
  assert.equal(result.status, 0);
  assert.equal(readFileSync(join(folder, "opened"), "utf8"), result.stdout.toString());
});

test("every format is exported, and leaves nothing behind", async () => {
  const folder = newFolder();
  const ring = [
    [25, 60],
    [25.003, 60],
    [25.003, 60.001],
    [25, 60.001],
    [25, 60],
  ];
  writeFileSync(join(folder, "in.json"), JSON.stringify({ type: "LineString", coordinates: ring }));
  const editor = await Editor.start(["in.json"], folder);
  const marks = {
    ".gpkg": "SQLite format 3",
    ".geojson": "FeatureCollection",
    ".shp.zip": ".dbf",
    ".fgb": "fgb",
    ".kml": "<Placemark",
    ".dxf": "ENTITIES",
    ".csv": "parcel_id",
    ".svg": "<svg",
    ".png": "IHDR",
    ".schedule.csv": "lot_number",
    ".check.html": "<h1>Check of",
    ".breaches.gpkg": "breaches",
    ".glb": "glTF",
    ".obj.zip": "town.mtl",
  };
  for (const [format, mark] of Object.entries(marks)) {
    const { status, body } = await editor.send("/api/export", { format });
    assert.ok(status === 200 && body.includes(mark), `${format}: ${body.toString("utf8", 0, 200)}`);
  }
  const sheet = { labels: true, units: "ft", title: "Elm <Close>", params: { setback_front: "3" } };
  const sheets = {
    ".pdf": ["%PDF"],
    ".svg": ["Elm &lt;Close&gt;", "front 9.84 ft"],
    ".dxf": ["TEXT-LOT-NUMBERS", "Elm <Close>"],
  };
  for (const [format, all] of Object.entries(sheets)) {
    const { body } = await editor.send("/api/export", { format, ...sheet });
    for (const mark of all) assert.ok(body.includes(mark), `${format} lacks ${mark}`);
  }
  assertNear(boundsOf(...(await editor.features("streets")))[2], 25.003, 1e-9);
  assert.deepEqual(readdirSync(editor.scratch), []);
  await editor.stop();
});

test("a large town is sent by the window, as blocks from afar, and by its changes", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "grid.geojson"), grid(40, 40));
  const editor = await Editor.start(["grid.geojson", "--crs", "local"], folder);
  const whole = await editor.ask("view", { window: EVERYWHERE });
  assert.ok(whole.state.counts.parcels > 24_000);
  assert.deepEqual(whole.omitted, { parcels: true });
  const near = await editor.ask("view", { window: [0, 0, 480, 240] });
  assert.deepEqual(near.omitted, {});
  assert.ok(near.shapeBytes > 10_000 && near.shapeBytes < 100_000, String(near.shapeBytes));
  const { changes, shapeBytes } = await editor.edit({ op: "width", streets: [500], width: 20 });
  assert.ok(changes && shapeBytes > 1000 && shapeBytes < 30_000, String(shapeBytes));
  await editor.stop();
});
