// Moving, turning and scaling the selection by numbers.
import { button, h } from "../../dom";
import { say } from "../../messages";
import type { Parts } from "../../parts";
import { fromShown, unitWord } from "../../units";
import { type Form, row, section } from "../form";

export function arrange(_form: Form, { town, selection }: Parts) {
  if (selection.subject === "city" && !selection.picked.all) return false;
  const entry = (label: string, value: string) => {
    const input = h("input", { type: "number", step: "any", value, required: true });
    return [input, h("label", {}, label, input)] as const;
  };
  const entries = [
    entry(`East ${unitWord("m")}`, "0"),
    entry(`North ${unitWord("m")}`, "0"),
    entry("Turn °", "0"),
    entry("Scale", "1"),
  ];
  const apply = (op: "transform" | "copy") => {
    if (!entries.every(([input]) => input.reportValidity())) return;
    const [x, y, degrees, scale] = entries.map(([input]) => input.valueAsNumber);
    const shift = [x, y].map((by) => fromShown(by ?? 0, "m"));
    if (x || y || degrees || scale !== 1)
      void town.edit({ ...selection.motion(op), shift, degrees, scale });
    else if (op === "copy") selection.duplicate();
    else say("Say how far to move, turn or scale it, or drag it on the map");
  };
  return section(
    "Arrange",
    h("div", "entries", ...entries.map(([, label]) => label)),
    row(
      button("Move", () => apply("transform")),
      button("Copy", () => apply("copy")),
      !selection.picked.all && button("Delete", () => selection.remove()),
    ),
  );
}
