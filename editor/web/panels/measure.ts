// A box for a length, an area or an angle, in the user's units or in any that is typed with it.
import { h } from "../dom";
import { say } from "../messages";
import { busy } from "../server";
import { readMeasure, shownNumber, type Unit, unitWord } from "../units";
import type { Form } from "./form";

/**
 * `get` and `set` are in metres, square metres or degrees. `set` gives false if it was refused.
 * An empty box is refused too, unless there is a `clear` for it.
 */
export function measureField(
  form: Form,
  label: string,
  unit: Unit,
  get: () => number | undefined,
  set: (value: number) => Promise<unknown>,
  clear?: () => Promise<unknown>,
) {
  const shown = () => {
    const value = get();
    return value === undefined ? "" : shownNumber(value, unit);
  };
  const refuse = (error: unknown) => {
    say(error instanceof Error ? error.message : String(error), "error");
    return false;
  };
  const input = form.input(shown, (text) =>
    !text && clear ? clear() : busy(readMeasure(text, unit).then(set, refuse)),
  );
  const word = form.text("span", () => ` ${unitWord(unit)}`, "unit");
  return h("div", "field measure", h("label", { htmlFor: input.id }, label, word), input);
}
