// Drawing a line or an outline, by clicks or by typed lengths and angles.
import { figure } from "../dom";
import { ACCENT } from "../map/colors";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { add, boxOf, covers, distance, dot, heading, type Point, sub, times } from "../plane";
import { Signal } from "../signal";
import { quantity } from "../units";
import { snap, snapAlong, type SnapSource } from "./snap";
import { type Pointer, REACH, type Tool, type Travel, type Work } from "./tool";
import { type Typed, TypedPiece } from "./typed";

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

/** In degrees. With Shift the angle is a multiple of this. */
const HELD_ANGLE = 15;
/** In metres. A typed piece that ends this near the first point closes the ring. */
const CLOSING = 0.01;
/** In ms. */
const DOUBLE_CLICK = 400;

const angleOf = (a: Point, b: Point) => ((heading(a, b) * 180) / Math.PI + 360) % 360;

/** Quarter turns are exact, so that a typed rectangle is one. */
function directionOf(degrees: number): Point {
  const exact = (x: number) => (degrees % 90 ? x : Math.round(x));
  const radians = (degrees * Math.PI) / 180;
  return [exact(Math.cos(radians)), exact(Math.sin(radians))];
}

export class SketchTool implements Tool, Work {
  readonly label: string;
  readonly key: string;
  readonly icon: string;
  readonly work = this;
  readonly isWorthKeeping: boolean = true;
  readonly stirred = new Signal();
  protected points: Point[] = [];
  private undone: Point[] = [];
  private pointer: Pointer | undefined;
  private typed: TypedPiece;
  /** Typed pieces that the server is still reading. What follows them waits its turn. */
  private reading: Promise<void> | undefined;
  private finished = { at: [0, 0] as Point, time: -Infinity };

  constructor(
    protected mapView: MapView,
    private options: SketchOptions,
  ) {
    ({ label: this.label, key: this.key, icon: this.icon } = options);
    this.typed = new TypedPiece(mapView.element, {
      changed: () => this.stirred.send(),
      entered: (typed) => this.enter(typed),
    });
  }

  get isUnfinished() {
    return this.points.length > 0;
  }

  hint() {
    if (!this.points.length) return this.options.prompt;
    if (!this.typed.isEmpty) return "Tab changes the box · Enter sets the point · Esc clears";
    return "Click the next point, or type its length · double-click or Enter ends · Esc cancels";
  }

  hover(p: Pointer) {
    this.pointer = p;
    return "crosshair";
  }

  click(p: Pointer) {
    this.pointer = p;
    if (!this.typed.isEmpty) return this.enter(this.typed.take());
    this.inTurn(() => this.clickAt(p));
  }

  press(key: string) {
    const isDigit = /^\d$/.test(key);
    // One Backspace too many must not delete what is selected, nor a digit change the mode.
    if (!this.points.length) {
      if (isDigit) say("Click where the line starts, and then type its length");
      return isDigit || key === "Backspace";
    }
    if (key === "Enter") this.enter(this.typed.take());
    else if (key === "Escape") this.cancel();
    else if (key === "Backspace" || key === "Delete") this.travel("undo");
    else return this.typed.start(key);
    return true;
  }

  step(op: Travel) {
    return (op === "undo" ? this.points : this.undone).length ? "set a point" : undefined;
  }

  travel(op: Travel) {
    this.inTurn(() => {
      const [from, to] = op === "undo" ? [this.points, this.undone] : [this.undone, this.points];
      to.push(...from.splice(-1));
      this.showBoxes();
    });
  }

  drop() {
    this.points = [];
    this.undone = [];
    this.typed.hide();
  }

  leave() {
    this.pointer = undefined;
    this.typed.hide();
    this.mapView.redraw();
  }

  draw(pen: Pen) {
    const { points } = this;
    const next = this.next();
    const line = [...points, ...(next ? [next.at] : [])].flat();
    const width = (this.options.width?.() ?? 0) * pen.scale;
    if (this.options.outline) pen.polygon([line], { fill: `${ACCENT}18` });
    if (width) pen.line(line, { stroke: `${ACCENT}38`, width });
    pen.line(line, { stroke: ACCENT, width: 2 });
    for (const at of points) pen.disc(at, 4, { fill: "#fff", stroke: ACCENT, width: 2 });
    if (next?.snapped) pen.disc(next.at, 7, { fill: `${ACCENT}40`, stroke: ACCENT, width: 2 });
    const { length, angle } = this.showBoxes(next?.at);
    if (next && length)
      pen.label(next.at, `${quantity(length, "m", 2)} · ${figure(angle, 1)}°`, -20, ACCENT);
    this.annotate?.(pen);
  }

  /** Draws more over the line. */
  protected annotate?(pen: Pen): void;
  /** The first point of a line has been set. */
  protected begun?(): void;

