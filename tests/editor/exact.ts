// Exact geometry, named streets, labels and undo: the rules against the server, the rest in a browser.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Browser } from "playwright-core";
import type { Details, Places } from "../../editor/web/protocol";
import { post } from "./support/maps";
import { assertNear, boundsOf, Editor, grid, newFolder, pointsOf } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

const feature = (type: string, coordinates: unknown, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

function startWith(features: object[] | string, ...words: string[]) {
  const folder = newFolder();
  const text =
    typeof features === "string"
      ? features
      : JSON.stringify({ type: "FeatureCollection", features });
  writeFileSync(join(folder, "in.geojson"), text);
  return Editor.start(["in.geojson", ...words], folder);
}

const ring = (...numbers: number[]) =>
  numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1] ?? NaN]]));

const figures = async (editor: Editor, request: object) =>
  (await editor.ask<Details>("inspect", request)).figures;

async function refusal(editor: Editor, route: string, request: object) {
  const { status, body } = await editor.send(`/api/${route}`, await editor.request(request));
  assert.equal(status, 400);
  return body.toString();
}

test("measures are read with any unit, and bare ones in the units that the town has saved", async () => {
  const editor = await startWith(grid(1, 1), "--crs", "local");
  const read = async (of: Editor, unit: string, text: string) =>
    (await of.ask<{ value: number }>("measure", { unit, text })).value;
  assert.equal(await read(editor, "m", "50ft"), 15.24);
  assert.equal(await read(editor, "m2", "2ha"), 20000);
  const bearings = { "N 45 30 E": 44.5, s30w: 240, "N10°15′36″W": 100.26, S90E: 360, "-30": -30 };
  for (const [text, degrees] of Object.entries(bearings))
    assertNear(await read(editor, "direction", text), degrees, 1e-12);
  for (const text of ["N91E", "N 10 60 E", "NE", "N1 2 3 4E", "5m", ""])
    assert.match(await refusal(editor, "measure", { unit: "direction", text }), /bearing/);

  await editor.ask("setting", await editor.request({ key: "units", value: "ft" }));
  assert.equal(await read(editor, "m", "50"), 15.24);
  assert.match(await refusal(editor, "edit", { op: "radius", street: 1, radius: 1 }), /\d ft$/);
  const schedule = await editor.send("/api/export", { format: ".schedule.csv" });
  assert.match(schedule.body.toString(), /area_ft2/);
  await editor.stop();

  const again = await Editor.start([editor.file], editor.folder);
  assert.equal(await read(again, "m", "50"), 15.24);
  // The example's widths are metres, whatever the user reads.
  const { state } = await again.ask("example", await again.request({}));
  assert.equal(state.settings.units, "ft");
  assert.ok((await again.features("streets")).every((s) => Number(s.properties.width) >= 6));
  await again.stop();
  const overruled = await Editor.start([editor.file, "--units", "m"], editor.folder);
  assert.equal(await read(overruled, "m", "50"), 50);
  await overruled.stop();
});

test("a bare width that the switch has made feet is told of, whatever the command line said", async () => {
  const editor = await startWith(grid(1, 1), "--crs", "local", "--units", "m");
  const open = async (type: string, coordinates: unknown, properties: object) => {
    const features = [feature(type, coordinates, properties)];
    const text = JSON.stringify({ type: "FeatureCollection", features });
    const { report, refusal } = await post(editor, "open", "a.geojson", text, { crs: "local" });
    assert.ok(report, refusal);
    return report.notices.join().includes("read as feet");
  };
  const square = ring(0, 0, 100, 0, 100, 100, 0, 100, 0, 0);
  assert.ok(!(await open("LineString", square, { width: 50 })));
  await editor.ask("setting", await editor.request({ key: "units", value: "ft" }));
  assert.ok(await open("LineString", square, { width: 50 }));
  assertNear((await editor.features("streets"))[0]?.properties.width, 15.24, 1e-9);
  assert.ok(!(await open("LineString", square, { width_m: 12 })));
  assert.ok(await open("Polygon", [square], { street_widths: "50" }));
  assert.ok(!(await open("Polygon", [square], { street_widths: "12m" })));
  await editor.stop();
});

