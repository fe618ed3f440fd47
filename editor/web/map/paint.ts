// The town and the layout, drawn as allot render draws them.
import { wayOf } from "../plan/way";
import { type Box, clamp, closed } from "../plane";
import { isLimitLine, type Land, LANDLOCKED, type Parcel, type Road, type Site } from "../protocol";
import { endsOf, type Scene, within } from "../scene";
import type { Town } from "../town";
import * as color from "./colors";
import { paintGround } from "./ground";
import type { Pen } from "./pen";

/** Pixels in a metre, below which streets are too small to take hold of. */
export const WORKING_SCALE = 0.22;

const TRIANGLE = "M0 -6.5l7 12h-14z";
const EXCLAMATION = "M0 -2v3 M0 3.5v0.1";
/** Pixels in a metre, from which a house lot has room for a sign. Below it a flag is a dot. */
const SIGN_SCALE = 1.8;

const lotLine = (pen: Pen) => Math.min(0.45 * pen.scale, 0.9);

function paintRoads(pen: Pen, roads: readonly Road[]) {
  const kerb = clamp(1.5 * pen.scale, 0.5, 2);
  if (pen.scale >= WORKING_SCALE)
    for (const { line, width } of roads)
      pen.line(line, { stroke: color.KERB, width: width * pen.scale + kerb });
  for (const { line, width } of roads)
    pen.line(
      line,
      width ? { stroke: color.STREET, width: width * pen.scale } : { stroke: color.INK },
    );
}

function paintFlag(pen: Pen, { centre }: Parcel) {
  if (pen.scale < SIGN_SCALE)
    return pen.disc(centre, clamp(2.6 * pen.scale, 1, 3.5), { fill: color.WARNING });
  pen.mark(centre, TRIANGLE, { fill: color.WARNING, stroke: color.WARNING, width: 1.5 });
  pen.mark(centre, EXCLAMATION, { stroke: "#fff", width: 1.6 });
}

/** It shows in every theme and from afar, as no other flag makes a lot of no use. */
function paintLandlocked(pen: Pen, lands: readonly Land[]) {
  for (const land of lands)
    if (land.flags & LANDLOCKED)
      pen.polygon(land.rings, { fill: `${color.WARNING}38`, stroke: color.WARNING, width: 1.2 });
}

function paintLand(pen: Pen, scene: Scene, colors: color.Colors, box: Box) {
  const blocks = within(scene.blocks.values(), box);
  if (scene.omitted.parcels) {
    for (const block of blocks)
      pen.polygon(block.rings, {
        fill: colors.of(block),
        stroke: color.LOT_LINE,
        width: clamp(2 * pen.scale, 0.15, 0.5),
      });
    paintLandlocked(pen, blocks);
    return blocks.length;
  }
  const width = lotLine(pen);
  const parcels = within(scene.parcels.values(), box);
  for (const parcel of parcels) {
    const stroke = scene.blocks.get(parcel.block)?.kept ? color.KEPT_LINE : color.LOT_LINE;
    pen.polygon(parcel.rings, { fill: colors.of(parcel), stroke, width });
  }
  for (const block of blocks)
    pen.polygon(block.rings, { stroke: color.BLOCK_LINE, width: Math.min(1.4 * width, 1) });
  paintLandlocked(pen, parcels);
  for (const parcel of parcels)
    if (colors.theme === "plain" ? scene.isMarked(parcel) : parcel.flags & LANDLOCKED)
      paintFlag(pen, parcel);
  return parcels.length;
}

function paintSite(pen: Pen, site: Site) {
  for (const rings of site.land) pen.polygon(rings, { fill: color.LOT });
  for (const rings of site.parks ?? []) pen.polygon(rings, { fill: color.PARK });
  // The street round the site is only suggested.
  const rim = site.params.boundary === "none" ? 0 : clamp(10 * pen.scale, 1.5, 9);
  for (const ring of rim ? site.land.flatMap((rings) => rings.slice(0, 1)) : []) {
    pen.line(closed(ring), { stroke: color.KERB, width: rim + 1.5 });
    pen.line(closed(ring), { stroke: color.STREET, width: rim });
  }
  for (const { points, width: metres } of site.streets)
    pen.line(points, { stroke: color.PRESCRIBED, width: Math.max(0.45 * metres * pen.scale, 2) });
  for (const line of site.noStreet) {
    if (rim) pen.line(line, { stroke: color.PAPER, width: rim + 2.5 });
    pen.line(line, { stroke: color.WARNING, width: 2.5, dash: [7, 6] });
  }
}

function paintExclusions(pen: Pen, scene: Scene, box: Box) {
  for (const { fill, lands } of color.byCover(within(scene.exclusions.values(), box)))
    for (const land of lands) pen.polygon(land.rings, { fill });
}

/** Whatever a plan leaves of its site is street, such as its turning circles. */
function pave(pen: Pen, scene: Scene, site: number[][], box: Box) {
  pen.polygon(site, { fill: color.STREET });
  pen.context.save();
  pen.context.clip("evenodd");
  paintExclusions(pen, scene, box);
  pen.context.restore();
}

/** Draws all that meets the box, and gives a count that tells how much work that was. */
export function paintTown(pen: Pen, town: Town, colors: color.Colors, box: Box) {
  const { scene, draft } = town;
  const toPlan = wayOf(town) === "plan" ? (draft.site?.land ?? draft.plan?.land ?? []) : [];
  if (!draft.plan?.planned) for (const rings of toPlan) pen.polygon(rings, { fill: color.LOT });
  paintExclusions(pen, scene, box);
  const streets = within(scene.streets.values(), box);
  paintRoads(
    pen,
    streets.filter((street) => !isLimitLine(street)),
  );
  if (draft.plan?.planned) for (const rings of toPlan) pave(pen, scene, rings, box);
  const count = streets.length + paintLand(pen, scene, colors, box);
  for (const land of within(scene.buildings.values(), box))
    pen.polygon(land.rings, { fill: color.BUILDING });
  for (const land of within(scene.boundaries.values(), box))
    pen.polygon(land.rings, { stroke: color.BLOCK_LINE, dash: [6, 4] });
  for (const { line } of streets.filter(isLimitLine)) pen.line(line, { stroke: color.INK });
  if (pen.scale >= 2 * WORKING_SCALE)
    for (const node of streets.filter((street) => !isLimitLine(street)).flatMap(endsOf))
      pen.disc(node.at, clamp(1.6 * pen.scale, 1.5, 3), { fill: "#b5ac9b" });
  // Once the layout has begun, the town's own streets and parcels are its plan.
  if (draft.site && !town.hasLayout && !toPlan.length) paintSite(pen, draft.site);
  for (const rings of draft.plan?.planned ? [] : toPlan)
    pen.polygon(rings, { fill: `${color.ACCENT}14`, stroke: color.ACCENT, width: 2 });
  paintGround(pen, scene.ground, box);
  return count;
}
