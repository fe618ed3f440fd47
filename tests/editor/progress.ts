// Long work: its progress, and stopping it, as the server has them.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Progress } from "../../editor/web/progress";
import { Editor } from "./support/program";

const ticket = (number: number) => ({ headers: { "Allot-Work": String(number) } });

/** An editor that has begun a layout of minutes, as request 7. */
async function atWork() {
  const editor = await Editor.start();
  const land = [[[0, 0, 9000, 0, 9400, 7000, 300, 8000]]];
  await editor.edit({ op: "site", site: { land, streets: [], noStreet: [], params: {} } });
  const before = await editor.state();
  const request = await editor.request({ op: "layout", move: { kind: "generate" } });
  const reply = editor.send("/api/edit", request, ticket(7));
  const progress = async (number: number, route = "progress") => {
    const { body } = await editor.send(`/api/${route}`, "", ticket(number));
    return JSON.parse(body.toString()) as Progress;
  };
  while (!(await progress(7)).total);
  return { editor, before, reply, progress };
}

test("long work tells how far it is, and a stop leaves the town as it was", async () => {
  const { editor, before, reply, progress } = await atWork();
  const waiting = editor.state();
  assert.equal((await editor.send("/", "", { method: "GET" })).status, 200);
  for (const route of ["/api/progress", "/api/stop"]) {
    const status = async (headers: object, method = "POST") =>
      (await editor.send(route, "", { method, headers: { ...ticket(7).headers, ...headers } }))
        .status;
    assert.equal(await status({ Authorization: "" }), 403);
    assert.equal(await status({ Origin: "null" }), 403);
    assert.equal(await status({ Host: "elsewhere.invalid" }), 403);
    assert.equal(await status({ "Content-Length": String(5 << 20) }), 413);
    assert.equal(await status({}, "GET"), 405);
  }
  assert.equal((await progress(8, "stop")).stage, "", "another request's stop hits nothing");
  assert.notEqual((await progress(7)).stage, "");
  await progress(7, "stop");
  assert.equal((await reply).status, 503);
  assert.deepEqual(await waiting, before);
  await editor.edit({ op: "undo" });
  await editor.stop();
});

test("Ctrl+C ends long work and those that wait for it", async () => {
  const { editor, reply, progress } = await atWork();
  const waiting = editor.send("/api/state", {}, ticket(9));
  while (!(await progress(9)).stage);
  await editor.stop();
  assert.deepEqual([(await reply).status, (await waiting).status], [503, 503]);
  const again = await Editor.start([editor.file], editor.folder);
  assert.equal((await again.state()).counts.parcels, 0);
  await again.stop();
});
