// Layouts from the command line, and kept parcels, edited with the mouse in a browser.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Browser } from "playwright-core";
import { add, distance, encloses, lengthOf, partWay, times } from "../../editor/web/plane";
import { allot, assertNear, boundsOf, Editor, EXAMPLES, type Feature } from "./support/program";
import { grid, middleOf, newFolder, pointsOf } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

const FIELD = join(EXAMPLES, "field.geojson");
const STEERED = [
  ...["--streets", join(EXAMPLES, "field-lane.geojson")],
  ...["--keep", join(EXAMPLES, "field-park.geojson")],
];
const WARNING = "#b8503a";

async function open(browser: Browser, folder: string, words: string[], view = [370, 210, 0.9]) {
  const editor = await Editor.start(words, folder);
  const [x = 0, y = 0, size = 1] = view;
  return { editor, user: await User.open(browser, editor, [x, y, size]) };
}

const lineOf = (feature: Feature) => pointsOf(feature).flat();
const idsOf = (parcels: Feature[]) => parcels.map((parcel) => parcel.properties.parcel_id);
const parcelAt = (parcels: Feature[], at: Place) =>
  parcels.find((parcel) => encloses([lineOf(parcel)], at));
const town = async (editor: Editor) => ({
  streets: await editor.features("streets"),
  blocks: await editor.features("blocks"),
  parcels: await editor.features("parcels"),
});

/** The middle of a long street near the place, and the way square to it. */
async function streetNear(editor: Editor, place: Place) {
  const [found] = (await editor.features("streets"))
    .filter((street) => street.properties.width && lengthOf(lineOf(street)) > 60)
    .map((street) => partWay(lineOf(street), 0.45))
    .sort((a, b) => distance(a.at, place) - distance(b.at, place));
  assert.ok(found);
  return found;
}

async function assertNoParcelUnderStreets(editor: Editor) {
  const { streets, parcels } = await town(editor);
  for (const street of streets.filter(({ properties }) => properties.width))
    for (let share = 0.05; share < 1; share += 0.1) {
      const { at } = partWay(lineOf(street), share);
      assert.equal(
        parcelAt(parcels, at),
        undefined,
        `a parcel is under the street at ${at.join()}`,
      );
    }
}

/** Drags a street 5 m sideways. The parcels on both its sides stay the same parcels, and follow. */
async function assertParcelsFollow(editor: Editor, user: User, place: Place) {
  const before = await editor.features("parcels");
  const { at, left } = await streetNear(editor, place);
  await user.drag(at, add(at, times(left, 5)));
  const after = await editor.features("parcels");
  assert.deepEqual(idsOf(after), idsOf(before));
  for (const side of [1, -1]) {
    const beside = parcelAt(before, add(at, times(left, 14 * side)));
    const now = after.find((p) => p.properties.parcel_id === beside?.properties.parcel_id);
    assert.ok(beside && now);
    assert.ok(side * (Number(beside.properties.area) - Number(now.properties.area)) > 5);
  }
  await assertNoParcelUnderStreets(editor);
}

