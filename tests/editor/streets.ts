// Streets and lots, edited with the mouse in a browser.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Browser } from "playwright-core";
import { assertNear, boundsOf, Editor, grid, middleOf, newFolder } from "./support/program";
import { inBrowser, User } from "./support/user";

const BLUE = "#5b94c4";

/** Two blocks side by side, between x = 0, 160 and 320 and y = 0 and 80. */
async function twoBlocks(browser: Browser) {
  const folder = newFolder();
  writeFileSync(join(folder, "in.geojson"), grid(2, 1));
  const editor = await Editor.start(["in.geojson", "--crs", "local"], folder);
  return { editor, user: await User.open(browser, editor, [160, 40, 0.5]) };
}

async function named(editor: Editor, name: string) {
  const found = (await editor.features("parcels")).filter((p) => p.properties.name === name);
  assert.ok(found.length === 1 && found[0], `${found.length} parcels are named ${name}`);
  return found[0];
}

const extent = async (editor: Editor) => boundsOf(...(await editor.features("blocks")));

test(
  "a named parcel survives each edit of Vanegas's Figure 7, undo, and reopening",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor, [160, 40, 0.5]);
    await user.press(/^Draw streets/);
    await user.click([0, 0], [160, 0], [160, 80], [0, 80], [0, 0]);
    await user.draw([160, 0], [300, 0], [300, 80], [220, 120]);
    await user.press("Select");
    await user.click([70, 22]);
    await user.enter("Name", "Blue house");
    await user.press("Blue");
    const first = await editor.features("parcels");
    const start = await named(editor, "Blue house");
    const survives = async (x: number, y: number) => {
      const house = await named(editor, "Blue house");
      assert.equal(house.properties.parcel_id, start.properties.parcel_id);
      const [east, north] = middleOf(house);
      assertNear(Math.hypot(east - x, north - y), 0, 20);
      assert.equal(await user.colorAt([east, north]), BLUE);
    };
    await survives(70, 22);

    // (a) A vertex is moved to enclose a block.
    assert.equal((await editor.state()).counts.blocks, 1);
    await user.drag([220, 120], [162, 82]);
    assert.equal((await editor.state()).counts.blocks, 2);
    await survives(70, 22);

    // (b) An edge is moved, and the lots are there before the button is up.
    assert.equal(await user.colorAt([-20, 30]), "#000000");
    await user.pull([0, 40], [-40, 40]);
    assert.doesNotMatch(await user.colorAt([-20, 30]), /#000000|#ffffff/);
    await user.letGo();
    assertNear((await extent(editor))[0], -35, 1);
    await survives(48, 22);

    // (c) Two edges are curved.
    await user.click([20, 0]);
    await user.drag([60, 0], [60, -20]);
    await user.click([20, 80]);
    await user.drag([60, 80], [60, 65]);
    assertNear((await extent(editor))[1], -15, 1);
    await survives(48, 4);

    // (d) A street is widened, by the handle on its kerb.
    await user.click([160, 60]);
    await user.drag([155, 24], [148, 24]);
    const widths = (await editor.features("streets")).map((street) => street.properties.width);
    assert.deepEqual(
      widths.filter((width) => width !== 10),
      [24],
    );
    await survives(45, 4);

    // (e) The block's style is changed.
    await user.click([100, 40]);
    await user.press("Block");
    await user.page.getByLabel("Style", { exact: true }).selectOption("recursive");
    await user.settle();
    const styles = (await editor.features("blocks")).map((block) => block.properties.style_used);
    assert.deepEqual(styles, ["recursive", "skeleton"]);
    await survives(45, 4);

    // (f) The network is scaled by a fifth. Its frame is 14 pixels outside the streets.
    await user.press("Box");
    await user.drag([-55, -50], [340, 120]);
    await user.drag([312, 99], [312 + 182 / 5, 99 + 65 / 5]);
    const [left, , right] = await extent(editor);
    assertNear(right - left, 340 * 1.2 - 10, 6);
    await survives(28, -1);

    const last = await editor.features("parcels");
    for (let i = 0; i < 7; i++) await user.press("Undo");
    assert.deepEqual(await editor.features("parcels"), first);
    await survives(70, 22);
    await user.key(...Array<string>(7).fill("Control+y"));
    assert.deepEqual(await editor.features("parcels"), last);

    await editor.stop("SIGKILL");
    await user.page.getByText("The editor has stopped").waitFor();
    await user.leave();
    const again = await Editor.start([editor.file], editor.folder);
    const back = await User.open(browser, again);
    assert.deepEqual(await again.features("parcels"), last);
    await back.click(middleOf(await named(again, "Blue house")));
    assert.equal(await back.page.getByRole("textbox", { name: "Name" }).inputValue(), "Blue house");
    await back.leave();
    await again.stop();
  }),
);

