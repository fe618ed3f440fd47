// An object of options, and any presets, into the core's sets of parameters.
import { about, AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import { PRESETS } from "./generated/presets.js";
import type { PresetName } from "./generated/tables.js";
import { type Address, c, each, must, note, output, type Progress } from "./native/calls.js";
import { plainName, textOf } from "./row.js";

/** Parameters by name, as in a preset file. It may also have `units` and a `description`. */
export type Preset = Readonly<Record<string, unknown>>;

/** What every call that has parameters takes. */
export interface CommonOptions {
  /** Parameters to start from. Other options outrank it, and a later preset an earlier one. */
  preset?: PresetName | Preset | readonly (PresetName | Preset)[];
  /** Of bare numbers in options and in your properties, and of messages. Coordinates are metres. */
  units?: "m" | "ft";
  progress?: Progress;
}

/** @internal In the order of allot_scope, by the words that files have for them. */
export const SCOPES = ["lots", "streets", "layout", "massing", "plan", "standard"] as const;
/** @internal */
export type Scope = (typeof SCOPES)[number];
/** @internal */
export type Params = Record<Scope, Address>;

/** @internal What one function takes. */
export interface Command {
  name: string;
  scopes: Scope[];
  /** Its options that are no parameters. */
  options: string[];
}

/** @internal Parameters that do nothing here, since the package takes no heights. */
export const NEEDS_TERRAIN = ["slope_max", "contour_weight", "grade_max", "cut_max"];

/** @internal */
export function noteTerrain(name: string) {
  if (NEEDS_TERRAIN.includes(name)) note(`${name} is not used, as this package takes no terrain`);
}

/** @internal */
export const tableOf = (scope: Scope) => each((i) => c.allot_param_at(SCOPES.indexOf(scope), i));
/** @internal */
export const findParam = (scope: Scope, name: string) =>
  c.allot_param_find(SCOPES.indexOf(scope), name);
/** @internal */
export const newParams = (scope: Scope) => c.allot_params_new(SCOPES.indexOf(scope));

/** @internal The value that is set, or else the default. */
export function numberOf(params: Address, scope: Scope, name: string) {
  const value = c.allot_params_get(params, name) ?? findParam(scope, name)?.default_value;
  return Number(value);
}

/** @internal The parameters that are set, by name. */
export function valuesOf(params: Address, scope: Scope) {
  const values: Record<string, number | string> = {};
  for (const { name, type } of params ? tableOf(scope) : []) {
    const text = c.allot_params_get(params, name);
    if (text === null) continue;
    const isNumber = type === C.ALLOT_PARAM_NUMBER || type === C.ALLOT_PARAM_INTEGER;
    values[must(name)] = isNumber
      ? output("double", (out) => c.allot_params_get_number(params, name, out))
      : text;
  }
  return values;
}

/** @internal */
export function nearest(word: string, words: string[]) {
  const distances = words.map((other) => c.allot_wasm_word_distance(word, other));
  return words[distances.indexOf(Math.min(...distances))] ?? "";
}

/** @internal A value as the text that the core reads. */
export function spell(param: C.Values["allot_param"], value: unknown) {
  if (Array.isArray(value))
    return value.map(textOf).join(param.type === C.ALLOT_PARAM_LIST ? ";" : ",");
  if (typeof value === "boolean" && param.type === C.ALLOT_PARAM_CHOICE)
    return value ? "yes" : "no";
  if (value && (typeof value === "object" || typeof value === "function"))
    throw new AllotError("bad_value", `${must(param.name)} must be a number, a word or a list`);
  return textOf(value);
}

/** @internal */
export function unitsOf(word: unknown) {
  if (word === undefined || /^(m|metres|meters)$/.test(textOf(word))) return C.ALLOT_UNITS_METRES;
  if (word === "ft" || word === "feet") return C.ALLOT_UNITS_FEET;
  throw new AllotError("bad_value", 'units must be "m" or "ft"');
}

/** @internal The refusal of a name that is none of `others`, and no parameter of `scopes`. */
export function unknown(who: string, name: string, scopes: readonly Scope[], others: string[]) {
  const names = scopes.flatMap((scope) => tableOf(scope).map((param) => must(param.name)));
  const hint = nearest(name, [...others, ...names]);
  return new AllotError(
    "unknown_option",
    `${who} has no option "${name}"; the nearest is "${hint}"`,
  );
}

const emptySets = () => Object.fromEntries(SCOPES.map((s) => [s, newParams(s)])) as Params;
const scopeOf = (name: string, scopes: readonly Scope[]) => scopes.find((s) => findParam(s, name));

function presetNamed(preset: unknown): Preset {
  if (preset && typeof preset === "object") return preset as Preset;
  const names = Object.keys(PRESETS);
  const found = names.find((name) => plainName(name) === plainName(textOf(preset)));
  if (found) return must(PRESETS[found]);
  const hint = nearest(textOf(preset), names);
  throw new AllotError(
    "bad_value",
    `there is no preset "${textOf(preset)}"; the nearest is "${hint}"`,
  );
}

/** A preset may serve other commands too, so what this one does not take is only noted. */
function applyPreset(command: Command, preset: Preset, params: Params) {
  const [sets, units, unused] = [emptySets(), unitsOf(preset.units), [] as string[]];
  for (const [name, value] of Object.entries(preset)) {
    if (name === "units" || name === "description") continue;
    const scope = scopeOf(name, command.scopes) ?? scopeOf(name, SCOPES);
    if (!scope) throw unknown("allot", name, SCOPES, []);
    const text = spell(must(findParam(scope, name)), value);
    const ignored =
      command.scopes.includes("plan") && scope === "lots" && !c.allot_plan_takes(name, text);
    if (!ignored) c.allot_params_set_in(sets[scope], name, text, units);
    if ((ignored || !command.scopes.includes(scope)) && !findParam("massing", name))
      unused.push(name);
  }
  for (const scope of command.scopes) {
    c.allot_params_check(sets[scope]);
    c.allot_params_inherit(params[scope], sets[scope]);
  }
  if (unused.length) note(`${command.name} does not use the preset's ${unused.join(", ")}`);
}

/** @internal Refuses any option that the command does not have, and sets the context's units. */
export function readOptions(command: Command, options: CommonOptions): Params {
  const [params, units] = [emptySets(), unitsOf(options.units)];
  const others = [...command.options, "progress"];
  if (command.scopes.length) others.push("preset", "units");
  c.allot_context_set_units(units);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || others.includes(name)) continue;
    const scope = scopeOf(name, command.scopes);
    if (!scope) throw unknown(command.name, name, command.scopes, others);
    c.allot_params_set_in(params[scope], name, spell(must(findParam(scope, name)), value), units);
  }
  for (const scope of command.scopes) c.allot_params_check(params[scope]);
  if (command.scopes.includes("plan")) c.allot_plan_check_lots(params.lots);
  for (const preset of [options.preset ?? []].flat().reverse())
    about("preset", () => applyPreset(command, presetNamed(preset), params));
  for (const name of NEEDS_TERRAIN)
    if (command.scopes.some((scope) => c.allot_params_get(params[scope], name))) noteTerrain(name);
  return params;
}
