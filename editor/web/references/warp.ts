// Drawing a picture onto a grid of points. A canvas can only map it straight, so it is halved until
// each part is straight to within a pixel.
import type { Pen } from "../map/pen";
import { add, boxOf, distance, type Line, meets, mix, pointAt, sub } from "../plane";

/** In pixels. */
const STRAIGHT = 0.4;
/** In pixels. Parts overlap by this much, or their soft edges would show as seams. */
const OVERLAP = 0.35;

export type Picture = CanvasImageSource & { width: number; height: number };

const sideOf = (grid: Line) => Math.round(Math.sqrt(grid.length / 2));

/** Clockwise from the picture's top left. */
export function cornersOf(grid: Line) {
  const side = sideOf(grid);
  return [0, side - 1, side * side - 1, side * (side - 1)].map((i) => pointAt(grid, i));
}

/** `grid` is square, and runs row by row from the picture's top left. */
export function drawWarped(pen: Pen, picture: Picture, grid: Line) {
  const { context } = pen;
  const cells = sideOf(grid) - 1;
  const at = (column: number, row: number) => pointAt(grid, row * (cells + 1) + column);
  const [wide, high] = [picture.width / cells, picture.height / cells];
  const part = (left: number, top: number, right: number, bottom: number) => {
    const [a, b, c, d] = [at(left, top), at(right, top), at(right, bottom), at(left, bottom)];
    const [column, row] = [(left + right) >> 1, (top + bottom) >> 1];
    const straight = mix(a, b, (column - left) / (right - left));
    const middle = add(straight, sub(mix(a, d, (row - top) / (bottom - top)), a));
    const bend = Math.max(distance(add(b, sub(d, a)), c), distance(middle, at(column, row)));
    if (!meets(boxOf([...a, ...b, ...c, ...d], bend), pen.extent)) return;
    if (bend * pen.scale > STRAIGHT && column > left && row > top) {
      part(left, top, column, row);
      part(column, top, right, row);
      part(left, row, column, bottom);
      part(column, row, right, bottom);
      return;
    }
    const origin = pen.pixel(a);
    const [across, down] = [sub(pen.pixel(b), origin), sub(pen.pixel(d), origin)];
    const [x, y] = [OVERLAP / Math.hypot(...across), OVERLAP / Math.hypot(...down)];
    const source = [left * wide, top * high, (right - left) * wide, (bottom - top) * high] as const;
    context.save();
    context.transform(...across, ...down, ...origin);
    context.drawImage(picture, ...source, -x, -y, 1 + 2 * x, 1 + 2 * y);
    context.restore();
  };
  part(0, 0, cells, cells);
}

/** A picture with copies of half its size, a quarter and so on, which are sharper when small. */
export class Pyramid {
  private levels: Picture[];

  constructor(private full: Picture) {
    this.levels = [full];
  }

  /** The smallest that has this many pixels across. */
  atLeast(width: number) {
    let picture = this.full;
    for (let level = 1; picture.width >= 2 * Math.max(width, 1) && picture.height > 1; level++)
      picture = this.levels[level] ??= halved(picture);
    return picture;
  }
}

function halved(picture: Picture) {
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(picture.width / 2), Math.ceil(picture.height / 2)];
  canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas;
}
