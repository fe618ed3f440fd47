// What the last edit did to the parcels: counted in the top bar, and shown on the map.
import { byId, counted, setText } from "./dom";
import { drawRetired } from "./map/marks";
import { say } from "./messages";
import type { Parts } from "./parts";
import type { Scene } from "./scene";

/** For how many ms the map shows the parcels that an edit retired. */
const RETIRED_SHOWN_MS = 5000;

/** The edits that make parcels wholly anew, so that the old ones would only hide them. */
const REMAKING = ["params", "preset", "recut", "divide", "mergeLots", "site", "layout", "takePlan"];

function describe(scene: Scene, op: string) {
  if (op === "mergeLots") return `${counted(scene.lost.parcels.size + 1, "parcel")} merged`;
  const counts = {
    new: scene.made.parcels.size,
    retired: scene.lost.parcels.size,
    flagged: scene.justFlagged().length,
  };
  return Object.entries(counts)
    .flatMap(([what, count]) => (count ? `${counted(count, "parcel")} ${what}` : []))
    .join(", ");
}

export function showOutcomes({ town, mapView }: Parts) {
  let retiredUntil = 0;
  let known = new Set<number>();
  /** The parcels with a name or another field that are newly retired. */
  const newlyRetired = () => {
    const fresh = town.state.retired.filter(({ id }) => !known.has(id));
    known = new Set(town.state.retired.map(({ id }) => id));
    return fresh;
  };
  newlyRetired();

  mapView.drawOver.on((pen) => {
    if (!town.dragging && performance.now() < retiredUntil) drawRetired(pen, town);
  });
  town.opened.on(() => {
    newlyRetired();
    retiredUntil = 0;
    setText(byId("last-edit"), "");
  });
  town.stepped.on((edit) => {
    const isTravel = edit.op === "undo" || edit.op === "redo";
    const isShown = !isTravel && !REMAKING.includes(edit.op);
    retiredUntil = isShown ? performance.now() + RETIRED_SHOWN_MS : 0;
    setTimeout(() => mapView.redraw(), RETIRED_SHOWN_MS + 50);
    setText(byId("last-edit"), isTravel ? "" : describe(town.scene, edit.op));
    const names = newlyRetired().map(({ id, name }) => (name ? `“${name}”` : `Parcel ${id}`));
    // A merge says itself whose fields it has retired.
    if (names.length && edit.op !== "mergeLots")
      say(
        `${names.slice(0, 3).join(", ")}${names.length > 3 ? " and others" : ""} had no land left, and retired. Undo brings it back.`,
      );
  });
}
