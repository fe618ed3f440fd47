// The search for plans: the best so far on the map, and then the alternatives side by side.
import { button, byId, counted, figure, h } from "../dom";
import type { Pen } from "../map/pen";
import { clearMessages, say } from "../messages";
import type { Parts } from "../parts";
import type { Tool } from "../tools/tool";
import { quantity } from "../units";
import { boxOfLand, drawEntrance, drawPicture, thumbnail } from "./picture";
import type { Found, Picture } from "./protocol";
import { chosenStandard, standardOf } from "./standard";
import { planTools } from "./tools";
import { chooseWay, wayOf } from "./way";

/** In pixels: a thumbnail, and the room that the map leaves below the site for them all. */
const [WIDE, HIGH, TRAY] = [168, 104, 250];

export const breachCount = (count: number) =>
  count ? `${figure(count)} ${count === 1 ? "breach" : "breaches"}` : "no breaches";

export class Planner {
  readonly tools: ReturnType<typeof planTools>;
  searching = false;
  /** The plan that the map shows: the best so far, or the alternative that is chosen. */
  shown: Picture | undefined;
  /** The plans of which the last step took one. */
  private taken: Found | undefined;
  private looking: Tool | undefined;
  private found: Found | undefined;
  private tray = h("div", { id: "plans", className: "card", hidden: true, role: "group" });

  constructor(private parts: Parts) {
    const { town, mapView } = parts;
    this.tools = planTools(parts, () => parts.takeTool(this.tools.entrance));
    this.tray.ariaLabel = "Plans to compare";
    byId("map").after(this.tray);
    mapView.drawOver.on((pen) => this.draw(pen));
    // The plans are for the town and the standard as they were.
    let searched = "";
    town.changed.on(() => {
      const now = JSON.stringify(standardOf(town));
      if (!this.searching && (now !== searched || town.dragging)) this.drop();
      if (now !== searched) this.taken = undefined;
      searched = now;
    });
    town.stepped.on(({ op }) => op === "save" || this.afterStep(op));
    town.opened.on(() => {
      // A site that is opened from this mode is for the way that was chosen there.
      if (parts.mode !== "layout" || !town.draft.site) chooseWay(undefined);
      this.taken = undefined;
      this.drop();
    });
  }

  /** What a plan hides cannot be edited, so the `arrow` gives way to one that only moves the map. */
  offeredTools(arrow: Tool): Tool[] {
    const site = this.parts.town.draft.plan;
    const { boundary, entrance, keep, leaveOut } = this.tools;
    this.looking ??= { label: arrow.label, key: arrow.key, icon: arrow.icon, hint: () => "" };
    if (this.searching || this.found) return [this.looking];
    if (!site) return [arrow, boundary];
    return [arrow, ...(site.planned ? [] : [boundary]), entrance, keep, leaveOut];
  }

  async search() {
    const { town, mapView } = this.parts;
    if (this.searching) return;
    this.drop();
    this.taken = undefined;
    clearMessages();
    this.searching = true;
    mapView.fit(boxOfLand(this.land), TRAY);
    this.parts.update();
    // From now on the town is checked by the standard that it is planned to.
    await town.idle();
    const ready = !!chosenStandard(town) || (await town.ask("standard", standardOf(town)));
    const preview = (best: unknown) => this.show(best as Picture);
    const answered = (reply: unknown) => (this.found = reply as Found);
    if (ready) await town.ask("plan", {}, { watching: { preview, delay: 0 }, answered });
    this.searching = false;
    this.fillTray();
  }

  drop() {
    if (!this.found) return;
    this.found = undefined;
    this.fillTray();
  }

  /** Undoing the choice of a plan goes back to the choice. */
  private afterStep(op: string) {
    const { taken } = this;
    this.taken = op === "takePlan" ? this.found : undefined;
    const { draft, isEmpty } = this.parts.town;
    // A bare site is all that is left, and only this mode can go on from there.
    if (op === "undo" && draft.plan && isEmpty) this.parts.setMode("layout");
    if (op !== "undo" || !taken) return this.drop();
    this.found = taken;
    this.parts.setMode("layout");
    this.parts.mapView.fit(boxOfLand(this.land), TRAY);
    this.fillTray();
  }

  private get land() {
    return this.parts.town.draft.plan?.land ?? [];
  }

  /** The search does not know every rule that is checked, so its best may have a breach. */
  private get ranked() {
    return [...(this.found?.plans ?? [])].sort((a, b) => a.breachCount - b.breachCount);
  }

  private show(picture: Picture | undefined) {
    this.shown = picture;
    this.tray.querySelectorAll(".plan").forEach((card, i) => {
      card.ariaPressed = String(this.ranked[i] === picture);
    });
    this.parts.update();
  }

  private async take() {
    const { town, mapView } = this.parts;
    const index = this.shown && this.found?.plans.indexOf(this.shown);
    if (!(await town.edit({ op: "takePlan", index }))) return;
    this.parts.setMode("town");
    mapView.fit(boxOfLand(this.land));
    say("Drag a street, or click a lot and drag its lines. The yield and the breaches follow.");
  }

  private card(picture: Picture, index: number) {
    const card = button("", () => this.show(picture), "plan");
    const figures = [
      counted(picture.lotCount, "lot"),
      `${quantity(picture.streetLength, "m")} of street`,
      breachCount(picture.breachCount),
    ];
    card.ariaLabel = `Plan ${index + 1}: ${figures.join(", ")}`;
    const classes = ["lots", "aside", picture.breachCount ? "problem" : "aside"];
    card.append(
      thumbnail(this.land, picture, WIDE, HIGH),
      ...figures.map((text, i) => h("span", classes[i], text)),
    );
    card.ondblclick = () => void this.take();
    return card;
  }

  private fillTray() {
    const { found, tray } = this;
    const hadFocus = tray.contains(document.activeElement);
    const take = button("Take this plan", () => this.take(), "primary");
    const choice = (found?.plans.length ?? 0) > 1 ? "Click one to see it large" : "";
    const advice = found?.stopped ? "Stopped early: the best so far" : choice;
    tray.hidden = !found;
    tray.replaceChildren(
      h("div", "plans", ...this.ranked.map((picture, i) => this.card(picture, i))),
      h(
        "div",
        "row",
        h("span", "aside wide", advice),
        button("Cancel", () => this.drop()),
        take,
      ),
    );
    this.show(this.ranked[0]);
    if (found) take.focus();
    else if (hadFocus) this.parts.mapView.element.focus();
  }

  private draw(pen: Pen) {
    const { town, mode } = this.parts;
    if (mode !== "layout" || wayOf(town) !== "plan") return;
    if (this.shown) drawPicture(pen, this.land, this.shown);
    for (const at of town.draft.plan?.entrances ?? []) drawEntrance(pen, this.land, at);
  }
}
