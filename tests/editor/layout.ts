// Bare land into streets and lots, with the mouse in a browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Candidate } from "../../editor/web/protocol";
import { assertNear, boundsOf, Editor, EVERYWHERE, type Feature } from "./support/program";
import { middleOf, pointsOf } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

const PARK = "#b3c9a3";

async function figures(editor: Editor) {
  const found = (await editor.ask("view", { window: EVERYWHERE })).draft?.figures;
  assert.ok(found);
  return found;
}

/** The layout's parcel at the place. They are all but rectangles here. */
async function parcelAt(editor: Editor, [x, y]: Place) {
  const found = (await editor.features("parcels", true)).find((parcel) => {
    const [left, bottom, right, top] = boundsOf(parcel);
    return left < x && x < right && bottom < y && y < top;
  });
  assert.ok(found);
  return found;
}

const area = (parcel: Feature) => Number(parcel.properties.area);

test(
  "the walk of Chen's Figure 15",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor, [210, 150, 0.6]);

    // (a, b) A site, with a side that is no street, and two prescribed streets.
    await user.press(/^Plan a site/);
    await user.press("Lay out");
    await user.click([0, 0], [420, 0], [420, 300], [30, 270], [0, 0]);
    await user.drag([30, 270], [0, 300]);
    await user.press("No street");
    await user.click([420, 60]);
    await user.press("Prescribe");
    await user.draw([240, 0], [240, 300]);
    await user.draw([0, 174], [240, 174]);

    // (c, d) The split of the top left parcel is not liked, and another streamline is chosen.
    await user.press("Next level");
    assert.match(await user.text("#panel"), /Level 1 · 6 parcels/);
    const corner: Place = [20, 280];
    const disliked = await parcelAt(editor, corner);
    await user.click(corner);
    await user.press("Redo its split");
    const { candidates } = await editor.ask<{ candidates: Candidate[] }>("candidates", {
      plot: disliked.properties.parcel_id,
      again: true,
    });
    assert.equal(
      await user.page.getByRole("button", { name: /^Streamline/ }).count(),
      candidates.length,
    );
    const upright = candidates.filter(
      ({ points }) => Math.abs((points[0] ?? 0) - (points.at(-2) ?? 0)) < 1,
    );
    const [x] = upright.map(({ points }) => points[0] ?? 0).filter((x) => Math.abs(x - 120) > 12);
    assert.ok(x);
    assert.notEqual(await user.colorAt([x, 200], 1), await user.colorAt([x + 3, 200], 1));
    await user.click([x, 200]);
    assertNear(boundsOf(await parcelAt(editor, corner))[2], x, 11);
    assert.notDeepEqual(boundsOf(await parcelAt(editor, corner)), boundsOf(disliked));

    // (e to g) A later split is undone, and the parcel becomes a park.
    await user.press("Next level");
    const green: Place = [400, 280];
    const whole = await parcelAt(editor, green);
    await user.press("Next level");
    assert.ok(area(await parcelAt(editor, green)) < 0.7 * area(whole));
    await user.click(green);
    await user.press("Unsplit");
    await user.page.getByLabel("Park").check();
    await user.key("Escape");
    assert.equal(await user.colorAt(middleOf(whole)), PARK);

    // (h to j) A street is added at the bottom left, along a side that had none.
    await user.press("Next level");
    const before = await figures(editor);
    const inner = pointsOf(await parcelAt(editor, [8, 8]));
    const far = inner.reduce((a, b) => (a[0] + a[1] > b[0] + b[1] ? a : b));
    await user.press("Add street");
    await user.draw([far[0], 0], far, [0, far[1]]);
    assert.ok((await figures(editor)).streetLength > before.streetLength + 20);
    const added = await figures(editor);
    await user.press("Remove");
    await user.click([far[0] / 2, far[1]]);
    assert.ok((await figures(editor)).streetLength < added.streetLength - 10);
    await user.key("Control+z", "Control+z");
    assert.deepEqual(await figures(editor), before);
    await user.press("Redo");

    // (k, l) It goes on to the end, and is optimised.
    await user.press("All levels");
    await user.press("Optimise");
    assert.match(await user.text("#panel"), /optimised/);
    const plots = await editor.features("parcels", true);
    assert.ok(plots.length > 50);
    assert.ok(plots.every((plot) => Number(plot.properties.frontage) > 0 && area(plot) >= 999));
    const park = await parcelAt(editor, green);
    assert.ok(area(park) > 0.8 * area(whole));
    const [left, , right] = boundsOf(...plots);
    assertNear(left, 5, 0.7);
    assertNear(right, 420, 0.7);

    await user.press("Divide into house lots");
    const lots = await editor.features("parcels");
    assert.ok(lots.length > 1.5 * plots.length);
    const kept = lots.filter((lot) => Math.abs(area(lot) - area(park)) < 0.01);
    assert.deepEqual(
      kept.map((lot) => lot.properties.kind),
      ["whole"],
    );
    assert.equal(await user.colorAt(middleOf(park)), PARK);

    // The layout's streets are now streets like any others.
    await user.drag([0, 0], [-18, -18]);
    assert.ok(boundsOf(...(await editor.features("parcels")))[0] < -8);

    await user.key("Control+z", "Control+z");
    assert.equal((await editor.state()).counts.parcels, plots.length);
    assert.deepEqual(await editor.features("parcels", true), plots);
    await user.leave();
    await editor.stop();
  }),
);

test(
  "a site in degrees is opened, generated and reopened",
  inBrowser(async (browser) => {
    const editor = await Editor.start();
    const user = await User.open(browser, editor);
    const ring = [
      [25, 60],
      [25.005, 60],
      [25.006, 60.002],
      [25, 60.002],
      [25, 60],
    ];
    const buffer = Buffer.from(JSON.stringify({ type: "Polygon", coordinates: [ring] }));
    await user.press("Site");
    await user.press("Lay out");
    const [chooser] = await Promise.all([
      user.page.waitForEvent("filechooser"),
      user.press("Open a site…"),
    ]);
    await chooser.setFiles({ name: "farm.geojson", mimeType: "application/json", buffer });
    await user.press("Generate");
    const made = await figures(editor);
    assert.ok(made.optimized && made.plots > 25);
    const { path } = await editor.state();
    await user.leave();
    await editor.stop("SIGKILL");

    const again = await Editor.start([path], editor.folder);
    const back = await User.open(browser, again);
    // It was saved as geometry, in degrees, so its measures come back but for their last digits.
    for (const [name, value] of Object.entries(await figures(again)))
      assertNear(value, Number(made[name as keyof typeof made]), 1e-6);
    await back.press("Divide into house lots");
    boundsOf(...(await again.features("streets"))).forEach((x, i) => {
      assertNear(x, [25, 60, 25.006, 60.002][i] ?? NaN, 1e-6);
    });
    await back.leave();
    await again.stop();
  }),
);
