// What an edit does to single lots: their areas, the locks in its way, and the streets they lose.
import { capital, counted, figure } from "../dom";
import { listOf } from "../locks";
import { say } from "../messages";
import type { Parts } from "../parts";
import { closed, encloses, least, meets, nearestOn, type Point } from "../plane";
import type { Parcel } from "../protocol";
import type { Town } from "../town";
import { quantity, toShown } from "../units";
import { ACCENT, WARNING } from "./colors";
import { areasShown, writeInside } from "./dimensions";
import type { Pen } from "./pen";

const BY_HAND = ["splitLots", "mergeLots", "moveLotLine", "moveLotCorner", "slideLotLine"];
/** For how many ms after such an edit the areas stay on the map. */
const AREAS_SHOWN_MS = 6000;
const MOST_AREAS = 40;

/** Its centre, unless that is near a side or beyond it, as in a bent parcel. */
function spotIn({ centre, rings, box: [left, bottom, right, top] }: Parcel) {
  const sides = rings.map(closed);
  const room = (p: Point) =>
    encloses(rings, p) ? Math.min(...sides.map((side) => nearestOn(side, p).away)) : 0;
  const shares = [0.15, 0.3, 0.5, 0.7, 0.85];
  const tried = shares.flatMap((x) =>
    shares.map((y): Point => [left + x * (right - left), bottom + y * (top - bottom)]),
  );
  const best = least(tried, (p) => -room(p), 0) ?? centre;
  return room(centre) < room(best) / 2 ? best : centre;
}

function drawArea(pen: Pen, parcel: Parcel, was: Parcel | undefined) {
  areasShown.add(parcel.id);
  const color = parcel.flags & ~(was?.flags ?? 0) ? WARNING : ACCENT;
  const at = spotIn(parcel);
  const hasSign = at === parcel.centre && (parcel.flags || parcel.locked);
  const area = quantity(parcel.area, "m2");
  // It stands clear of the sign of a flag, a lock or a breach. A narrow lot has it along its length.
  const isWritten =
    (!hasSign && writeInside(pen, parcel, at, area, { color })) ||
    (hasSign ? [-16] : [0, -16]).some((down) =>
      [false, true].some((minor) => pen.place(at, area, { color, down, minor })),
    );
  if (!isWritten || !was) return;
  const change = toShown(parcel.area - was.area, "m2");
  const text = `${change < 0 ? "−" : "+"}${figure(Math.abs(change), 1)}`;
  pen.place(at, text, { color, down: 15, minor: true });
}

/** Each as it was, so that the user sees what would be lost. */
function drawBrokenLocks(pen: Pen, { brokenLocks, scene }: Town) {
  for (const { kind, id } of brokenLocks) {
    const land = kind === "block" ? scene.blocks.get(id) : scene.was(id);
    if (land && meets(land.box, pen.extent))
      pen.polygon(land.rings, { fill: `${WARNING}30`, stroke: WARNING, width: 2, dash: [5, 3] });
  }
}

function tellOfLostStreets({ scene }: Town) {
  const lost = scene.justLandlocked().map(({ id, name }) => ({ kind: "parcel", id, name }));
  // Those with names come first, as only a few are listed.
  lost.sort((a, b) => Number(!a.name) - Number(!b.name));
  const [first, second] = lost;
  if (!first) return;
  const which = first.name || !second ? capital(listOf(lost)) : counted(lost.length, "parcel");
  say(`${which} ${second ? "have" : "has"} no street now.`);
}

export function showLotChanges({ town, mapView }: Parts) {
  let until = 0;
  let revision = -1;
  town.stepped.on(({ op }) => {
    if (op !== "undo" && op !== "redo") tellOfLostStreets(town);
    if (!BY_HAND.includes(op)) return;
    [until, revision] = [performance.now() + AREAS_SHOWN_MS, town.state.revision];
    setTimeout(() => mapView.redraw(), AREAS_SHOWN_MS + 50);
  });
  mapView.drawOver.on((pen) => {
    areasShown.clear();
    drawBrokenLocks(pen, town);
    const isShown = town.dragging
      ? BY_HAND.includes(town.previewed?.op ?? "")
      : revision === town.state.revision && performance.now() < until;
    if (!isShown) return;
    // The area of a flagged lot may jut out of it, so the others choose their room first.
    const resized = town.scene.justResized().slice(0, MOST_AREAS);
    for (const parcel of resized.sort((a, b) => Number(!!a.flags) - Number(!!b.flags)))
      drawArea(pen, parcel, town.scene.was(parcel.id));
  });
}