test("a point of a new street that moves to join another is told of", async () => {
  const editor = await startWith(grid(1, 1), "--crs", "local");
  const draw = async (...points: number[]) =>
    (await editor.edit({ op: "addStreet", points })).notices.join();
  assert.equal(await draw(30, 0, 30, 80), "");
  assert.equal(await draw(60, 0, 60, 79), "");
  assert.match(await draw(90, 0, 90, 79.7), /moved by 0\.3 m/);
  assert.match(await draw(120, -0.2, 120, 40), /moved by 0\.2 m/);
  await editor.stop();
});

test("a node is placed in the file's own coordinates, also after reopening", async () => {
  const cases = [
    { crs: "EPSG:4326", x: -1.25, y: 51.75, size: 0.002, unit: "°", within: 1e-9 },
    { crs: "EPSG:2263", x: 990000, y: 200000, size: 500, unit: "US ft", within: 1e-4 },
  ];
  for (const { crs, x, y, size, unit, within } of cases) {
    const line = ring(x, y, x + size, y, x + size, y + size, x, y + size, x, y);
    const first = await startWith([feature("LineString", line)], "--crs", crs);
    await first.stop();
    const editor = await Editor.start([first.file], first.folder);
    const end = (await figures(editor, { streets: [1] })).streets?.ends[0];
    assert.ok(end);
    const { places } = await editor.ask<{ places: Places }>("places", { points: end.at });
    const [east = NaN, north = NaN] = places.points;
    assert.equal(places.unit, unit);
    assert.ok(line.some(([a = 0, b = 0]) => Math.hypot(a - east, b - north) < 2 * within));

    const edit = { op: "placeNode", node: end.node, axis: 0 };
    await editor.edit({ ...edit, text: String(x - size / 4) });
    const points = (await editor.features("streets")).flatMap(pointsOf);
    // An export rounds to about a millimetre.
    assert.ok(points.some(([a, b]) => Math.hypot(a - x + size / 4, b - north) < 20 * within));
    assert.match(await refusal(editor, "edit", { ...edit, text: String(10 * x) }), /too far/);
    assert.match(await refusal(editor, "edit", { ...edit, text: "east" }), /as a number/);
    await editor.stop();
  }
});

/** Records the text that each frame puts on the map's upper canvas, with its middle and its ends. */
async function watchLabels(user: User) {
  await user.page.evaluate(() => {
    const canvas = document.querySelectorAll<HTMLCanvasElement>("canvas.map-layer")[1];
    const context = canvas?.getContext("2d");
    if (!canvas || !context) return;
    const [clear, fill] = [context.clearRect.bind(context), context.fillText.bind(context)];
    const labels: object[] = [];
    Object.assign(window, { labels });
    context.clearRect = (...box) => {
      labels.length = 0;
      clear(...box);
    };
    context.fillText = (text, x, y) => {
      const half = context.measureText(text).width / 2;
      const ends = [-half, half].map((along) => {
        const p = context.getTransform().transformPoint({ x: x + along, y });
        return [p.x - canvas.width / 2, canvas.height / 2 - p.y];
      });
      labels.push({ text, ends });
      fill(text, x, y);
    };
  });
  return async () => {
    const { x, y, size } = await user.view();
    const labels = await user.page.evaluate(
      () => (window as unknown as { labels: { text: string; ends: Place[] }[] }).labels,
    );
    return labels.map(({ text, ends }) => ({
      text,
      ends: ends.map(([east, north]): Place => [x + east * size, y + north * size]),
    }));
  };
}

const box = (user: User, name: string) => user.page.getByRole("textbox", { name });

async function type(user: User, keys: string) {
  for (const word of keys.split(" "))
    await (/^(Tab|Enter|Escape|Control)/.test(word)
      ? user.page.keyboard.press(word)
      : user.page.keyboard.type(word));
  await user.settle();
}

