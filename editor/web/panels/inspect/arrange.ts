// Moving, turning and scaling the selection by numbers.
import { button, h } from "../../dom";
import { say } from "../../messages";
import type { Parts } from "../../parts";
import { busy } from "../../server";
import { readMeasure, unitWord } from "../../units";
import { type Form, row, section } from "../form";

export function arrange(_form: Form, { town, selection }: Parts) {
  if (selection.subject === "city" && !selection.picked.all) return false;
  const box = (value: string) => h("input", { type: "text", value, autocomplete: "off" });
  const [east, north, turn, size] = [box("0"), box("0"), box("0"), box("1")];
  const read = async (op: "transform" | "copy") => {
    const text = (input: HTMLInputElement) => input.value.trim() || "0";
    const shift = [await readMeasure(text(east), "m"), await readMeasure(text(north), "m")];
    const degrees = await readMeasure(text(turn), "degrees");
    const scale = Number(size.value.trim() || "1");
    if (!(scale >= 0.1 && scale <= 10)) throw new Error("Scale must be a number from 0.1 to 10");
    if (shift.some(Boolean) || degrees || scale !== 1)
      await town.edit({ ...selection.motion(op), shift, degrees, scale });
    else if (op === "copy") selection.duplicate();
    else say("Say how far to move, turn or scale it, or drag it on the map");
  };
  const apply = (op: "transform" | "copy") =>
    busy(read(op)).catch((error: unknown) => {
      say(error instanceof Error ? error.message : String(error), "error");
    });
  for (const input of [east, north, turn, size])
    input.onkeydown = ({ key }) => void (key === "Enter" && apply("transform"));
  return section(
    "Arrange",
    h(
      "div",
      "entries",
      h("label", {}, `East ${unitWord("m")}`, east),
      h("label", {}, `North ${unitWord("m")}`, north),
      h("label", {}, "Turn °", turn),
      h("label", {}, "Scale", size),
    ),
    row(
      button("Move", () => apply("transform")),
      button("Copy", () => apply("copy")),
      !selection.picked.all && button("Delete", () => selection.remove()),
    ),
  );
}
