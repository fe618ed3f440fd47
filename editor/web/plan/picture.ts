// Drawing a site, and a plan for it that has not been taken.
import * as color from "../map/colors";
import { Pen } from "../map/pen";
import { add, type Box, boxOf, encloses, grow, heading, middle, type Point } from "../plane";
import { span, union } from "../plane";
import type { Picture, Rings } from "./protocol";

export const boxOfLand = (land: Rings[]) =>
  land.map((rings) => boxOf(rings[0] ?? [])).reduce<Box | undefined>(union, undefined);

export function drawPicture(pen: Pen, land: Rings[], picture: Picture) {
  const line = { stroke: color.LOT_LINE, width: Math.min(0.6 * pen.scale, 0.9) };
  for (const rings of land) pen.polygon(rings, { fill: color.STREET });
  for (const rings of picture.excluded) pen.polygon(rings, { fill: color.NEUTRAL });
  for (const rings of picture.lots) pen.polygon(rings, { ...line, fill: color.LOT });
  for (const rings of picture.other) pen.polygon(rings, { ...line, fill: color.GREEN });
  for (const rings of picture.parks) pen.polygon(rings, { ...line, fill: color.PARK });
  for (const rings of land) pen.polygon(rings, { stroke: color.BLOCK_LINE });
}

/** The site as large as fits a canvas of this many pixels. */
export function thumbnail(land: Rings[], picture: Picture, width: number, height: number) {
  const pen = new Pen();
  const tight = boxOfLand(land) ?? [0, 0, 1, 1];
  const box = grow(tight, span(tight) / 50);
  const scale = Math.min(width / (box[2] - box[0]), height / (box[3] - box[1]));
  const [x, y] = middle(box);
  const [across, up] = [width / scale / 2, height / scale / 2];
  pen.reset([x - across, y - up, x + across, y + up], scale, 2 * devicePixelRatio);
  drawPicture(pen, land, picture);
  pen.canvas.className = "";
  return pen.canvas;
}

/** An arrow that points into the land. */
export function drawEntrance(pen: Pen, land: Rings[], at: Point, fill = color.ACCENT) {
  const around = Array.from({ length: 24 }, (_, i): Point => {
    const angle = (i * Math.PI) / 12;
    return [Math.cos(angle), Math.sin(angle)];
  });
  const inside = around.filter((way) => land.some((rings) => encloses(rings, add(at, way))));
  const angle = heading([0, 0], inside.reduce(add, [0, 0]));
  const tip = (turn: number, length: number) =>
    `${length * Math.cos(angle + turn)} ${-length * Math.sin(angle + turn)}`;
  const arrow = `M${tip(Math.PI, 4)}L${tip(0, 4)}M${tip(1.3, 3.4)}L${tip(0, 4)}L${tip(-1.3, 3.4)}`;
  pen.disc(at, 8, { fill, stroke: "#fff", width: 2 });
  pen.mark(at, arrow, { stroke: "#fff", width: 1.6 });
}
