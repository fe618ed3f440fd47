// New, Save as and opening in place; what is saved with a town; and the page's state and look.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { allot, Editor, grid, newFolder, PROGRAM } from "./support/program";
import { inBrowser, User } from "./support/user";

const SQL =
  "import sqlite3, sys; d = sqlite3.connect(sys.argv[1], isolation_level=None); print(*(r[0] for s in sys.argv[2:] for r in d.execute(s)))";
const sql = (file: string, ...statements: string[]) =>
  execFileSync("python3", ["-c", SQL, file, ...statements], { encoding: "utf8" }).trim();

// Two blocks, whose streets have no widths, with a table that another program has added.
const model = newFolder();
writeFileSync(join(model, "grid.geojson"), grid(2, 1));
allot(model, "subdivide", "grid.geojson", "--crs", "local", "-o", "a.gpkg");
sql(join(model, "a.gpkg"), "CREATE TABLE notes (text)", "INSERT INTO notes VALUES ('theirs')");

function withTown() {
  const folder = newFolder();
  copyFileSync(join(model, "a.gpkg"), join(folder, "a.gpkg"));
  return folder;
}

const post = async (editor: Editor, route: string, body: object) =>
  editor.ask(route, await editor.request(body));
const statusOf = async (editor: Editor, route: string, body: object) =>
  (await editor.send(`/api/${route}`, await editor.request(body))).status;
const widths = async (editor: Editor) =>
  (await editor.features("streets")).map(({ properties }) => properties.width);
const setWidth = (editor: Editor, width: string) =>
  editor.edit({ op: "params", values: { street_width: width } });

test("Save as carries all that is in the file, and leaves the old one as it is", async () => {
  const editor = await Editor.start(["a.gpkg"], withTown());
  const at = (name: string) => join(editor.folder, name);
  await post(editor, "setting", { key: "massing", value: { storeys: "7" } });
  assert.equal(
    await statusOf(editor, "setting", { key: "massing", value: { storeys: "-1" } }),
    400,
  );
  await setWidth(editor, "12");
  const { state } = await post(editor, "save-as", { name: "Über b" });
  assert.equal(state.folder + state.file, realpathSync(at("Über b.gpkg")));
  const old = readFileSync(at("a.gpkg"));
  await editor.edit({ op: "undo" });
  assert.deepEqual(readFileSync(at("a.gpkg")), old);
  assert.equal(
    sql(at("Über b.gpkg"), "SELECT * FROM notes", "SELECT max(width) FROM streets"),
    "theirs 10.0",
  );

  assert.equal(await statusOf(editor, "save-as", { name: "a" }), 412);
  assert.deepEqual(readFileSync(at("a.gpkg")), old);
  await post(editor, "save-as", { name: "a.gpkg", replace: true });
  assert.equal(sql(at("a.gpkg"), "SELECT max(width) FROM streets"), "10.0");
  assert.deepEqual((await post(editor, "new", {})).state.settings, {});
  const again = await post(editor, "saved", { name: "Über b.gpkg" });
  assert.deepEqual(again.state.settings, { massing: { storeys: "7" } });
  await editor.stop();
  assert.deepEqual(readdirSync(editor.folder).sort(), ["a.gpkg", "Über b.gpkg"]);

  const mass = (...words: string[]) => {
    const { stderr } = spawnSync(
      PROGRAM,
      ["massing", "a.gpkg", "-o", "m.gpkg", "--overwrite", "--trees", "0", ...words],
      { cwd: editor.folder, encoding: "utf8" },
    );
    return [
      sql(at("m.gpkg"), "SELECT DISTINCT storeys FROM footprints"),
      stderr.includes("saved with it"),
    ];
  };
  assert.deepEqual(
    [mass(), mass("--storeys", "2")],
    [
      ["7", true],
      ["2", false],
    ],
  );
});

