// The installed package in Chromium, with no server: in a bundled worker, and in its example page.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { inBrowser } from "../editor/support/user";
import { inCheckout, newFolder } from "./support/files";
import { readPins } from "./support/pins";
import { some } from "./support/shapes";

async function openExample(browser: Browser) {
  const page = await browser.newPage({ viewport: { width: 900, height: 600 } });
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => {
    if (!/^(file|blob|data):/.test(request.url())) problems.push(request.url());
  });
  await page.goto(pathToFileURL(resolve("node_modules/allot/example/index.html")).href);
  return { page, problems };
}

const shapes = (page: Page) =>
  page.$$eval("#parcels path", (paths) =>
    paths.map((path) => `${path.id} ${path.getAttribute("d") ?? ""}`).sort(),
  );

async function dragsAStreet(page: Page) {
  const before = await shapes(page);
  assert.ok(before.length > 100);
  const street = page.locator("#streets-2");
  const start = some(await street.boundingBox());
  const [x, y] = [start.x + start.width / 2, start.y + start.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y + 15, { steps: 4 });
  await page.mouse.up();
  assert.ok(Math.abs(some(await street.boundingBox()).x - start.x - 40) < 2);
  const same = (await shapes(page)).filter((shape) => before.includes(shape)).length;
  assert.ok(same > 20 && same < before.length - 20, `${same} of ${before.length} parcels stayed`);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await page.getByRole("button", { name: "Undo" }).click();
  assert.deepEqual(await shapes(page), before);
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  await street.press("ArrowRight");
  assert.notDeepEqual(await shapes(page), before);
}

async function givesThePinnedHashes(page: Page) {
  // The copy is beside node_modules, where a bundler finds the package as it would for a user.
  const folder = newFolder();
  cpSync(inCheckout("tests/wasm/support"), folder, { recursive: true });
  const { outputFiles } = buildSync({
    entryPoints: [join(folder, "worker.ts")],
    bundle: true,
    write: false,
  });
  const { pins, hashes } = readPins();
  const found = await page.evaluate(
    ([code, given]) =>
      new Promise((done, fail) => {
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.onmessage = ({ data }) => done(data);
        worker.onerror = ({ message }) => fail(new Error(message));
        worker.postMessage(given);
      }),
    [some(outputFiles[0]).text, pins] as const,
  );
  assert.deepEqual(found, hashes);
}

test("in Chromium", (t) =>
  inBrowser(async (browser) => {
    const { page, problems } = await openExample(browser);
    await t.test("the example page drags a street", () => dragsAStreet(page));
    await t.test("the pinned hashes, in a worker", () => givesThePinnedHashes(page));
    assert.deepEqual(problems, []);
  })());
