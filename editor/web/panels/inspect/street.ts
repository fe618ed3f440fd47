// The inspector's sections for the selected streets or nodes.
import { counted, h } from "../../dom";
import type { Parts } from "../../parts";
import { lengthOf } from "../../plane";
import { isLimitLine, type Param } from "../../protocol";
import type { Selection } from "../../selection";
import { quantity } from "../../units";
import { aside, type Form, row, section } from "../form";
import { paramRow } from "../params";
import { fieldRow, otherFields, type Owner } from "./fields";
import { slidable } from "./lots";

const WIDTH: Param = {
  name: "width",
  like: "street_width",
  type: "number",
  least: 0,
  most: 1000,
  choices: [],
  default: "10",
  unit: "m",
  help: "The whole right of way",
};

const owner = (selection: Selection): Owner => ({
  layer: "streets",
  id: selection.picked.streets[0] ?? 0,
  fields: () => selection.details?.street?.fields,
});

export function aboutStreets(form: Form, { town, selection }: Parts) {
  const { streets, nodes } = selection.picked;
  const [id] = streets;
  if (!id) return section("", h("h2", {}, counted(nodes.length, "node")));
  const length = () => selection.streets().reduce((sum, street) => sum + lengthOf(street.line), 0);
  const width = paramRow(form, WIDTH, {
    own: () => {
      const widths = new Set(selection.streets().map((street) => street.width));
      return widths.size === 1 ? String([...widths][0]) : null;
    },
    ...slidable(
      town,
      (values) => ({
        op: "width",
        streets,
        width: Number(values.width ?? town.state.streets.street_width ?? "10"),
      }),
      () => 40 * streets.length,
    ),
  });
  const straighten = () => town.edit({ op: "bend", street: id, points: [] });
  const isBent = () => selection.streets().some((s) => s.line.length > 4 && s.from !== s.to);
  const single = streets.length === 1;
  return section(
    "",
    h("h2", {}, single ? `Street ${id}` : counted(streets.length, "street")),
    form.when(
      () => single && selection.streets().some(isLimitLine),
      aside("This is a limit line: it has no width, and no lot fronts on it."),
    ),
    form.facts({ Length: () => quantity(length(), "m") }),
    single && fieldRow(form, town, owner(selection), "Name", "name"),
    width,
    form.check(
      "Lots may front on it",
      () => selection.streets().every((street) => street.access),
      (access) => town.edit({ op: "access", streets, access }),
    ),
    single && row(form.button("Straighten", straighten, isBent)),
  );
}

export const streetFields = (form: Form, { town, selection }: Parts) =>
  selection.picked.streets.length === 1 && otherFields(form, town, owner(selection));
