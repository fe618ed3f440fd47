// The properties of one input feature. Names are matched as a file's fields are: in any letter
// case, and whatever their spaces, hyphens and underscores.
import type { Properties } from "./geojson.js";
import { c, note, output } from "./native/calls.js";

export const plainName = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");

export const isBlank = (value: unknown) =>
  value === null || value === undefined || (typeof value === "string" && !value.trim());

/** A value as a cell of a table would hold it. */
export function textOf(value: unknown): string {
  if (isBlank(value)) return "";
  if (typeof value === "boolean") return value ? "1" : "0";
  return typeof value === "object"
    ? JSON.stringify(value)
    : String(value as string | number | bigint);
}

/** Whether a field such as `bridge` is set: anything but nothing, 0, or the word for no. */
export const isSet = (value: unknown) =>
  !/^(|0|no?|none|f|false|nein|falsch|non|faux|nee|nej|nei|nie|ne|ei|n[aã]o|falso)$/i.test(
    textOf(value).trim(),
  );

/** A list with commas, or an array. */
export const itemsOf = (value: unknown) =>
  Array.isArray(value) ? value.map(textOf) : isBlank(value) ? [] : textOf(value).split(",");

/** A positive whole number that JavaScript holds exactly, or else 0. */
export function idOf(value: unknown) {
  const number = Number(textOf(value));
  return Number.isSafeInteger(number) && number > 0 ? number : 0;
}

/** Metres from a number of `units`, or from text such as "40 ft". NaN if it is neither. */
export function lengthOf(value: unknown, units: number, unit = "m") {
  const result = { read: false };
  const length = output("double", (out) => {
    result.read = c.allot_units_read(units, textOf(value), unit, out);
  });
  return result.read ? length : NaN;
}

/** The name and the unit of a field such as "width_ft" or "Area max (m2)", or else nothing. */
export function splitUnit(field: string) {
  const match = /^(.+?)[\s_([-]*(feet|ft2?|sqft|sqm|sf|m2?|acres|ac|ha)[)\]]?$/i.exec(field);
  return match?.[1] && match[2] ? { name: match[1], unit: match[2].toLowerCase() } : undefined;
}

export class Row {
  readonly properties: Properties;
  /** The keys whose values allot has taken for its own, so that they are none of the user's. */
  readonly taken = new Set<string>();
  private keys: Map<string, string> | undefined;

  constructor(
    readonly layer: string,
    readonly index: number,
    properties: unknown,
  ) {
    this.properties = typeof properties === "object" ? { ...properties } : {};
  }

  get place() {
    return `${this.layer}: feature ${this.index}`;
  }

  key(name: string) {
    if (Object.hasOwn(this.properties, name)) return name;
    this.keys ??= new Map(Object.keys(this.properties).map((key) => [plainName(key), key]));
    return this.keys.get(plainName(name));
  }

  get(name: string) {
    const key = this.key(name);
    return key === undefined ? undefined : this.properties[key];
  }

  take(name: string) {
    const key = this.key(name);
    if (key !== undefined) this.taken.add(key);
    return this.get(name);
  }

  /** The user's own fields. One with a name that `isOurs` is kept as input_NAME. */
  rest(isOurs: (name: string) => boolean): Properties {
    const own = Object.entries(this.properties).filter(([key]) => !this.taken.has(key));
    return Object.fromEntries(own.map(([key, v]) => [isOurs(key) ? `input_${key}` : key, v]));
  }
}

export function among(names: string) {
  const set = new Set(names.split(" ").map(plainName));
  return (name: string) => set.has(plainName(name));
}

/** An id for each row: that of its `field` if no earlier row has it, or else a new one. */
export function grantIds(rows: Row[], field: string) {
  const granted = new Set<number>();
  let [highest, refused] = [0, 0];
  const ids = rows.map((row) => {
    const id = idOf(row.get(field));
    // Half the range is left to count on in.
    const sound = id > 0 && id < 2 ** 52 && !granted.has(id);
    if (sound || isBlank(row.get(field))) row.take(field);
    else refused++;
    if (sound) granted.add(id);
    if (sound) highest = Math.max(highest, id);
    return sound ? id : 0;
  });
  if (refused)
    note(
      `${rows[0]?.layer ?? ""}: ${refused} values of ${field} are repeated or are no positive ` +
        "whole numbers, and were given new ones",
    );
  return ids.map((id) => id || ++highest);
}
