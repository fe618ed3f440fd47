// A canvas that lies under or over the town, and is drawn again only when it must be.
import type { FrameState } from "ol/Map";
import { Pen } from "../map/pen";
import { asBox, slide } from "../map/view";

export abstract class Sheet {
  readonly pen = new Pen();
  private dirty = true;
  /** Too slow to draw for each frame of a pan or a zoom. */
  protected heavy = false;

  constructor(private redraw: () => void) {
    this.pen.canvas.className = "reference-layer";
  }

  protected abstract paint(pen: Pen): void;

  touch() {
    this.dirty = true;
    this.redraw();
  }

  render(frame: FrameState) {
    const { pen } = this;
    const extent = asBox(frame.extent ?? []);
    const scale = 1 / frame.viewState.resolution;
    const moved = extent.some((x, i) => x !== pen.extent[i]);
    if (moved && this.heavy && frame.viewHints.some(Boolean)) return slide(pen, extent, scale);
    pen.canvas.style.transform = "";
    if (!moved && !this.dirty) return;
    this.dirty = false;
    pen.reset(extent, scale, devicePixelRatio);
    this.paint(pen);
  }
}
