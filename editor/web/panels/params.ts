// The form for a table of parameters. Nothing here knows any parameter's meaning.
import { button, h } from "../dom";
import { enter } from "../entries";
import { labelOf } from "../labels";
import { say } from "../messages";
import { clamp } from "../plane";
import type { Param } from "../protocol";
import { ask, busy } from "../server";
import { fromShown, shownText, toShown, units, unitWord } from "../units";
import { plainly } from "../wording";
import { type Form, newId } from "./form";
import { more } from "./more";

export type Changes = Record<string, string | null>;

export interface ParamSource {
  /** What is set at this level; null if the things selected differ. */
  own(name: string): string | null | undefined;
  /** What the city has, for a level below it. */
  inherited?(name: string): string | undefined;
  /** True if other settings have put its default out of force. */
  lacksDefault?(name: string): boolean;
  set(changes: Changes): Promise<unknown>;
  /** Makes the map follow a slider. Without it, a value is set when the slider is let go. */
  slide?(): { move(changes: Changes): void; end(): unknown } | undefined;
}

const NOTCHES = 200;
/** Long enough for the inspector to hear of an edit that has been made. */
const SETTLING_MS = 300;
const ALWAYS_SHOWN = 8;

/** A table's ranges are those of the possible; a slider's is that of the likely. It is in the user's units. */
function track(param: Param) {
  const shown = (value: number) => toShown(value, param.unit);
  const usual = Number(param.default ?? 0);
  if (param.unit === "m2") {
    const [low, high] = [shown(40), shown(Math.max(8000, 20 * usual))];
    return {
      value: (t: number) => Number((low * (high / low) ** t).toPrecision(2)),
      place: (value: number) => Math.log(value / low) / Math.log(high / low),
    };
  }
  const isTight = param.most <= 1 || param.unit === "degrees";
  const likely = param.unit === "m" ? (usual ? 6 * usual : 100) : usual ? 4 * usual : 40;
  const high = shown(isTight ? param.most : Math.min(param.most, likely));
  const low = param.least < -1000 ? 0 : shown(param.least);
  const digits = param.type === "integer" || high > 40 ? 0 : high > 4 ? 1 : 2;
  return {
    value: (t: number) => Math.max(Number((low + (high - low) * t).toFixed(digits)), low),
    place: (value: number) => (value - low) / (high - low),
  };
}

/** A bound that is pushed past its partner takes the partner along. */
function changesFor(source: ParamSource, name: string, value: string): Changes {
  const isLower = name.endsWith("_min");
  const partner = name.replace(/_(min|max)$/, isLower ? "_max" : "_min");
  const gap = Number(value) - Number((partner !== name && source.own(partner)) || NaN);
  const crosses = value !== "" && (isLower ? gap > 0 : gap < 0);
  return { ...(crosses ? { [partner]: value } : {}), [name]: value || null };
}

function change(source: ParamSource, changes: Changes) {
  const before = Object.keys(changes).map((name) => [name, source.own(name) ?? null] as const);
  return enter(
    () => source.set(changes),
    () => source.set(Object.fromEntries(before)),
  );
}

/** What was typed, in metres. The server knows the units, so it reads all but plain metres. */
async function inMetres(param: Param, text: string) {
  const isPlain = !units.feet && (param.type !== "number" || Number.isFinite(Number(text)));
  if (!text || isPlain || param.type === "choice") return text;
  const request = { name: param.like ?? param.name, text };
  return (await ask<{ value: string }>("typed", request)).json.value;
}

function slider(form: Form, param: Param, source: ParamSource, shown: () => string) {
  const { value, place } = track(param);
  const input = h("input", { type: "range", min: "0", max: String(NOTCHES) });
  const text = () => String(value(input.valueAsNumber / NOTCHES));
  const changes = () =>
    changesFor(source, param.name, String(fromShown(Number(text()), param.unit)));
  let slide: ReturnType<NonNullable<ParamSource["slide"]>>;
  let held = false;
  let last = "";
  input.oninput = () => {
    if (!held) slide = source.slide?.();
    if (!held || text() !== last) slide?.move(changes());
    held = true;
    input.ariaValueText = last = text();
    const box = input.parentElement?.querySelector<HTMLInputElement>("[type=text]");
    if (box && !slide) box.value = last;
  };
  let due = 0;
  let placed: string | undefined;
  // It moves only when the value does, so it is not put back while its own edit is on its way.
  const follow = () => {
    if (held || due || placed === shown()) return;
    placed = shown();
    if (text() !== placed) input.valueAsNumber = NOTCHES * clamp(place(Number(placed)) || 0, 0, 1);
    input.ariaValueText = placed || "not set";
  };
  // A slider that comes back to where it started tells of no change.
  input.onchange = input.onpointerup = async () => {
    if (!held) return;
    held = false;
    due++;
    const before = placed;
    const made = await (slide ? slide.end() : change(source, changes()));
    due--;
    // A value that seems to be as it was may only not have been heard of yet.
    const again = () => {
      placed = undefined;
      follow();
    };
    if (made === false || shown() !== before) again();
    else setTimeout(again, SETTLING_MS);
  };
  form.watch(follow);
  return input;
}

