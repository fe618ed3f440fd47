// Notes and errors, which come and go above the map.
import { button, byId, capital, h } from "./dom";

const SHOWN = 3;

export const clearMessages = () => byId("messages").replaceChildren();

export function say(text: string, kind: "note" | "error" = "note") {
  const list = byId("messages");
  // A message may start with the name of a parameter or a file, which keeps its case.
  const sentence = /^[a-z]+[ ,]/.test(text) && !text.startsWith("allot") ? capital(text) : text;
  for (const old of [...list.children])
    if (old.firstChild?.textContent === sentence || (kind === "error" && old.matches(".error")))
      old.remove();
  const close = button("×", () => item.remove(), "plain");
  close.ariaLabel = "Dismiss";
  const item = h("div", `message ${kind}`, h("span", {}, sentence), close);
  item.role = kind === "error" ? "alert" : "status";
  if (kind === "error") list.prepend(item);
  else list.append(item);
  const turns = kind === "error" ? 2 : Math.ceil(list.children.length / SHOWN);
  setTimeout(() => item.remove(), turns * (4000 + 40 * text.length));
}
