// The map: OpenLayers pans and zooms two canvases. The lower has the town, and after an edit only
// the changed part of it is drawn again. The upper has what comes and goes with the pointer.
import Zoom from "ol/control/Zoom";
import DragPan from "ol/interaction/DragPan";
import MouseWheelZoom from "ol/interaction/MouseWheelZoom";
import PinchZoom from "ol/interaction/PinchZoom";
import Layer from "ol/layer/Layer";
import OlMap, { type FrameState } from "ol/Map";
import Projection from "ol/proj/Projection";
import View from "ol/View";
import { byId } from "../dom";
import { add, type Box, grow, meets, type Point, pointAt, times, union } from "../plane";
import { token } from "../server";
import { Signal } from "../signal";
import type { Town } from "../town";
import { Colors } from "./colors";
import { paintTown } from "./paint";
import { Pen } from "./pen";

/** More shapes than this are not drawn anew for each frame of a pan or a zoom, but shifted. */
const QUICK = 3000;
/** Pixels by which strokes may reach beyond a shape. */
const BLEED = 9;
/** The metres in a pixel of an empty map, at which single lots are easy to see. */
const FIRST_PIXEL = 0.6;

export const asBox = (e: readonly number[]): Box => [...pointAt(e, 0), ...pointAt(e, 1)];

/** Shows what the pen drew last at its place in another view, without drawing it again. */
export function slide(pen: Pen, extent: Box, scale: number) {
  const x = (pen.extent[0] - extent[0]) * scale;
  const y = (extent[3] - pen.extent[3]) * scale;
  pen.canvas.style.transform = `translate(${x}px, ${y}px) scale(${scale / pen.scale})`;
}

export class MapView {
  readonly element = byId("map");
  readonly colors = new Colors();
  readonly map: OlMap;
  readonly drawOver = new Signal<Pen>();
  readonly moved = new Signal();
  private view = new View({
    projection: new Projection({ code: "ground", units: "m", getPointResolution: (r) => r }),
    center: [0, 0],
    resolution: FIRST_PIXEL,
    minResolution: 0.01,
    maxResolution: 2000,
    enableRotation: false,
  });
  private ground = new Pen();
  private over = new Pen();
  private dirty: Box | "all" | undefined = "all";
  private work = 0;

  constructor(private town: Town) {
    this.map = new OlMap({
      target: this.element,
      view: this.view,
      moveTolerance: 3,
      controls: [new Zoom()],
      interactions: [new DragPan(), new PinchZoom(), new MouseWheelZoom()],
      layers: [
        new Layer({ render: (frame) => this.renderGround(frame) }),
        new Layer({ render: (frame) => this.renderOver(frame) }),
      ],
    });
    town.changed.on((dirty) => this.redraw(dirty));
    this.map.on("moveend", () => {
      const place = [...this.centre.map((x) => x.toFixed(2)), this.metres(1).toPrecision(6)];
      history.replaceState(null, "", `#${token}@${place.join()}`);
      void town.look(this.extent);
      this.moved.send();
    });
  }

  get extent() {
    return asBox(this.view.calculateExtent(this.map.getSize()));
  }

  get centre() {
    return pointAt(this.view.getCenter() ?? [], 0);
  }

  /** What this many pixels are on the ground. */
  metres(pixels: number) {
    return pixels * (this.view.getResolution() ?? 1);
  }

  /** Goes to the view that the address has, if it has one. */
  restore() {
    const [x = NaN, y = NaN, size = NaN] =
      location.hash.split("@")[1]?.split(",").map(Number) ?? [];
    if (!Number.isFinite(x + y + size) || size <= 0) return false;
    this.view.setCenter([x, y]);
    this.view.setResolution(size);
    return true;
  }

  /** Shows what an empty map starts with. */
  reset() {
    this.view.setCenter([0, 0]);
    this.view.setResolution(FIRST_PIXEL);
  }

  /** `below` is the pixels that are left free under it. */
  fit(box: Box | null | undefined, below = 64) {
    if (box) this.view.fit([...grow(box, 10)], { padding: [40, 40, below, 96] });
  }

  goTo(at: Point) {
    this.view.animate({
      center: [...at],
      resolution: Math.min(this.metres(1), FIRST_PIXEL),
      duration: 250,
    });
  }

  pan(pixels: Point) {
    this.view.setCenter([...add(this.centre, times(pixels, this.metres(1)))]);
  }

  zoom(levels: number) {
    this.view.adjustZoom(levels);
  }

  /** One goes under the town, and the other between the town and what comes with the pointer. */
  addLayers(under: Layer, over: Layer) {
    this.map.getLayers().insertAt(1, over);
    this.map.getLayers().insertAt(0, under);
  }

  /** Lets what is under the town show through it. */
  fade(opacity: number) {
    this.ground.canvas.style.opacity = String(opacity);
  }

  redraw(dirty?: Box | "all") {
    if (dirty === "all" || this.dirty === "all") this.dirty = "all";
    else if (dirty) this.dirty = union(this.dirty, dirty);
    this.map.render();
  }

  private renderGround(frame: FrameState) {
    const { ground: pen, dirty, town } = this;
    const extent = asBox(frame.extent ?? []);
    const scale = 1 / frame.viewState.resolution;
    const moved = extent.some((x, i) => x !== pen.extent[i]);
    const paint = (box: Box) => paintTown(pen, town, this.colors, grow(box, BLEED / scale));
    if (moved && frame.viewHints.some(Boolean) && this.work > QUICK) {
      slide(pen, extent, scale);
      return pen.canvas;
    }
    pen.canvas.style.transform = "";
    if (moved || dirty === "all") {
      pen.reset(extent, scale, devicePixelRatio);
      this.work = paint(extent);
    } else if (dirty && meets(dirty, extent)) {
      const box = grow(dirty, BLEED / scale);
      pen.redo(box, () => paint(box));
    }
    this.dirty = undefined;
    // Tells which revision is on the screen.
    const revision = String(town.state.revision);
    if (this.element.dataset.revision !== revision) this.element.dataset.revision = revision;
    return pen.canvas;
  }

  private renderOver(frame: FrameState) {
    this.over.reset(asBox(frame.extent ?? []), 1 / frame.viewState.resolution, devicePixelRatio);
    this.drawOver.send(this.over);
    return this.over.canvas;
  }
}
