// Takes the picture in docs/editor-lots.md.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { boundsOf, Editor, grid, newFolder } from "../support/program";
import { inBrowser, User } from "../support/user";

void inBrowser(async (browser) => {
  const folder = newFolder();
  writeFileSync(join(folder, "grid.geojson"), grid(1, 1));
  const editor = await Editor.start(["grid.geojson", "--crs", "local"], folder);
  await editor.edit({ op: "params", values: { irregularity: "0" } });
  const lots = (await editor.features("parcels")).map((lot) => boundsOf(lot));
  const [left = 0, , right = 0] = lots.find(([a, b, c]) => a < 72 && 72 < c && b < 6) ?? [];
  const user = await User.open(browser, editor, [76, 36, 0.22]);
  await user.page.setViewportSize({ width: 1200, height: 600 });
  await user.page.reload();
  await user.settle();
  await user.click([(left + right) / 2, 20]);
  await user.page.getByRole("textbox", { name: "Area" }).waitFor();
  await user.settle();
  await user.pull([right, 12], [right + 4, 12]);
  await user.page.screenshot({ path: "docs/images/editor-lots.png" });
  await user.letGo();
  await user.leave();
  await editor.stop();
})();
