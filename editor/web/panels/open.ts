// Opening a file: it is looked at first, and the user is asked whatever it leaves open.
import { button, capital, h, setText } from "../dom";
import { clearMessages, say } from "../messages";
import { ask, busy, Refusal } from "../server";
import type { Town } from "../town";
import { MOST_UPLOAD, named, pack, READABLE, sortOut, type Upload } from "../uploads";
import { plainly } from "../wording";
import { showDialog } from "./dialog";
import { row } from "./form";
import { type Contents, type Meaning, readingControls } from "./reading";

/** The status of a refusal that another layer or coordinate system may mend. */
const ASKS = 422;

const CHOICES: Record<Meaning, [label: string, more: string]> = {
  streets: ["Streets", "The land between them is divided into lots"],
  parcels: ["Parcels", "They are kept as they are, and can be edited"],
  blocks: ["Blocks", "Each is divided into new lots"],
  site: ["A site", "Bare land to plan or lay out"],
  reference: ["Just show it under the map", "To draw over. It does not become part of the town"],
};

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

async function look(upload: Upload, how: object) {
  const request = { ...how, format: upload.format };
  try {
    return (await busy(ask<{ contents: Contents }>("look", request, upload.bytes))).json.contents;
  } catch (error) {
    if (error instanceof Refusal) error.message = named(error.message, upload);
    throw error;
  }
}

/** Gives true if it was opened, and else the refusal if that is the file's fault. */
async function send(town: Town, upload: Upload, as: Meaning, contents: Contents, how: object) {
  const either = contents.hasLines && (contents.hasAreas || as === "blocks");
  const request = {
    ...how,
    ...(as === "site" || as === "parcels" ? { [as]: true } : {}),
    ...(either && (as === "streets" || as === "blocks")
      ? { as: as === "blocks" ? "land" : as }
      : {}),
  };
  let refusal: Refusal | undefined;
  const route = as === "reference" ? "underlay" : "open";
  const done = await town.open(route, request, upload, (error) => (refusal = error));
  return refusal ?? done;
}

function whyAsked({ needsSystem, looksLikeDegrees, asksSystem }: Contents) {
  if (looksLikeDegrees) return "It names no coordinate system, but its numbers look like degrees.";
  if (needsSystem) return "Its numbers do not fit the coordinate system that it should have.";
  return asksSystem ? "It names no coordinate system." : "";
}

/** Resolves when the dialog has closed. */
function askUser(town: Town, upload: Upload, first: Contents, as?: Meaning, refusal?: Refusal) {
  let contents = first;
  let looks = 0;
  const choices = h("div", "choices");
  const problem = h("p", { className: "problem", role: "alert" });
  const controls = readingControls(first, as === "reference", () => void lookAgain());
  const complain = (error: unknown) => {
    setText(problem, capital(plainly(messageOf(error))).replace(capital(upload.name), upload.name));
    if (error instanceof Refusal && error.status === ASKS) controls.unfold();
  };
  const asked = first.asksSystem || first.asksUnit;
  const isDrawing = upload.format === ".dxf";
  const reading = (meaning?: Meaning) => {
    const how = controls.request();
    if (meaning === "reference" && !controls.isLayerChosen) return { ...how, layer: "" };
    return isDrawing && first.layers.length && !how.layer ? { ...how, layer: "all" } : how;
  };
  const choose = async (meaning: Meaning) => {
    choices.inert = true;
    const result = await send(town, upload, meaning, contents, { ...reading(meaning), asked });
    choices.inert = false;
    if (result === true) dialog.close();
    else if (result) complain(result);
  };
  const showChoices = () => {
    const onlyToShow = first.layers.length > 0 && !reading().layer;
    const meanings = as ? [as] : onlyToShow ? (["reference"] as const) : contents.meanings;
    const key = meanings.join();
    if (choices.dataset.key === key) return;
    choices.dataset.key = key;
    choices.replaceChildren(
      ...meanings.map((meaning, i) => {
        const [label, more] = CHOICES[meaning];
        const only = meaning === "reference" ? "Show it under the map" : "Open it";
        const element = button(as ? only : label, () => choose(meaning), i ? "" : "primary");
        if (!as) element.append(h("span", {}, more));
        return element;
      }),
    );
  };
  const lookAgain = async () => {
    const turn = ++looks;
    setText(problem, "");
    try {
      const found = as ? contents : await look(upload, reading());
      if (turn === looks) contents = found;
    } catch (error) {
      if (turn === looks) complain(error);
    }
    showChoices();
  };
  showChoices();
  const title = as ? `How should ${upload.name} be read?` : `What is in ${upload.name}?`;
  const dialog = showDialog(
    "Open",
    h("h2", {}, title),
    ...(whyAsked(first) ? [h("p", "aside", whyAsked(first))] : []),
    ...controls.elements,
    problem,
    choices,
    row(button("Cancel", () => dialog.close())),
  );
  dialog.classList.add("asking");
  if (refusal) complain(refusal);
  choices.querySelector("button")?.focus();
  return new Promise((resolve) => dialog.addEventListener("close", resolve));
}

