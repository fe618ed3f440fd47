// Takes the picture in docs/editor-references.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { underlay } from "../support/maps";
import { Editor, EXAMPLES } from "../support/program";
import { inBrowser, User } from "../support/user";

void inBrowser(async (browser) => {
  const editor = await Editor.start();
  for (const name of ["field-hill.tif", "field.geojson", "field-park.geojson"])
    await underlay(editor, name, readFileSync(join(EXAMPLES, name)));
  await editor.ask("reference", await editor.request({ id: 1, opacity: 0.4 }));
  for (const points of [
    [0, 0, 270, -16.4, 270, 170, 278, 262, 35.7, 262, 0, 0],
    [11.3, 83, 270, 77],
    [23.2, 170, 270, 170],
  ])
    await editor.edit({ op: "addStreet", points, width: 12 });
  const user = await User.open(browser, editor, [330, 190, 1.05]);
  await user.page.setViewportSize({ width: 1200, height: 560 });
  await user.press("References");
  await user.press("Street");
  await user.click([270, 170]);
  await user.page.mouse.move(...(await user.pixel([383, 167])));
  await user.settle();
  await user.page.screenshot({ path: "docs/images/editor-references.png" });
  await user.page.close();
  await editor.stop();
})();
