// Drawing a street, after which a box offers to name it. Each stretch of it is a piece of its own,
// so this is the one moment at which it is known which pieces were drawn in one go.
import { byId, h } from "../dom";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { Form } from "../panels/form";
import { type Line, nearestOn, partWay } from "../plane";
import type { Town } from "../town";
import { type SketchOptions, SketchTool } from "./sketch";

/** In metres. The ends of a new street may move this far to join others. */
const JOINING = 1;

export class NamingSketch extends SketchTool {
  private pieces: number[] = [];
  private bar: HTMLElement;
  private box: HTMLInputElement;
  private isInHand = false;

  constructor(
    private town: Town,
    mapView: MapView,
    options: SketchOptions,
  ) {
    super(mapView, options);
    const form = new Form();
    const first = () => town.scene.streets.get(this.pieces[0] ?? 0);
    this.box = form.input(
      () => first()?.name ?? "",
      (value) =>
        town.edit({ op: "field", layer: "streets", ids: this.pieces, field: "name", value }),
    );
    this.box.className = "name";
    this.box.placeholder = "none";
    this.box.addEventListener("change", () => mapView.element.focus());
    this.bar = h("div", "card drawing-bar", h("label", {}, "Call this street", this.box));
    town.stepped.on((edit) => {
      if (edit.op === "addStreet") this.offer(edit.points as Line);
      else if (!first()) this.bar.remove();
      form.update();
    });
    town.opened.on(() => this.bar.remove());
  }

  override press(key: string) {
    if (key !== "Tab" || !this.bar.isConnected) return super.press(key);
    this.box.focus();
    return true;
  }

  override leave() {
    this.isInHand = false;
    this.bar.remove();
    super.leave();
  }

  override draw(pen: Pen) {
    this.isInHand = true;
    super.draw(pen);
  }

  protected override begun() {
    this.bar.remove();
  }

  /** The streets that it crosses are split, so not all that is new lies on the line. */
  private offer(drawn: Line) {
    const { streets, made } = this.town.scene;
    this.pieces = [...made.streets].filter((id) => {
      const line = streets.get(id)?.line;
      return line && nearestOn(drawn, partWay(line, 0.5).at).away <= JOINING;
    });
    if (this.pieces.length && this.isInHand && !this.isUnfinished) byId("hint").before(this.bar);
  }
}
