// A user's programs: the examples of the manual run, and they type-check with the installed package.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { version } from "allot";
import { inCheckout, newFolder, readJSON } from "./support/files";

const folder = newFolder();
const page = readFileSync(inCheckout("docs/javascript.md"), "utf8");
const examples = [...page.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => code).join("\n");

const TYPED = `
import * as types from "allot";
const lots: types.Parcel[] = types.subdivide([], { area_min: "0.1ac", style: "offset" }).parcels.features;
const owner: number | undefined = lots[0]?.properties.block_id;
const node: [number, number] = new types.City().get("nodes", owner ?? 1).geometry.coordinates;
// @ts-expect-error A misspelt option.
types.subdivide([], { area_mni: 1 });
// @ts-expect-error No such style.
types.subdivide([], { style: "round" });
// @ts-expect-error No such preset.
types.plan([], { preset: "castle" });
// @ts-expect-error A plan has no corner parcels.
types.plan([], { corner_width: node[0] });
`;

const run = (...words: string[]) =>
  execFileSync(process.execPath, words, { cwd: folder, encoding: "utf8" });

test("the examples of the manual run", () => {
  cpSync(inCheckout("examples"), join(folder, "examples"), { recursive: true });
  writeFileSync(join(folder, "examples.mjs"), examples);
  const printed = run("examples.mjs");
  assert.match(printed, /^[1-9]\d+ parcels$/m);
  assert.match(printed, /^Parish$/m);
  assert.match(printed, /^unknown_option /m);
});

test("they type-check, and mistakes do not", () => {
  writeFileSync(join(folder, "typed.mts"), TYPED);
  writeFileSync(join(folder, "checked.mjs"), examples);
  const tools = (path: string) => inCheckout(`editor/node_modules/${path}`);
  const options =
    "--noEmit --strict --checkJs --allowJs --module nodenext --target es2022 --lib es2022 --types node";
  try {
    run(
      tools("typescript/bin/tsc"),
      ...options.split(" "),
      "--typeRoots",
      tools("@types"),
      "typed.mts",
      "checked.mjs",
    );
  } catch (error) {
    assert.fail(String((error as { stdout: unknown }).stdout));
  }
});

test("the package has the core's version", () => {
  assert.equal(Reflect.get(readJSON("node_modules/allot/package.json"), "version"), version());
});
