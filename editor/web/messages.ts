// Notes and errors, which come and go above the map.
import { button, byId, h } from "./dom";
import { sentence } from "./wording";

const SHOWN = 3;

export const clearMessages = () => byId("messages").replaceChildren();

/** What a message offers to do. Such a message stays until the next edit. */
export interface Offer {
  label: string;
  act: () => unknown;
}

export function say(message: string, kind: "note" | "error" = "note", ...offers: Offer[]) {
  const [offer] = offers;
  const list = byId("messages");
  const text = sentence(message);
  for (const old of [...list.children])
    if (old.firstChild?.textContent === text || (kind === "error" && old.matches(".error")))
      old.remove();
  const close = button("×", () => item.remove(), "plain");
  close.ariaLabel = "Dismiss";
  const accept = offers.map(({ label, act }) => button(label, act, "offer"));
  const item = h("div", `message ${kind}`, h("span", {}, text), ...accept, close);
  item.role = kind === "error" ? "alert" : "status";
  if (kind === "error" || offer) list.prepend(item);
  else list.append(item);
  const turns = kind === "error" ? 2 : Math.ceil(list.children.length / SHOWN);
  if (!offer) setTimeout(() => item.remove(), turns * (4000 + 40 * text.length));
}

/** Takes away a message that no longer holds. */
export function unsay(sentence: string) {
  for (const item of [...byId("messages").children])
    if (item.firstChild?.textContent === sentence) item.remove();
}
