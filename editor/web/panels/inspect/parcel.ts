// The inspector's sections for the selected parcel.
import { button, capital, figure, h, swatch } from "../../dom";
import type { Parts } from "../../parts";
import { flagNames } from "../../protocol";
import type { Selection } from "../../selection";
import type { Town } from "../../town";
import { quantity, toShown } from "../../units";
import { aside, type Form, section } from "../form";
import { explainFlags } from "../kept";
import { stripsSwitch } from "./block";
import { fieldRow, otherFields, type Owner } from "./fields";
import { blockTally } from "./lots";

const COLORS = {
  Blue: "#5b94c4",
  Teal: "#6fb8ac",
  Green: "#7fa86b",
  Yellow: "#ebc66a",
  Red: "#cf6f5c",
  Purple: "#a58abb",
};

const owner = (selection: Selection): Owner => ({
  layer: "parcels",
  id: selection.picked.parcel ?? 0,
  fields: () => selection.details?.parcel?.fields,
});

function colors(form: Form, town: Town, id: number) {
  const current = () => town.scene.parcels.get(id)?.color ?? "";
  const set = (value: string) =>
    town.edit({ op: "field", layer: "parcels", id, field: "color", value });
  const buttons = Object.entries({ "No colour": "", ...COLORS }).map(([name, color]) => {
    const choice = button("", () => set(color), color ? "plain" : "plain none");
    choice.append(swatch(color));
    choice.ariaLabel = choice.title = name;
    form.watch(() => (choice.ariaPressed = String(current() === color)));
    return choice;
  });
  const other = h("input", {
    type: "color",
    ariaLabel: "Another colour",
    title: "Another colour",
  });
  other.onchange = () => void set(other.value);
  form.follow(current, (color) => (other.value = /^#\w{6}$/.test(color) ? color : "#ffffff"));
  return h("div", "field", h("span", {}, "Colour"), h("div", "colors", ...buttons, other));
}

export function aboutParcel(form: Form, { town, selection }: Parts) {
  const id = selection.picked.parcel ?? 0;
  const about = () => selection.details?.parcel;
  const problems = () => explainFlags(about()?.flags ?? 0);
  return section(
    "",
    h("h2", {}, `Parcel ${id}`),
    form.when(() => about()?.flags, form.text("p", problems, "problem")),
    fieldRow(form, town, owner(selection), "Name", "name"),
    colors(form, town, id),
    form.check(
      "Lock: keep this shape",
      () => about()?.locked ?? false,
      (locked) => town.edit({ op: "lock", layer: "parcels", ids: [id], locked }),
    ),
    aside("Its name and colour follow it through edits."),
  );
}

export function parcelMeasures(form: Form, { selection }: Parts) {
  const about = () => selection.details?.parcel;
  const length = (key: "frontage" | "depth") => quantity(about()?.[key] ?? 0, "m", 1);
  return section(
    "Measures",
    form.facts({
      Area: () => quantity(about()?.area ?? 0, "m2"),
      Frontage: () => length("frontage"),
      Size: () => `${figure(toShown(about()?.width ?? 0, "m"), 1)} × ${length("depth")}`,
      Neighbours: () => figure(about()?.neighbors ?? 0),
      Kind: () => capital(about()?.kind ?? ""),
      Flags: () => flagNames(about()?.flags ?? 0).join(", ") || "None",
    }),
    ...["Lot number", "Lot type", "Use", "Height", "Slope", "Walk to a park"].map((label) => {
      const fact = () => about()?.facts.find(([name]) => name === label)?.[1];
      return form.when(fact, h("div", {}, form.facts({ [label]: () => fact() ?? "" })));
    }),
  );
}

export function parcelBlock(form: Form, parts: Parts) {
  const { selection } = parts;
  return section(
    "Its block",
    form.when(
      () => blockTally(selection).kept,
      aside("Its parcels are kept: they stretch with the streets. Recut them under Block."),
    ),
    ...stripsSwitch(form, parts),
  );
}

export const parcelFields = (form: Form, { town, selection }: Parts) =>
  otherFields(form, town, owner(selection));
