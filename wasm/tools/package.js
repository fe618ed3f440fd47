// Assembles the npm package: node package.js ALLOT.wasm FOLDER VERSION
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL, URL } from "node:url";
import { presetValues, tableTypes } from "./tables.js";

const [binary, folder, version] = process.argv.slice(2);
const path = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));
const readJSON = (file) => JSON.parse(readFileSync(file, "utf8"));
const editorTools = createRequire(path("../editor/package.json"));
const dist = join(folder, "dist");

function bundle(name, options) {
  editorTools("esbuild").buildSync({
    entryPoints: [path("src/index.ts")],
    outfile: join(dist, name),
    alias: { "allot.wasm": resolve(binary) },
    loader: { ".wasm": "binary" },
    banner: { js: `/*! allot ${version}, under the MIT licence */` },
    bundle: true,
    target: "es2022",
    ...options,
  });
}

const presets = Object.fromEntries(
  readdirSync(path("../presets"))
    .sort()
    .map((file) => [basename(file, ".json"), readJSON(path(`../presets/${file}`))]),
);
writeFileSync(path("src/generated/presets.ts"), presetValues(presets));

rmSync(folder, { recursive: true, force: true });
bundle("allot.js", { format: "esm" });
// A page that is opened from a file cannot import a module.
bundle("allot.global.js", { format: "iife", globalName: "allot", minify: true });

// The bundle needs no types to run, so it can be asked for its tables before they are typed.
const manifest = { name: "", version, ...readJSON(path("package.json")) };
writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
try {
  const { parameters } = await import(pathToFileURL(join(dist, "allot.js")));
  writeFileSync(path("src/generated/tables.ts"), tableTypes(parameters, presets));
  const tsc = [
    editorTools.resolve("typescript/bin/tsc"),
    "-p",
    path("src"),
    "--outDir",
    join(dist, "types"),
  ];
  execFileSync(process.execPath, tsc, { stdio: ["ignore", process.stderr, process.stderr] });
} catch (error) {
  rmSync(folder, { recursive: true }); // So that the next build does not take it for finished.
  process.stderr.write(`${error.message}\n`);
  process.exit(1);
}

cpSync(path("example"), join(folder, "example"), { recursive: true });
cpSync(path("../LICENSE"), join(folder, "LICENSE"));
// The manual's other pages are not in the package, so links to them become plain words.
const page = readFileSync(path("../docs/javascript.md"), "utf8");
writeFileSync(
  join(folder, "README.md"),
  page.replace(/^!\[.*\n\n/gm, "").replace(/\[([^\]]+)\]\([^#)][^)]*\)/g, "$1"),
);
