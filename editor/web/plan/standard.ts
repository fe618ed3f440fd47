// Choosing a standard, and changing its figures. server/standard.h says where it is kept.
import { h } from "../dom";
import { type Form, newId } from "../panels/form";
import { withChanges } from "../panels/layout";
import { paramRows, type ParamSource, ranked } from "../panels/params";
import type { Parts } from "../parts";
import type { Param } from "../protocol";
import type { Town } from "../town";
import type { Standard } from "./protocol";

const EXAMPLES: Partial<Record<string, string>> = {
  "example-metres": "Example, in metres",
  "example-feet": "Example, in feet",
  "example-rural-feet": "Rural example, in feet",
};
const CHANGED = ", changed";
const FROM_FILE = "file";

const MAIN = ["area_min", "width_min"];
/** These steer the search, and leave the standard what it was. */
const OF_SEARCH = ["effort", "seed"];
const OF_GROUND = ["grade_max", "cut_max", "slope_max"];
const OF_LAND = ["open_space", "walk_max"];

/** The one that the user has chosen. A file may hold anything in its place. */
export function chosenStandard(town: Town) {
  const { name, values } = (town.state.settings.standard ?? {}) as Record<string, unknown>;
  const isSound = typeof values === "object" && values && !Array.isArray(values);
  return isSound ? ({ name: typeof name === "string" ? name : "", values } as Standard) : undefined;
}

/** The one to which the site would be planned now. */
export const standardOf = (town: Town) =>
  chosenStandard(town) ?? town.draft.standard ?? { name: "", values: {} };

export function titleOf({ name }: Standard) {
  const base = name.replace(CHANGED, "");
  return (EXAMPLES[base] ?? (base || "This plan's own")) + name.slice(base.length);
}

function openStandard(town: Town) {
  const input = h("input", { type: "file", accept: ".json" });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) void town.ask("standardFile", { name: file.name.slice(0, 60) }, { file });
  };
  input.click();
}

/** With `own`, the first choice is to have no standard but the town's own settings. */
export function standardChooser(form: Form, town: Town, own = false) {
  const option = (value: string, label: string) => h("option", { value }, label);
  const other = option("other", "");
  const select = h(
    "select",
    { id: newId(), ariaLabel: "Standard" },
    own && option("", "The town's own settings"),
    other,
    ...Object.entries(EXAMPLES).map(([name, label]) => option(name, label ?? name)),
    option(FROM_FILE, "From a file…"),
  );
  const show = () => {
    const standard = own ? chosenStandard(town) : standardOf(town);
    other.hidden = !standard || Object.hasOwn(EXAMPLES, standard.name);
    other.textContent = standard ? titleOf(standard) : "";
    select.value = other.hidden ? (standard?.name ?? "") : other.value;
  };
  const send = form.follow(
    () => JSON.stringify([chosenStandard(town)?.name, standardOf(town).name]),
    show,
  );
  select.onchange = () => {
    const name = select.value;
    if (name === FROM_FILE) openStandard(town);
    if (name === FROM_FILE || name === other.value) show();
    else send(town.ask("standard", name ? { name, preset: name } : {}));
  };
  return select;
}

/** The two main figures, and the rest folded away in groups. */
export function standardRows(form: Form, { town, program }: Parts) {
  const source: ParamSource = {
    own: (name) => standardOf(town).values[name],
    set: (changes) =>
      town.ask("standard", () => {
        const { name, values } = standardOf(town);
        const same = Object.keys(changes).every((key) => OF_SEARCH.includes(key));
        const renamed = same || !name || name.endsWith(CHANGED) ? name : name + CHANGED;
        return { name: renamed, values: withChanges(values, changes) };
      }),
  };
  const others = [...MAIN, ...OF_SEARCH, ...OF_GROUND, ...OF_LAND];
  const rest = (table: Param[]) => table.flatMap(({ name }) => (others.includes(name) ? [] : name));
  const table = [...program.planLots, ...program.plan, ...program.checkOnly].filter(
    ({ name }) => !!town.draft.hasGround || !OF_GROUND.includes(name),
  );
  return paramRows(form, ranked(table, MAIN), source, MAIN.length, {
    "Street rules": rest(program.plan),
    "Open space": OF_LAND,
    "Grades and slopes": OF_GROUND,
    "Other bounds on lots": rest(program.planLots),
    "Checked, but not planned for": rest(program.checkOnly),
    Search: OF_SEARCH,
  });
}
