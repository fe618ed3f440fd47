// Files in and out. They go through the browser, so the page never names a path.
import { button, h } from "../dom";
import type { Values } from "../protocol";
import { busy, fetchBytes } from "../server";
import type { Town } from "../town";
import { units } from "../units";
import { sentence } from "../wording";
import { showDialog } from "./dialog";
import { aside, row } from "./form";
import { renumberButton } from "./kept";

const FORMATS = [
  [".gpkg", "GeoPackage: every layer", "all"],
  [".geojson", "GeoJSON", "one"],
  [".shp.zip", "Shapefile, zipped", "one"],
  [".fgb", "FlatGeobuf", "one"],
  [".kml", "KML", "one"],
  [".csv", "CSV", "one"],
  [".dxf", "DXF: every layer, for CAD", "all"],
  ["-sheet.pdf", "Plan sheet, PDF", "sheet"],
  ["-sheet.svg", "Plan sheet, SVG", "sheet"],
  ["-sheet.png", "Plan sheet, PNG", "sheet"],
  ["-drawing.dxf", "DXF drawing, with labels and arcs", "drawing"],
  [".svg", "SVG map", "map"],
  [".png", "PNG map", "map"],
  [".schedule.csv", "Lot schedule, for a spreadsheet", "schedule"],
  [".check.html", "Check against a standard: a page", "check"],
  [".breaches.gpkg", "Check against a standard: a layer", "check"],
  [".glb", "glTF buildings", "model"],
  [".obj.zip", "OBJ buildings, zipped", "model"],
] as const;
const PAPERS = "A4,A3,A2,A1,A0,Letter,Tabloid,ARCH C,ARCH D,ARCH E".split(",");

export const fileName = (town: Town) => town.state.file.split("/").at(-1) ?? "";
export const filePlace = ({ state }: Town) => state.folder + state.file;

export interface ExportOptions {
  /** The layout in the making, rather than the town. */
  layout: boolean;
  /** The field by which a map is coloured. */
  color: string | undefined;
  params: Values;
  /** The standards that a check may use in place of the town's own. */
  presets: string[];
  /** The title of the one that the user has chosen for the town. */
  standard: string | undefined;
}

/** The fields that each kind of document has. */
const FIELDS: Record<string, string[] | undefined> = {
  sheet: ["title", "sheet", "scale", "units"],
  drawing: ["title", "scale", "units"],
  schedule: ["units"],
  check: ["standard", "units"],
};

/** A field that is left empty is chosen to fit. */
function documentFields(title: string, { presets, standard }: ExportOptions) {
  const choice = (...items: [string, string][]) =>
    h("select", {}, ...items.map(([value, label]) => h("option", { value }, label)));
  const named = (names: readonly string[]) => names.map((name): [string, string] => [name, name]);
  const field = (key: string, label: string, input: HTMLInputElement | HTMLSelectElement) => ({
    key,
    input,
    element: h("label", { className: "field", hidden: true }, label, input),
  });
  const unit = choice(["m", "Metres"], ["ft", "Feet"]);
  unit.value = units.feet ? "ft" : "m";
  const fields = [
    field("title", "Title", h("input", { type: "text", value: title })),
    field("sheet", "Paper", choice(["", "To fit"], ...named(PAPERS))),
    field(
      "scale",
      "Scale",
      h("input", { type: "text", placeholder: "To fit, or 1:1000, or 1in=50ft" }),
    ),
    field(
      "standard",
      "Standard",
      choice(["", standard ?? "The town's own settings"], ...named(presets)),
    ),
    field("units", "Units", unit),
  ];
  let kind = "";
  return {
    elements: fields.map(({ element }) => element),
    show(chosen: string) {
      kind = chosen;
      for (const { key, element } of fields) element.hidden = !FIELDS[kind]?.includes(key);
    },
    request() {
      const given = fields
        .filter(({ element, input }) => !element.hidden && input.value.trim())
        .map(({ key, input }): [string, string] => [key, input.value.trim()]);
      const labels = kind === "sheet" || kind === "drawing" ? { labels: true } : {};
      const unused = kind === "drawing" ? { color: undefined } : {};
      return { ...Object.fromEntries(given), ...unused, ...labels };
    },
  };
}

/** For a document that shows lot numbers, which edits leave out of order. */
function numbersOffer(town: Town) {
  const words = aside("Edits can leave lot numbers out of order.");
  words.role = "status";
  const renumber = renumberButton(town, undefined, (text) => (words.textContent = text));
  return h("div", "step", words, renumber);
}

export function showExport(town: Town, options: ExportOptions) {
  const offered = FORMATS.filter(([, , kind]) => !options.layout || kind !== "model");
  const format = h("select", {}, ...offered.map(([value, label]) => h("option", { value }, label)));
  const layer = h("select", {}, ...["parcels", "blocks", "streets"].map((x) => h("option", {}, x)));
  const layerField = h("label", { className: "field", hidden: true }, "Layer", layer);
  const problem = h("p", { className: "problem", role: "alert" });
  const stem = fileName(town).replace(/\.gpkg$/i, "");
  const fields = documentFields(stem, options);
  const numbers = numbersOffer(town);
  const showFields = () => {
    const kind = offered[format.selectedIndex]?.[2] ?? "";
    fields.show(kind);
    layerField.hidden = kind !== "one";
    numbers.hidden = options.layout || !["sheet", "drawing", "schedule"].includes(kind);
    problem.textContent = "";
  };
  format.onchange = showFields;
  // A plan is made to be handed in.
  if (town.draft.plan?.planned) format.value = "-sheet.pdf";
  showFields();
  const download = async () => {
    go.disabled = true;
    try {
      const ending = format.value.slice(format.value.indexOf("."));
      const request = {
        ...options,
        standard: "",
        ...fields.request(),
        format: ending,
        layer: layer.value,
      };
      const href = URL.createObjectURL(new Blob([await busy(fetchBytes("export", request))]));
      const part = layerField.hidden ? "export" : layer.value;
      const name = ending === format.value ? `${stem}-${part}${ending}` : stem + format.value;
      h("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      dialog.close();
    } catch (error) {
      problem.textContent = sentence(error instanceof Error ? error.message : String(error));
    }
    go.disabled = false;
  };
  const go = button("Download", download, "primary");
  const dialog: HTMLDialogElement = showDialog(
    "Export",
    h("h2", {}, options.layout ? "Export the layout" : "Export the town"),
    h("label", "field", "Format", format),
    layerField,
    ...fields.elements,
    numbers,
    aside(`There is no need to export to save: every edit is already in ${fileName(town)}.`),
    problem,
    row(
      go,
      button("Cancel", () => dialog.close()),
    ),
  );
}
