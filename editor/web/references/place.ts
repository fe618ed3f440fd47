// Placing a reference by hand: by its handles, by a length that is known, or by two points.
import { forgetEntries } from "../entries";
import { ACCENT } from "../map/colors";
import type { Pen } from "../map/pen";
import { say } from "../messages";
import type { Parts } from "../parts";
import { add, boxOf, distance, dot, encloses, heading, least, mix, type Point } from "../plane";
import { pointsOf, sub, times } from "../plane";
import { Signal } from "../signal";
import { outlineSource, snap, streetSource } from "../tools/snap";
import { type Drag, type Pointer, REACH, type Tool, type Travel, type Work } from "../tools/tool";
import type { Motion, ReferenceLayer } from "./layer";

/** In pixels: from the top side to the handle that turns, and one press of an arrow. */
const STALK = 28;
const NUDGE = 2;
/** In radians. With Shift the turn is a multiple of this. */
const HELD_ANGLE = Math.PI / 12;

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const HINTS = {
  free: ["Drag it to move · drag a corner to scale, or the circle to turn · Enter ends"],
  length: [
    "Click one end of something whose length you know",
    "Click its other end",
    "Type its true length under References",
  ],
  match: [
    "Click a point on the reference",
    "Click where that point belongs on the map",
    "Click a second point on the reference, far from the first",
    "Click where that point belongs on the map",
  ],
};

const shifted = (by: Point, p: Point): Motion => {
  const from = [p, add(p, [100, 0])] as const;
  return { from, to: [add(from[0], by), add(from[1], by)] };
};

function about(centre: Point, scale: number, radians: number): Motion {
  const arm = times([Math.cos(radians), Math.sin(radians)], 100 * scale);
  return { from: [centre, add(centre, [100, 0])], to: [centre, add(centre, arm)] };
}

export class PlaceTool implements Tool, Work {
  readonly label = "Place";
  readonly key = "G";
  readonly icon = "M4 6h10v10H4zM7 3h10v10M4 14l3-3 2 2 2-3 3 4";
  readonly stirred = new Signal();
  readonly work = this;
  /** While it is in hand, Undo must not reach past it into the town. */
  readonly isUnfinished = true;
  readonly isWorthKeeping = false;
  way: keyof typeof HINTS = "free";
  /** The one that the user last chose to place. */
  chosen: ReferenceLayer | undefined;
  private points: Point[] = [];
  private motions: Record<Travel, Motion[]> = { undo: [], redo: [] };
  private pointer: Pointer | undefined;

  constructor(
    private parts: Parts,
    private layers: () => ReferenceLayer[],
    private events: { changed(): void; done(): void },
  ) {}

  get layer() {
    const movable = this.layers().filter(({ about }) => about.byHand && about.shown);
    return movable.find((layer) => layer === this.chosen) ?? movable.at(-1);
  }

  /** Between the two points that the user has clicked. */
  get measured() {
    const [a, b] = this.points;
    return this.way === "length" && a && b ? distance(a, b) : undefined;
  }

  /** The length and the angle of its top side. */
  get top() {
    const [a = [0, 0], b = a] = this.layer?.corners ?? [];
    return { length: distance(a, b), degrees: (heading(a, b) * 180) / Math.PI };
  }

  offered() {
    return !!this.layer;
  }

  hint() {
    return HINTS[this.way][this.points.length] ?? "";
  }

  begin(way: PlaceTool["way"]) {
    this.way = way;
    this.points = [];
    this.events.changed();
  }

  leave() {
    // What was typed into its boxes means nothing to the town.
    if (this.motions.undo.length) forgetEntries();
    this.pointer = undefined;
    this.drop();
  }

  step(op: Travel) {
    if (this.points.length) return op === "undo" ? "set a point" : undefined;
    return this.motions[op].length ? "place a reference" : undefined;
  }

  travel(op: Travel) {
    if (this.points.length) return void (op === "undo" && this.points.pop());
    const motion = this.motions[op].pop();
    if (!motion) return;
    const back = { from: motion.to, to: motion.from };
    this.motions[op === "undo" ? "redo" : "undo"].push(back);
    void this.carry(back);
  }

  drop() {
    this.motions = { undo: [], redo: [] };
    this.begin("free");
  }

  setMeasured(length: number) {
    const [{ measured }, [first = this.centre]] = [this, this.points];
    if (!measured || length <= 0) return this.refuse();
    this.begin("free");
    return this.send(about(first, length / measured, 0));
  }

  setWidth(length: number) {
    return length > 0 ? this.send(about(this.centre, length / this.top.length, 0)) : this.refuse();
  }

  setTurn(degrees: number) {
    return this.send(about(this.centre, 1, ((degrees - this.top.degrees) * Math.PI) / 180));
  }

  hover(p: Pointer) {
    this.pointer = p;
    return this.way !== "free" ? "crosshair" : this.holdAt(p.at) ? "move" : "";
  }

  grab(p: Pointer) {
    const { layer } = this;
    const hold = this.way === "free" && this.holdAt(p.at);
    if (!layer || !hold) return undefined;
    return (): Drag => {
      let motion: Motion | undefined;
      return {
        move: (now) => layer.preview((motion = hold(now))),
        end: () => void (motion && this.send(motion)),
        abandon: () => layer.preview(undefined),
      };
    };
  }

