// A modal dialog that is made when it is needed, and is gone once it closes.
import { h } from "../dom";

export function showDialog(label: string, ...children: Node[]) {
  const dialog = h("dialog", { ariaLabel: label }, ...children);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