  /** Gives the piece from the last point to `to`, which the boxes then show. */
  private showBoxes(to?: Point) {
    const last = this.points.at(-1);
    const piece = last && to ? { length: distance(last, to), angle: angleOf(last, to) } : undefined;
    if (last) this.typed.show(piece ?? {});
    else this.typed.hide();
    return piece ?? { length: 0, angle: 0 };
  }

  private inTurn(act: () => void | Promise<void>, waits = false) {
    if (!this.reading && !waits) return void act();
    const turn = (this.reading = Promise.resolve(this.reading)
      .then(act)
      .finally(() => {
        if (this.reading === turn) this.reading = undefined;
        this.stirred.send();
      }));
  }

  private enter(reading: Promise<Typed | undefined>) {
    const { pointer } = this;
    this.inTurn(async () => {
      const typed = await reading;
      if (!typed || !this.points.length) return;
      if (typed.length === undefined && typed.angle === undefined) return this.end();
      const { at } = this.constrained(pointer, typed);
      const [first = at] = this.points;
      const closes = this.points.length > 2 && distance(first, at) < CLOSING;
      if (!closes && distance(this.points.at(-1) ?? at, at) < CLOSING)
        return say("Type a length too, or point to where the piece ends");
      this.add(closes ? first : at, closes);
      if (!covers(this.mapView.extent, boxOf(at))) this.mapView.map.getView().setCenter([...at]);
    }, true);
  }

  private clickAt(p: Pointer) {
    const isAt = (q?: Point) => !!q && distance(q, p.at) <= this.mapView.metres(REACH / 2);
    // The second half of a double click that has closed a ring starts nothing.
    if (isAt(this.finished.at) && performance.now() < this.finished.time + DOUBLE_CLICK) return;
    const { at } = this.place(p);
    const last = this.points.at(-1);
    const repeats = isAt(last) || (!!last && distance(last, at) < this.mapView.metres(1));
    if (repeats) this.finish();
    else this.add(at, at === this.points[0]);
    if (!this.points.length) this.finished = { at: p.at, time: performance.now() };
  }

  private add(at: Point, closes: boolean) {
    if (!this.points.length) this.begun?.();
    if (!closes || !this.options.outline) this.points.push(at);
    this.undone = [];
    if (closes) this.finish();
    this.showBoxes();
  }

  /** Redo brings the points back. */
  private cancel() {
    if (this.typed.clear()) return;
    this.undone.push(...this.points.splice(0).reverse());
    this.showBoxes();
  }

  private end() {
    if (!this.finish())
      say(this.options.outline ? "An outline needs three corners" : "A line needs two points");
  }

  private finish() {
    const { points } = this;
    if (points.length < (this.options.outline ? 3 : 2)) return false;
    this.drop();
    void Promise.resolve(this.options.done(points.flat())).then((made) => {
      if (made !== false || this.points.length) return;
      // A ring comes back open, or it could not be closed again.
      this.points = points.at(-1) === points[0] ? points.slice(0, -1) : points;
      this.stirred.send();
    });
    return true;
  }

  private next() {
    const { pointer } = this;
    const { values } = this.typed;
    if ((values.length ?? values.angle) !== undefined) return this.constrained(pointer, values);
    return pointer && this.place(pointer);
  }

  /** With no angle, a piece aims at the pointer; if that is on the last point, it runs straight on. */
  private constrained(pointer: Pointer | undefined, { length, angle }: Typed) {
    const last = this.points.at(-1) ?? [0, 0];
    const before = this.points.at(-2);
    const isAimed = !!pointer && distance(last, pointer.at) > this.mapView.metres(REACH / 2);
    const aim = isAimed ? this.place(pointer).at : last;
    const onward = before ? angleOf(before, last) : 0;
    const way = directionOf(angle ?? (distance(last, aim) ? angleOf(last, aim) : onward));
    if (length !== undefined) return { at: add(last, times(way, length)), snapped: false };
    return this.along(last, way, pointer ?? { at: last, shift: false, alt: false });
  }

  private along(last: Point, way: Point, { at, alt }: Pointer) {
    const foot = add(last, times(way, Math.abs(dot(sub(at, last), way))));
    const reach = this.mapView.metres(REACH);
    const snapped = alt ? undefined : snapAlong(last, foot, reach, this.options.snapTo)?.at;
    return { at: snapped ?? foot, snapped: !!snapped };
  }

  private place(p: Pointer) {
    const reach = this.mapView.metres(REACH);
    const [first] = this.points;
    const last = this.points.at(-1);
    if (first && this.points.length > 2 && distance(first, p.at) <= reach)
      return { at: first, snapped: true };
    if (p.shift && last) {
      const angle = Math.round(angleOf(last, p.at) / HELD_ANGLE) * HELD_ANGLE;
      return this.along(last, directionOf(angle), p);
    }
    const snapped = p.alt ? undefined : snap(p.at, reach, this.options.snapTo)?.at;
    return { at: snapped ?? p.at, snapped: !!snapped };
  }
}
