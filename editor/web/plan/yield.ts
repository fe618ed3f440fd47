// The yield table and the breaches, under the panel. They follow a plan always, and any other town
// while they are open.
import { button, byId, counted, figure, h } from "../dom";
import { WARNING } from "../map/colors";
import { labelOf } from "../labels";
import type { Pen } from "../map/pen";
import { say } from "../messages";
import { Form } from "../panels/form";
import type { Parts } from "../parts";
import { meets } from "../plane";
import { ask, busy, Refusal } from "../server";
import { throttled } from "../signal";
import { plainly, sentence } from "../wording";
import { boxOfLand } from "./picture";
import { breachCount } from "./planner";
import type { Breach, Yield } from "./protocol";
import { standardChooser } from "./standard";

/**
 * A check takes time in proportion to its parcels. Up to the first count it follows each movement
 * of a drag, and up to the second each step. A larger one is made only when it is asked for.
 */
const [WITH_DRAGS, WITH_STEPS] = [2500, 25000];
const REST_MS = 80;

const EXCLAMATION = "M0 -4v4.5 M0 3.8v0.1";

/** It has no place of its own, and a mark would blame some lot that has done nothing. */
const isOfWholeSite = ({ rule, parcel }: Breach) =>
  !parcel && (rule === "open_space" || rule === "walk_max");

class YieldPanel {
  private result: Yield | undefined;
  /** Of the town that was last asked about, and of the one that `result` is of. */
  private asked = -1;
  private answered = -1;
  private wanted = false;
  private planned = false;
  private lit: Breach | undefined;
  private form = new Form();
  private element = h("details", { id: "yield" });
  private refresh = throttled(() => busy(this.fetch()), REST_MS);

  constructor(private parts: Parts) {
    const { town, mapView } = parts;
    this.element.append(...this.build(this.form));
    byId("panel").after(this.element);
    this.element.ontoggle = () => this.follow();
    town.changed.on(() => this.follow());
    town.opened.on(() => {
      this.result = undefined;
      this.asked = -1;
      this.planned = this.element.open = false;
    });
    mapView.drawOver.on((pen) => this.draw(pen));
    this.follow();
  }

  private get isActive() {
    return (this.planned || this.element.open) && this.parts.town.state.counts.parcels > 0;
  }

  private get isStale() {
    return this.answered !== this.parts.town.state.revision;
  }

  private get size() {
    return this.planned && this.result ? this.result.parcels : this.parts.town.state.counts.parcels;
  }

  /** The first check is always due, as the user has only just asked for it. */
  private get isDue() {
    const { dragging, state } = this.parts.town;
    const followed = this.asked === -1 || this.size <= (dragging ? WITH_DRAGS : WITH_STEPS);
    return this.isActive && (this.wanted || (followed && this.asked !== state.revision));
  }

  private follow() {
    const { town } = this.parts;
    const planned = !!town.draft.plan?.planned;
    const isAnother = planned !== this.planned;
    if (isAnother) this.element.open = this.planned = planned;
    if (isAnother || !this.isActive) [this.result, this.asked] = [undefined, -1];
    if (this.isDue) this.refresh();
    this.element.hidden = !town.state.counts.parcels || (!!town.draft.plan && !planned);
    this.form.update();
  }

  private async fetch() {
    const { town, mapView } = this.parts;
    if (!this.isDue) return;
    const { revision, town: which } = town.state;
    [this.asked, this.wanted] = [revision, false];
    try {
      const { json } = await ask<{ revision: number; yield?: Yield }>("yield");
      if (which !== town.state.town || !this.isActive) return;
      [this.result, this.answered] = [json.yield, json.revision];
      this.asked = Math.max(revision, json.revision);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!error.stopped && error.status) say(error.message, "error");
    }
    this.form.update();
    mapView.redraw();
  }

  private title() {
    const { result } = this;
    if (!result) return "Yield and breaches";
    return `${counted(result.lots, "lot")} · ${breachCount(result.breachCount)}`;
  }

  private breachItem(index: number) {
    const { town, mapView, selection } = this.parts;
    const breach = () => this.result?.breaches[index];
    const go = () => {
      this.lit = breach();
      if (!this.lit) return;
      const land = town.draft.plan?.land;
      if (land && isOfWholeSite(this.lit)) return mapView.fit(boxOfLand(land));
      mapView.goTo(this.lit.place);
      const parcel = town.scene.parcels.get(this.lit.parcel);
      if (parcel && this.parts.mode === "town")
        selection.set({ blocks: [parcel.block], parcel: parcel.id });
    };
    const item = button(sentence(breach()?.text ?? ""), go, "plain breach");
    item.onpointerenter = item.onfocus = () => this.light(breach());
    item.onpointerleave = item.onblur = () => this.light(undefined);
    return item;
  }

  private light(breach: Breach | undefined) {
    this.lit = breach;
    this.parts.mapView.redraw();
  }

  private build(form: Form) {
    const { town } = this.parts;
    const summary = form.text("summary", () => this.title());
    form.watch(() => summary.classList.toggle("problem", !!this.result?.breachCount));
    const again = button("Check again", () => {
      this.wanted = true;
      this.follow();
    });
    const isLeft = () => this.isStale && !this.isDue && !town.dragging && this.asked !== -1;
    const texts = () => this.result?.breaches.map(({ text }) => text) ?? [];
    const footnote = () => {
      const { breachCount: all = 0, breaches = [], unchecked = [] } = this.result ?? {};
      const rest = all - breaches.length;
      const rules = unchecked.map((name) => labelOf({ name }).toLowerCase()).join(", ");
      return [
        rest ? `And ${figure(rest)} more. The check under Export has them all.` : "",
        rules && `Not fully checked, for want of streets, a site or a ground: ${rules}.`,
      ].join(" ");
    };
    const cells = () =>
      (this.result?.rows ?? []).flatMap(([, label, text]) => [
        h("dt", {}, label),
        h("dd", {}, plainly(text)),
      ]);
    const body = h(
      "div",
      "body",
      form.when(() => !this.planned, standardChooser(form, town, true)),
      form.when(
        () => isLeft() && (!this.result || this.size > WITH_STEPS),
        h("div", "step", h("p", "aside", "This is not up to date."), again),
      ),
      form.list("breaches", texts, () => texts().map((_, i) => this.breachItem(i))),
      form.when(() => footnote().trim(), form.text("p", footnote, "aside")),
      form.list(
        "",
        () => this.result?.rows,
        () => [h("dl", {}, ...cells())],
      ),
    );
    return [summary, body];
  }

  private draw(pen: Pen) {
    // The marks of a large town would stay behind where their lots were.
    const isOld = this.isStale && this.size > WITH_DRAGS;
    if (isOld || this.element.hidden) return;
    for (const breach of this.result?.breaches ?? []) {
      const { place, text } = breach;
      if (isOfWholeSite(breach) || !meets([...place, ...place], pen.extent)) continue;
      pen.reserve(place, 14);
      if (text === this.lit?.text && String(place) === String(this.lit.place))
        pen.disc(place, 17, { fill: `${WARNING}30`, stroke: WARNING, width: 2 });
      pen.disc(place, 8, { fill: WARNING, stroke: "#fff", width: 1.5 });
      pen.mark(place, EXCLAMATION, { stroke: "#fff", width: 1.8 });
    }
  }
}

export const showYield = (parts: Parts) => void new YieldPanel(parts);
