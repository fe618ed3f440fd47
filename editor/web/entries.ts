// What is typed into boxes and set on sliders, as far as Undo must know of it. Most entries become
// steps of the town. One that does not, such as a setting of the 3D view, is remembered here, so
// that Ctrl+Z takes back what was just entered and not some edit before it.

type Act = () => Promise<unknown>;
type Entry = Record<"undo" | "redo", Act>;

const entries: Record<"undo" | "redo", Entry[]> = { undo: [], redo: [] };
/** Rises with each entry that is remembered, and each step. */
let marks = 0;
let due: Promise<unknown> = Promise.resolve();

/** An entry may have to be read by the server before it is an edit. Undo must not overtake it. */
export const entriesDone = () => due;

/** Makes an entry. `undo` is kept unless it was refused, or something within it can be undone. */
export function enter(redo: Act, undo: Act) {
  const before = marks;
  const done = redo().then((made) => {
    if (made === false || marks !== before) return made;
    marks++;
    entries.undo.push({ undo, redo });
    entries.redo = [];
    return made;
  });
  due = Promise.allSettled([due, done]);
  return done;
}

/** Only entries since the town's latest step are remembered, so the two keep their order. */
export function forgetEntries() {
  marks++;
  entries.undo = [];
  entries.redo = [];
}

export const hasEntry = (op: "undo" | "redo") => entries[op].length > 0;

export async function travelEntry(op: "undo" | "redo") {
  const entry = entries[op].pop();
  if (!entry) return;
  entries[op === "undo" ? "redo" : "undo"].push(entry);
  await entry[op]();
}

/** What each box held before the typing that has not been entered yet. */
const typedOver = new WeakMap<EventTarget, string>();
/** The event by which a box hears that its typing was given up. */
export const GIVEN_UP = "typing-given-up";

export function watchTyping() {
  addEventListener("beforeinput", ({ target, defaultPrevented }) => {
    if (target instanceof HTMLInputElement && !defaultPrevented && !typedOver.has(target))
      typedOver.set(target, target.value);
  });
  for (const type of ["change", "focusout"])
    addEventListener(type, ({ target }) => void (target && typedOver.delete(target)));
}

/** Puts back what the box held. False if nothing in it is waiting to be entered or corrected. */
export function giveUpTyping(box: EventTarget | null) {
  if (!(box instanceof HTMLInputElement)) return false;
  const before = typedOver.get(box) ?? box.value;
  typedOver.delete(box);
  if (before === box.value && !box.ariaInvalid) return false;
  box.value = before;
  box.dispatchEvent(new Event(GIVEN_UP));
  return true;
}
