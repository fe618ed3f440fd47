// The inspector's sections that edit the selected lots by hand.
import { button, capital, counted, figure, h } from "../../dom";
import { type LotLine, outward } from "../../lots";
import type { Parts } from "../../parts";
import { mergeSelected } from "../../tools/lots";
import { largeArea, quantity } from "../../units";
import { aside, type Form, newId, row, section } from "../form";
import { measureField } from "../measure";
import { colors } from "./colors";

const USES = { lot: "Lot", park: "Park", steep: "Steep land", remainder: "Land left over" };
const COMPASS = "east north-east north north-west west south-west south south-east".split(" ");

function describe(line: LotLine) {
  const [x, y] = outward(line);
  const way = COMPASS[(Math.round(Math.atan2(y, x) / (Math.PI / 4)) + 8) % 8] ?? "";
  const unnamed = line.number ? `lot ${line.number}` : `parcel ${line.neighbor}`;
  const beyond = line.name ? `“${line.name}”` : unnamed;
  return `${line.rear ? "Rear" : capital(way)}, with ${beyond}`;
}

function labelled(label: string, select: HTMLSelectElement) {
  select.id = newId();
  return h("div", "field", h("label", { htmlFor: select.id }, label), select);
}

function lineChoice(form: Form, { selection: { lots } }: Parts) {
  const lines = () => lots.about?.lines ?? [];
  const select = h("select");
  select.onchange = () => lots.choose(lines()[select.selectedIndex]);
  let shown = "";
  form.watch(() => {
    const words = lines().map(describe);
    if (String(words) !== shown) select.replaceChildren(...words.map((w) => h("option", {}, w)));
    shown = String(words);
    select.selectedIndex = lines().findIndex((line) => line === lots.line);
  });
  return labelled("Line", select);
}

/** A typed area or width, and the line that slides to give it. */
export function lotSize(form: Form, parts: Parts) {
  const { town, selection } = parts;
  const { lots } = selection;
  const slide = (measure: "area" | "width") => async (value: number) => {
    const { parcel } = selection.picked;
    const near = (await lots.settled())?.near;
    return town.edit({ op: "slideLotLine", parcel, near, [measure]: value });
  };
  // It is not measured during a drag.
  const width = () => (!town.dragging && lots.line?.width) || undefined;
  const across = (label: string, isRear: boolean) =>
    form.when(
      () => lots.line?.rear === isRear,
      measureField(form, label, "m", width, slide("width")),
    );
  const problem = () => capital(lots.about?.problem ?? "");
  return [
    form.when(
      () => lots.line,
      section(
        "Slide a line to a size",
        lineChoice(form, parts),
        measureField(
          form,
          "Area",
          "m2",
          () => selection.parcel()?.area ?? lots.about?.sums.area,
          slide("area"),
        ),
        across("Width", false),
        across("Depth", true),
      ),
    ),
    form.when(problem, section("", form.text("p", problem, "problem"))),
    form.when(
      () => lots.about && !lots.line && !problem(),
      section("", aside("Its sides are those of its block, so it has no line to drag or slide.")),
    ),
  ];
}

export function useChoice(form: Form, { town, selection }: Parts) {
  const options = Object.entries(USES).map(([value, label]) => h("option", { value }, label));
  const other = h("option", { value: "", hidden: true }, "Choose…");
  const select = h("select", {}, other, ...options);
  const send = form.follow(
    () => selection.lots.about?.sums.use ?? "",
    (use) => (select.value = use),
  );
  select.onchange = () =>
    send(town.edit({ op: "lotUse", parcels: selection.parcelIds, use: select.value }));
  return labelled("Use", select);
}

/** The way back, for the kept blocks that the selected lots are in. */
export function backToGenerated(form: Form, { town, selection }: Parts) {
  const blocks = () => Object.keys(selection.lots.about?.kept ?? {}).map(Number);
  const words = () =>
    `The lots of ${blocks().length > 1 ? counted(blocks().length, "block") : "this block"} are ` +
    "kept: they stretch with the streets, and are not cut anew.";
  return [
    form.when(() => blocks().length, form.text("p", words, "aside")),
    form.when(
      () => blocks().length,
      row(button("Back to generated lots", () => town.edit({ op: "recut", blocks: blocks() }))),
    ),
  ];
}

export function severalLots(form: Form, parts: Parts) {
  const { town, selection } = parts;
  const ids = selection.picked.parcels;
  const sums = () => selection.lots.about?.sums;
  const total = () => {
    const large = largeArea(sums()?.area ?? 0);
    const also = large.value >= 1 ? ` (${figure(large.value, 2)} ${large.word})` : "";
    return quantity(sums()?.area ?? 0, "m2") + also;
  };
  return [
    section(
      "",
      h("h2", {}, counted(ids.length, "parcel")),
      form.facts({
        "Total area": total,
        "Mean area": () => quantity((sums()?.area ?? 0) / ids.length, "m2"),
        Frontage: () => quantity(sums()?.frontage ?? 0, "m", 1),
        Flagged: () => figure(sums()?.flagged ?? 0),
      }),
      row(button("Merge into one", () => mergeSelected(parts))),
    ),
    section(
      "For all of them",
      form.field(
        "Name",
        () => sums()?.name ?? "",
        (value) => town.edit({ op: "field", layer: "parcels", ids, field: "name", value }),
      ),
      colors(form, town, ids),
      useChoice(form, parts),
      form.check(
        "Lock: keep their shapes",
        () => sums()?.locked === ids.length,
        (locked) => town.edit({ op: "lock", layer: "parcels", ids, locked }),
      ),
      ...backToGenerated(form, parts),
    ),
  ];
}
