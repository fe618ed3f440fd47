// The arrow: it selects, and drags nodes, streets and handles.
import { ACCENT } from "../map/colors";
import { WORKING_SCALE } from "../map/paint";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { type Box, boxOf, covers, distance, grow, least, type Point, ringOf } from "../plane";
import { add, nearestOn, sub } from "../plane";
import type { Street } from "../protocol";
import { landAt, type Node, nodeAt, roadAt } from "../scene";
import type { Selection } from "../selection";
import type { Town } from "../town";
import { blockHandles, frameHandles, type Handle, moving, type Pull } from "./handles";
import { streetHandles } from "./handles";
import { lotHandles } from "./lot-handles";
import { snap, streetSource } from "./snap";
import { type Drag, type Pointer, REACH, type Tool } from "./tool";
import { dragWhen, selectWholeStreet } from "./whole-street";

interface Target {
  handle?: Handle | undefined;
  node?: Node | undefined;
  street?: Street | undefined;
}

export class SelectTool implements Tool {
  readonly label: string = "Select";
  readonly key: string = "V";
  readonly icon: string = "M5 3v13l3.5-3.2 2.3 5 2.2-1-2.3-4.8H15z";
  private target: Target = {};
  private band: Box | undefined;
  private note: { at: Point; text: string } | undefined;

  constructor(
    private town: Town,
    private mapView: MapView,
    private selection: Selection,
  ) {
    // What was under the pointer may be gone.
    town.stepped.on(() => (this.target = {}));
  }

  hint() {
    const { handle, node, street } = this.target;
    if (this.note) return "Esc puts it back";
    if (handle) return handle.hint;
    if (node) return "Drag the node; drop it on a street or a node to join them";
    if (street?.passive && this.town.keptBlocks < this.town.state.counts.blocks)
      return "Drag to move it · its blocks follow only if their parcels are kept";
    if (street?.name && this.selection.picked.piece && this.isSelected(street))
      return "Drag to move the whole street · click again for this piece alone";
    if (street?.name && !this.isSelected(street))
      return "Drag to move the whole street · click to select it";
    if (street) return "Drag to move it · click to bend or widen it · double-click for a node";
    if (this.selection.lots.grip)
      return "The arrows move it; with Shift, ten times as far · Esc lets go";
    if (this.handles().some((one) => one.line))
      return "Drag the lot's lines and corners · Shift-click selects more lots";
    if (this.selection.parcelIds.length > 1)
      return "M merges these lots · Shift-click adds one, or leaves it out";
    if (this.town.scene.omitted.parcels) return "Zoom in to see the parcels";
    if (this.town.isEmpty) return "";
    if (this.isFar()) return "Click a lot · zoom in to take hold of streets";
    return "Drag a street or a node · click a lot · Shift-drag to select several";
  }

  /** Whether the pointer was last over a street, a node or a handle. */
  get hasTarget() {
    const { handle, node, street } = this.target;
    return !!(handle ?? node ?? street ?? this.note);
  }

  hover({ at }: Pointer): string {
    const { handle, node, street } = (this.target = this.find(at));
    if (handle) return "grab";
    return (node ?? street) ? "move" : "";
  }

  click({ at, shift }: Pointer) {
    const { selection } = this;
    const { handle, node, street } = this.find(at);
    const { streets, piece } = selection.picked;
    if (handle?.isCorner) return selection.set({ streets, corner: handle.at });
    if (handle?.choose && !shift) return handle.choose();
    if (handle && !street && selection.picked.streets.length === 1) return;
    // A second click narrows a named street to one piece.
    if (street?.name && !node && !shift && !(piece && this.isSelected(street)))
      return void selectWholeStreet(selection, street.id);
    const parcel = landAt(this.town.scene.parcels.values(), at)?.id;
    const block = landAt(this.town.scene.blocks.values(), at)?.id;
    const id = node?.id ?? street?.id ?? block;
    const layer = node ? "nodes" : street ? "streets" : "blocks";
    const addsLot = shift && layer === "blocks" && !selection.isMovable;
    if (addsLot && parcel) selection.toggleParcel(parcel);
    else if (shift && id) selection.toggle(layer, id);
    else if (id) selection.set({ [layer]: [id], parcel: layer === "blocks" ? parcel : undefined });
    else if (!shift) selection.set({});
  }

  doubleClick({ at }: Pointer) {
    const { node, street } = this.find(at);
    if (street && !node) void this.town.edit({ op: "addNode", street: street.id, at });
  }

  grab({ at, shift }: Pointer) {
    const { selection } = this;
    const { handle, node, street } = this.find(at);
    if (handle && !(shift && handle.choose)) return () => this.pulling(at, handle.pull);
    if (shift) return () => this.boxing(at, true);
    if (node) return () => this.pulling(at, this.movingNode(node));
    if (!street) return undefined;
    return () => {
      const begin = () => this.pulling(at, moving(selection.motion()));
      if (selection.picked.all || this.isSelected(street)) return begin();
      selection.set({ streets: [street.id] });
      return street.name ? dragWhen(selectWholeStreet(selection, street.id), begin) : begin();
    };
  }

  deselect() {
    this.selection.set({});
  }

  leave() {
    this.target = {};
  }

