// The colours of allot render, and the ways of colouring land by what is measured on it.
import { clamp } from "../plane";
import { FLAGS, type Land, type Measure } from "../protocol";
import { fromShown, toShown } from "../units";

export const PAPER = "#f3f0e9";
export const INK = "#4a443c";
export const STREET = "#ffffff";
export const KERB = "#cfc8ba";
export const LOT_LINE = "#8f7a62";
export const BLOCK_LINE = "#6e5e4c";
export const KEPT_LINE = "#5d5143";
export const LOT = "#ebd3ae";
export const GREEN = "#c9d8b4";
export const PARK = "#b3c9a3";
export const WATER = "#b4d2de";
export const BUILDING = "#9a938a";
export const NEUTRAL = "#e3ded3";
export const ACCENT = "#2b6c94";
export const WARNING = "#b8503a";
export const PRESCRIBED = "#f0b572";
export const RAMP = ["#faf0cf", "#dde5b2", "#a9d2ac", "#71b7af", "#4a95aa", "#3f6e9b", "#424a7e"];
export const PALETTE = ["#e08e6d", "#7fafc9", "#ebc66a", "#b396c4", "#6fb8ac", "#e3a3b5"];

export const TINTS = ["#f0dcba", LOT, "#e6c9a0", "#f2e2c6", "#e9cbab", "#e2bf98"];
const KINDS = [
  ["lot", LOT],
  ["corner", "#d9987a"],
  ["inner land", GREEN],
  ["undivided", PARK],
  ["open land", PARK],
  ["park", PARK],
  ["steep land", "#bdb88c"],
  ["remainder", "#d8dbc8"],
] as const;

/** Open land is the last kind and the only one with a use, so its uses follow it in the table. */
const kindOf = (land: Land & { use?: number }) => land.kind + (land.use ?? 0);

/** What excluded land may be. Each is drawn over those before it, as a pond lies in a park. */
const COVERS = [
  { label: "left out", fill: NEUTRAL, words: /^$/ },
  { label: "park", fill: "#a9ce94", words: /^(park|green|wood|forest|garden)$/i },
  { label: "golf course", fill: "#cbe3a6", words: /^golf$/i },
  { label: "cemetery", fill: "#a6bfab", words: /^cemetery$/i },
  { label: "square", fill: "#dedce0", words: /^square$/i },
  { label: "water", fill: WATER, words: /^(water|river|lake|pond|sea|canal)$/i },
  { label: "railway", fill: "#b9b3bd", words: /^(rail|railway)$/i },
] as const;

const coverOf = (resource = "") => COVERS.find(({ words }) => words.test(resource)) ?? COVERS[0];

/** Exclusions, whose names are their resources, in groups from the bottom up. */
export function byCover<T extends { name?: string | undefined }>(exclusions: readonly T[]) {
  const covers = exclusions.map((land) => coverOf(land.name));
  return COVERS.map((cover) => ({
    ...cover,
    lands: exclusions.filter((_, i) => covers[i] === cover),
  })).filter(({ lands }) => lands.length);
}

export const MEASURES: Record<Measure, { label: string; unit: string }> = {
  area: { label: "Area", unit: "m2" },
  aspect: { label: "Aspect", unit: "" },
  frontage: { label: "Frontage", unit: "m" },
  neighbors: { label: "Neighbours", unit: "" },
};
export type Theme = "plain" | "flags" | Measure;

/** Only lots are measured, as one park would outweigh a hundred of them. */
export const isLot = (land: Land) => land.kind === 0;

export const cycle = (colors: readonly string[], i: number) => colors[i % colors.length] ?? NEUTRAL;
/** `share` runs from 0 to 1. */
export const shade = (colors: readonly string[], share: number) =>
  cycle(colors, clamp(Math.floor(share * colors.length), 0, colors.length - 1));

/** As many classes as the ramp has, each `step` wide. The first and last are open-ended. */
export interface Scale {
  start: number;
  step: number;
}

/** Classes, round in the user's units, that leave out no more than the rarest extremes. */
export function scaleFor(lands: readonly Land[], measure: Measure): Scale {
  const { unit } = MEASURES[measure];
  const every = Math.ceil(lands.length / 2000);
  const values = Float64Array.from(
    lands.filter((_, i) => i % every === 0),
    (land) => toShown(land[measure], unit),
  ).sort();
  const at = (share: number) => values[Math.floor(share * (values.length - 1))] ?? 0;
  const rough = Math.max((at(0.97) - at(0.02)) / RAMP.length, at(0.5) / 50, 0.01);
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([1, 2, 2.5, 5].find((k) => k * power >= rough) ?? 10);
  const step = measure === "neighbors" ? Math.ceil(round) : round;
  return {
    start: fromShown(Math.floor(at(0.02) / step) * step, unit),
    step: fromShown(step, unit),
  };
}

export const shareOf = (scale: Scale, value: number) =>
  (value - scale.start) / (scale.step * RAMP.length) + 1e-9;

export class Colors {
  theme: Theme = "plain";
  scale: Scale = { start: 0, step: 1 };

  of(land: Land & { seed?: number }) {
    if (this.theme === "flags")
      return land.flags ? cycle(PALETTE, Math.log2(land.flags & -land.flags)) : NEUTRAL;
    if (this.theme !== "plain")
      return isLot(land) ? shade(RAMP, shareOf(this.scale, land[this.theme])) : NEUTRAL;
    if (land.color) return land.color;
    if (isLot(land) && land.seed) return cycle(TINTS, land.seed);
    return KINDS[kindOf(land)]?.[1] ?? LOT;
  }

  /** The legend of a theme that is not a measure: a label, a colour and a count for each class. */
  keys(lands: readonly Land[]): [string, string, number][] {
    const count = (test: (land: Land) => unknown) => lands.filter(test).length;
    if (this.theme === "plain")
      return KINDS.map(([label, color], i) => [label, color, count((land) => kindOf(land) === i)]);
    const keys = FLAGS.map((flag, i): [string, string, number] => [
      flag.replaceAll("_", " "),
      cycle(PALETTE, i),
      count((land) => land.flags & (1 << i)),
    ]);
    return [["no flag", NEUTRAL, count((land) => !land.flags)], ...keys];
  }
}
