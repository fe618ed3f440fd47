// The handles on a selection, each with the edit that dragging it makes.
import { figure } from "../dom";
import * as plane from "../plane";
import { add, clamp, distance, heading, mix, type Point, pointsOf, sub, times } from "../plane";
import type { Block, Street } from "../protocol";
import type { Selection } from "../selection";
import type { Edit } from "../town";
import { fromShown, quantity, toShown } from "../units";
import type { Pointer } from "./tool";

/** The edit for a pointer that has gone `by` from where it took hold, with a few words on it. */
export type Pull = (by: Point, p: Pointer) => { edit: Edit; note?: string };

export interface Handle {
  at: Point;
  /** An SVG path about the point. */
  figure: string;
  hint: string;
  pull: Pull;
  /** It can be taken hold of all along this. */
  line?: plane.Line;
  /** What a click on it does, after which it may be drawn as chosen. */
  choose?: () => void;
  isChosen?: boolean;
  /** A click selects it, to be rounded. */
  isCorner?: boolean;
}

const ROUND = "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0";
const SQUARE = "M-4.5 -4.5h9v9h-9z";
const DIAMOND = "M0 -6.5l6.5 6.5l-6.5 6.5l-6.5 -6.5z";
const ARROWS = "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0 -20 0 M-6 0h12 M0 -6v12";
const MOST_VERTICES = 40;

/** Moves the middle of the street by `by`, and the rest of it less and less towards the ends. */
function bend(street: Street, by: Point): Edit {
  const points = pointsOf(street.controls ?? street.line);
  const [a, b] = [plane.pointAt(street.line, 0), plane.lastPoint(street.line)];
  const edit = { op: "bend", street: street.id, curved: !!street.controls || points.length === 2 };
  if (edit.curved && points.length <= 4) {
    const controls =
      points.length === 4 ? points.slice(1, 3) : [mix(a, b, 1 / 3), mix(a, b, 2 / 3)];
    // The middle of a cubic curve goes three quarters as far as its controls.
    return { ...edit, points: controls.flatMap((p) => add(p, times(by, 4 / 3))) };
  }
  const marks = plane.stations(points.flat());
  const moved = points.map((p, i) => {
    const t = (marks[i] ?? 0) / (marks.at(-1) ?? 1);
    return add(p, times(by, 4 * t * (1 - t)));
  });
  return { ...edit, points: moved.slice(1, -1).flat() };
}

const withMoved = (points: Point[], index: number, by: Point) =>
  points.flatMap((p, i) => (i === index ? add(p, by) : p));

/** `pixel` is the size of one on the ground. */
export function streetHandles(street: Street, pixel: number): Handle[] {
  const side = plane.partWay(street.line, 0.3);
  const handles: Handle[] = [
    {
      at: plane.partWay(street.line, 0.5).at,
      figure: ROUND,
      hint: "Drag to bend the street",
      pull: (by) => ({ edit: bend(street, by) }),
    },
    {
      at: add(side.at, times(side.left, Math.max(street.width / 2, 8 * pixel))),
      figure: DIAMOND,
      hint: "Drag to widen or narrow the street",
      pull: (by) => {
        const width = clamp(
          fromShown(
            Math.round(2 * toShown(street.width + 2 * plane.dot(by, side.left), "m")) / 2,
            "m",
          ),
          0,
          200,
        );
        return {
          edit: { op: "width", streets: [street.id], width },
          note: quantity(width, "m", 1),
        };
      },
    },
  ];
  const inner = pointsOf(street.controls ?? street.line).slice(1, -1);
  // Handles that would crowd each other are left out until the map is closer.
  if (plane.lengthOf(street.line) < 30 * pixel * inner.length) return handles;
  const edit = { op: "bend", street: street.id, curved: !!street.controls };
  return handles.concat(
    inner.map((at, i) => ({
      at,
      figure: SQUARE,
      hint: `Drag to shape the street${street.controls ? "" : " · click to round this corner"}`,
      isCorner: !street.controls,
      pull: (by) => ({ edit: { ...edit, points: withMoved(inner, i, by) } }),
    })),
  );
}

/** The corners of a block that does not follow streets. */
export function blockHandles(block: Block): Handle[] {
  const rings = block.rings.map(pointsOf);
  if (rings.flat().length > MOST_VERTICES) return [];
  return rings.flatMap((ring) =>
    ring.map((at, i) => ({
      at,
      figure: ROUND,
      hint: "Drag to reshape the block",
      pull: (by: Point) => {
        const moved = rings.map((other) => withMoved(other, other === ring ? i : -1, by));
        return { edit: { op: "reshape", block: block.id, rings: moved } };
      },
    })),
  );
}

/** With Alt it is a copy that moves, and with Shift the way is along an axis. */
export function moving(motion: Edit): Pull {
  return ([x, y], p) => {
    const shift: Point = !p.shift ? [x, y] : Math.abs(x) > Math.abs(y) ? [x, 0] : [0, y];
    const note = `${p.alt ? "copy, " : ""}${quantity(Math.hypot(...shift), "m", 1)}`;
    return { edit: { ...motion, op: p.alt ? "copy" : "transform", shift }, note };
  };
}

export function frameHandles(selection: Selection, frame: plane.Box, pixel: number): Handle[] {
  const motion = selection.motion();
  const centre = plane.middle(frame);
  const top: Point = [centre[0], frame[3] + 20 * pixel];
  const turn: Pull = (by, p) => {
    const step = p.shift ? 15 : 0.5;
    const [x, y] = sub(add(top, by), centre);
    const degrees = step * Math.round((heading([0, 0], [y, -x]) * 180) / Math.PI / step);
    return { edit: { ...motion, degrees }, note: `${degrees}°` };
  };
  const corners = pointsOf(plane.ringOf(frame)).map((at) => ({
    at,
    figure: SQUARE,
    hint: "Drag to scale",
    pull: (by: Point) => {
      const percent = Math.round((100 * distance(centre, add(at, by))) / distance(centre, at));
      const scale = clamp(percent / 100, 0.1, 10);
      return { edit: { ...motion, scale }, note: `${figure(100 * scale)}%` };
    },
  }));
  return [
    { at: centre, figure: ARROWS, hint: "Drag to move; with Alt, to copy", pull: moving(motion) },
    { at: top, figure: ROUND, hint: "Drag to rotate; with Shift, by 15°", pull: turn },
    ...corners,
  ];
}
