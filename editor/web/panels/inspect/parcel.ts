// The inspector's sections for the selected parcel.
import { capital, figure, h } from "../../dom";
import type { Parts } from "../../parts";
import { flagNames } from "../../protocol";
import type { Selection } from "../../selection";
import { quantity, toShown } from "../../units";
import { aside, type Form, section } from "../form";
import { explainFlags } from "../kept";
import { stripsSwitch } from "./block";
import { backToGenerated, useChoice } from "./by-hand";
import { colors } from "./colors";
import { fieldRow, otherFields, type Owner } from "./fields";

const owner = (selection: Selection): Owner => ({
  layer: "parcels",
  id: selection.picked.parcel ?? 0,
  fields: () => selection.details?.parcel?.fields,
});

const factOf = ({ details }: Selection, label: string) =>
  details?.parcel?.facts.find(([name]) => name === label)?.[1] ?? "";

export function aboutParcel(form: Form, parts: Parts) {
  const { town, selection } = parts;
  const id = selection.picked.parcel ?? 0;
  const about = () => selection.details?.parcel;
  const problems = () => explainFlags(about()?.flags ?? 0);
  // Breaches and sheets know a lot by its number, and files know it by its id.
  const number = () => factOf(selection, "Lot number");
  const title = () =>
    number() ? `Lot ${number()} of block ${about()?.block ?? 0}` : `Parcel ${id}`;
  return section(
    "",
    h("div", "step", form.text("h2", title), form.when(number, aside(`parcel ${id}`))),
    form.when(() => about()?.flags, form.text("p", problems, "problem")),
    fieldRow(form, town, owner(selection), "Name", "name"),
    colors(form, town, [id]),
    useChoice(form, parts),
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
      Flags: () =>
        flagNames(about()?.flags ?? 0)
          .join(", ")
          .replaceAll("_", " ") || "None",
    }),
    ...["Lot type", "Height", "Slope", "Walk to a park"].map((label) => {
      const fact = () => factOf(selection, label);
      return form.when(fact, h("div", {}, form.facts({ [label]: fact })));
    }),
  );
}

export const parcelBlock = (form: Form, parts: Parts) =>
  section("Its block", ...backToGenerated(form, parts), ...stripsSwitch(form, parts));

export const parcelFields = (form: Form, { town, selection }: Parts) =>
  otherFields(form, town, owner(selection));
