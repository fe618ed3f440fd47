// What a file leaves open about how to read it, as controls: its layer, its system and its unit.
import { h } from "../dom";
import { more } from "./more";

export type Meaning = "streets" | "parcels" | "blocks" | "site" | "reference";

/** What the server has seen in a file. */
export interface Contents {
  /** A town as allot saved it. */
  saved: boolean;
  /** The likeliest comes first. */
  meanings: Meaning[];
  hasLines: boolean;
  hasAreas: boolean;
  /** Empty unless there is a choice. */
  layers: string[];
  layer: string | null;
  asksLayer: boolean;
  asksSystem: boolean;
  /** It cannot be read until a system is stated. */
  needsSystem: boolean;
  looksLikeDegrees: boolean;
  asksUnit: boolean;
  /** Metres in a unit of a drawing, or 0. */
  unit: number;
}

const DEGREES = "EPSG:4326";
const UNITS = [
  ["m", "Metres", 1],
  ["ft", "Feet", 0.3048],
  ["us-ft", "US survey feet", 1200 / 3937],
  ["mm", "Millimetres", 0.001],
  ["cm", "Centimetres", 0.01],
  ["in", "Inches", 0.0254],
  ["yd", "Yards", 0.9144],
] as const;

const select = (...options: (readonly [value: string, label: string, ...unknown[]])[]) =>
  h("select", {}, ...options.map(([value, label]) => h("option", { value }, label)));
const field = (label: string, control: HTMLElement) => h("label", "field", label, control);

function systemChoices({ asksSystem, needsSystem, unit }: Contents) {
  const hasNone = asksSystem || unit > 0;
  const own = hasNone ? "None, or the same as the town" : "As the file says";
  return select(
    ...(needsSystem ? [] : [["", own] as const]),
    ...(hasNone && !needsSystem ? [] : [["local", "None: plain lengths"] as const]),
    [DEGREES, "Longitude and latitude (WGS 84)"],
    ["code", "Another, by its EPSG code…"],
  );
}

/** The controls that the file calls for are in sight, and the others are folded away. */
export function readingControls(contents: Contents, allLayers: boolean, changed: () => void) {
  const names = [...new Set([contents.layer ?? [], contents.layers].flat())];
  const layer = select(...names.map((name) => [name, name] as const), ["", "All layers"]);
  if (allLayers) layer.value = "";
  const system = systemChoices(contents);
  if (contents.looksLikeDegrees) system.value = DEGREES;
  const code = h("input", { type: "text", placeholder: "32633", inputMode: "numeric" });
  const codeField = field("EPSG code", code);
  codeField.hidden = true;
  const read = UNITS.find(([, , metres]) => Math.abs(metres / contents.unit - 1) < 1e-7)?.[1];
  const usual = read ? `${read}, as the file says` : "Metres, or that of its coordinate system";
  const unit = select(["", usual], ...UNITS);
  let isLayerChosen = false;
  layer.onchange = () => {
    isLayerChosen = true;
    changed();
  };
  system.onchange = () => {
    codeField.hidden = system.value !== "code";
    if (codeField.hidden) changed();
    else code.focus();
  };
  code.onchange = unit.onchange = changed;

  const rest = [field("Coordinate system", system), codeField, field("Drawing unit", unit)];
  const folded =
    contents.asksSystem || contents.asksUnit ? undefined : more("Coordinates", ...rest);
  return {
    elements: [
      ...(contents.layers.length ? [field("Layer", layer)] : []),
      ...(folded ? [folded] : rest),
    ],
    unfold: () => folded?.setAttribute("open", ""),
    get isLayerChosen() {
      return isLayerChosen;
    },
    /** An empty layer means all of them. */
    request() {
      const typed = code.value.replace(/\s/g, "").toUpperCase();
      const crs =
        system.value !== "code" ? system.value : /^\d*$/.test(typed) ? `EPSG:${typed}` : typed;
      return { layer: layer.value, crs, drawingUnit: unit.value };
    },
  };
}