test(
  "an unfinished layout is continued and its street dragged, and all of that is undone",
  inBrowser(async (browser) => {
    const folder = newFolder();
    allot(folder, "layout", FIELD, "--levels", "3", "-o", "plan.gpkg");
    const { editor, user } = await open(browser, folder, ["plan.gpkg"]);
    const opened = await town(editor);
    assert.match(await user.text("#panel"), /Level 3 · 8 parcels/);
    assert.equal(opened.parcels.length, 8);

    // The file remembers which split made which parcel.
    await user.click([150, 100]);
    await user.press("Unsplit");
    assert.equal((await editor.state()).counts.parcels, 7);
    await user.page.getByRole("button", { name: /^Streamline 2,/ }).click();
    await user.settle();
    assert.equal((await editor.state()).counts.parcels, 8);

    await user.press("Next level");
    assert.match(await user.text("#panel"), /Level 4 · 16 parcels/);
    await user.press("Next level");
    await assertParcelsFollow(editor, user, [350, 200]);
    const dragged = (await editor.state()).counts.parcels;
    await user.press("Generate");
    assert.match(await user.text("#panel"), /optimised/);
    assert.ok((await editor.state()).counts.parcels > 3 * dragged);
    await assertParcelsFollow(editor, user, [200, 300]);
    const last = await town(editor);

    await user.key(...Array<string>(7).fill("Control+z"));
    assert.equal((await editor.state()).undo, null);
    assert.deepEqual(await town(editor), opened);
    assert.match(await user.text("#panel"), /Level 3 · 8 parcels/);
    await user.key(...Array<string>(7).fill("Control+y"));
    assert.deepEqual(await town(editor), last);
    await user.leave();
    await editor.stop("SIGKILL");

    const again = await Editor.start(["plan.gpkg"], folder);
    assert.deepEqual(await again.features("parcels"), last.parcels);
    await again.stop();
  }),
);

test(
  "a new street cuts a neighbourhood's kept lots, and a setting recuts nothing until asked",
  inBrowser(async (browser) => {
    const folder = newFolder();
    allot(folder, "layout", FIELD, ...STEERED, "-o", "plan.gpkg");
    allot(folder, "subdivide", "plan.gpkg", "-o", "neighbourhood.gpkg");
    const { editor, user } = await open(browser, folder, ["neighbourhood.gpkg"]);
    assert.match(await user.text("#panel"), /They are kept/);
    await assertParcelsFollow(editor, user, [120, 100]);

    const before = await editor.features("parcels");
    await user.key("Escape", "s");
    await user.draw([120, -7], [135, 205]);
    await user.key("Escape");
    await assertNoParcelUnderStreets(editor);
    const cut = await editor.features("parcels");
    const crossed = parcelAt(before, [122, 21]);
    assert.ok(crossed && !parcelAt(cut, [122, 21]));
    // The lots that the street misses are as they were, also those of the blocks that it cuts.
    for (const lot of before.filter((p) => boundsOf(p)[0] > 145 || boundsOf(p)[2] < 110)) {
      const now = cut.find((p) => p.properties.parcel_id === lot.properties.parcel_id);
      assertNear(now?.properties.area, Number(lot.properties.area), 0.5);
    }

    const shapes = async () => (await editor.features("parcels")).map((p) => p.geometry);
    await user.enter("Largest width", "12");
    assert.deepEqual(
      await shapes(),
      cut.map((p) => p.geometry),
    );
    assert.match(await user.text("#messages"), /^These parcels are kept[^×]*×$/);
    await user.press("Recut them now");
    assert.ok((await editor.state()).counts.parcels > 1.3 * cut.length);
    assert.equal(await user.text("#messages"), "");
    await user.key("Control+z");
    assert.deepEqual(
      await shapes(),
      cut.map((p) => p.geometry),
    );
    await user.leave();
    await editor.stop();
  }),
);

