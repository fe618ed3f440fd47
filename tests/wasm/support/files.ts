// scripts/test-wasm runs the tests in the folder where it has installed the package.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Feature, GeoJSON } from "allot";

export const inCheckout = (path: string) => resolve(process.env.CHECKOUT ?? ".", path);
export const inBuild = (path: string) => resolve(process.env.BUILD ?? "build", path);
export const examplePath = (name: string) => inCheckout(`examples/${name}.geojson`);
export const readJSON = (path: string) => JSON.parse(readFileSync(path, "utf8")) as GeoJSON;
export const example = (name: string) => readJSON(examplePath(name));
export const newFolder = () => mkdtempSync(resolve("case-"));

/** One layer of what the program makes. */
export function native(words: string[], layer: string) {
  const file = join(newFolder(), "out.geojson");
  const { status, stderr } = spawnSync(inBuild("allot"), [
    ...words,
    "-o",
    file,
    "--output-layer",
    layer,
  ]);
  assert.ok(status === 0 || (words[0] === "check" && status === 3), String(stderr));
  return readJSON(file).features as Feature<unknown>[];
}
