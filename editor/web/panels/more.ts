// What is folded away until it is asked for.
import { h } from "../dom";

const unfolded = new Set<string>();

/**
 * It starts closed, and then stays as the user left it, also when the panel is built again.
 * A title that changes comes as a key and the `summary` element that shows it.
 */
export function more(title: string | [key: string, summary: Node], ...children: (Node | false)[]) {
  const [key, summary] = typeof title === "string" ? [title, h("summary", {}, title)] : title;
  const element = h("details", { open: unfolded.has(key) }, summary, h("div", "more", ...children));
  element.ontoggle = () => void (element.open ? unfolded.add(key) : unfolded.delete(key));
  return element;
}
