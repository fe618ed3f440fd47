// The core's tables of parameters, from which a program can make a form. The package's own types
// are made from them too.
import { AllotError } from "./errors.js";
import * as C from "./generated/bindings.js";
import { c, each, must, read, run } from "./native/calls.js";
import { NEEDS_TERRAIN, type Scope, SCOPES, tableOf } from "./options.js";

/** "plan_lots" has those of "lots" that a plan follows. */
export type Table = "lots" | "streets" | "layout" | "massing" | "plan" | "plan_lots" | "standard";

export interface Parameter {
  name: string;
  type: "number" | "integer" | "choice" | "text" | "list";
  /** The range of a number or an integer. */
  least: number;
  most: number;
  /** The words of a choice. */
  choices: string[];
  /** Null if leaving it unset has a meaning of its own. */
  default: string | null;
  /** Such as "m", "m2" or "degrees"; or "". */
  unit: string;
  help: string;
}

const TYPES = new Map<number, Parameter["type"]>([
  [C.ALLOT_PARAM_NUMBER, "number"],
  [C.ALLOT_PARAM_INTEGER, "integer"],
  [C.ALLOT_PARAM_CHOICE, "choice"],
  [C.ALLOT_PARAM_LIST, "list"],
]);

function describe(param: C.Values["allot_param"]): Parameter {
  return {
    name: must(param.name),
    type: TYPES.get(param.type) ?? "text",
    least: param.least,
    most: param.most,
    choices: param.choices ? each((i) => read("text", param.choices + 4 * i)) : [],
    default: param.default_value,
    unit: must(param.unit),
    help: must(param.help),
  };
}

/** A plan takes fewer choices. Where the usual one is not among them, the first is its default. */
function forPlans(param: Parameter): Parameter {
  const choices = param.choices.filter((word) => c.allot_plan_takes(param.name, word));
  const holds = !choices.length || choices.includes(param.default ?? "");
  return { ...param, choices, default: holds ? param.default : must(choices[0]) };
}

export function parameters(table: Table): Parameter[] {
  const scope: Scope = table === "plan_lots" ? "lots" : table;
  if (!SCOPES.includes(scope)) throw new AllotError("bad_argument", `there is no table "${table}"`);
  return run(() => {
    const all = tableOf(scope)
      .map(describe)
      .filter(({ name }) => !NEEDS_TERRAIN.includes(name));
    return table === scope
      ? all
      : all.filter(({ name }) => c.allot_plan_takes(name, null)).map(forPlans);
  });
}
