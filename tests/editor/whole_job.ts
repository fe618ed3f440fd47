// A planner's whole job with mouse and keyboard: from a KML boundary to a planned, adjusted, checked
// and exported sheet, and back to it the next day. The editor is asked only where to click, and
// what it has.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { LotLine } from "../../editor/web/lots";
import { add, least, mix, pointAt, pointsOf } from "../../editor/web/plane";
import type { Details } from "../../editor/web/protocol";
import { assertNear, Editor, EVERYWHERE, EXAMPLES, pointsOf as cornersOf } from "./support/program";
import { inBrowser, User } from "./support/user";

/** In square metres: the standard's least area, and the area that is typed. */
const [LEAST, TYPED] = [420, 543];

const lotCount = async (user: User) => parseInt(await user.text("#yield summary"));

/** With corners to a tenth of a millimetre, as the way to degrees and back rounds the last digit. */
async function parcelsOf(editor: Editor) {
  return (await editor.features("parcels")).map((parcel) => ({
    ...parcel.properties,
    corners: cornersOf(parcel).flatMap((p) => p.map((degrees) => degrees.toFixed(9))),
  }));
}

async function lotsOf(editor: Editor) {
  const all = (await editor.features("parcels")).map(({ properties }) => properties);
  return all.filter(({ kind }) => kind === "lot");
}

async function describe(editor: Editor, parcel: number) {
  const { parcel: about, figures } = await editor.ask<Details>("inspect", { parcel });
  const { lines } = await editor.ask<{ lines: LotLine[] }>("lots", { parcels: [parcel] });
  assert.ok(about && figures.parcel);
  const beside = lines.filter(({ rear }) => !rear).map(({ neighbor }) => neighbor);
  const isPlain = figures.parcel.sides.length === 4 && about.kind === "lot";
  return { ...about, spot: figures.parcel.spot, beside, isPlain };
}
type Lot = Awaited<ReturnType<typeof describe>>;

/** Three small lots side by side. The line that slides for the first is that towards the second. */
async function findRow(editor: Editor) {
  for (const { parcel_id } of await lotsOf(editor)) {
    const row = [await describe(editor, Number(parcel_id))];
    for (let next = row[0]?.beside[0]; next && row.length < 3;) {
      row.push(await describe(editor, next));
      next = row.at(-1)?.beside.find((id) => id !== row.at(-2)?.id);
    }
    if (row.length === 3 && row.every(({ isPlain, area }) => isPlain && area < LEAST + 50))
      return row as [Lot, Lot, Lot];
  }
  assert.fail("the plan has no row of plain lots");
}

async function planTheSite(editor: Editor, user: User) {
  await user.choose("Open…", { "orchard.kml": readFileSync(join(EXAMPLES, "orchard.kml")) });
  await user.press(/^A site/);
  assert.match(await user.text("#panel"), /5\.26 ha/);
  const ring = (await editor.ask("view", { window: EVERYWHERE })).draft?.plan?.land[0]?.[0] ?? [];
  const middles = pointsOf(ring).map((p, i, all) =>
    mix(p, pointAt(ring, (i + 1) % all.length), 0.5),
  );
  await user.press("Place");
  await user.click(least(middles, ([, y]) => y, Infinity) ?? [0, 0]);
  assert.match(await user.text("#panel"), /1 entrance/);
  for (const fold of [/^More/, /^Search/])
    await user.page.locator("summary", { hasText: fold }).click();
  await user.page.locator("[data-param=effort] input[type=text]").fill("0.05");
  await user.key("Enter");
  await user.press("Plan");
  const offered = parseInt(await user.text("#plans [aria-pressed=true]"));
  await user.key("Enter");
  assert.ok(offered > 60);
  assert.equal(await lotCount(user), offered);
  // A plan's lots have no greatest area, so the panel must not show the usual one.
  assert.equal(await user.page.locator("[data-param=area_max] input[type=text]").inputValue(), "");
}