test(
  "one block is kept, flagged when it is squeezed, and recut",
  inBrowser(async (browser) => {
    const folder = newFolder();
    writeFileSync(join(folder, "in.geojson"), grid(2, 1));
    const words = ["in.geojson", "--crs", "local", "--width-min", "15"];
    const { editor, user } = await open(browser, folder, words, [160, 40, 0.4]);
    const west = async () => (await editor.features("parcels")).filter((p) => boundsOf(p)[2] < 160);
    const first = await west();
    await user.click([70, 22]);
    await user.press("Block");
    await user.press("Keep these parcels");
    await user.press("Town");
    assert.match(await user.text("#panel"), /1 of the 2 blocks/);

    await user.drag([0, 40], [70, 40]);
    const squeezed = await west();
    assert.deepEqual(idsOf(squeezed), idsOf(first));
    const narrow = squeezed.find((p) => String(p.properties.flags).includes("narrow"));
    assert.ok(narrow);
    assert.match(await user.text("#last-edit"), /\d+ parcels flagged/);
    assert.match(await user.text("#legend"), /flagged · \d+/);
    assert.equal(await user.colorAt(add(middleOf(narrow), [1.2, -1.4])), WARNING);
    await user.click(middleOf(narrow));
    assert.match(await user.text("#panel"), /narrower than the least width/);

    await user.press("Block");
    await user.press("Recut");
    assert.ok((await west()).length < 0.7 * first.length);
    assert.doesNotMatch(await user.text("#legend"), /flagged/);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "surveyed parcels are opened from the page and from the command line, and keep their lines",
  inBrowser(async (browser) => {
    const lot = (west: number, east: number, south: number) => {
      const north = south + 30;
      const ring = [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ];
      const geometry = { type: "Polygon", coordinates: [ring] };
      return { type: "Feature", properties: { owner: `${west} ${south}` }, geometry };
    };
    const features = [0, 30].flatMap((y) => [lot(0, 17, y), lot(17, 60, y), lot(60, 200, y)]);
    const buffer = Buffer.from(JSON.stringify({ type: "FeatureCollection", features }));
    const survey = async (editor: Editor) =>
      (await editor.features("parcels"))
        .map(({ properties }) =>
          [properties.owner, Math.round(Number(properties.area) / 30)].join(),
        )
        .sort();
    const surveyed = ["0 0,17", "0 30,17", "17 0,43", "17 30,43", "60 0,140", "60 30,140"];

    const editor = await Editor.start();
    const user = await User.open(browser, editor);
    await user.choose("Open…", { "survey.geojson": buffer });
    await user.press(/^Parcels/);
    assert.deepEqual(await survey(editor), surveyed);
    assert.match(await user.text("#panel"), /They are kept/);

    await user.choose("Open…", { "survey.geojson": buffer });
    await user.press(/^Blocks/);
    const { parcels } = (await editor.state()).counts;
    assert.ok(parcels > 6);
    // A saved town opens unasked.
    const [{ town }, divided] = [
      await editor.state(),
      await editor.send("/api/export", { format: ".gpkg" }),
    ];
    await user.choose("Open…", { "saved.gpkg": divided.body });
    const after = await editor.state();
    assert.deepEqual([after.town, after.counts.parcels], [town + 1, parcels]);
    await user.leave();
    await editor.stop();

    writeFileSync(join(editor.folder, "survey.geojson"), buffer);
    const again = await Editor.start(["survey.geojson", "--parcels"], editor.folder);
    assert.deepEqual(await survey(again), surveyed);
    await again.stop();
  }),
);

test(
  "a street that came with blocks takes their land, and they follow it once they are kept",
  inBrowser(async (browser) => {
    const folder = newFolder();
    writeFileSync(join(folder, "streets.geojson"), grid(2, 1));
    allot(folder, "blocks", "streets.geojson", "--crs", "local", "-o", "blocks.csv");
    const words = ["blocks.csv", "--crs", "local", "--streets", "streets.geojson"];
    const { editor, user } = await open(browser, folder, words, [160, 40, 0.5]);
    const assertKerbs = async (west: number, east: number) => {
      const [a, b] = (await editor.features("blocks"))
        .map((block) => boundsOf(block))
        .sort((a, b) => a[0] - b[0]);
      assertNear(a?.[2], west, 1);
      assertNear(b?.[0], east, 1);
      await assertNoParcelUnderStreets(editor);
    };
    await user.drag([160, 40], [166, 40]);
    await assertKerbs(155, 171);
    // Only the end of the drag is told of.
    assert.match(
      await user.text("#messages"),
      /^A street takes 4\d\d(\.\d+)? m² from block \d[^\n]*\s*×$/,
    );

    await user.key("Control+z", "Escape");
    await user.press("Keep these parcels");
    await user.drag([160, 40], [180, 40]);
    await assertKerbs(175, 185);
    await user.leave();
    await editor.stop();
  }),
);
