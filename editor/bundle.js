// Bundles the page and writes it as C: node bundle.js OUT.c EXAMPLE...
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const [output, ...examples] = process.argv.slice(2);
const types = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

// Splitting keeps three.js out of the way until the 3D view is opened.
const bundle = await build({
  absWorkingDir: here,
  entryPoints: ["web/main.ts", "web/style.css"],
  outdir: "out",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  minify: true,
  metafile: true,
  write: false,
  legalComments: "none",
  banner: { js: "/* The licences of the libraries in this file are at /licences.txt. */" },
});

/** The licence of every package of which any code was bundled. */
function licences() {
  const used = Object.values(bundle.metafile.outputs).flatMap((file) => Object.keys(file.inputs));
  const folders = used.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const texts = [...new Set(folders)].sort().map((relative) => {
    const folder = join(here, relative);
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8")}`;
  });
  return Buffer.from(texts.join(`\n${"-".repeat(80)}\n\n`));
}

// No address leads to a name that has no leading slash.
const assets = [
  ...bundle.outputFiles.map((file) => [`/${basename(file.path)}`, file.contents]),
  ...["index.html", "icon.svg"].map((name) => [`/${name}`, readFileSync(join(here, "web", name))]),
  ["/licences.txt", licences()],
  ...examples.map((path) => [basename(path), readFileSync(path)]),
];

const arrays = assets.map(([, bytes], i) => {
  const numbers = bytes.join(",").replace(/(\d+,){40}/g, "$&\n");
  return `static const unsigned char bytes${i}[] = {${numbers}};\n`;
});
const rows = assets.map(([name], i) => {
  const type = types[extname(name)] ?? "text/plain; charset=utf-8";
  return `{"${name}", "${type}", bytes${i}, sizeof bytes${i}},\n`;
});
writeFileSync(
  output,
  `#include "assets.h"\n${arrays.join("")}` +
    `const editor_asset editor_assets[] = {\n${rows.join("")}{0}};\n`,
);