test("a page names only towns in the editor's folder and below it", async () => {
  const outer = withTown();
  const folder = join(outer, "inner");
  for (const below of ["", "old", ".hidden"]) {
    mkdirSync(join(folder, below), { recursive: true });
    copyFileSync(join(outer, "a.gpkg"), join(folder, below, "b.gpkg"));
  }
  symlinkSync(join(outer, "a.gpkg"), join(folder, "link.gpkg"));
  symlinkSync(join(outer, "missing.gpkg"), join(folder, "loose.gpkg"));
  symlinkSync(outer, join(folder, "up"));
  writeFileSync(join(folder, "text.gpkg"), "no town");
  const editor = await Editor.start(["inner/b.gpkg"], outer);
  const { towns } = await editor.ask<{ towns: { name: string; open: boolean }[] }>("towns");
  assert.deepEqual(towns.map(({ name, open }) => [name, open]).sort(), [
    ["b.gpkg", true],
    ["old/b.gpkg", false],
  ]);
  const away = [
    "",
    "..",
    "../a.gpkg",
    "..\\a.gpkg",
    join(outer, "a.gpkg"),
    "up/a.gpkg",
    "link.gpkg",
    "loose.gpkg",
    ".hidden/b.gpkg",
    ".b.gpkg",
    "nul.gpkg",
    "COM1.gpkg",
    "c:b.gpkg",
    "a\n.gpkg",
    "x".repeat(300),
  ];
  for (const name of [...away, "text.gpkg", "old//b.gpkg"])
    assert.equal(await statusOf(editor, "saved", { name }), 400, name);
  for (const name of [...away, "old/b.gpkg"])
    assert.equal(await statusOf(editor, "save-as", { name, replace: true }), 400, name);
  assert.equal(
    (await post(editor, "saved", { name: "old/b.gpkg" })).state.path,
    "inner/old/b.gpkg",
  );
  await editor.stop();
  assert.deepEqual(readdirSync(outer).sort(), ["a.gpkg", "inner"]);
  assert.deepEqual(readFileSync(join(outer, "a.gpkg")), readFileSync(join(model, "a.gpkg")));
});

test("an upload is opened in place if it is that very file, and else named after it", async () => {
  const editor = await Editor.start(["-o", "first.gpkg", "--overwrite"], withTown());
  const open = async (bytes: string | Buffer, name: string) => {
    const { status, body } = await editor.upload(bytes, {
      format: name.slice(name.lastIndexOf(".")),
      name,
    });
    assert.equal(status, 200, body.toString());
    return [(await editor.state()).file, body.includes("a copy")];
  };
  const bytes = readFileSync(join(model, "a.gpkg"));
  assert.deepEqual(await open(grid(1, 1), "x.geojson"), ["first.gpkg", false]);
  assert.deepEqual(await open(bytes, "a.gpkg"), ["a.gpkg", false]);
  await setWidth(editor, "12");
  assert.deepEqual(await open(bytes, "a.gpkg"), ["a-2.gpkg", true]);
  assert.deepEqual(await open(bytes, "other.gpkg"), ["other.gpkg", true]);
  assert.equal(sql(join(editor.folder, "other.gpkg"), "SELECT * FROM notes"), "theirs");
  // Leave to overwrite was for the first town alone.
  await post(editor, "new", {});
  assert.deepEqual(await open(grid(1, 1), "../Elm Farm.geojson"), ["-Elm Farm.gpkg", false]);
  await editor.stop();
});

test("a town that the command line copies is copied whole", async () => {
  const editor = await Editor.start(["a.gpkg", "-o", "b.gpkg"], withTown());
  await setWidth(editor, "12");
  await editor.stop();
  const rows = sql(
    join(editor.folder, "b.gpkg"),
    "SELECT * FROM notes",
    "SELECT max(width) FROM streets",
  );
  assert.equal(rows, "theirs 12.0");
  assert.deepEqual(
    readFileSync(join(editor.folder, "a.gpkg")),
    readFileSync(join(model, "a.gpkg")),
  );
});

test("two editors on one file lose no work", async () => {
  const folder = withTown();
  const [one, two] = await Promise.all([
    Editor.start(["a.gpkg"], folder),
    Editor.start(["a.gpkg"], folder),
  ]);
  await one.edit({ op: "params", values: { area_max: "400", alley_width: "4" } });
  await one.edit({ op: "addStreet", points: [80, 0, 80, 80] });
  assert.equal(await statusOf(two, "edit", { op: "width", streets: [7], width: 20 }), 507);
  assert.notEqual(await statusOf(two, "new", {}), 200);
  assert.equal((await post(two, "save-as", { name: "b" })).state.saveError, null);
  await two.edit({ op: "access", streets: [7], access: false });
  const all = async (editor: Editor) => [
    await editor.features("streets"),
    await editor.features("parcels"),
    (await editor.state()).lots,
  ];
  for (const [editor, name] of [
    [one, "a.gpkg"],
    [two, "b.gpkg"],
  ] as const) {
    const held = await all(editor);
    await post(editor, "saved", { name });
    assert.deepEqual(await all(editor), held);
    await editor.stop();
  }
});