  click(p: Pointer) {
    if (this.way === "free") return;
    if (this.measured) this.points = [];
    const at = this.snapped(p);
    const earlier = this.points.at(this.way === "match" ? -2 : -1);
    if (earlier && distance(earlier, at) < this.parts.mapView.metres(REACH / 2))
      return say("Click a point that is further from the first");
    this.points.push(at);
    const [a, to, b, other] = this.points;
    if (!a || !to || !b || !other) return this.events.changed();
    this.begin("free");
    void this.send({ from: [a, b], to: [to, other] });
  }

  press(key: string) {
    const { mapView } = this.parts;
    const arrow = this.way === "free" && document.activeElement === mapView.element && ARROWS[key];
    if (arrow) void this.send(shifted(times(arrow, mapView.metres(NUDGE)), this.centre));
    else if (key === "[" || key === "]")
      void this.setTurn(this.top.degrees + (key === "[" ? 1 : -1));
    else if (key === "Escape" && this.way !== "free") this.begin("free");
    else if (key === "Escape" || (key === "Enter" && this.way === "free")) this.events.done();
    else if (key === "Backspace" || key === "Delete") this.points.pop();
    else return false;
    this.events.changed();
    return true;
  }

  draw(pen: Pen) {
    const corners = this.layer?.corners ?? [];
    const knob = { fill: "#fff", stroke: ACCENT, width: 2 };
    pen.polygon([corners.flat()], { stroke: ACCENT, width: 1.5, dash: [6, 4] });
    if (this.way === "free") {
      const { foot, at } = this.turnHandle();
      pen.line([...foot, ...at], { stroke: ACCENT, width: 1.5 });
      pen.disc(at, 6, knob);
      for (const corner of corners) pen.mark(corner, "M-5 -5h10v10h-10z", knob);
      return;
    }
    const next = this.pointer && !this.measured ? [this.snapped(this.pointer)] : [];
    const points = [...this.points, ...next];
    for (let i = 0; i < points.length; i += 2)
      pen.line(points.slice(i, i + 2).flat(), { stroke: ACCENT, width: 2 });
    for (const at of points) pen.disc(at, 4, knob);
  }

  private get centre() {
    const [a = [0, 0], , c = a] = this.layer?.corners ?? [];
    return mix(a, c, 0.5);
  }

  private turnHandle() {
    const [a = [0, 0], b = a] = this.layer?.corners ?? [];
    const [foot, up] = [mix(a, b, 0.5), heading(a, b) + Math.PI / 2];
    const stalk = times([Math.cos(up), Math.sin(up)], this.parts.mapView.metres(STALK));
    return { foot, at: add(foot, stalk) };
  }

  /** What a drag from here would do. */
  private holdAt(start: Point): ((p: Pointer) => Motion) | undefined {
    const { centre, top } = this;
    const corners = this.layer?.corners ?? [];
    const reach = this.parts.mapView.metres(REACH);
    if (distance(start, this.turnHandle().at) <= reach)
      return ({ at, shift }) => {
        const was = (top.degrees * Math.PI) / 180;
        const now = was + heading(centre, at) - heading(centre, start);
        return about(centre, 1, (shift ? Math.round(now / HELD_ANGLE) * HELD_ANGLE : now) - was);
      };
    const corner = least(corners, (p) => distance(p, start), reach);
    if (!corner || !distance(corner, centre))
      return corner || encloses([corners.flat()], start)
        ? ({ at }) => shifted(sub(at, start), centre)
        : undefined;
    const opposite = mix(corner, centre, 2);
    const diagonal = sub(corner, opposite);
    const leastScale = reach / distance(corner, opposite);
    return ({ at }) =>
      about(
        opposite,
        Math.max(dot(sub(at, opposite), diagonal) / dot(diagonal, diagonal), leastScale),
        0,
      );
  }

  /** A point of the reference snaps to its own corners, and a point of the map to the rest. */
  private snapped({ at, alt }: Pointer) {
    const { mapView, town } = this.parts;
    const reach = mapView.metres(REACH);
    if (alt) return at;
    if (this.way === "match" && this.points.length % 2) {
      const { streets, parcels } = town.scene;
      const own = [streetSource(() => streets.values()), outlineSource(() => parcels.values())];
      return snap(at, reach, own)?.at ?? at;
    }
    const corners = this.layer?.linesNear(boxOf(at, reach)).flatMap(pointsOf) ?? [];
    return least(corners, (p) => distance(p, at), reach) ?? at;
  }

  private refuse() {
    say("A length must be more than 0", "error");
    return Promise.resolve(false);
  }

  private async send(motion: Motion) {
    const done = await this.carry(motion);
    if (done) this.motions = { undo: [...this.motions.undo, motion], redo: [] };
    this.stirred.send();
    return done;
  }

  private async carry(motion: Motion) {
    const { layer } = this;
    if (!layer) return false;
    layer.settle(motion);
    const request = { id: layer.about.id, from: motion.from.flat(), to: motion.to.flat() };
    const done = await this.parts.town.ask("reference", request);
    if (!done) layer.reload();
    return done;
  }
}
