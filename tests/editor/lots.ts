// Lots edited by hand, locks that ask first, and lots that lose their street.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Browser } from "playwright-core";
import { lengthOf } from "../../editor/web/plane";
import type { Details } from "../../editor/web/protocol";
import { assertNear, boundsOf, Editor, grid, newFolder } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

const LOT = /^#(f0dcba|ebd3ae|e6c9a0|f2e2c6|e9cbab|e2bf98)$/;

/**
 * The first of two blocks lies from (5, 5) to (155, 75), with a rear line at y = 40. Its south row
 * has five lots 30 m wide, and its north row lines at x = 50, 95 and 125.
 */
async function rows() {
  const folder = newFolder();
  writeFileSync(join(folder, "grid.geojson"), grid(2, 1));
  const editor = await Editor.start(["grid.geojson", "--crs", "local", "-o", "town.gpkg"], folder);
  const blocks = [(await lotAt(editor, [20, 20])).properties.block_id];
  const values = { style: "none", area_min: "600", area_max: "2000", width_max: "60" };
  await editor.edit({ op: "params", blocks, values });
  await editor.edit({ op: "splitLots", points: [0, 40, 160, 40] });
  for (const x of [35, 65, 95, 125]) await editor.edit({ op: "splitLots", points: [x, 0, x, 40] });
  for (const x of [50, 95, 125]) await editor.edit({ op: "splitLots", points: [x, 40, x, 80] });
  return editor;
}

/** The smallest whose box holds the place. */
async function lotAt(editor: Editor, [x, y]: Place) {
  const [found] = (await editor.features("parcels"))
    .filter((parcel) => {
      const [left, bottom, right, top] = boundsOf(parcel);
      return left <= x && x <= right && bottom <= y && y <= top;
    })
    .sort((a, b) => Number(a.properties.area) - Number(b.properties.area));
  assert.ok(found);
  return found;
}

async function assertArea(editor: Editor, place: Place, wanted: number, tolerance = 0.01) {
  assertNear((await lotAt(editor, place)).properties.area, wanted, tolerance);
}

async function shiftClick(user: User, ...places: Place[]) {
  await user.page.keyboard.down("Shift");
  await user.click(...places);
  await user.page.keyboard.up("Shift");
}

/** Its handles come a moment after it is selected or changed. */
async function waitForArea(user: User, area: string) {
  await user.page.waitForFunction(
    (wanted) => [...document.querySelectorAll("input")].some(({ value }) => value === wanted),
    area,
  );
  await user.settle();
}

const look = (user: User, name: string) =>
  process.env.SHOTS ? user.page.screenshot({ path: join(process.env.SHOTS, `${name}.png`) }) : null;

async function linesAndCorners(editor: Editor, user: User) {
  await user.click([50, 20]);
  await waitForArea(user, "1050");
  await look(user, "selected");
  await user.pull([65, 15], [71, 15]);
  await look(user, "dragging");
  await user.letGo();
  await assertArea(editor, [50, 20], 36 * 35, 8);
  await assertArea(editor, [80, 20], 24 * 35, 8);

  const words = await user.page
    .getByLabel("Line", { exact: true })
    .locator("option")
    .allInnerTexts();
  const choose = (start: string) =>
    user.page
      .getByLabel("Line", { exact: true })
      .selectOption({ index: words.findIndex((word) => word.startsWith(start)) });
  await choose("East");
  await user.enter("Area", "700");
  await waitForArea(user, "20");
  await assertArea(editor, [80, 20], 1400);
  await user.enter("Width", "30");
  await waitForArea(user, "1050");
  await user.enter("Area", "9000");
  assert.match(await user.text("#messages"), /the nearest is/);
  await user.key("Escape");
  await choose("Rear");
  await user.enter("Depth", "30");
  await waitForArea(user, "900");
  await user.page.locator("#map").focus();
  await user.key("Control+z");
  await waitForArea(user, "1050");

  // The corner snaps to the end of the line behind. Then the arrows take it back 2 m.
  await user.drag([65, 40], [50.6, 40.6]);
  await assertArea(editor, [40, 20], 22.5 * 35);
  await waitForArea(user, "787.5");
  await user.click([50, 40]);
  await user.key("Shift+ArrowRight", "Shift+ArrowRight");
  await assertArea(editor, [40, 20], 23.5 * 35);
  for (let i = 0; i < 3; i++) await user.key("Control+z");
  await waitForArea(user, "1050");

  // A line that is dragged over the next one stops just short of it.
  await user.drag([65, 15], [145, 15]);
  assert.match(await user.text("#messages"), /can go no further/);
  await assertArea(editor, [50, 20], 60 * 35, 5);
  await assertArea(editor, [110, 20], 1050);
  await user.key("Control+z", "Escape");
}