async function openOne(town: Town, upload: Upload, wanted?: Meaning) {
  const contents = await look(upload, { site: wanted === "site" });
  const [likeliest, another] = contents.meanings;
  const isPicture = likeliest === "reference" && !another;
  const as = isPicture ? likeliest : contents.saved ? (wanted ?? "streets") : wanted;
  const { asksLayer, asksSystem, asksUnit, layers } = contents;
  const asks = asksLayer || asksSystem || asksUnit || (as === "reference" && layers.length > 0);
  const result = as && !asks ? await send(town, upload, as, contents, {}) : undefined;
  if (typeof result === "boolean") return;
  if (result && result.status !== ASKS) throw result;
  await askUser(town, upload, contents, as, result);
}

/** Without `as`, the user is asked what each is. */
export async function openFiles(town: Town, files: readonly File[], as?: Meaning) {
  clearMessages();
  const { groups, strays } = sortOut(files);
  for (const group of groups)
    try {
      if (group.reduce((size, file) => size + file.size, 0) > MOST_UPLOAD)
        throw new Error(
          `${group[0].name} is over 256 MB. Cut out the part that you need, or open a town from the command line: allot edit FILE`,
        );
      await busy(pack(group)).then((upload) => openOne(town, upload, as));
    } catch (error) {
      say(messageOf(error), error instanceof Refusal && error.stopped ? "note" : "error");
    }
  const names = strays.map((file) => file.name).join(", ");
  if (names)
    say(`Not used: ${names}. Choose it together with the picture or Shapefile of its name.`);
}

export function chooseFile(town: Town, as?: Meaning) {
  const input = h("input", { type: "file", accept: READABLE, multiple: true });
  input.onchange = () => void openFiles(town, [...(input.files ?? [])], as);
  input.click();
}

/** The command line cannot ask, so it takes polygons as blocks. This says so, and offers the rest. */
export async function sayWhatWasAssumed(town: Town) {
  const { json } = await ask<{ name: string; contents?: Contents }>("assumed");
  const [likeliest] = json.contents?.meanings ?? [];
  if (!likeliest) return;
  const offers = (
    [
      ["parcels", "Keep them as parcels", " They look like surveyed parcels."],
      ["site", "Use as a site", " It looks like a site."],
      ["reference", "Only show them", ""],
    ] as const
  )
    .map(([as, label, hint]) => ({
      as,
      label,
      hint,
      act: () => town.open("reopen", { [as]: true }),
    }))
    .sort((a, b) => Number(b.as === likeliest) - Number(a.as === likeliest));
  const hint = offers.find(({ as }) => as === likeliest)?.hint ?? "";
  say(
    `The polygons of ${json.name} were taken as blocks, and cut into lots.${hint}`,
    "note",
    ...offers,
  );
}
