// From a boundary to a checked plan and its sheet, in a browser; and a site in a town.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Found, Yield } from "../../editor/web/plan/protocol";
import { mix, pointAt } from "../../editor/web/plane";
import { allot, Editor, EVERYWHERE, type Feature, grid, newFolder } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

const QUICK = { area_min: "600", width_min: "20", effort: "0.02" };
const CORNERS = "25,60 25.0042,60 25.0044,60.0017 24.9998,60.0016 25,60";
const KML = `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark><Polygon>
<outerBoundaryIs><LinearRing><coordinates>${CORNERS}</coordinates></LinearRing></outerBoundaryIs>
</Polygon></Placemark></Document></kml>`;

async function siteOf(editor: Editor) {
  const site = (await editor.ask("view", { window: EVERYWHERE })).draft?.plan;
  assert.ok(site);
  return site;
}

const yieldOf = async (editor: Editor) => (await editor.ask<{ yield: Yield }>("yield")).yield;

async function search(editor: Editor, values: object) {
  await editor.ask("standard", await editor.request({ name: "", values }));
  return editor.ask<Found & { notices: string[] }>("plan", await editor.request({}));
}

async function download(user: User, format: string) {
  await user.key("Control+e");
  await user.page.getByLabel("Format").selectOption(format);
  const [file] = await Promise.all([user.page.waitForEvent("download"), user.press("Download")]);
  return readFileSync(await file.path(), "utf8");
}

test(
  "a search is stopped, a plan is chosen, and its breaches follow a drag",
  inBrowser(async (browser) => {
    const folder = newFolder();
    writeFileSync(join(folder, "farm.kml"), KML);
    const editor = await Editor.start(["farm.kml", "--site"], folder);
    const user = await User.open(browser, editor);
    const ring = (await siteOf(editor)).land[0]?.[0] ?? [];
    const corners = [0, 1, 2, 3].map((i) => pointAt(ring, i));
    const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
    const [left, bottom] = [Math.min(...xs), Math.min(...ys)];
    const at = (x: number, y: number): Place => [left + x, bottom + y];
    const side = (i: number, share: number) =>
      mix(pointAt(ring, i), pointAt(ring, (i + 1) % 4), share);

    // Entrances are clicked, moved and removed.
    await user.key("e");
    await user.click(side(0, 0.3), side(2, 0.5));
    await user.drag(side(0, 0.3), side(0, 0.5));
    await user.click(side(2, 0.5));
    assert.deepEqual(
      (await siteOf(editor)).entrances.flat().map(Math.round),
      side(0, 0.5).map(Math.round),
    );
    await user.press("Leave land out");
    await user.click(at(205, 150), at(235, 150), at(235, 175), at(205, 175), at(205, 150));
    assert.match(await user.text("#panel"), /Left out: 7\d\d m²/);

    const enter = async (name: string, text: string) => {
      await user.page.locator(`[data-param=${name}] input[type=text]`).fill(text);
      await user.key("Enter");
    };

    // A stop keeps the best so far, which can be dropped.
    await enter("area_min", "600");
    await enter("width_min", "20");
    for (const fold of [/^More/, /^Search/])
      await user.page.locator("summary", { hasText: fold }).click();
    await enter("effort", "3");
    const before = await editor.state();
    await user.page.getByRole("button", { name: "Plan", exact: true }).click();
    await user.page.getByText(/^Best so far: \d+ lots/).waitFor();
    await user.key("Escape");
    assert.match(await user.text("#plans"), /Stopped early/);
    await user.press("Cancel");
    assert.deepEqual(await editor.state(), before);

    // The one that is taken is the one that was shown, and Undo goes back to the choice.
    await enter("effort", "0.02");
    await user.press("Plan");
    const second = user.page.getByRole("button", { name: /^Plan 2:/ });
    const figures = /(\d+) lots.*, (\w+) breach/.exec(
      (await second.getAttribute("aria-label")) ?? "",
    );
    await second.click();
    await user.press("Take this plan");
    const taken = await user.text("#yield summary");
    assert.match(taken, new RegExp(`^${figures?.[1] ?? ""} lots · ${figures?.[2] ?? ""} breach`));
    await user.key("Control+z");
    assert.equal((await editor.state()).counts.streets, 0);
    await second.click();
    await user.press("Take this plan");
    assert.equal(await user.text("#yield summary"), taken);

    // A street is dragged off its entrance. The list knows before the button is let go.
    const [door = at(0, 0)] = (await siteOf(editor)).entrances;
    await user.pull(door, mix(door, side(0, 1), 0.4));
    const breach = user.page.getByRole("button", { name: /^The site has an entrance that is/ });
    await breach.waitFor();
    await user.letGo();
    await breach.click();
    await user.page.waitForFunction(([x]) => {
      return Math.abs(Number(/@([^,]*)/.exec(location.hash)?.[1]) - x) < 0.1;
    }, door);
    const adjusted = await user.text("#yield");

    // The check is against the chosen standard, with its rules that only a check knows.
    const check = await download(user, ".check.html");
    assert.match(check, /has an entrance that is/);
    assert.match(check, /envelope_min/);
    assert.match(await download(user, "-sheet.svg"), /<svg/);
    await user.leave();
    await editor.stop("SIGKILL");

    const again = await Editor.start([editor.file], folder);
    const back = await User.open(browser, again);
    assert.equal(await back.text("#yield"), adjusted);
    await back.leave();
    await again.stop();
  }),
);

