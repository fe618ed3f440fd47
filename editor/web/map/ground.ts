// Hill shading and contours, which lie over the town as a faint wash.
import { type Box, meets, pointAt } from "../plane";
import type { Ground } from "../protocol";
import type { Pen } from "./pen";

const CONTOUR = "#8a5a2b";
/** How opaque the deepest shade and the fullest light are, out of 255. */
const SHADE = 70;
const LIGHT = 90;
/** A contour with fewer points is too short to carry its height. */
const LABELLED_POINTS = 40;

const pictures = new WeakMap<Ground, HTMLCanvasElement>();

function pictureOf(ground: Ground) {
  const known = pictures.get(ground);
  if (known) return known;
  const { columns, shades } = ground;
  const image = new ImageData(columns, shades.length / columns);
  shades.forEach((shade, i) => {
    const opacity = ((shade < 0 ? -SHADE : LIGHT) * shade) / 100;
    image.data.set(shade < 0 ? [40, 45, 60, opacity] : [255, 255, 255, opacity], 4 * i);
  });
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  pictures.set(ground, canvas);
  return canvas;
}

export function paintGround(pen: Pen, ground: Ground | null, box: Box) {
  if (!ground || !meets(ground.box, box)) return;
  const [west, south, east, north] = ground.box;
  const size = [(east - west) * pen.scale, (north - south) * pen.scale] as const;
  pen.context.drawImage(pictureOf(ground), ...pen.pixel([west, north]), ...size);
  for (const { line, major } of ground.contours)
    pen.line(line, { stroke: CONTOUR + (major ? "b0" : "60"), width: major ? 1.2 : 0.7 });
  for (const { line, major, height } of ground.contours)
    if (major && line.length >= 2 * LABELLED_POINTS)
      pen.label(pointAt(line, Math.floor(line.length / 4)), height, 0, CONTOUR);
}
