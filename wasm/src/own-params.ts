// Properties that set parameters for their own block or parcel.
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import { type Address, c, must, note } from "./native/calls.js";
import { findParam, newParams, type Scope, spell } from "./options.js";
import { among, isBlank, plainName, type Row, splitUnit } from "./row.js";

/** Parameters that leave their name to a field of the user's, and are then written allot_NAME. */
export const givesWay = among("use mix sizing shares areas direction carry");
const isEveryday = among("type style depth inner rule lots seed snap shallow");

interface Field {
  key: string;
  /** As the field has it, which may be CityEngine's name. */
  name: string;
  param: C.Values["allot_param"];
  unit: string;
}

function fieldOf(key: string, scope: Scope): Field | undefined {
  const bare = key.replace(/^allot_/, "");
  const name = givesWay(bare) ? bare : key;
  const param = findParam(scope, name);
  if (param) return { key, name, param, unit: "" };
  const split = splitUnit(key);
  const measured = split && findParam(scope, split.name);
  return split && measured?.unit?.startsWith("m") ? { key, ...split, param: measured } : undefined;
}

const isAlias = ({ name, param }: Field) => plainName(name) !== plainName(must(param.name));

function set(params: Address, { key, name, param, unit }: Field, row: Row, units: number) {
  const text = spell(param, row.properties[key]);
  // A result repeats under our name what an alias says, and the alias may mean more.
  if (c.allot_params_get(params, name) === text) return;
  c.allot_params_set_in(params, name, Number.isFinite(Number(text)) ? text + unit : text, units);
}

/**
 * A field with an everyday name is the user's own if none of its values are ours; or, under
 * CityEngine's name or one that gives way, if any is not.
 */
function isParameter(field: Field, rows: Row[], scope: Scope) {
  const { key, name } = field;
  if (!(scope === "massing" ? !name.includes("_") : isEveryday(name) || givesWay(key))) return true;
  const trial = newParams(scope);
  let [fits, fault] = [0, ""];
  for (const row of rows.filter(({ properties }) => !isBlank(properties[key])))
    try {
      set(trial, field, row, C.ALLOT_UNITS_METRES);
      fits++;
    } catch (error) {
      if (!(error instanceof AllotError)) throw error;
      fault = error.message;
    }
  const strict = isAlias(field) || givesWay(name);
  if (!fault || (fits && !strict)) return true;
  if (fits || !strict)
    note(`${must(rows[0]).layer}: the field ${key} is not taken as a parameter, since ${fault}`);
  return false;
}

/** A set of parameters for each row, or 0 if it has none. */
export function readOwnParams(rows: Row[], scope: Scope, units: number): Address[] {
  const keys = new Set(rows.flatMap(({ properties }) => Object.keys(properties)));
  if (scope === "massing") keys.delete("seed"); // That is the parcel's own.
  const fields = [...keys]
    .flatMap((key) => (keys.has(`allot_${key}`) ? [] : (fieldOf(key, scope) ?? [])))
    .filter((field) => isParameter(field, rows, scope));
  // A field under our own name comes last, and so has the last word.
  const isPlain = (field: Field) => Number(!isAlias(field) && !field.unit);
  fields.sort((a, b) => isPlain(a) - isPlain(b));
  return rows.map((row) => {
    for (const field of fields) if (isPlain(field)) row.taken.add(field.key);
    const given = fields.filter(({ key }) => !isBlank(row.properties[key]));
    const params = given.length && newParams(scope);
    about(row.place, () => {
      for (const field of given) set(params, field, row, units);
      c.allot_params_check(params);
    });
    return params;
  });
}