  draw(pen: Pen) {
    const { node, street, handle } = this.target;
    if (node) pen.disc(node.at, 6, { fill: "#fff", stroke: ACCENT, width: 2 });
    else if (street && !handle && this.town.scene.streets.get(street.id) === street)
      pen.line(street.line, {
        stroke: `${ACCENT}28`,
        width: Math.max(street.width * pen.scale, 4),
      });
    if (this.band) pen.polygon([ringOf(this.band)], { fill: `${ACCENT}18`, stroke: ACCENT });
    if (this.note) return pen.label(this.note.at, this.note.text, -20, ACCENT);
    const frame = this.frame();
    if (frame) pen.polygon([ringOf(frame)], { stroke: ACCENT, dash: [4, 4] });
    if (handle?.line) pen.line(handle.line, { stroke: `${ACCENT}50`, width: 8 });
    for (const { at, figure, isChosen } of this.handles())
      pen.mark(at, figure, { fill: isChosen ? ACCENT : "#fff", stroke: ACCENT, width: 1.8 });
    const { corner } = this.selection.picked;
    if (corner) pen.disc(corner, 6, { fill: ACCENT, stroke: "#fff" });
  }

  protected boxing(from: Point, adds: boolean): Drag {
    const { scene } = this.town;
    const abandon = () => (this.band = undefined);
    const end = () => {
      const inside = (layer: "streets" | "blocks") => {
        const shapes = [...scene[layer].values()];
        const ids = shapes.flatMap((s) => (this.band && covers(this.band, s.box) ? s.id : []));
        const before = adds && this.selection.isMovable ? this.selection.picked[layer] : [];
        return [...new Set([...before, ...ids])];
      };
      const { selection, band } = this;
      const [streets, blocks] = [inside("streets"), inside("blocks")];
      const lots = [...scene.parcels.values()].filter((p) => band && covers(band, boxOf(p.centre)));
      const before = adds ? selection.parcelIds : [];
      const parcels = [...new Set([...before, ...lots.map(({ id }) => id)])];
      // A box with whole streets or blocks is about those, and its lots are under their own tab.
      if (before.length || !(streets.length + blocks.length)) selection.setParcels(parcels);
      else selection.setAround({ streets, blocks, parcels });
      abandon();
    };
    return { move: ({ at }) => (this.band = boxOf([...from, ...at])), end, abandon };
  }

  private isSelected({ id }: Street) {
    return this.selection.picked.streets.includes(id);
  }

  private isFar() {
    return this.mapView.metres(WORKING_SCALE) > 1;
  }

  private frame() {
    const box = this.selection.hasFrame ? this.selection.box() : undefined;
    return box && grow(box, this.mapView.metres(14));
  }

  private handles() {
    const pixel = this.mapView.metres(1);
    if (this.selection.parcel()) return lotHandles(this.town, this.selection, pixel);
    const frame = this.frame();
    const handles = frame ? frameHandles(this.selection, frame, pixel) : [];
    if (this.selection.size !== 1 || !this.selection.isMovable) return handles;
    const [street] = this.selection.streets();
    const [block] = this.selection.blocks();
    if (street) return streetHandles(street, pixel);
    return block?.drawn ? [...handles, ...blockHandles(block)] : handles;
  }

  private find(at: Point): Target {
    const reach = this.mapView.metres(REACH);
    const handles = this.handles();
    const handle =
      least(handles, (h) => distance(h.at, at), reach) ??
      least(handles, (h) => (h.line ? nearestOn(h.line, at).away : Infinity), reach / 2);
    if (this.isFar()) return { handle };
    const { streets } = this.town.scene;
    const street = roadAt(streets.values(), at, reach / 3);
    const node = nodeAt(streets.values(), at, reach);
    return { handle, node, street };
  }

  // It snaps to the streets as they were at the start, as each movement is an edit of those.
  private movingNode(node: Node): Pull {
    this.selection.set({ nodes: [node.id] });
    const all = [...this.town.scene.streets.values()];
    const own = all.filter((street) => street.from === node.id || street.to === node.id);
    const others = all.filter((street) => !own.includes(street));
    return (by, p) => {
      const at = add(node.at, by);
      const reach = this.mapView.metres(REACH);
      const to = (p.alt ? undefined : snap(at, reach, [streetSource(() => others)])) ?? { at };
      const onto = { ontoNode: to.node, ontoStreet: to.street };
      const note = (to.node ?? to.street) ? "join" : "";
      return { edit: { op: "moveNode", node: node.id, to: to.at, ...onto }, note };
    };
  }

  private pulling(from: Point, pull: Pull): Drag {
    const gesture = this.town.gesture();
    const closing = (close: () => unknown) => () => {
      this.note = undefined;
      close();
    };
    this.target = {};
    return {
      move: (p) => {
        const { edit, note = "" } = pull(sub(p.at, from), p);
        this.note = { at: p.at, text: note };
        gesture.move(edit);
      },
      end: closing(gesture.end),
      abandon: closing(gesture.abandon),
    };
  }
}

/** For those with no Shift key to hold. */
export class BoxTool extends SelectTool {
  override readonly label = "Box";
  override readonly key = "B";
  override readonly icon = "M3 6V4h2M8 4h4M15 4h2v2M17 9v2M17 14v2h-2M12 16H8M5 16H3v-2M3 11V9";

  override hint() {
    return "Drag a box round the lots, streets or blocks to select";
  }

  override hover(p: Pointer) {
    return super.hover(p) || "crosshair";
  }

  override grab(p: Pointer) {
    return super.grab(p) ?? (() => this.boxing(p.at, false));
  }
}
