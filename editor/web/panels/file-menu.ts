// The File menu: a new town, the saved ones, Save as, and where the open one is.
import { button, byId, h, setText } from "../dom";
import { say } from "../messages";
import type { Parts } from "../parts";
import { ask, busy, type Refusal } from "../server";
import type { Town } from "../town";
import { sentence } from "../wording";
import { showDialog } from "./dialog";
import { fileName, filePlace } from "./files";
import { aside, row } from "./form";
import { chooseFile } from "./open";

/** The status with which Save as asks before it replaces a file. */
const NAME_IS_TAKEN = 412;

interface Listing {
  towns: { name: string; changed: number; open: boolean }[];
  /** There may be others. */
  more: boolean;
}

const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

async function startNew(town: Town) {
  const { kept } = town.state;
  const before = fileName(town);
  if ((await town.ask("new")) && kept) say(`The town before is saved in ${before}.`);
}

/** With no other saved town to offer, it goes straight to the browser's chooser. */
export async function showOpen(town: Town) {
  const none: Listing = { towns: [], more: false };
  const { towns, more } = await busy(ask<Listing>("towns")).then(
    ({ json }) => json,
    () => none,
  );
  if (towns.every(({ open }) => open)) return chooseFile(town);
  const closing = (act: () => unknown) => () => {
    dialog.close();
    return act();
  };
  const items = towns.map(({ name, changed, open }) => {
    const item = button(
      "",
      closing(() => town.ask("saved", { name })),
      "plain",
    );
    item.append(
      h("span", {}, name),
      h("span", "aside", open ? "Open now" : dates.format(1000 * changed)),
    );
    item.disabled = open;
    return item;
  });
  const dialog: HTMLDialogElement = showDialog(
    "Open a town",
    h("h2", {}, "Open a town"),
    h("p", "aside place", `Saved in ${town.state.folder}`),
    h("div", "menu towns", ...items),
    ...(more ? [aside("There are too many files here to list them all.")] : []),
    row(
      button(
        "Another file…",
        closing(() => chooseFile(town)),
        "primary",
      ),
      button("Cancel", () => dialog.close()),
    ),
    aside("That may be streets, parcels, bare land, a picture, or a town from another folder."),
  );
}

export function showSaveAs(town: Town) {
  const value = fileName(town).replace(/\.gpkg$/i, "");
  const input = h("input", { type: "text", value, autocomplete: "off", spellcheck: false });
  const problem = h("p", { className: "problem", role: "alert" });
  const go = button("Save", () => save(false), "primary");
  const replace = Object.assign(
    button("Replace it", () => save(true), "danger"),
    { hidden: true },
  );
  const show = (refusal?: Refusal) => {
    const asks = refusal?.status === NAME_IS_TAKEN;
    const text = sentence(refusal?.message ?? "");
    setText(problem, asks ? `${text}. If you replace it, what is in it is lost.` : text);
    [go.hidden, replace.hidden] = [asks, !asks];
    // The focus stays in the box, so that a second Enter cannot replace anything.
    input.focus();
  };
  async function save(replacing: boolean) {
    const [before, { kept }] = [filePlace(town), town.state];
    if (
      !(await town.ask(
        "save-as",
        { name: input.value.trim(), replace: replacing },
        { refused: show },
      ))
    )
      return;
    dialog.close();
    const left = kept && before !== filePlace(town) ? " The file before stays as it is." : "";
    say(`Your edits are now saved in ${fileName(town)}.${left}`);
  }
  input.oninput = () => show();
  input.onkeydown = (event) => {
    if (event.key === "Enter") void save(false);
  };
  const dialog: HTMLDialogElement = showDialog(
    "Save as",
    h("h2", {}, "Save as"),
    h("label", "field", "File name", input),
    h("p", "aside place", `It is saved as a GeoPackage in ${town.state.folder}`),
    problem,
    row(
      go,
      replace,
      button("Cancel", () => dialog.close()),
    ),
  );
  input.select();
}

function placeRows(town: Town) {
  const place = h("p", "place", filePlace(town));
  const copy = button(
    "Copy the path",
    async () => {
      try {
        await navigator.clipboard.writeText(filePlace(town));
        setText(copy, "Copied");
      } catch {
        getSelection()?.selectAllChildren(place);
        setText(copy, "Press Ctrl+C to copy it");
      }
    },
    "plain link",
  );
  const title = town.state.kept ? "Every edit is saved in" : "Your first edit will make";
  return h("div", "saved-in", aside(title), place, copy);
}

function showMenu(town: Town) {
  const item = (label: string, keys: string, act: (town: Town) => unknown) => {
    const element = button(
      label,
      () => {
        menu.close();
        return act(town);
      },
      "plain",
    );
    element.append(h("span", { className: "aside", ariaHidden: "true" }, keys));
    return element;
  };
  const items = [
    item("New", "", startNew),
    item("Open…", "Ctrl+O", showOpen),
    item("Save as…", "Ctrl+Shift+S", showSaveAs),
  ];
  const menu: HTMLDialogElement = showDialog("File", h("div", "menu", ...items), placeRows(town));
  menu.id = "file-menu";
  // A click beside it falls on the dialog itself.
  menu.onclick = (event) => {
    if (event.target === menu) menu.close();
  };
  menu.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const all = [...menu.querySelectorAll("button")];
    const at = all.findIndex((element) => element === document.activeElement);
    if (step) all.at((at + step) % all.length)?.focus();
  };
}

/** The file's name in the top bar, and the banner for when it cannot be saved. */
export function startFileMenu({ town }: Parts) {
  byId("show-file-menu").onclick = () => showMenu(town);
  const why = h("span");
  const rescue = button("Save as…", () => showSaveAs(town));
  byId("trouble").append(why, rescue);
  const update = () => {
    const { state, lost } = town;
    document.title = `${fileName(town)} – allot`;
    setText(byId("file"), fileName(town));
    byId("file").title = filePlace(town);
    const saved = !state.kept ? "Nothing to save yet" : state.saved ? "Saved" : "Editing…";
    setText(byId("saved"), lost ? "Not connected" : state.saveError ? "Not saved" : saved);
    const stopped = `The editor has stopped. Your edits are in ${filePlace(town)}; run allot edit on it to go on.`;
    const unsaved =
      state.saveError && `The latest edits are not saved. ${sentence(state.saveError)}.`;
    setText(why, lost ? stopped : (unsaved ?? ""));
    rescue.hidden = !!lost;
    byId("trouble").hidden = !why.textContent;
  };
  town.changed.on(update);
  update();
}