async function drawing(browser: Browser) {
  const editor = await Editor.start();
  const user = await User.open(browser, editor, [60, 40, 0.5]);
  const streets = async () => (await editor.state()).counts.streets;
  await user.key("s", "2");
  assert.equal(await user.page.getAttribute("body", "data-mode"), "town");
  await user.click([0, 0]);
  await type(user, "120 Tab 0 Enter 250ft Tab 90 Enter 30 Tab N45W Enter");
  await type(user, "Control+z Control+z Control+y");
  await user.press("Undo");
  await user.press("Redo");
  await type(user, "Escape Control+y Control+y Control+y");

  // Neither another tool nor another mode loses the line.
  await user.key("v", "2");
  await user.press("Go on drawing");
  await type(user, "12x Enter");
  assert.match(await user.text("#messages"), /a length, such as/);
  await type(user, "Escape 120 Tab 180 Enter 76.2 Tab 270 Enter");
  const drawn = await editor.features("streets");
  const [left, bottom, right, top] = boundsOf(...drawn);
  assert.equal(drawn.length, 4);
  assertNear(right - left, 120, 1e-3);
  assertNear(top - bottom, 76.2, 1e-3);

  await type(user, "Tab Ring Enter");
  const names = (await editor.features("streets")).map((street) => street.properties.name);
  assert.deepEqual(names, ["Ring", "Ring", "Ring", "Ring"]);
  await user.click([160, 0], [200, 0]);
  await type(user, "Control+z Control+z");
  assert.deepEqual([await streets(), (await editor.state()).undo], [4, "set a field"]);

  await user.key("r");
  await user.click([1, 1], [121, -1], [119, 77], [1, 1]);
  assert.match(await user.text("#hint"), /^Area 4,572 m² \(0.46 ha\) · perimeter 338.35 m/);
  await user.press("Feet");
  assert.match(await user.text("#hint"), /^Area 49,212.6 ft² \(1.13 ac\)/);
  await user.page.mouse.move(...(await user.pixel([30.48, 0])));
  assert.match(await user.text("#coordinates"), /^X\s(99|100|101) ft\sY\s-?[01] ft/);
  assert.match(await user.text(".ol-scale-line"), /ft/);
  await user.press("Metres");

  await user.key("v");
  await user.click([120, 0]);
  await user.enter("Radius", "50ft");
  assert.equal(await streets(), 5);
  assert.equal(await box(user, "Radius").inputValue(), "15.24");
  await user.enter("Radius", "30");
  const arc = (await editor.features("streets")).map(pointsOf).find((line) => line.length > 2);
  for (const [x, y] of arc ?? []) assertNear(Math.hypot(x - left - 90, y - bottom - 30), 30, 2e-3);
  await user.press("Make it sharp");
  assert.equal(await streets(), 4);
  await user.click([120, 76]);
  await user.enter("X m", "130");
  assertNear(boundsOf(...(await editor.features("streets")))[2], 130, 1e-3);

  // A site is typed in the same way.
  await user.page.click("#mode-layout");
  await user.key("d");
  await user.click([0, 120]);
  await type(user, "100 Tab 0 Enter 50 Tab 90 Enter Enter");
  const { draft } = await editor.ask("view", { window: [0, 0, 1, 1] });
  const [x0 = 0, y0 = 0, , , x2 = 0, y2 = 0] = draft?.site?.land[0]?.[0] ?? [];
  assertNear(Math.hypot(x2 - x0, y2 - y0), Math.hypot(100, 50), 1e-6);
  await user.leave();
  await editor.stop();
}

async function undoing(browser: Browser) {
  const editor = await startWith(grid(2, 1), "--crs", "local");
  const user = await User.open(browser, editor, [160, 40, 0.5]);
  const undo = async () => (await editor.state()).undo;
  await box(user, "Largest width").fill("");
  await type(user, "100ft Enter Control+z");
  await user.click([400, 200]);
  assert.deepEqual([await undo(), (await editor.state()).lots], [null, {}]);
  await user.key("Control+y");
  assert.equal(await box(user, "Largest width").inputValue(), "30.48");

  // Typing that was not entered is all that is taken back.
  await box(user, "Largest width").click();
  await type(user, "9 Control+z Tab");
  assert.equal(await box(user, "Largest width").inputValue(), "30.48");
  const slider = user.page.getByLabel("Largest width slider");
  const notch = await slider.inputValue();
  await slider.press("PageUp");
  await user.key("Control+z");
  assert.equal((await editor.state()).lots.width_max, "30.48");
  assert.equal(await slider.inputValue(), notch);

  await user.click([70, 22]);
  await box(user, "Name").click();
  await type(user, "Shop Enter Control+z");
  await user.page.waitForFunction(() => !(document.activeElement as HTMLInputElement).value);
  await user.click([400, 200]);
  assert.equal(await undo(), "set a parameter");

  // A setting is no step of the town, but it is what Ctrl+Z must take back.
  await user.press("3D");
  const setback = user.page.locator("[data-param=setback_front] input[type=text]");
  const before = await setback.inputValue();
  await setback.fill("9");
  await user.key("Enter", "Control+z");
  await user.page.locator("[data-param=setback_front].inherited").waitFor();
  await setback.blur();
  assert.equal(await undo(), "set a parameter");
  await user.page.waitForFunction(
    (value) =>
      document.querySelector<HTMLInputElement>("[data-param=setback_front] input")?.value === value,
    before,
  );
  await user.leave();
  await editor.stop();
}

