// Takes the picture in docs/editor-sites.md.
import { join } from "node:path";
import { Editor, EVERYWHERE, EXAMPLES } from "../support/program";
import { inBrowser, User } from "../support/user";

void inBrowser(async (browser) => {
  const editor = await Editor.start([join(EXAMPLES, "orchard.kml"), "--site"]);
  const { draft } = await editor.ask("view", { window: EVERYWHERE });
  const [a = 0, b = 0, c = 0, d = 0] = draft?.plan?.land[0]?.[0] ?? [];
  await editor.edit({ op: "entrances", points: [(a + c) / 2, (b + d) / 2] });
  const values = { ...draft?.standard?.values, effort: "0.05" };
  await editor.ask("standard", await editor.request({ ...draft?.standard, values }));
  const user = await User.open(browser, editor);
  await user.page.setViewportSize({ width: 1024, height: 700 });
  await user.settle();
  await user.press("Plan");
  await user.page.screenshot({ path: "docs/images/editor-plan.png" });
  await user.leave();
  await editor.stop();
})();
