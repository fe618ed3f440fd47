// The handles on the selected lot's lines and corners, and the arrows that nudge them.
import type { Grip, LotLine } from "../lots";
import { outward } from "../lots";
import { add, closed, distance, dot, grow, lastPoint, least, nearestOn } from "../plane";
import { partWay, type Point, pointAt, pointsOf, span, sub, times } from "../plane";
import type { Parcel } from "../protocol";
import { within } from "../scene";
import type { Selection } from "../selection";
import type { Town } from "../town";
import { fromShown, quantity, units } from "../units";
import type { Handle, Pull } from "./handles";
import { outlineSource, snap, type SnapSource } from "./snap";
import { REACH } from "./tool";

const CORNER = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0";
/** In pixels. On a lot that is narrower than this, handles would leave no room to pan or click. */
const LEAST_WIDTH = 14;
/** In metres. Points this near are one. */
const SAME = 0.001;

/** A short bar along the line. */
function bar(line: LotLine) {
  const [x, y] = outward(line);
  const corner = (along: number, out: number) => `${along * y + out * x} ${along * x - out * y}`;
  return `M${corner(7, 2.5)}L${corner(7, -2.5)}L${corner(-7, -2.5)}L${corner(-7, 2.5)}z`;
}

/** The parcels round it as they are when a drag begins, less the points that move. */
function surroundings(town: Town, parcel: Parcel, moves: (p: Point) => boolean): SnapSource {
  const near = within(town.scene.parcels.values(), grow(parcel.box, span(parcel.box)));
  const source = outlineSource(() => near.filter(({ block }) => block === parcel.block));
  return {
    ...source,
    points: (box) => source.points?.(box).filter(({ at }) => !moves(at)) ?? [],
  };
}

function linePull(town: Town, parcel: Parcel, line: LotLine, reach: number): Pull {
  let source: SnapSource | undefined;
  const normal = outward(line);
  return (by, p) => {
    source ??= surroundings(town, parcel, (at) => nearestOn(line.points, at).away < SAME);
    const corners = { points: (box) => source?.points?.(box) ?? [] } satisfies SnapSource;
    const held = nearestOn(line.points, sub(p.at, by)).at;
    const snapped = p.alt ? undefined : snap(p.at, reach, [corners])?.at;
    const to = snapped ?? add(held, times(normal, dot(by, normal)));
    const edit = { op: "moveLotLine", parcel: parcel.id, near: line.near, to };
    return { edit, note: quantity(Math.abs(dot(sub(to, held), normal)), "m", 2) };
  };
}

function cornerPull(town: Town, parcel: Parcel, near: Point, reach: number): Pull {
  let source: SnapSource | undefined;
  return (by, p) => {
    source ??= surroundings(town, parcel, (at) => distance(at, near) < SAME);
    const at = add(near, by);
    const to = (p.alt ? undefined : snap(at, reach, [source])?.at) ?? at;
    return { edit: { op: "moveLotCorner", parcel: parcel.id, near, to } };
  };
}

const endOf = ({ points }: LotLine, grip: Grip) =>
  grip === "start" ? pointAt(points, 0) : lastPoint(points);

/** `pixel` is the size of one on the ground. */
export function lotHandles(town: Town, selection: Selection, pixel: number): Handle[] {
  const { lots } = selection;
  const parcel = selection.parcel();
  if (!parcel || !lots.isCurrent) return [];
  if (Math.sqrt(parcel.area / parcel.aspect) < LEAST_WIDTH * pixel) return [];
  const lines = lots.about?.lines ?? [];
  const reach = REACH * pixel;
  const handles: Handle[] = lines.map((line) => ({
    at: partWay(line.points, 0.5).at,
    line: line.points,
    figure: bar(line),
    hint: "Drag the line · click it to slide it by the arrows or to a typed size",
    pull: linePull(town, parcel, line, reach),
    choose: () => lots.choose(line, "line"),
    isChosen: line === lots.line && (lots.grip ?? "line") === "line",
  }));
  const held = lots.line && lots.grip && lots.grip !== "line" && endOf(lots.line, lots.grip);
  for (const line of lines)
    for (const grip of ["start", "end"] as const) {
      const at = endOf(line, grip);
      if (handles.some((other) => distance(other.at, at) < SAME)) continue;
      handles.push({
        at,
        figure: CORNER,
        hint: "Drag the corner; Alt keeps it from snapping · click it to move it by the arrows",
        pull: cornerPull(town, parcel, at, reach),
        choose: () => lots.choose(line, grip),
        isChosen: !!held && distance(held, at) < SAME,
      });
    }
  return handles;
}

/** Moves the line or the corner that was clicked, if one was. A step is 10 cm, or a foot. */
export function nudgeLot(town: Town, selection: Selection, steps: Point) {
  const { lots } = selection;
  const { grip } = lots;
  if (!grip || !lots.line || !selection.parcel()) return false;
  const by = times(steps, fromShown(units.feet ? 1 : 0.1, "m"));
  // Keys may come faster than the lines are fetched, but the parcel itself is up to date.
  void town.edit(() => {
    const { line } = lots;
    const ring = closed(selection.parcel()?.rings[0] ?? []);
    const was = !line ? pointAt(ring, 0) : grip === "line" ? line.near : endOf(line, grip);
    const corner = least(pointsOf(ring), (p) => distance(p, was), Infinity) ?? was;
    const near = grip === "line" ? nearestOn(ring, was).at : corner;
    const op = grip === "line" ? "moveLotLine" : "moveLotCorner";
    return { op, parcel: selection.picked.parcel, near, to: add(near, by) };
  });
  return true;
}
