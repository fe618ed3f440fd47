// Kept parcels: saying which are and why one is flagged, and the buttons that keep, recut and
// renumber them.
import { button, counted, figure } from "../dom";
import { clearMessages, say } from "../messages";
import { flagNames } from "../protocol";
import type { Town } from "../town";
import { type Form, row, section } from "./form";

const FLAG_WORDS: Partial<Record<string, string>> = {
  small: "It is smaller than the least area.",
  large: "It is larger than the greatest area.",
  narrow: "It is narrower than the least width.",
  landlocked: "It has no street.",
  fallback: "Its block's style failed, so another was used.",
  wide: "It is wider than the greatest width.",
  short_front: "It has less than the least frontage.",
  shallow: "It is shallower than the least depth.",
  elongated: "It is too long for its width.",
};

export const explainFlags = (bits: number) =>
  flagNames(bits)
    .map((flag) => FLAG_WORDS[flag])
    .join(" ");

/** Some blocks, and how many of them have kept parcels. */
export interface Tally {
  count: number;
  kept: number;
}

export const townTally = (town: Town): Tally => ({
  count: town.state.counts.blocks,
  kept: town.keptBlocks,
});

/** `blocks` is undefined for the whole town, here and below. */
const recut = (town: Town, blocks?: number[]) => town.edit({ op: "recut", blocks });

export function renumberButton(town: Town, blocks?: number[], tell: (text: string) => void = say) {
  const renumber = async () => {
    if (await town.edit({ op: "renumber", blocks }))
      tell(
        "The lots are now numbered in order along their streets. Locked ones keep their numbers.",
      );
  };
  return button("Renumber the lots", renumber);
}

function describe({ count, kept }: Tally) {
  if (!kept) return "They are cut anew, by the lot settings, whenever a street moves.";
  const which =
    kept === count ? "They are" : `Those of ${figure(kept)} of the ${counted(count, "block")} are`;
  return `${which} kept: they stretch with the streets, and the lot settings wait until you recut.`;
}

export function keptSection(form: Form, town: Town, tally: () => Tally, blocks?: number[]) {
  const keep = () => town.edit({ op: "keep", blocks });
  return form.when(
    () => tally().count,
    section(
      "Parcels",
      form.text("p", () => describe(tally()), "aside"),
      row(
        form.button("Keep these parcels", keep, () => tally().kept < tally().count),
        form.button(
          "Recut",
          () => recut(town, blocks),
          () => tally().kept,
        ),
      ),
      row(renumberButton(town, blocks)),
    ),
  );
}

/** After a lot setting, which would seem to be broken if all its blocks are kept. */
export function offerToRecut(town: Town, { count, kept }: Tally, blocks?: number[]) {
  if (!kept || kept < count) return;
  // This says what the notice of the setting has said, and offers the remedy.
  clearMessages();
  say("These parcels are kept, so the setting has not changed them.", "note", {
    label: "Recut them now",
    act: () => recut(town, blocks),
  });
}