test("a site beside a town joins it, and is planned again round what was moved", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "grid.geojson"), grid(2, 2));
  let editor = await Editor.start(["grid.geojson", "--crs", "local", "--area-max", "500"], folder);
  const town = await editor.features("parcels");
  const shapes = (all: Feature[]) => all.map((one) => [one.properties.parcel_id, one.geometry]);
  const assertTownIsAsItWas = async () =>
    assert.deepEqual(
      shapes((await editor.features("parcels")).slice(0, town.length)),
      shapes(town),
    );
  const own = await yieldOf(editor);
  assert.equal(own.lots, town.filter(({ properties }) => properties.kind === "lot").length);
  await editor.edit({ op: "drawSite", rings: [[320, 0, 520, 0, 520, 160, 320, 160]] });
  await editor.edit({ op: "entrances", points: [320, 80] });
  await editor.edit({ op: "reserveLand", rings: [[480, 130, 530, 130, 530, 170, 480, 170]] });

  for (const exclude of [false, true]) {
    await editor.edit({ op: "reserveLand", rings: [[400, 10, 420, 10, 420, 30]], exclude });
    const { parks, exclusions } = await siteOf(editor);
    await editor.edit({
      op: "releaseLand",
      id: (exclude ? exclusions : parks).at(-1)?.id,
      exclude,
    });
  }
  assert.equal((await editor.state()).counts.blocks, 4 + 1);

  // All that is set before planning comes back with the file.
  const bare = await siteOf(editor);
  assert.equal(bare.parks[0]?.area, 40 * 30);
  await editor.stop();
  editor = await Editor.start([editor.file], folder);
  assert.deepEqual(await siteOf(editor), bare);

  const { plans } = await search(editor, QUICK);
  await editor.edit({ op: "takePlan", index: 0 });
  const taken = await yieldOf(editor);
  assert.deepEqual([taken.lots, taken.breachCount], [plans[0]?.lotCount, plans[0]?.breachCount]);
  await assertTownIsAsItWas();
  const streets = await editor.features("streets");
  const atEntrance = streets.filter(({ geometry: { coordinates } }) =>
    [coordinates[0], coordinates.at(-1)].some((end) => String(end) === "320,80"),
  );
  assert.equal(atEntrance.length, 4);
  const stale = await editor.send("/api/edit", await editor.request({ op: "takePlan", index: 0 }));
  assert.match(stale.body.toString(), /plan again/);

  await editor.stop();
  editor = await Editor.start([editor.file], folder);
  assert.deepEqual(await yieldOf(editor), taken);
  const planned = streets.filter(({ properties }) => properties.plan_status === "planned");
  const [widened, ...others] = planned.map(({ properties }) => Number(properties.street_id));
  await editor.edit({ op: "width", streets: [widened], width: 16 });
  await search(editor, { ...QUICK, area_min: "900" });
  await editor.edit({ op: "takePlan", index: 0 });
  const ids = (await editor.features("streets")).map(({ properties }) => properties.street_id);
  assert.ok(ids.includes(widened ?? 0) && !others.some((id) => ids.includes(id)));
  assert.ok((await yieldOf(editor)).lots < taken.lots);
  await assertTownIsAsItWas();
  await editor.stop();
});