test(
  "a slider redraws as it moves, is one step, and shows what is inherited",
  inBrowser(async (browser) => {
    const { editor, user } = await twoBlocks(browser);
    const before = (await editor.state()).counts.parcels;
    const box = await user.page.getByLabel("Largest width slider").boundingBox();
    assert.ok(box);
    await user.page.mouse.move(box.x + box.width / 6, box.y + 8);
    await user.page.mouse.down();
    await user.page.mouse.move(box.x + box.width / 3, box.y + 8, { steps: 5 });
    await user.settle();
    const during = (await editor.state()).counts.parcels;
    assert.ok(during < before);
    assert.match(await user.text("#panel"), new RegExp(`${during} parcels`));
    await user.letGo();

    await user.click([70, 22]);
    await user.press("Block");
    assert.match(await user.text("[data-param=width_max]"), /from town/);
    assert.match(await user.text("[data-param=width_min]"), /default/);
    await user.enter("Largest width", "wide");
    assert.match(await user.text("#messages"), /“Largest width” must be a number/);
    assert.equal(await user.page.locator("[aria-invalid]").inputValue(), "wide");
    await user.enter("Largest width", "12");
    assert.equal(await user.text("#messages"), "");
    const own = async () => (await editor.features("blocks")).map((b) => b.properties.width_max);
    assert.deepEqual((await own()).sort(), [12, null]);
    await user.press("Reset Largest width");
    assert.deepEqual(await own(), [null, null]);

    await user.key("Escape");
    for (let i = 0; i < 3; i++) await user.press("Undo");
    const { undo, counts } = await editor.state();
    assert.deepEqual([undo, counts.parcels], [null, before]);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "a parcel is locked, retired and brought back, and its name stays text",
  inBrowser(async (browser) => {
    const { editor, user } = await twoBlocks(browser);
    const name = '<img src=x onerror="alert(1)">';
    await user.click([70, 22]);
    await user.enter("Name", name);
    await user.page.getByLabel("Lock").check();
    await user.press("Town");
    const { geometry } = await named(editor, name);
    await user.enter("Largest width", "10");
    assert.deepEqual(boundsOf(await named(editor, name)), boundsOf({ properties: {}, geometry }));

    await user.click([0, 40]);
    await user.key("Delete");
    assert.ok((await user.text("dialog[open]")).includes(name));
    await user.press("Change it anyway");
    assert.match(await user.text("#last-edit"), /\d+ parcels retired/);
    assert.ok((await user.text("#messages")).includes(name));
    assert.ok((await user.text(".retired")).includes(name));
    assert.equal(await user.page.locator("img").count(), 1);
    await user.key("s");
    await user.draw([0, 0], [0, 80]);
    await named(editor, name);
    assert.deepEqual((await editor.state()).retired, []);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "a selection is moved, rotated and copied, and Escape gives a drag up",
  inBrowser(async (browser) => {
    const { editor, user } = await twoBlocks(browser);
    const assertExtent = async (...wanted: number[]) =>
      (await extent(editor)).forEach((x, i) => assertNear(x, wanted[i] ?? NaN, 1));
    await user.pull([320, 40], [360, 40]);
    await assertExtent(5, 5, 355, 75);
    await user.key("Escape");
    await user.letGo();
    await assertExtent(5, 5, 315, 75);
    assert.equal((await editor.state()).undo, null);

    await user.drag([-20, -20], [340, 100], "Shift");
    await user.drag([160, 40], [170, 40]);
    await assertExtent(15, 5, 325, 75);
    await user.drag([170, 102], [100, 40], "Shift");
    await assertExtent(135, -115, 205, 195);
    const { parcels } = (await editor.state()).counts;
    await user.drag([170, 40], [280, 40], "Alt");
    await assertExtent(135, -115, 315, 195);
    assert.equal((await editor.state()).counts.parcels, 2 * parcels);
    await user.key("Shift+ArrowRight");
    await assertExtent(135, -115, 325, 195);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "a block is drawn and a parcel named with the keyboard alone",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor, [0, 0, 1]);
    await user.key("s", "Space");
    for (const way of ["Right", "Up", "Left", "Down"]) await user.key(`Shift+Arrow${way}`, "Space");
    assert.deepEqual(await extent(editor), [5, 5, 95, 95]);
    await user.key("Escape", "ArrowRight", "ArrowRight", "ArrowUp", "ArrowUp", "Space");
    const name = user.page.getByRole("textbox", { name: "Name" });
    for (let i = 0; i < 12 && !(await name.evaluate((e) => e === document.activeElement)); i++)
      await user.key("Tab");
    await user.page.keyboard.type("Shop");
    await user.key("Enter");
    await named(editor, "Shop");
    await user.leave();
    await editor.stop();
  }),
);

test(
  "two tabs see each other's edits, and one that is behind is told",
  inBrowser(async (browser) => {
    const { editor, user } = await twoBlocks(browser);
    const other = await User.open(browser, editor, [160, 40, 0.5]);
    await user.drag([320, 40], [360, 40]);
    await other.page.locator(`#map[data-revision="${(await editor.state()).revision}"]`).waitFor();
    assert.notEqual(await other.colorAt([340, 30]), "#000000");

    await other.pull([0, 40], [-10, 40]);
    await editor.edit({ op: "params", values: { seed: "7" } });
    await other.page.mouse.move(...(await other.pixel([-40, 40])));
    await other.letGo();
    assert.match(await other.text("#messages"), /another tab/);
    assertNear((await extent(editor))[0], -5, 1);
    assert.equal((await editor.state()).lots.seed, "7");
    await user.leave();
    await other.leave();
    await editor.stop();
  }),
);

test(
  "the example opens, is coloured, shows its strips and buildings, and is exported",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor);
    await user.press(/^Open the example town/);
    assert.equal(await user.text("#messages"), "");
    const parcels = await editor.features("parcels");
    const lots = parcels.filter((parcel) => parcel.properties.kind === "lot");
    const count = lots.length.toLocaleString("en");
    assert.match(await user.text("#legend"), new RegExp(`${count} lots in view`));
    assert.equal(await user.colorAt([860, 160]), "#b4d2de");

    const [largest] = lots.sort((a, b) => Number(b.properties.area) - Number(a.properties.area));
    assert.ok(largest);
    const place = middleOf(largest);
    await user.page.getByLabel("Colour by").selectOption("area");
    await user.settle();
    assert.match(await user.colorAt(place), /#424a7e|#3f6e9b/);
    await user.click(place);
    const plain = await user.colorAt(place, 1);
    await user.page.getByLabel("Show skeleton and strips").check();
    await user.settle();
    assert.notEqual(await user.colorAt(place, 1), plain);

    await user.press("Export…");
    await user.page.getByLabel("Format").selectOption(".csv");
    const [download] = await Promise.all([
      user.page.waitForEvent("download"),
      user.press("Download"),
    ]);
    assert.equal(download.suggestedFilename(), "town-parcels.csv");
    assert.equal(
      readFileSync(await download.path(), "utf8")
        .trim()
        .split("\n").length,
      parcels.length + 1,
    );

    await user.press("Export…");
    const dialog = user.page.getByRole("dialog");
    await dialog.getByLabel("Format").selectOption("-sheet.svg");
    await dialog.getByLabel("Paper").selectOption("A4");
    await dialog.getByLabel("Title").fill("Mill Town");
    const [sheet] = await Promise.all([user.page.waitForEvent("download"), user.press("Download")]);
    assert.equal(sheet.suggestedFilename(), "town-sheet.svg");
    assert.match(readFileSync(await sheet.path(), "utf8"), /width="297mm".*>Mill Town</s);

    await user.key("+", "+", "+", "+");
    await user.press("3D");
    assert.match(await user.text("#panel"), /Buildings and trees on \d{2,3} parcels/);
    // A blank canvas would pack into a few kilobytes.
    assert.ok((await user.page.locator("#buildings").screenshot()).length > 100_000);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "nodes are added and deleted, and the map is as if drawn afresh",
  inBrowser(async (browser) => {
    const { editor, user } = await twoBlocks(browser);
    await user.page.mouse.dblclick(...(await user.pixel([40, 0])));
    await user.settle();
    assert.equal((await editor.state()).counts.streets, 8);
    await user.drag([40, 0], [40, -30]);
    assert.ok((await extent(editor))[1] < -20);
    await user.key("Delete");
    assertNear((await extent(editor))[1], 5, 1e-6);
    await user.page.getByLabel("Preset").selectOption("terrace");
    await user.settle();
    assert.notDeepEqual((await editor.state()).lots, {});
    await user.drag([160, 80], [190, 110]);

    const pixels = () =>
      user.page
        .locator("canvas.map-layer")
        .first()
        .evaluate((canvas: HTMLCanvasElement) => {
          const bytes = canvas.getContext("2d")?.getImageData(150, 200, 700, 300).data ?? [];
          return Array.from(bytes).filter((_, i) => i % 4 === 2);
        });
    const patched = await pixels();
    await user.page.reload();
    await user.settle();
    const differing = (await pixels()).filter((blue, i) => Math.abs(blue - (patched[i] ?? 0)) > 40);
    assert.ok(
      new Set(patched).size > 20 && differing.length < 50,
      `${differing.length} pixels differ`,
    );
    await user.leave();
    await editor.stop();
  }),
);

test(
  "a block that was given as a polygon is reshaped by its corners",
  inBrowser(async (browser) => {
    const folder = newFolder();
    const coordinates = [
      [
        [0, 0],
        [200, 0],
        [200, 60],
        [0, 60],
        [0, 0],
      ],
    ];
    writeFileSync(join(folder, "in.geojson"), JSON.stringify({ type: "Polygon", coordinates }));
    const editor = await Editor.start(["in.geojson", "--crs", "local"], folder);
    const user = await User.open(browser, editor, [100, 30, 0.5]);
    await user.click([50, 20]);
    await user.press("Block");
    await user.drag([200, 60], [240, 60]);
    assertNear(boundsOf(...(await editor.features("parcels")))[2], 240, 1);
    await user.key("Control+a", "Control+d");
    assert.equal((await editor.state()).counts.blocks, 2);
    await user.key("Delete");
    assert.equal((await editor.state()).counts.blocks, 1);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "lengths and areas are typed with any unit, and shown in the user's",
  inBrowser(async (browser) => {
    const folder = newFolder();
    writeFileSync(join(folder, "in.geojson"), grid(2, 1));
    const editor = await Editor.start(["in.geojson", "--crs", "local", "--units", "ft"], folder);
    const user = await User.open(browser, editor, [160, 40, 0.5]);
    await user.enter("Smallest area ft²", "0.1ac");
    await user.enter("Smallest width ft", "30");
    const { lots } = await editor.state();
    assert.deepEqual([lots.area_min, lots.width_min], ["404.68564224", "9.144"]);
    const box = user.page.getByLabel("Smallest area ft²", { exact: true });
    await box.blur();
    await user.page.waitForFunction(
      () =>
        document.querySelector<HTMLInputElement>("[data-param=area_min] input")?.value === "4356",
    );
    await user.leave();
    await editor.stop();
  }),
);