async function dragAJunction(editor: Editor, user: User) {
  const streets = [(await editor.features("streets"))[0]?.properties.street_id];
  const { figures } = await editor.ask<Details>("inspect", { streets });
  const junction = figures.streets?.ends.find((end) => end.streets > 1)?.at;
  assert.ok(junction);
  const before = await user.text("#yield dl");
  await user.pull(junction, add(junction, [0, 4]));
  assert.notEqual(await user.text("#yield dl"), before);
  await user.letGo();
  await user.key("Escape");
}

/** The mill takes land from the barn, which is then too small. Gives the barn's area. */
async function growALot(user: User, mill: Lot, barn: Lot) {
  await user.click(barn.spot);
  await user.enter("Name", "Barn");
  await user.click(mill.spot);
  await user.enter("Name", "Mill");
  assert.match(await user.text("#panel h2"), new RegExp(`^Lot \\d+ of block ${mill.block}$`));
  const before = await user.text("#yield");
  await user.enter("Area", String(TYPED));
  const left = Math.round(mill.area + barn.area - TYPED);
  const name = `“Barn” has an area of ${left} m², and the least is ${LEAST} m²`;
  const breach = user.page.getByRole("button", { name });
  await breach.waitFor();
  await user.key("Control+z");
  assert.equal(await user.text("#yield"), before);
  await user.key("Control+Shift+z");
  await breach.click();
  await user.settle();
  assert.equal(await user.page.getByRole("textbox", { name: "Name" }).inputValue(), "Barn");
  return left;
}

async function download(user: User, format?: string, ...buttons: string[]) {
  await user.press("Export…");
  const dialog = user.page.getByRole("dialog");
  if (format) await dialog.getByLabel("Format").selectOption({ label: format });
  for (const name of buttons) await dialog.getByRole("button", { name }).click();
  await user.settle();
  const [file] = await Promise.all([user.page.waitForEvent("download"), user.press("Download")]);
  return readFileSync(await file.path(), "utf8");
}

test(
  "a KML boundary is planned, adjusted by hand, checked, exported and reopened",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor);
    await planTheSite(editor, user);
    await dragAJunction(editor, user);
    const [mill, barn, yard] = await findRow(editor);
    const left = await growALot(user, mill, barn);
    const check = await download(user, "Check against a standard: a page");
    assert.match(
      check,
      new RegExp(`Barn\\S* \\(lot \\d+ of block \\d+\\) has an area of ${left} m2`),
    );

    // A merge mends the breach, and leaves a gap in the numbers.
    const count = await lotCount(user);
    await user.key("m");
    await user.click(yard.spot);
    assert.equal(await lotCount(user), count - 1);
    assert.doesNotMatch(await user.text("#yield"), /Barn/);
    const sheet = await download(user, "Plan sheet, SVG", "Renumber the lots");
    for (const area of [TYPED, Math.round(mill.area + barn.area + yard.area - TYPED)])
      assert.match(sheet, new RegExp(`>${area} m²<`));
    assert.match(await download(user), /^%PDF-/);
    const [table, parcels] = [await user.text("#yield"), await parcelsOf(editor)];
    await user.leave();
    await editor.stop();

    const again = await Editor.start(["orchard.gpkg"], editor.folder);
    const back = await User.open(browser, again);
    assert.equal(await back.text("#yield"), table);
    assert.deepEqual(await parcelsOf(again), parcels);
    const lots = await lotsOf(again);
    const saved = lots.find(({ name }) => name === "Mill");
    assert.equal(saved?.parcel_id, mill.id);
    assertNear(saved.area, TYPED, 0.01);
    assert.equal(lots.find(({ name }) => name === "Barn")?.parcel_id, yard.id);
    const numbers = lots.flatMap((lot) =>
      lot.block_id === mill.block ? Number(lot.lot_number) : [],
    );
    assert.deepEqual(new Set(numbers), new Set(numbers.map((_, i) => i + 1)));
    assert.equal(await download(back, "Plan sheet, SVG"), sheet);
    await back.leave();
    await again.stop();
  }),
);
