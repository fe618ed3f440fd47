// One short walk in Firefox, for what browsers do differently: keys, the pointer and downloads.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { FIREFOX, launchFirefox } from "./support/firefox";
import { assertNear, boundsOf, Editor, type Feature, middleOf, newFolder } from "./support/program";
import { User } from "./support/user";

/** Firefox first makes an empty file, and then moves the whole download over it. */
async function downloaded(path: string) {
  for (let tries = 0; tries < 600; tries++) {
    const text = existsSync(path) && readFileSync(path, "utf8");
    if (text) return text;
    await pause(100);
  }
  throw new Error(`${path} was not downloaded`);
}

async function walk(user: User, editor: Editor, downloads: string) {
  const { keyboard } = user.page;
  await user.key("s");
  await user.click([0, 0]);
  for (const [length, angle] of [
    [120, 0],
    [80, 90],
    [120, 180],
    [80, 270],
  ]) {
    await keyboard.type(String(length));
    await keyboard.press("Tab");
    await keyboard.type(String(angle));
    await user.key("Enter");
  }
  const size = async () => {
    const [left, bottom, right, top] = boundsOf(...(await editor.features("streets")));
    return [right - left, top - bottom] as const;
  };
  assertNear((await size())[0], 120, 1e-3);
  assertNear((await size())[1], 80, 1e-3);

  await user.key("v");
  await user.drag([60, 80], [60, 100]);
  assertNear((await size())[1], 100, 1);
  await user.key("Control+z", "Escape");
  assertNear((await size())[1], 80, 1e-3);

  const before = await editor.features("parcels");
  assert.ok(before[0]);
  const [[left, , right], [x, y]] = [boundsOf(before[0]), middleOf(before[0])];
  await user.click([x, y]);
  await user.key("l");
  await user.draw([left - 2, y], [right + 2, y]);

  await user.press("Export…");
  await user.page.getByLabel("Format").selectOption({ label: "GeoJSON" });
  await user.press("Download");
  const text = await downloaded(join(downloads, "town-parcels.geojson"));
  const { features } = JSON.parse(text) as { features: Feature[] };
  const area = (all: Feature[]) => all.reduce((sum, p) => sum + Number(p.properties.area), 0);
  assert.equal(features.length, before.length + 1);
  assertNear(area(features), area(before), 0.1);
}

const skip =
  !!process.env.WITHOUT_BROWSER ||
  (!FIREFOX && "Firefox is not installed: install firefox-esr, or set FIREFOX to its path");

test(
  "in Firefox a block is typed, a street dragged, a lot split and the town exported",
  { skip },
  async () => {
    const downloads = newFolder();
    const browser = await launchFirefox(downloads);
    try {
      const editor = await Editor.start();
      const user = await User.open(browser, editor, [60, 40, 0.25]);
      await walk(user, editor, downloads);
      await user.leave();
      await editor.stop();
    } finally {
      await browser.close();
    }
  },
);
