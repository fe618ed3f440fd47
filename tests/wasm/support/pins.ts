// The hashes that tests/library/digest.c pins, and the shapes that it makes them from.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Pins } from "./digest";
import { inBuild, inCheckout } from "./files";

export function readPins() {
  const source = readFileSync(inCheckout("tests/library/digest.c"), "utf8");
  const count = (word: string) =>
    Number(new RegExp(`\\b${word} = (\\d+)`).exec(source)?.[1] ?? word);
  const rows = [...source.matchAll(/\{"(\w+)",\s+(\w+),\s+"(.*)",\s+(\w+),\s+0x(\w{16})\}/g)];
  assert.equal(rows.length, source.match(/0x\w{16}\}/g)?.length);
  assert.ok(rows.length >= 17);
  const shapes = execFileSync(inBuild("tests/test_digest"), ["--shapes"], { encoding: "utf8" });
  const pins: Pins = {
    cases: rows.map(([, name = "", run = "", settings = "", seeds = ""]) => ({
      name,
      run,
      settings,
      seeds: count(seeds),
    })),
    shapes: JSON.parse(shapes) as Pins["shapes"],
    edits: count("EDITS"),
  };
  return { pins, hashes: Object.fromEntries(rows.map((row) => [row[1], row[5]])) as object };
}
