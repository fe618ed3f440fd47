// TypeScript for the core's tables of parameters, and for the presets.

const INTERFACES = {
  lots: "LotParameters",
  streets: "StreetParameters",
  layout: "LayoutParameters",
  massing: "MassingParameters",
  plan: "PlanParameters",
  plan_lots: "PlanLotParameters",
  standard: "StandardParameters",
};
/** A bound beyond this only keeps arithmetic safe, and tells a reader nothing. */
const UNBOUNDED = 1e6;

const union = (words) => words.map((word) => JSON.stringify(word)).join(" | ");

function typeOf({ type, choices, unit, most }) {
  if (type === "choice") return union(choices) + (choices.includes("yes") ? " | boolean" : "");
  if (type === "integer") return "number";
  if (type === "number") return unit || most <= 1 ? "Quantity" : "number";
  return type === "list"
    ? "string | readonly string[]"
    : "string | number | readonly (string | number)[]";
}

function commentOf({ type, help, least, most, unit, default: usual }) {
  const hasRange = ["number", "integer"].includes(type) && least > -UNBOUNDED;
  const range = `From ${least}${most < UNBOUNDED ? ` to ${most}` : ""}${unit && ` ${unit}`}.`;
  const sentences = [`${help}.`, hasRange && range, usual !== null && `Default ${usual}.`];
  // The comment must not end early, nor a tag begin in it.
  return sentences.filter(Boolean).join(" ").replaceAll("*/", "* /").replaceAll(" @", " \\@");
}

/** `parameters` is the package's function of that name. */
export function tableTypes(parameters, presets) {
  const interfaces = Object.entries(INTERFACES).map(([table, name]) => {
    const members = parameters(table).map(
      (p) => `  /** ${commentOf(p)} */\n  ${p.name}?: ${typeOf(p)};\n`,
    );
    return `export interface ${name} {\n${members.join("")}}\n`;
  });
  return `// Made by tools/tables.js.
/** A number, or text with its unit, such as "50ft", "0.25ac" or "10%". */
export type Quantity = number | string;
export type PresetName = ${union(Object.keys(presets))};
${interfaces.join("")}`;
}

export const presetValues = (presets) => `// Made by tools/tables.js.
/** The presets that can be given by name. */
export const PRESETS: Readonly<Record<string, Readonly<Record<string, unknown>> | undefined>> = ${JSON.stringify(presets)};
`;
