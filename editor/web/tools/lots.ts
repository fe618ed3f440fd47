// The tools that split and merge lots.
import { ACCENT } from "../map/colors";
import type { Pen } from "../map/pen";
import type { Parts } from "../parts";
import { closed, nearestOn, pointsOf } from "../plane";
import type { Parcel } from "../protocol";
import { landAt } from "../scene";
import { SketchTool } from "./sketch";
import { outlineSource } from "./snap";
import type { Pointer, Tool } from "./tool";

const hasParcels = ({ town }: Parts) => town.state.counts.parcels > 0;

export class SplitTool extends SketchTool {
  constructor(private parts: Parts) {
    const { town, selection } = parts;
    super(parts.mapView, {
      label: "Split",
      key: "L",
      icon: "M3.5 5.5h13v9h-13zM12 2.5l-4 15",
      prompt: "Draw a line right across the lots to split",
      snapTo: [outlineSource(() => town.scene.parcels.values())],
      done: (points) => town.edit({ op: "splitLots", points, parcels: selection.parcelIds }),
    });
  }

  offered() {
    return hasParcels(this.parts);
  }

  override hint() {
    const { length } = this.parts.selection.parcelIds;
    if (this.isUnfinished || !length) return super.hint();
    return `Draw a line right across the selected lot${length > 1 ? "s" : ""}; it may run on beyond`;
  }
}

/** The selection is then the whole, as the others are gone. */
export const mergeSelected = ({ town, selection }: Parts) =>
  town.edit({ op: "mergeLots", parcels: selection.parcelIds });

/** In metres. */
const TOUCHING = 0.01;

function hasCornerOn(a: Parcel, b: Parcel) {
  const sides = b.rings.map(closed);
  const corners = a.rings.flatMap(pointsOf);
  return corners.some((p) => sides.some((side) => nearestOn(side, p).away < TOUCHING));
}

export class MergeTool implements Tool {
  readonly label = "Merge";
  readonly key = "M";
  readonly icon = "M3.5 5.5h13v9h-13zM10 5.5v1.5M10 9.2v1.6M10 13v1.5";
  private under: Parcel | undefined;

  constructor(private parts: Parts) {}

  offered() {
    return hasParcels(this.parts);
  }

  hint() {
    return this.parts.selection.parcelIds.length
      ? "Click a neighbour to merge it with the selected lot · Esc ends"
      : "Click a lot, and then each neighbour to merge with it";
  }

  /** With several lots selected there is nothing left to ask. */
  insteadOfTaking() {
    const isEnough = this.parts.selection.parcelIds.length > 1;
    if (isEnough) void mergeSelected(this.parts);
    return isEnough;
  }

  hover({ at }: Pointer) {
    this.under = landAt(this.parts.town.scene.parcels.values(), at);
    return this.under ? "pointer" : "";
  }

  /** A click on a lot that does not touch the selection starts afresh there. */
  click(p: Pointer) {
    const { town, selection } = this.parts;
    this.hover(p);
    const { under } = this;
    const ids = selection.parcelIds;
    if (!under) return selection.set({});
    if (ids.includes(under.id)) return;
    const isNeighbour = ids.some((id) => {
      const own = town.scene.parcels.get(id);
      return own && (hasCornerOn(own, under) || hasCornerOn(under, own));
    });
    if (!isNeighbour) return selection.setParcels([under.id]);
    const parcels = [...ids, under.id];
    void town.edit({ op: "mergeLots", parcels }).then((made) => {
      if (made) selection.setParcels(parcels.filter((id) => town.scene.parcels.has(id)));
    });
  }

  draw(pen: Pen) {
    const { under } = this;
    if (under && this.parts.town.scene.parcels.get(under.id) === under)
      pen.polygon(under.rings, { fill: `${ACCENT}28` });
  }

  leave() {
    this.under = undefined;
  }
}
