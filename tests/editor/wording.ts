// Nothing that the editor can show speaks of a parameter's key or of a flag.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FIRST_LOT_SETTINGS, LABELS, LOT_GROUPS } from "../../editor/web/labels";
import type { Param, Program } from "../../editor/web/protocol";
import { learnOptions, plainly, REMEDIES } from "../../editor/web/wording";
import { Editor, EXAMPLES } from "./support/program";

async function askProgram() {
  const editor = await Editor.start();
  const program = await editor.ask<Program>("program");
  await editor.stop();
  learnOptions(program.options);
  const params = Object.values(program)
    .filter((table): table is Param[] => Array.isArray(table) && typeof table[0] === "object")
    .flat();
  const keys = params.map(({ name }) => name).filter((name) => name.includes("_"));
  const jargon = new RegExp(
    String.raw`(?<![\w-])--[a-z]|(?<!fields? |[."/])\b(${keys.join("|")})\b`,
  );
  return { program, params, keys, jargon };
}
const tables = askProgram();

function sources(folder: string, ending: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? sources(path, ending) : ending.test(path) ? path : [];
  });
}

/** The texts in quotation marks, with those that follow each other joined as C joins them. */
function textsIn(path: string) {
  const tokens = /\/\/.*|'(?:\\.|[^'\\\n])'|`[^`]*`|(?:"(?:\\.|[^"\\\n])*"\s*)+/g;
  return [...readFileSync(path, "utf8").matchAll(tokens)]
    .map(([token]) => token.trim())
    .filter((token) => token.startsWith('"') || token.startsWith("`"))
    .map((token) =>
      token
        .slice(1, -1)
        .replace(/(?<!\\)"\s*"/g, "")
        .replaceAll('\\"', '"'),
    );
}

const within = (folder: string, ending: RegExp) => sources(join(EXAMPLES, "..", folder), ending);
// The table of options has only the command line's help, and the port is chosen before any page.
const messages = ["src", "io", "jobs", "editor/server"]
  .flatMap((folder) => within(folder, /(?<!jobs.table|http)\.c$/))
  .flatMap(textsIn);

test("every parameter has a label of its own, and every lot setting a place", async () => {
  const { program, params } = await tables;
  assert.deepEqual(
    params.filter(({ name }) => !LABELS[name]),
    [],
  );
  const labels = Object.values(LABELS);
  assert.equal(new Set(labels).size, labels.length);
  assert.deepEqual(
    [...FIRST_LOT_SETTINGS, ...Object.values(LOT_GROUPS).flat()].sort(),
    program.lots.map(({ name }) => name).sort(),
  );
});

test("no help and no message is left with a key or a flag", async () => {
  const { program, params, keys, jargon } = await tables;
  const texts = [...params.map(({ help }) => help), ...messages];
  assert.ok(texts.filter((text) => jargon.test(text)).length > 100);
  assert.deepEqual(
    texts.map(plainly).filter((text) => text.includes(" ") && jargon.test(text)),
    [],
  );
  for (const name of [...Object.keys(program.options), ...keys])
    assert.match(plainly(`see --${name.replaceAll("_", "-")}`), /^see (the option )?“[^_-]+”/);
});

test("the page's own words have none either", async () => {
  const { jargon } = await tables;
  const texts = within("editor/web", /(?<!wording)\.(ts|html)$/).flatMap(textsIn);
  const sentences = texts
    .map((text) => text.replace(/\$\{.*?\}/g, ""))
    .filter((text) => text.includes(" "));
  assert.deepEqual(
    sentences.filter((text) => jargon.test(text)),
    [],
  );
});

test("each remedy answers something that is still said", () => {
  assert.deepEqual(
    REMEDIES.filter(([said]) => !messages.some((text) => text.includes(said))),
    [],
  );
});

test("a square unit is written as in the panel, but a name stays as it is", () => {
  assert.equal(plainly('"Lot 5 m2" has 2 m2, or 22 ft2'), '"Lot 5 m2" has 2 m², or 22 ft²');
});

test("a message names the control, or else says what to do", async () => {
  await tables;
  for (const [said = "", shown] of [
    ["area_min must not be above area_max", "“Smallest area” must not be above “Largest area”"],
    [
      "a.csv has no system; --crs states one",
      "a.csv has no system; “Coordinate system” states one. You can choose “Coordinate system” when you open the file",
    ],
    [
      "--context chooses which",
      "the option “context” chooses which. Only the command line can set “context”: see “allot help edit”",
    ],
  ])
    assert.equal(plainly(said), shown);
  const own = 'area_max.csv, /home/area_min/a and the field width_min have "area_max" and “--crs”';
  assert.equal(plainly(own), own);
});
