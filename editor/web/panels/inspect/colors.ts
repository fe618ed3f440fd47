// The choice of a colour for some parcels.
import { button, h, swatch } from "../../dom";
import type { Town } from "../../town";
import type { Form } from "../form";

const COLORS = {
  Blue: "#5b94c4",
  Teal: "#6fb8ac",
  Green: "#7fa86b",
  Yellow: "#ebc66a",
  Red: "#cf6f5c",
  Purple: "#a58abb",
};

export function colors(form: Form, town: Town, ids: number[]) {
  const colorOf = (id = 0) => town.scene.parcels.get(id)?.color ?? "";
  const current = () =>
    ids.every((id) => colorOf(id) === colorOf(ids[0])) ? colorOf(ids[0]) : "mixed";
  const set = (value: string) =>
    town.edit({ op: "field", layer: "parcels", ids, field: "color", value });
  const buttons = Object.entries({ "No colour": "", ...COLORS }).map(([name, color]) => {
    const choice = button("", () => set(color), color ? "plain" : "plain none");
    choice.append(swatch(color));
    choice.ariaLabel = choice.title = name;
    form.watch(() => (choice.ariaPressed = String(current() === color)));
    return choice;
  });
  const other = h("input", {
    type: "color",
    ariaLabel: "Another colour",
    title: "Another colour",
  });
  other.onchange = () => void set(other.value);
  form.follow(current, (color) => (other.value = /^#\w{6}$/.test(color) ? color : "#ffffff"));
  return h("div", "field", h("span", {}, "Colour"), h("div", "colors", ...buttons, other));
}
