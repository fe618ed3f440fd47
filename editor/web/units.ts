// The units that the user reads and types. All that the page holds and sends is in metres.
import { figure } from "./dom";
import { ask } from "./server";
import { Signal } from "./signal";

export type Unit = "m" | "m2" | "degrees";

const FOOT = 0.3048;
const ACRE = 43560 * FOOT * FOOT;
const HECTARE = 10000;
const WORDS: Partial<Record<string, string>> = { m2: "m²", degrees: "°" };
const IN_FEET: Partial<Record<string, { word: string; size: number }>> = {
  m: { word: "ft", size: FOOT },
  m2: { word: "ft²", size: FOOT * FOOT },
};

/** The switch on the map sets them. */
export const units = { feet: false, changed: new Signal() };

const other = (unit: string) => (units.feet ? IN_FEET[unit] : undefined);

/** `unit` is the library's: "m", "m2", or one that is never converted. */
export const unitWord = (unit: string) => other(unit)?.word ?? WORDS[unit] ?? unit;
export const toShown = (value: number, unit: string) => value / (other(unit)?.size ?? 1);
export function fromShown(value: number, unit: string) {
  const size = other(unit)?.size;
  return size ? Number((value * size).toPrecision(13)) : value;
}

export const quantity = (value: number, unit: string, digits = 0) =>
  `${figure(toShown(value, unit), digits)} ${unitWord(unit)}`;

/** A parameter's value for its box. Anything but a number, such as a list, has its own units. */
export function shownText(text: string, unit: string) {
  const isNumber = text !== "" && Number.isFinite(Number(text));
  if (!isNumber || !other(unit)) return text;
  // The box has room for six digits.
  const value = toShown(Number(text), unit);
  return String(Number(value.toFixed(value < 1e3 ? 2 : value < 1e5 ? 1 : 0)));
}

/** A measure for its box. */
export const shownNumber = (value: number, unit: Unit, digits = unit === "m2" ? 1 : 3) =>
  String(Number(toShown(value, unit).toFixed(digits)));

/**
 * What was typed, in metres, square metres or degrees. The server reads all but bare numbers.
 * A direction is in degrees anticlockwise from east, and may be typed as a surveyor's bearing.
 */
export async function readMeasure(text: string, unit: Unit | "direction") {
  if (/^-?\d{1,9}(\.\d*)?$/.test(text)) return fromShown(Number(text), unit);
  return (await ask<{ value: number }>("measure", { unit, text })).json.value;
}

/** In hectares, or acres. */
export const largeArea = (area: number) =>
  units.feet ? { value: area / ACRE, word: "ac" } : { value: area / HECTARE, word: "ha" };
