// The inspector's sections for the selected blocks.
import { counted, figure, h } from "../../dom";
import type { Parts } from "../../parts";
import { aside, type Form, section } from "../form";
import { keptSection } from "../kept";
import type { ParamSource } from "../params";
import { blockTally, lotSettings, slidable } from "./lots";

export function stripsSwitch(form: Form, { selection }: Parts) {
  const show = (on: boolean) => {
    selection.showStrips = on;
    selection.touch();
  };
  const hasNone = () => /^(recursive|none)$/.test(selection.details?.blocks.style ?? "");
  // Kept parcels were not cut from the strips that their block would have now.
  const isCut = () =>
    !blockTally(selection).kept || blockTally(selection).kept < blockTally(selection).count;
  return [
    form.when(
      isCut,
      form.check("Show skeleton and strips", () => selection.showStrips, show),
    ),
    form.when(
      () => selection.showStrips && isCut() && hasNone(),
      aside("Only the skeleton and offset styles have strips."),
    ),
  ];
}

export function aboutBlocks(form: Form, parts: Parts) {
  const { town, selection } = parts;
  const { blocks } = selection.picked;
  const about = () => selection.details?.blocks;
  return section(
    "",
    h("h2", {}, blocks.length === 1 ? `Block ${blocks.join()}` : counted(blocks.length, "block")),
    form.facts({
      Parcels: () => figure(about()?.parcels ?? 0),
      "Style used": () => about()?.style ?? "mixed",
    }),
    ...stripsSwitch(form, parts),
    // No setting changes kept parcels anyway.
    form.when(
      () => about()?.locked !== 0 || about()?.kept !== blocks.length,
      form.check(
        "Lock against changes of settings",
        () => about()?.locked === blocks.length,
        (locked) => town.edit({ op: "lock", layer: "blocks", ids: blocks, locked }),
      ),
    ),
  );
}

export const blocksKept = (form: Form, { town, selection }: Parts) =>
  keptSection(form, town, () => blockTally(selection), selection.picked.blocks);

export function blockLots(form: Form, parts: Parts) {
  const { town, selection } = parts;
  const { blocks } = selection.picked;
  const about = () => selection.details?.blocks;
  const source: ParamSource = {
    own: (name) => about()?.params[name],
    inherited: (name) => town.state.lots[name],
    ...slidable(
      town,
      (values) => ({ op: "params", blocks, values }),
      () => about()?.parcels ?? 0,
    ),
  };
  return lotSettings(form, parts, source, blocks);
}
