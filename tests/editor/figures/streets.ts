// Takes the picture in docs/editor-streets.md.
import { Editor } from "../support/program";
import { inBrowser, User } from "../support/user";

void inBrowser(async (browser) => {
  const editor = await Editor.start();
  const user = await User.open(browser, editor, [94, 28, 0.35]);
  const { page } = user;
  await page.setViewportSize({ width: 1100, height: 560 });
  await user.key("s");
  await user.click([0, 0]);
  for (const angle of [0, 90, 180, 270]) {
    await page.keyboard.type(angle % 180 ? "80" : "160");
    await user.key("Tab");
    await page.keyboard.type(`${angle}\n`);
    await user.settle();
  }
  await user.enter("Call this street", "Orchard Crescent");
  await user.key("v");
  await user.click([160, 80]);
  await user.enter("Radius", "40");
  await user.click([140, 60]);
  await user.key("s");
  await user.click([160, 0]);
  await page.mouse.move(...(await user.pixel([215, 0])));
  await page.keyboard.type("150ft");
  // The parcels that the last edit retired show for a few seconds.
  await page.waitForTimeout(5500);
  await page.locator("main").screenshot({ path: "docs/images/editor-streets.png" });
  await user.leave();
  await editor.stop();
})();
