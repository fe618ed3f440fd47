// What is drawn over the town: names, locks, the selection, strips, and what an edit retired.
import { meets } from "../plane";
import type { Details, Parcel } from "../protocol";
import type { Selection } from "../selection";
import type { Town } from "../town";
import { ACCENT, cycle, GREEN, INK, PALETTE, WARNING } from "./colors";
import { drawDimensions, writeInside } from "./dimensions";
import type { Pen } from "./pen";

const LOCK = "M-4 -1h8v6h-8z M-2.5 -1v-2a2.5 2.5 0 0 1 5 0v2";
const CROSS = "M-4 -4l8 8 M4 -4l-8 8";
const SELECTED = "#c5e0f2a0";
const MOST_LABELS = 300;
/** In pixels: the size of a lock or a warning, and the least area that could hold a name. */
const SIGN = 14;
const LEAST_ROOM = 300;

function drawParcelName(pen: Pen, parcel: Parcel, isFlagged: boolean) {
  const { centre, name, locked } = parcel;
  if (locked || isFlagged) pen.reserve(centre, SIGN);
  if (locked) pen.mark(centre, LOCK, { stroke: INK, width: 1.4 });
  if (name) writeInside(pen, parcel, centre, name, {});
}

/** The selected parcel is written on first, so it has the first choice of room. */
export function drawNames(pen: Pen, town: Town, selection: Selection) {
  const { scene } = town;
  const { parcels, blocks } = scene;
  const selected = selection.subject === "parcel" && parcels.get(selection.picked.parcel ?? 0);
  const figures = selection.details?.figures.parcel;
  if (selected) drawParcelName(pen, selected, scene.isMarked(selected));
  if (selected && figures) drawDimensions(pen, selected, figures);
  let room = MOST_LABELS;
  for (const parcel of parcels.values()) {
    if ((!parcel.name && !parcel.locked) || !meets(parcel.box, pen.extent)) continue;
    const isSpeck = !parcel.locked && parcel.area * pen.scale ** 2 < LEAST_ROOM;
    if (parcel === selected || isSpeck) continue;
    if (room-- === 0) break;
    drawParcelName(pen, parcel, scene.isMarked(parcel));
  }
  for (const block of blocks.values())
    if (block.locked) pen.polygon(block.rings, { stroke: INK, width: 2.5, dash: [1, 5] });
  for (const { place, name, id } of town.state.retired) {
    pen.mark(place, CROSS, { stroke: WARNING, width: 2.5 });
    pen.place(place, `${name ?? `Parcel ${id}`} (retired)`, { down: 14, color: WARNING });
  }
}

export function drawRetired(pen: Pen, town: Town) {
  for (const parcel of town.scene.justRetired())
    pen.polygon(parcel.rings, { fill: `${WARNING}22`, stroke: WARNING, dash: [3, 3] });
}

function drawStrips(pen: Pen, { strips, faces }: Details) {
  for (const { rings, strip } of strips)
    pen.polygon(rings, { fill: `${strip < 0 ? GREEN : cycle(PALETTE, strip)}ee` });
  for (const rings of faces) pen.polygon(rings, { stroke: INK, dash: [4, 3] });
  for (const { rings } of strips) pen.polygon(rings, { stroke: INK, width: 1.8 });
}

export function drawSelection(pen: Pen, town: Town, selection: Selection) {
  if (selection.showStrips && selection.details) drawStrips(pen, selection.details);
  const ofParcel = selection.parcelIds.length > 0;
  for (const block of selection.blocks())
    pen.polygon(block.rings, { stroke: ACCENT, width: ofParcel ? 1 : 2.5 });
  for (const { line, width } of selection.streets()) {
    pen.line(line, { stroke: `${ACCENT}30`, width: Math.max(width * pen.scale, 4) });
    pen.line(line, { stroke: ACCENT, width: 1.5 });
  }
  for (const node of selection.nodes()) pen.disc(node.at, 6, { fill: ACCENT, stroke: "#fff" });
  const several = selection.subject === "parcels" ? selection.parcelIds : [];
  for (const id of several) {
    const { box, rings } = town.scene.parcels.get(id) ?? {};
    if (box && rings && meets(box, pen.extent))
      pen.polygon(rings, { fill: SELECTED, stroke: ACCENT, width: 2 });
  }
  const parcel = selection.parcel();
  if (!parcel) return;
  pen.polygon(parcel.rings, { stroke: "#fff", width: 5 });
  pen.polygon(parcel.rings, { stroke: ACCENT, width: 2.5 });
}
