// A site is either planned to a standard or laid out. Until it has either, the user may choose.
import type { Town } from "../town";

export type Way = "plan" | "layout";

let chosen: Way | undefined;

export const chooseWay = (way: Way | undefined) => void (chosen = way);

export const canChooseWay = (town: Town) => !town.hasLayout && !town.draft.plan?.planned;

export function wayOf(town: Town): Way {
  if (!canChooseWay(town)) return town.hasLayout ? "layout" : "plan";
  // A site that comes back from a file with a layout's marks on it was meant for one.
  const site = town.draft.site;
  const marks = site && [...site.streets, ...site.noStreet, ...Object.keys(site.params)];
  return chosen ?? (marks?.length ? "layout" : "plan");
}