function chooser(form: Form, param: Param, shown: () => string, set: (text: string) => unknown) {
  const mixed = h("option", { value: "", hidden: true }, "mixed");
  const options = param.choices.map((choice) => h("option", {}, choice));
  const select = h("select", { id: newId() }, mixed, ...options);
  const send = form.follow(shown, (value) => (select.value = value));
  select.onchange = () => send(set(select.value));
  return select;
}

export function paramRow(form: Form, param: Param, source: ParamSource) {
  const { name } = param;
  const own = () => source.own(name);
  const usual = () => (source.lacksDefault?.(name) ? "" : (param.default ?? ""));
  const shown = () =>
    own() === null ? "" : shownText(own() ?? source.inherited?.(name) ?? usual(), param.unit);
  const origin = () => {
    if (own() !== undefined) return "";
    return source.inherited?.(name) === undefined ? "default" : "from town";
  };
  const set = (text: string) =>
    busy(
      inMetres(param, text).then(
        (value) => change(source, changesFor(source, name, value)),
        (error: unknown) => {
          say(error instanceof Error ? error.message : String(error), "error");
          return false;
        },
      ),
    );
  const control =
    param.type === "choice" ? chooser(form, param, shown, set) : form.input(shown, set);
  const title = labelOf(param);
  const reset = button("reset", () => set("").then(() => control.focus()), "plain link");
  reset.ariaLabel = `Reset ${title}`;
  const unit = unitWord(param.unit);
  const element = h(
    "div",
    { className: `param ${param.type}`, title: plainly(param.help) },
    h("label", { htmlFor: control.id }, title, unit && h("span", "unit", ` ${unit}`)),
    form.text("span", origin, "origin"),
    form.when(() => own() !== undefined, reset),
    control,
  );
  element.dataset.param = name;
  if (param.type === "number" || param.type === "integer")
    element.append(
      Object.assign(slider(form, param, source, shown), { ariaLabel: `${title} slider` }),
    );
  form.watch(() => {
    element.classList.toggle("inherited", own() === undefined);
    if (control instanceof HTMLInputElement)
      control.placeholder = own() === null ? "mixed" : "not set";
  });
  return element;
}

/** Its title counts the settings in it that are set, so that none is hidden unseen. */
function folded(form: Form, title: string, table: Param[], source: ParamSource, rows: Node[]) {
  const summary = form.text("summary", () => {
    const count = table.filter((param) => source.own(param.name) !== undefined).length;
    return count ? `${title} (${count} set)` : title;
  });
  return table.length > 0 && more([title + (table[0]?.name ?? ""), summary], ...rows);
}

/** Tables have what matters most first, so the rest is folded away, in `groups` if they have it. */
export function paramRows(
  form: Form,
  table: Param[],
  source: ParamSource,
  shown = ALWAYS_SHOWN,
  groups: Record<string, string[]> = {},
) {
  const rows = (params: Param[]) =>
    h("div", {}, ...params.map((param) => paramRow(form, param, source)));
  const rest = table.slice(shown);
  const folds = Object.entries(groups).flatMap(([title, names]) => {
    const members = names.flatMap((name) => rest.filter((param) => param.name === name));
    return folded(form, title, members, source, [rows(members)]) || [];
  });
  const loose = rest.filter(({ name }) => !Object.values(groups).flat().includes(name));
  const inside = loose.length ? [...folds, rows(loose)] : folds;
  return h("div", {}, rows(table.slice(0, shown)), folded(form, "More", rest, source, inside));
}

/** The table with these first, in this order. */
export const ranked = (table: Param[], first: string[]) => [
  ...first.flatMap((name) => table.filter((param) => param.name === name)),
  ...table.filter(({ name }) => !first.includes(name)),
];