test("a standard is checked before it is kept, and no name of one is a path", async () => {
  const editor = await Editor.start();
  writeFileSync(join(editor.folder, "private.json"), '{"area_min": 333}');
  for (const request of [
    { name: "", preset: "private.json" },
    { name: "", values: { style: "offset" } },
    { name: "", values: { area_min: 5 } },
    { name: "", values: { street_width: "-1" } },
  ])
    assert.equal((await editor.send("/api/standard", await editor.request(request))).status, 400);
  assert.equal((await editor.state()).settings.standard, undefined);
  const query = encodeURIComponent(JSON.stringify(await editor.request({ name: "R-1" })));
  await editor.send(`/api/standardFile?request=${query}`, '{"units": "ft", "width_min": 50}');
  const { standard } = (await editor.state()).settings;
  assert.deepEqual(standard, { name: "R-1", values: { width_min: "15.24" } });
  await editor.stop();
});

test("the saved layer of breaches follows edits", async () => {
  const folder = newFolder();
  writeFileSync(join(folder, "site.csv"), 'WKT\n"POLYGON ((0 0,160 0,160 80,0 80,0 0))"\n');
  const rules = ["--effort", "0.01", "--dead-end-max", "1", "--area-min", "600"];
  allot(folder, "plan", "site.csv", "--crs", "local", ...rules, "-o", "plan.gpkg");
  const has = (text: string) => readFileSync(join(folder, "plan.gpkg")).includes(text);
  assert.ok(has("single way in of") && !has("has a right of way of"));
  const editor = await Editor.start(["plan.gpkg"], folder);
  const streets = (await editor.features("streets")).map(({ properties }) => properties.street_id);
  await editor.edit({ op: "width", streets, width: 9 });
  assert.ok(has("has a right of way of 9 m"));
  await editor.stop();
});

test("the plans on offer show and count the lots that stay", async () => {
  const editor = await Editor.start();
  await editor.edit({ op: "drawSite", rings: [[0, 0, 220, 0, 220, 170, 0, 170]] });
  await search(editor, QUICK);
  await editor.edit({ op: "takePlan", index: 0 });
  const lots = (await editor.features("parcels")).filter((p) => p.properties.kind === "lot");
  const ids = lots.slice(0, 3).map(({ properties }) => properties.parcel_id);
  await editor.edit({ op: "lock", layer: "parcels", ids, locked: true });
  const least = Math.max(...lots.slice(0, 3).map(({ properties }) => Number(properties.area))) + 1;
  const [plan] = (await search(editor, { ...QUICK, area_min: least.toFixed(1) })).plans;
  await editor.edit({ op: "takePlan", index: 0 });
  const taken = await yieldOf(editor);
  assert.equal(taken.breaches.filter(({ rule }) => rule === "area_min").length, 3);
  assert.equal(plan?.breachCount, taken.breachCount);
  assert.deepEqual([plan.lotCount, plan.lots.length], [taken.lots, taken.lots]);
  await editor.stop();
});
