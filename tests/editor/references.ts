// Drawing over pictures, lines and map tiles, and being asked what a file is, in the browser.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { csv, dxf, geojson, png, rectangle } from "./support/maps";
import { assertNear, Editor, newFolder, pointsOf } from "./support/program";
import { inBrowser, type Place, User } from "./support/user";

/** What the screen shows there. A canvas that has tiles on it cannot be read. */
async function seen(user: User, place: Place) {
  const [x, y] = await user.pixel(place);
  const shot = await user.page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return user.page.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context?.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...(context?.getImageData(0, 0, 1, 1).data ?? [])].slice(0, 3);
    },
    [...shot],
  );
}

async function waitFor(what: string, holds: () => Promise<boolean> | boolean) {
  for (
    const end = Date.now() + 30_000;
    !(await holds());
    await new Promise((go) => setTimeout(go, 50))
  )
    assert.ok(Date.now() < end, what);
}

/** Sends no CORS headers, wants a Referer, and stops at zoom 16. Each tile has four colours. */
async function serveTiles() {
  const requests: { url: string; headers: IncomingHttpHeaders }[] = [];
  const tile = png(256, 256);
  const server = createServer(({ url = "", headers }, response) => {
    requests.push({ url, headers });
    const has = headers.referer && Number(/^\/map\/(\d+)\//.exec(url)?.[1]) <= 16;
    response.writeHead(has ? 200 : 404, { Connection: "close" }).end(has ? tile : "");
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { requests, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function pictures(user: User, editor: Editor) {
  await user.press(/^Trace a map/);
  await user.choose("Add a file…", { "scan.png": png(200, 100) });
  const box = async () => (await editor.state()).references[0]?.box ?? [0, 0, 0, 0];
  const [left, bottom, right, top] = await box();
  assert.deepEqual(await seen(user, [left + 20, top - 20]), [255, 0, 0]);
  await user.drag([0, 0], [-40, 10]);
  assertNear((await box())[0], left - 40, 1);
  await user.drag([left - 40, top + 10], [(left + right) / 2 - 40, (top + bottom) / 2 + 10]);
  assertNear((await box())[2] - (await box())[0], (right - left) / 2, 1);

  await user.enter("Its width", "100");
  await user.press("Known length");
  await user.click([-100, 0], [-50, 0]);
  await user.page.keyboard.type("100");
  await user.key("Enter");
  const [a, b, c] = await box();
  assertNear(c - a, 200, 3);
  // Its bottom side is stood upright, so its top left goes to the bottom left.
  await user.press("Two points");
  await user.click([a, b], [0, -100], [a + 100, b], [0, 0]);
  (await box()).forEach((x, i) => assertNear(x, [-100, -100, 0, 100][i] ?? 0, 4));
  assert.deepEqual(await seen(user, [-75, -50]), [255, 0, 0]);
  await user.key("Control+z");
  assertNear((await box())[0], a, 1e-6);
  await user.key("Control+y", "Enter");
  await user.press("Remove scan.png");
  await user.press("Put it back");

  await user.choose("Add a file…", {
    "pegs.dxf": dxf(6, { pegs: [rectangle(-120.25, -70.5, 150, 120)] }),
  });
  await user.press("Street");
  await user.click([-119, -72], [31, -69], [28, 51], [-121, 48], [-119, -72]);
  const corners = async () =>
    new Set((await editor.features("streets")).flatMap(pointsOf).map(String));
  assert.deepEqual(await corners(), new Set(rectangle(-120.25, -70.5, 150, 120).map(String)));
  const [red = 0, green = 0] = await seen(user, [-75, -45]);
  assert.ok(red > 200 && green > 80 && green < 150, "the picture shows through the lots");
  await user.press("Select");
  await user.drag([-120.25, -70.5], [-60, -69]);
  assert.ok([...(await corners())].some((p) => /^-(59|60)(\.\d+)?,-70\.5$/.test(p)));

  await user.press("Add map tiles…");
  assert.match(await user.text("#messages"), /plain metres/);
  await user.page.getByRole("checkbox", { name: "scan.png" }).uncheck();
  await user.settle();
  assert.ok(((await seen(user, [-75, -45]))[1] ?? 0) > 170);
}

async function asking(user: User, editor: Editor) {
  await user.press("Keep them as parcels");
  assert.equal((await editor.state()).counts.parcels, 4);

  const lots = [0, 1, 2, 3, 4].map((i) => rectangle(100 * i, 0, 100, 200));
  const drawing = dxf(2, { EDGE: [rectangle(0, 0, 900, 900)], LOTS: lots });
  const drop = await user.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "plat.dxf"));
    return transfer;
  }, drawing);
  await user.page.dispatchEvent("body", "drop", { dataTransfer: drop });
  await user.settle();
  assert.match(await user.text("dialog[open] .primary"), /^Parcels/);
  await user.page.getByLabel("Layer").selectOption("EDGE");
  await user.settle();
  assert.match(await user.text("dialog[open] .primary"), /^A site/);
  await user.page.getByLabel("Layer").selectOption("LOTS");
  await user.page.getByLabel("Drawing unit").selectOption("Yards");
  await user.settle();
  await user.press(/^Parcels/);
  const parcels = await editor.features("parcels");
  assert.equal(parcels.length, 5);
  assertNear(parcels[0]?.properties.area, 100 * 200 * 0.9144 ** 2, 0.1);

  await user.choose("Open…", { "farm.csv": csv(rectangle(27, 60, 0.004, 0.002)) });
  assert.match(await user.text("dialog[open]"), /look like degrees/);
  await user.key("Enter");
  assert.match(await user.text("#messages"), /farm\.csv was put beside the town at its true size/);
}

test(
  "a user draws over a picture, lines and tiles, and is asked what a file is",
  inBrowser(async (browser) => {
    let editor = await Editor.start();
    let user = await User.open(browser, editor, [0, 0, 1]);
    await pictures(user, editor);
    await user.leave();
    await editor.stop();

    const folder = newFolder();
    const rings = [0, 1, 2, 3].map((i) => rectangle(1000 + 60 * i, 0, 60, 60));
    writeFileSync(join(folder, "survey.geojson"), geojson("Polygon", rings));
    editor = await Editor.start(["survey.geojson"], folder);
    user = await User.open(browser, editor);
    assert.match(await user.text("#messages"), /taken as blocks.*look like surveyed parcels/);
    await asking(user, editor);
    await user.leave();
    await editor.stop();

    const { requests, origin } = await serveTiles();
    editor = await Editor.start();
    user = await User.open(browser, editor);
    user.expected = origin;
    await user.press("References");
    await user.press("Add map tiles…");
    await user.page.getByLabel("Attribution").fill("© <b>Us</b>");
    await user.page.getByLabel("Latitude").fill("60, 27");
    await user.enter("Address", `${origin}/map/{z}/{x}.png`);
    assert.match(await user.text("dialog[open] .problem"), /\{z\}, \{x\} and \{y\}/);
    assert.equal(requests[0], undefined);
    await user.enter("Address", `${origin}/wrong/{z}/{x}/{y}.png`);
    await user.page.getByText("No map tiles came from").waitFor();
    assert.ok(requests.length <= 16);
    await user.press("Change the tiles");
    await user.enter("Address", `${origin}/map/{z}/{x}/{y}.png`);
    // The place lies 0.2 across and 0.65 down its tile, which is 306 m wide.
    await waitFor("tiles show", async () => String(await seen(user, [0, 0])) === "255,255,0");
    await waitFor("the next shows", async () => String(await seen(user, [-80, 70])) === "0,255,0");
    assert.equal(await user.text("#attribution"), "© <b>Us</b>");
    for (const { headers } of requests) assert.equal(headers.referer, `${editor.url.origin}/`);
    assert.ok(!JSON.stringify(requests).includes(editor.url.hash.slice(1)));
    await user.leave();
    await editor.stop();

    requests.length = 0;
    editor = await Editor.start([editor.file], editor.folder);
    user = await User.open(browser, editor);
    await user.drag([0, 0], [50, 50]);
    assert.deepEqual([requests.length, user.page.frames().length], [0, 1]);
    user.expected = origin;
    await user.page.getByRole("checkbox", { name: "Tiles from 127.0.0.1" }).check();
    await waitFor("tiles are fetched", () => requests.length > 0);
    await user.leave();
    await editor.stop();
  }),
);
