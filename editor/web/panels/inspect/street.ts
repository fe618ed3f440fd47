// The inspector's sections for the selected streets or nodes.
import { button, counted, h } from "../../dom";
import type { Parts } from "../../parts";
import { isLimitLine, type Param } from "../../protocol";
import type { Selection } from "../../selection";
import { selectWholeStreet } from "../../tools/whole-street";
import { aside, type Form, row, section } from "../form";
import { paramRow } from "../params";
import { otherFields, type Owner } from "./fields";
import { slidable } from "./lots";

const WIDTH: Param = {
  name: "width",
  like: "street_width",
  type: "number",
  least: 0,
  most: 1000,
  choices: [],
  default: null,
  unit: "m",
  help: "The whole right of way",
};

const owner = (selection: Selection): Owner => ({
  layer: "streets",
  id: selection.picked.streets[0] ?? 0,
  fields: () => selection.details?.street?.fields,
});

/** Goes from one piece to its whole street, and back. */
function piecesRow(selection: Selection) {
  const { streets, piece } = selection.picked;
  const [id = 0] = streets;
  const link = (label: string, act: () => unknown) => row(button(label, act, "plain link"));
  if (piece && streets.length > 1)
    return link("Select only the piece that I clicked", () => selection.set({ streets: [piece] }));
  if (piece ?? streets.length > 1) return false;
  return link("Select the whole street", () => selectWholeStreet(selection, id));
}

export function aboutStreets(form: Form, { town, selection, program }: Parts) {
  const { streets, nodes, piece } = selection.picked;
  const [id] = streets;
  if (!id) return section("", h("h2", {}, counted(nodes.length, "node")));
  const usual = program.streets.find((param) => param.name === "street_width")?.default;
  const width = paramRow(form, WIDTH, {
    own: () => {
      const widths = new Set(
        selection.streets().map((s) => (s.ownWidth ? String(s.width) : undefined)),
      );
      return widths.size === 1 ? [...widths][0] : null;
    },
    inherited: () => town.state.streets.street_width ?? usual ?? undefined,
    ...slidable(
      town,
      (values) =>
        values.width
          ? { op: "width", streets, width: Number(values.width) }
          : { op: "resetWidth", streets },
      () => 40 * streets.length,
    ),
  });
  const single = streets.length === 1;
  return section(
    "",
    h(
      "h2",
      {},
      single
        ? `Street ${id}`
        : piece
          ? `A street of ${streets.length} pieces`
          : counted(streets.length, "street"),
    ),
    form.when(
      () => single && selection.streets().some(isLimitLine),
      aside("This is a limit line: it has no width, and no lot fronts on it."),
    ),
    form.field(
      "Name",
      () => selection.details?.figures.streets?.name ?? "",
      (value) => town.edit({ op: "field", layer: "streets", ids: streets, field: "name", value }),
    ),
    piecesRow(selection),
    width,
    form.check(
      "Lots may front on it",
      () => selection.streets().every((street) => street.access),
      (access) => town.edit({ op: "access", streets, access }),
    ),
  );
}

export const streetFields = (form: Form, { town, selection }: Parts) =>
  selection.picked.streets.length === 1 && otherFields(form, town, owner(selection));
