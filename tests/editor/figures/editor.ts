// The picture in docs/editor.md: the example town, with a street that has been bent.
import assert from "node:assert/strict";
import { Editor, middleOf, pointsOf } from "../support/program";
import { inBrowser, User } from "../support/user";

void inBrowser(async (browser) => {
  const editor = await Editor.start();
  const { bounds } = await editor.ask("example", await editor.request({}));
  assert.ok(bounds);
  const centre = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2] as const;
  const nearest = async (layer: "streets" | "parcels", [x, y]: readonly [number, number]) => {
    const away = (place: readonly [number, number]) => Math.hypot(place[0] - x, place[1] - y);
    const all = await editor.features(layer);
    const [found] = all.sort((a, b) => away(middleOf(a)) - away(middleOf(b)));
    assert.ok(found);
    return found;
  };
  const street = await nearest("streets", centre);
  const points = pointsOf(street);
  const [[ax, ay] = centre, [bx, by] = centre] = [points[0], points.at(-1)];
  const aside = (along: number, off: number) =>
    [ax + along * (bx - ax) - off * (by - ay), ay + along * (by - ay) + off * (bx - ax)] as const;
  const id = (await nearest("parcels", aside(0.5, -0.15))).properties.parcel_id;
  for (const [field, value] of Object.entries({ name: "Bakery", color: "#cf6f5c" }))
    await editor.edit({ op: "field", layer: "parcels", id, field, value });
  const controls = [...aside(1 / 3, 0.2), ...aside(2 / 3, 0.2)];
  await editor.edit({
    op: "bend",
    street: street.properties.street_id,
    points: controls,
    curved: true,
  });

  const user = await User.open(browser, editor, [...aside(0.5, 0), 0.5]);
  await user.page.setViewportSize({ width: 1100, height: 620 });
  await user.settle();
  await user.click(aside(0.5, 0.15));
  await user.press(/^Select only the piece/);
  await user.page.screenshot({ path: "docs/images/editor.png" });
  await user.leave();
  await editor.stop();
})();
