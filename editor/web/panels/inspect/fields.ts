// The fields of a street or a parcel. Those that came with the user's file are folded away.
import type { Fields } from "../../protocol";
import type { Town } from "../../town";
import type { Form } from "../form";
import { section } from "../form";
import { more } from "../more";

/** One street or parcel, and its fields as they now are. */
export interface Owner {
  layer: "streets" | "parcels";
  id: number;
  fields(): Fields | undefined;
}

export const otherNames = (fields: Fields = []) =>
  fields.map(([name]) => name).filter((name) => !/^(name|color)$/i.test(name));

export function fieldRow(form: Form, town: Town, owner: Owner, label: string, field: string) {
  const { layer, id } = owner;
  return form.field(
    label,
    () => owner.fields()?.find(([key]) => key.toLowerCase() === field.toLowerCase())?.[1] ?? "",
    (value) => town.edit({ op: "field", layer, id, field, value }),
  );
}

export function otherFields(form: Form, town: Town, owner: Owner) {
  const rows = otherNames(owner.fields()).map((name) => fieldRow(form, town, owner, name, name));
  return rows.length > 0 && section("", more("Other fields", ...rows));
}