async function splittingAndMerging(editor: Editor, user: User) {
  // From the corner at (35, 5), a typed line cuts a triangle off the lot.
  await user.key("l");
  await user.click([35, 5]);
  await user.page.keyboard.type("50");
  await user.key("Tab");
  await user.page.keyboard.type("30");
  await user.key("Enter", "Enter");
  await assertArea(editor, [60, 8], (30 * 30 * Math.tan(Math.PI / 6)) / 2);
  await assertArea(editor, [69, 6], 1050);
  await user.key("Control+z");

  await user.draw([60, 25], [128, 25]);
  await assertArea(editor, [80, 30], 450, 10);
  await assertArea(editor, [110, 30], 450, 10);
  await assertArea(editor, [50, 30], 1050);
  assert.match(await user.text("#messages"), /have no street now/);
  await look(user, "split");
  await user.key("m");
  // The first is no neighbour of the second, which so starts afresh.
  await user.click([20, 20], [80, 10], [80, 32]);
  await assertArea(editor, [80, 30], 1050);

  await user.key("v");
  await user.click([110, 12]);
  await shiftClick(user, [110, 33], [20, 60]);
  await user.page.getByText("2,625 m²").waitFor();
  await look(user, "several");
  await user.press("Merge into one");
  assert.match(await user.text("#messages"), /share no side/);
  await shiftClick(user, [20, 60]);
  await user.key("m");
  await assertArea(editor, [110, 30], 1050);

  await user.key("Escape");
  await user.drag([12, 12], [90, 30], "Shift");
  assert.match(await user.text("#panel"), /3 parcels/);
  await user.enter("Name", "Mill");
  await user.page.getByLabel("Lock").check();
  await user.settle();
  const names = (await editor.features("parcels")).filter((p) => p.properties.name === "Mill");
  assert.equal(names.length, 3);
}

async function locks(editor: Editor, user: User) {
  const question = user.page.getByRole("dialog", { name: "Locked" });
  const { undo } = await editor.state();
  await user.click([110, 20]);
  await waitForArea(user, "1050");
  await user.pull([95, 15], [90, 15]);
  assert.match(await user.text("#messages"), /"Mill" is locked/);
  await look(user, "lock-preview");
  await user.letGo();
  assert.match(await question.innerText(), /would break the lock of “Mill”/);
  await look(user, "lock-question");
  await user.key("Enter");
  await assertArea(editor, [80, 20], 1050);

  await user.click([0, 60]);
  await user.enter("Width", "16");
  assert.match(await question.innerText(), /would break the lock of "Mill"/);
  assert.equal((await editor.state()).undo, undo);
  await user.press("Change it anyway");
  await assertArea(editor, [20, 20], 27 * 35);

  await user.click([20, 60]);
  await user.press("Back to generated lots");
  assert.equal((await editor.ask("state", { bounds: true })).keptBlocks, 0);
}

async function lostStreets(browser: Browser) {
  const editor = await Editor.start();
  const land = [[[0, 0, 240, 0, 240, 160, 0, 160]]];
  const streets = [{ points: [120, 0, 120, 160], width: 10 }];
  await editor.edit({ op: "site", site: { land, streets, noStreet: [], params: {} } });
  await editor.edit({ op: "layout", move: { kind: "finish" } });
  const user = await User.open(browser, editor, [120, 80, 0.5]);
  const place: Place = [108, 70];
  assert.match(await user.colorAt(place), LOT);
  await user.press("Remove");
  await user.click([120, 70]);
  assert.match(await user.text("#messages"), /have no street now/);
  assert.doesNotMatch(await user.colorAt(place), LOT);
  await look(user, "landlocked");
  await user.leave();
  await editor.stop();
}

test(
  "lots are edited with the mouse and the keyboard",
  inBrowser(async (browser) => {
    const editor = await rows();
    const user = await User.open(browser, editor, [80, 40, 0.2]);
    await linesAndCorners(editor, user);
    await splittingAndMerging(editor, user);
    await locks(editor, user);
    await user.leave();
    await editor.stop();
    await lostStreets(browser);
  }),
);

test("edits by hand are saved, and a request that heeds locks changes nothing", async () => {
  const editor = await rows();
  const parcel = (await lotAt(editor, [50, 20])).properties.parcel_id;
  const slide = { op: "slideLotLine", parcel, near: [65, 20], area: 777 };
  await editor.edit({ op: "lock", layer: "parcels", ids: [parcel], locked: true });
  const refused = await editor.send(
    "/api/edit",
    await editor.request({ ...slide, heedLocks: true }),
  );
  assert.equal(refused.status, 423);
  await assertArea(editor, [50, 20], 1050);
  await editor.edit(slide);
  await editor.edit({ op: "lotUse", parcels: [parcel], use: "park" });
  const before = await editor.features("parcels");
  await editor.stop();

  const again = await Editor.start(["town.gpkg"], editor.folder);
  assert.deepEqual(await again.features("parcels"), before);
  await again.edit({ op: "params", values: { area_max: "3000" } });
  await assertArea(again, [50, 20], 777);
  assert.equal((await lotAt(again, [50, 20])).properties.use, "park");
  await again.stop();
});

test("straight sides and the curves between them each have a length of their own", async () => {
  const editor = await rows();
  await editor.edit({ op: "params", values: { corner_radius: "5", style: "none" } });
  const parcel = (await lotAt(editor, [240, 40])).properties.parcel_id;
  const { sides = [] } = (await editor.ask<Details>("inspect", { parcel })).figures.parcel ?? {};
  const lengths = sides.map((side) => Math.round(lengthOf(side))).sort((a, b) => a - b);
  assert.deepEqual(lengths, [8, 8, 8, 8, 60, 60, 140, 140]);
  await editor.stop();
});
