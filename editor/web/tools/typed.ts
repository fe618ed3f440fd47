// The boxes in which the length and the angle of a line's next piece are typed.
import { byId, h, setText } from "../dom";
import { say } from "../messages";
import { busy } from "../server";
import { readMeasure, shownNumber, unitWord } from "../units";

/** In metres, and in degrees anticlockwise from east. What is left out follows the pointer. */
export interface Typed {
  length?: number | undefined;
  angle?: number | undefined;
}

export interface Typist {
  /** The boxes have other values. */
  changed(): void;
  /** Enter was pressed on them. If both were empty, so is the result. */
  entered(typed: Promise<Typed | undefined>): void;
}

const newBox = (title: string) =>
  h("input", { type: "text", autocomplete: "off", spellcheck: false, title });

async function read(length: string, angle: string): Promise<Typed> {
  const typed = {
    length: length ? await readMeasure(length, "m") : undefined,
    angle: angle ? await readMeasure(angle, "direction") : undefined,
  };
  if (typed.length !== undefined && typed.length <= 0) throw new Error("a length must be over 0");
  return typed;
}

export class TypedPiece {
  values: Typed = {};
  private length = newBox("You may type a unit, as in 50ft");
  private angle = newBox("Degrees anticlockwise from east, or a bearing such as N 45 30 E");
  private unit = h("span", "unit");
  private element = h(
    "div",
    "card drawing-bar",
    h("label", {}, "Length ", this.unit, this.length),
    h("label", {}, "Angle ", h("span", "unit", "°"), this.angle),
  );

  constructor(
    private map: HTMLElement,
    private typist: Typist,
  ) {
    this.element.oninput = () => this.preview();
    this.element.onkeydown = (event) => {
      if (!this.press(event)) return;
      event.preventDefault();
      event.stopPropagation();
    };
  }

  /** Empty boxes show the piece as the pointer makes it. */
  show({ length, angle }: Typed) {
    if (!this.element.isConnected) byId("hint").before(this.element);
    setText(this.unit, unitWord("m"));
    this.length.placeholder = length === undefined ? "" : shownNumber(length, "m", 2);
    this.angle.placeholder = angle === undefined ? "" : shownNumber(angle, "degrees", 1);
  }

  hide() {
    this.clear();
    this.element.remove();
  }

  /** Takes a key that was pressed on the map, if it starts a number or asks for the boxes. */
  start(key: string) {
    if (key !== "Tab" && !/^[\d.]$/.test(key)) return false;
    this.length.focus();
    if (key === "Tab") return true;
    this.length.value += key;
    this.preview();
    return true;
  }

  /** False if there was nothing in them. */
  clear() {
    const had = this.texts().some(Boolean);
    this.fill("", "");
    this.values = {};
    if (this.element.contains(document.activeElement)) this.map.focus();
    return had;
  }

  /** Empties the boxes at once, so that the next piece can be typed while this one is read. */
  async take() {
    const [length, angle] = this.texts();
    this.clear();
    try {
      return await busy(read(length, angle));
    } catch (error) {
      say(error instanceof Error ? error.message : String(error), "error");
      this.fill(length, angle);
      (length ? this.length : this.angle).focus();
      return undefined;
    }
  }

  get isEmpty() {
    return !this.texts().some(Boolean);
  }

  private texts() {
    return [this.length.value.trim(), this.angle.value.trim()] as const;
  }

  private fill(length: string, angle: string) {
    this.length.value = length;
    this.angle.value = angle;
  }

  private preview() {
    const texts = this.texts();
    const show = (values: Typed) => {
      if (String(texts) !== String(this.texts())) return;
      this.values = values;
      this.typist.changed();
    };
    // Half of a unit's name is no mistake yet.
    read(...texts).then(show, () => undefined);
  }

  private press({ key, target, shiftKey, ctrlKey, metaKey }: KeyboardEvent) {
    const isUndo = (ctrlKey || metaKey) && key.toLowerCase() === "z" && !shiftKey;
    if (key === "Tab" && !(shiftKey && target === this.length)) {
      const other = target === this.length ? this.angle : this.length;
      other.focus();
      other.select();
    } else if (key === "Enter") this.typist.entered(this.take());
    else if (key === "Escape" || (isUndo && !this.isEmpty)) {
      this.clear();
      this.typist.changed();
    } else return false;
    return true;
  }
}