async function naming(browser: Browser) {
  const street = (name: string, ...numbers: number[]) =>
    feature("LineString", ring(...numbers), { name });
  const editor = await startWith(
    [
      street("Mill Road", 0, 0, 320, 0),
      street("Mill Road", 0, 160, 100, 160),
      street("High Street", 0, 80, 320, 80),
      ...[0, 160, 320].map((x) => street("", x, 0, x, 80)),
    ],
    "--crs",
    "local",
  );
  const user = await User.open(browser, editor, [160, 40, 0.5]);
  const labels = await watchLabels(user);
  const mill = async () =>
    (await editor.features("streets"))
      .filter((s) => s.properties.name === "Mill Road")
      .flatMap((s) => pointsOf(s).map(([, y]) => Math.round(y)))
      .sort((a, b) => a - b);
  await user.drag([60, 0], [60, -20]);
  assert.deepEqual(await mill(), [-20, -20, -20, -20, 160, 160]);
  const high = (await labels()).filter(({ text }) => text === "High Street");
  assert.equal(high.length, 1);
  for (const [, y] of high[0]?.ends ?? []) assertNear(y, 80, 0.5);

  await user.click([60, -20]);
  await user.enter("Length", "150");
  assertNear((await figures(editor, { streets: [1] })).streets?.length, 150, 1e-9);
  await user.key("Control+z", "Escape");
  await user.drag([60, -20], [60, -40]);
  assert.deepEqual(await mill(), [-40, -40, -40, -20, 160, 160]);
  await user.leave();
  await editor.stop();
}

async function labelling(browser: Browser) {
  // The first lot's centre lies in the second, which it wraps round.
  const lot = (name: string, ...numbers: number[]) =>
    feature("Polygon", [ring(...numbers, ...numbers.slice(0, 2))], { name });
  const editor = await startWith(
    [
      lot("Flag", 0, 0, 3, 0, 3, 60, 30, 60, 30, 70, 0, 70),
      lot("Front", 3, 0, 30, 0, 30, 60, 3, 60),
      lot("A name that is much too long for this small lot", 50, 0, 60, 0, 60, 10, 50, 10),
    ],
    "--parcels",
    "--crs",
    "local",
  );
  const user = await User.open(browser, editor, [20, 35, 0.2]);
  const labels = await watchLabels(user);
  await user.click([10, 10]);
  const all = await labels();
  const texts = all.map(({ text }) => text).sort();
  assert.deepEqual(texts, ["1,620 m²", "27.00", "27.00", "60.00", "60.00", "Flag", "Front"]);
  for (const { text, ends } of all)
    for (const [x, y] of ends)
      assert.ok(
        text === "Flag" ? y > 60 && y < 70 && x > 0 : y > 0 && y < 60 && x > 3 && x < 30,
        text,
      );
  await user.leave();
  await editor.stop();
}

test("in a browser", (t) =>
  inBrowser(async (browser) => {
    await t.test("a street is typed, undone by points, named, measured and rounded", () =>
      drawing(browser),
    );
    await t.test("Ctrl+Z after a box or a slider undoes what it did", () => undoing(browser));
    await t.test("a named street moves whole, or one piece of it", () => naming(browser));
    await t.test("names and dimensions lie inside their own lots", () => labelling(browser));
  })(t));
