// The user's own fields in a city. Each is kept in the core as JSON text, so any value comes back
// as it was given, and the core hands it on when a street is split or a parcel is recut.
import * as C from "../generated/bindings.js";
import type { Properties } from "../geojson.js";
import { AllotError } from "../errors.js";
import { type Address, c, list, must, output, text, withText } from "../native/calls.js";

export function fieldNames(city: Address, layer: number) {
  let fields: Address | undefined;
  const count = output(
    "int32_t",
    (out) => (fields = c.allot_city_fields(city, layer, out)?.address),
  );
  return list("allot_field", fields ?? 0, count).map(({ name }) => must(name));
}

/** A field with no value is left out. */
export function getFields(city: Address, layer: number, id: number, names: string[]): Properties {
  return Object.fromEntries(
    names.flatMap((name, field) => {
      const value = c.allot_city_value(city, layer, id, field);
      return value.type === C.ALLOT_TYPE_TEXT ? [[name, JSON.parse(text(value.text))]] : [];
    }),
  );
}

function asJSON(name: string, value: unknown) {
  try {
    const json: unknown = JSON.stringify(value);
    if (typeof json === "string" && json !== "null") return json;
  } catch {
    // It is refused below.
  }
  throw new AllotError("bad_value", `the value of ${name} cannot be written as JSON`);
}

export function setFields(city: Address, layer: number, id: number, fields: Properties) {
  for (const [name, value] of Object.entries(fields)) {
    const column = { name, type: C.ALLOT_TYPE_TEXT };
    const field = output("int32_t", (out) => c.allot_city_add_field(city, layer, column, out));
    if (value === null || value === undefined) c.allot_city_set_value(city, layer, id, field, {});
    else
      withText(asJSON(name, value), (json) =>
        c.allot_city_set_value(city, layer, id, field, { type: C.ALLOT_TYPE_TEXT, text: json }),
      );
  }
}
