// Drawing a line or an outline, click by click.
import { ACCENT } from "../map/colors";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { add, distance, heading, type Point, times } from "../plane";
import { quantity } from "../units";
import { snap, type SnapSource } from "./snap";
import { type Pointer, REACH, type Tool } from "./tool";

export interface SketchOptions {
  label: string;
  key: string;
  icon: string;
  /** What to do first. */
  prompt: string;
  outline?: boolean;
  /** In metres. */
  width?: () => number;
  /** What it snaps to, besides the sources that all tools share. */
  snapTo?: SnapSource[];
  /** If it gives false, or a promise of that, the line stays in hand to be corrected. */
  done: (points: number[]) => unknown;
}

const ANGLE = Math.PI / 12;

export class SketchTool implements Tool {
  readonly label: string;
  readonly key: string;
  readonly icon: string;
  private points: Point[] = [];
  private next: { at: Point; snapped: boolean } | undefined;
  private finished = { at: [0, 0] as Point, time: -Infinity };

  constructor(
    private mapView: MapView,
    private options: SketchOptions,
  ) {
    ({ label: this.label, key: this.key, icon: this.icon } = options);
  }

  hint() {
    if (!this.points.length) return this.options.prompt;
    return "Click the next point · double-click or Enter ends · Shift holds the angle · Esc cancels";
  }

  hover(p: Pointer) {
    this.next = this.place(p);
    return "crosshair";
  }

  click(p: Pointer) {
    const isAt = (q?: Point) => !!q && distance(q, p.at) <= this.mapView.metres(REACH / 2);
    // The second half of a double click that has closed a ring starts nothing.
    if (isAt(this.finished.at) && performance.now() < this.finished.time + 400) return;
    const { at } = this.place(p);
    const last = this.points.at(-1);
    const repeats = isAt(last) || (!!last && distance(last, at) < this.mapView.metres(1));
    const closes = at === this.points[0];
    if (!repeats && !(closes && this.options.outline)) this.points.push(at);
    if ((repeats || closes) && this.finish()) this.finished = { at: p.at, time: performance.now() };
  }

  press(key: string) {
    if (!this.points.length) return false;
    if (key === "Enter") this.finish();
    else if (key === "Escape") this.points = [];
    else if (key === "Backspace" || key === "Delete") this.points.pop();
    else return false;
    return true;
  }

  leave() {
    this.points = [];
    this.next = undefined;
  }

  draw(pen: Pen) {
    const { next, points } = this;
    const line = [...points, ...(next ? [next.at] : [])].flat();
    const width = (this.options.width?.() ?? 0) * pen.scale;
    if (this.options.outline) pen.polygon([line], { fill: `${ACCENT}18` });
    if (width) pen.line(line, { stroke: `${ACCENT}38`, width });
    pen.line(line, { stroke: ACCENT, width: 2 });
    for (const at of points) pen.disc(at, 4, { fill: "#fff", stroke: ACCENT, width: 2 });
    if (next?.snapped) pen.disc(next.at, 7, { fill: `${ACCENT}40`, stroke: ACCENT, width: 2 });
    const last = points.at(-1);
    if (next && last && distance(last, next.at) > 0)
      pen.label(next.at, quantity(distance(last, next.at), "m"), -20, ACCENT);
  }

  private finish() {
    if (this.points.length < (this.options.outline ? 3 : 2)) return false;
    this.options.done(this.points.flat());
    this.points = [];
    return true;
  }

  private place({ at, shift, alt }: Pointer) {
    const reach = this.mapView.metres(REACH);
    const [first] = this.points;
    const last = this.points.at(-1);
    if (first && this.points.length > 2 && distance(first, at) <= reach)
      return { at: first, snapped: true };
    if (shift && last) {
      const angle = Math.round(heading(last, at) / ANGLE) * ANGLE;
      at = add(last, times([Math.cos(angle), Math.sin(angle)], distance(last, at)));
    }
    const snapped = alt ? undefined : snap(at, reach, this.options.snapTo)?.at;
    return { at: snapped ?? at, snapped: !!snapped };
  }
}
