// A panel is built once for its subject and then only updated, so that focus and drags outlive edits.
import { button, h, setText } from "../dom";
import { enter, GIVEN_UP } from "../entries";

let ids = 0;
export const newId = () => `control-${++ids}`;

export class Form {
  private updates: (() => void)[] = [];

  watch(update: () => void) {
    this.updates.push(update);
  }

  update() {
    for (const update of this.updates) update();
  }

  text<K extends keyof HTMLElementTagNameMap>(tag: K, get: () => string, className = "") {
    const element = h(tag, className);
    this.watch(() => setText(element, get()));
    return element;
  }

  when<E extends HTMLElement>(shown: () => unknown, element: E) {
    this.watch(() => (element.hidden = !shown()));
    return element;
  }

  button(label: string, act: () => unknown, enabled: () => unknown, className = "") {
    const element = button(label, act, className);
    this.watch(() => (element.disabled = !enabled()));
    return element;
  }

  /** Children that are made anew whenever `key` gives something else. */
  list(className: string, key: () => unknown, make: () => Node[]) {
    const element = h("div", className);
    let shown: string | undefined;
    this.watch(() => {
      const now = JSON.stringify([key()]);
      if (now !== shown) element.replaceChildren(...make());
      shown = now;
    });
    return element;
  }

  facts(rows: Record<string, () => string>) {
    const cells = Object.entries(rows).map(([name, get]) => [
      h("dt", {}, name),
      this.text("dd", get),
    ]);
    return h("dl", {}, ...cells.flat());
  }

  check(label: string, get: () => boolean, set: (on: boolean) => unknown) {
    const input = h("input", { type: "checkbox" });
    const send = this.follow(get, (on) => (input.checked = on));
    input.onchange = () => send(set(input.checked));
    return h("label", "check", input, label);
  }

  /** What is being typed is left alone until it is entered, or given up by Escape or Undo. */
  input(get: () => string, set: (text: string) => Promise<unknown>) {
    const input = h("input", { type: "text", id: newId(), autocomplete: "off", spellcheck: false });
    let typing = false;
    const settle = () => {
      typing = false;
      input.ariaInvalid = null;
      input.value = get();
    };
    input.oninput = () => {
      typing = true;
      input.ariaInvalid = null;
    };
    input.onchange = async () => {
      // A browser also tells of a change after typing that was given up.
      if (!typing) return;
      const [entered, before] = [input.value, get()];
      const made = await enter(
        () => set(entered.trim()),
        () => set(before),
      );
      // What is refused stays, to be corrected.
      if (made === false && document.activeElement === input) input.ariaInvalid = "true";
      // The wait lets the new value arrive, so that the old one does not flash by.
      else
        setTimeout(() => {
          if (input.value === entered) settle();
        }, 100);
    };
    input.addEventListener(GIVEN_UP, settle);
    input.onblur = () => {
      if (input.ariaInvalid) settle();
    };
    input.onkeydown = (event) => {
      if (event.key === "Escape") settle();
    };
    this.watch(() => {
      if (!typing && input.value !== get()) input.value = get();
    });
    return input;
  }

  field(label: string, get: () => string, set: (text: string) => Promise<unknown>) {
    const input = this.input(get, set);
    return h("div", "field", h("label", { htmlFor: input.id }, label), input);
  }

  /**
   * Calls `show` only when the value changes, so a control is not put back while its edit is due.
   * Pass that edit to the result, which puts the control back if it is refused.
   */
  follow<T>(get: () => T, show: (value: T) => void) {
    let last: [T] | undefined;
    this.watch(() => {
      const value = get();
      if (last?.[0] !== value) show(value);
      last = [value];
    });
    return (edit: unknown) =>
      void Promise.resolve(edit).then((made) => {
        if (made === false) show(get());
      });
  }
}

export const section = (title: string, ...children: (Node | string | false)[]) =>
  h("section", {}, title && h("h3", {}, title), ...children);
export const row = (...children: (Node | false)[]) => h("div", "row", ...children);
export const aside = (text: string) => h("p", "aside", text);