test("streets with no width of their own follow the town's, also after saving", async () => {
  const editor = await Editor.start(["a.gpkg"], withTown());
  const reopen = () => post(editor, "saved", { name: "a.gpkg" });
  await editor.edit({ op: "width", streets: [1], width: 10 });
  await editor.edit({ op: "width", streets: [2], width: 14 });
  await editor.edit({ op: "addStreet", points: [320, 0, 400, 0] });
  await setWidth(editor, "14");
  assert.deepEqual(await widths(editor), [10, 14, 14, 14, 14, 14, 14, 14]);
  await reopen();
  await setWidth(editor, "8");
  assert.deepEqual(await widths(editor), [10, 14, 8, 8, 8, 8, 8, 8]);
  await editor.edit({ op: "resetWidth", streets: [1] });
  await reopen();
  await setWidth(editor, "9");
  assert.deepEqual(await widths(editor), [9, 14, 9, 9, 9, 9, 9, 9]);

  // Widths that were given stay, though they equal the town's.
  writeFileSync(join(editor.folder, "own.geojson"), grid(1, 1).replaceAll("{}", '{"width":10}'));
  allot(editor.folder, "subdivide", "own.geojson", "--crs", "local", "-o", "own.gpkg");
  await post(editor, "saved", { name: "own.gpkg" });
  await setWidth(editor, "9");
  assert.deepEqual(await widths(editor), [10, 10, 10, 10]);
  await editor.stop();
});

test(
  "the File menu, and a panel that has room for what matters",
  inBrowser(async (browser) => {
    const folder = newFolder();
    const tags = Object.fromEntries(Array.from({ length: 25 }, (_, i) => [`tag_${i}`, "yes"]));
    writeFileSync(join(folder, "elm.geojson"), grid(2, 1).replaceAll("{}", JSON.stringify(tags)));
    const editor = await Editor.start(["elm.geojson", "--crs", "local"], folder);
    const user = await User.open(browser, editor, [160, 40, 0.7]);
    const { page } = user;
    await page.setViewportSize({ width: 1024, height: 700 });
    await user.settle();
    const box = (name: string) => page.locator(`[data-param=${name}] input[type=text]`);
    const isInSight = async (name: string) => {
      const [row, panel] = [
        await box(name).boundingBox(),
        await page.locator("#panel").boundingBox(),
      ];
      return !!row && !!panel && row.y + row.height <= panel.y + panel.height;
    };
    assert.ok(await isInSight("width_max"));
    await box("area_max").fill("-5");
    await user.key("Enter");
    assert.match(await user.text("#messages"), /“Largest area”/);

    await user.click([160, 40]);
    assert.ok(await isInSight("width"));
    assert.equal(await page.getByLabel("tag_3").isVisible(), false);
    assert.match(await user.text("[data-param=width]"), /from town/);
    await box("width").fill("60");
    await user.key("Enter");
    assert.match(await user.text("#last-edit"), /retired/);

    await user.key("Control+Shift+S");
    await user.enter("File name", "a/b");
    assert.match(await user.text("dialog .problem"), /plain name/);
    await user.enter("File name", "oak");
    await user.key("Control+Shift+S");
    await user.enter("File name", "elm");
    assert.match(await user.text("dialog .problem"), /elm.gpkg exists already/);
    await user.press("Replace it");
    assert.equal(await user.text("#file"), "elm.gpkg");
    await user.key("Control+Shift+S");
    await user.enter("File name", "oak");
    await user.press("Replace it");
    await user.press("References");
    await user.press("File");
    assert.equal(await user.text("#file-menu .place"), realpathSync(join(folder, "oak.gpkg")));
    await user.press("New");
    assert.equal(await page.locator("#last-edit").textContent(), "");
    assert.equal(await page.locator("#about-streets").count(), 0);
    assert.ok(await page.locator("#welcome").isVisible());
    assert.deepEqual(await user.view(), { x: 0, y: 0, size: 0.6 });

    await user.press("File");
    await user.key("ArrowDown", "Enter");
    await user.press(/^elm\.gpkg/);
    assert.equal(await user.text("#file"), "elm.gpkg");
    await user.press("3D");
    await box("storeys").fill("6");
    await user.key("Enter");
    await page.reload();
    await user.settle();
    await user.press("3D");
    assert.equal(await box("storeys").inputValue(), "6");
    await user.leave();
    await editor.stop();
    assert.deepEqual(readdirSync(folder).sort(), ["elm.geojson", "elm.gpkg", "oak.gpkg"]);
  }),
);
