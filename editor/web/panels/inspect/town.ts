// The inspector's sections for the town as a whole.
import { button, counted } from "../../dom";
import type { Parts } from "../../parts";
import type { Town } from "../../town";
import { aside, type Form, row, section } from "../form";
import { keptSection, townTally } from "../kept";
import { paramRows, type ParamSource } from "../params";
import { lotSettings, slidable } from "./lots";

const source = (town: Town, scope: "lots" | "streets"): ParamSource => ({
  own: (name) => town.state[scope][name],
  ...slidable(
    town,
    (values) => ({ op: "params", values }),
    () => town.state.counts.parcels,
  ),
});

export function townTotals(form: Form, { town }: Parts) {
  const totals = () => {
    const { streets, blocks, parcels } = town.state.counts;
    return [counted(streets, "street"), counted(blocks, "block"), counted(parcels, "parcel")];
  };
  return section(
    "",
    form.text("p", () => totals().join(" · "), "totals"),
  );
}

export function retiredParcels(form: Form, { town, mapView }: Parts) {
  const items = () =>
    town.state.retired.map(({ id, name, place }) =>
      row(
        button(name ?? `Parcel ${id}`, () => mapView.goTo(place), "plain link wide"),
        button("Forget", () => town.edit({ op: "forget", id }), "plain link"),
      ),
    );
  return form.when(
    () => town.state.retired.length,
    section(
      "Retired parcels",
      aside("They have lost their land, and come back if it does."),
      form.list("retired", () => town.state.retired, items),
    ),
  );
}

export const townKept = (form: Form, { town }: Parts) =>
  keptSection(form, town, () => townTally(town));

export const townLots = (form: Form, parts: Parts) =>
  lotSettings(form, parts, source(parts.town, "lots"));

export const townStreets = (form: Form, { town, program }: Parts) =>
  section("Streets", paramRows(form, program.streets, source(town, "streets"), 1));
