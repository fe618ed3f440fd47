// The lot settings, of the town or of some blocks.
import { h } from "../../dom";
import { FIRST_LOT_SETTINGS, LOT_GROUPS } from "../../labels";
import type { Parts } from "../../parts";
import type { Selection } from "../../selection";
import type { Edit, Town } from "../../town";
import { aside, type Form, section } from "../form";
import { offerToRecut, type Tally, townTally } from "../kept";
import { type Changes, paramRows, type ParamSource, ranked } from "../params";

/** A slider that would redo more parcels than this does so only when it is let go. */
const MOST_LIVE = 20000;

export const blockTally = (selection: Selection): Tally =>
  selection.details?.blocks ?? { count: 0, kept: 0 };

/** The half of a ParamSource that makes its edits. */
export function slidable(town: Town, edit: (changes: Changes) => Edit, parcels: () => number) {
  return {
    set: (changes: Changes) => town.edit(edit(changes)),
    slide: () => {
      if (parcels() > MOST_LIVE) return undefined;
      const gesture = town.gesture();
      return { move: (changes: Changes) => gesture.move(edit(changes)), end: gesture.end };
    },
  };
}

function presets({ town, program }: Parts, blocks?: number[]) {
  const select = h(
    "select",
    { ariaLabel: "Preset" },
    h("option", { value: "" }, "Use a preset…"),
    ...program.presets.map((name) => h("option", {}, name)),
  );
  select.onchange = () => {
    if (select.value) void town.edit({ op: "preset", name: select.value, blocks });
  };
  select.onblur = () => (select.value = "");
  return select;
}

/** Lots have no greatest size unless they aim at the middle of their bounds, as a plan's do not. */
const withoutIdleDefaults = (source: ParamSource): ParamSource => ({
  ...source,
  lacksDefault: (name) =>
    (name === "area_max" || name === "width_max") &&
    (source.own("sizing") ?? source.inherited?.("sizing") ?? "middle") !== "middle",
});

/** `blocks` is undefined for the whole town. */
export function lotSettings(form: Form, parts: Parts, source: ParamSource, blocks?: number[]) {
  const isKept = () => {
    const { count, kept } = blocks ? blockTally(parts.selection) : townTally(parts.town);
    return kept > 0 && kept === count;
  };
  const table = ranked(parts.program.lots, FIRST_LOT_SETTINGS);
  return section(
    "Lots",
    form.when(
      isKept,
      aside("These parcels are kept, so these settings wait until you press Recut, below."),
    ),
    presets(parts, blocks),
    paramRows(form, table, withoutIdleDefaults(source), FIRST_LOT_SETTINGS.length, LOT_GROUPS),
  );
}

export function watchLotSettings({ town, selection, program }: Parts) {
  town.stepped.on((edit) => {
    const names = Object.keys(edit.values ?? {});
    const ofLots = edit.op === "preset" || program.lots.some(({ name }) => names.includes(name));
    const blocks = edit.blocks as number[] | undefined;
    if (ofLots) offerToRecut(town, blocks ? blockTally(selection) : townTally(town), blocks);
  });
}
