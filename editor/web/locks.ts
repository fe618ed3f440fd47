// Asking before an edit breaks a lock. server/locks.h is the other half.
import { button, capital, h } from "./dom";
import { aside, row } from "./panels/form";
import type { BrokenLock } from "./protocol";
import { awaitUser } from "./server";

/** The status of a request that was refused because it would break a lock. */
export const LOCKED = 423;
const MOST_NAMED = 3;

const titleOf = ({ kind, id, name }: BrokenLock) => (name ? `“${name}”` : `${kind} ${id}`);

/** Such as “Mill”, parcel 4 and 2 more. */
export function listOf(things: readonly BrokenLock[]) {
  const more = things.length > MOST_NAMED ? [`${things.length - MOST_NAMED} more`] : [];
  const all = [...things.slice(0, MOST_NAMED).map(titleOf), ...more];
  return [all.slice(0, -1).join(", "), all.at(-1)].filter(Boolean).join(" and ");
}

export const wouldBreak = (locks: readonly BrokenLock[]) =>
  `this would break the lock${locks.length > 1 ? "s" : ""} of ${listOf(locks)}`;

let isAsking = false;

/** True if the user wants the edit all the same. Edits that pile up behind it are dropped. */
export function agreeToBreak(sentence: string) {
  if (isAsking) return Promise.resolve(false);
  isAsking = true;
  const keep = button("Keep the lock", () => dialog.close(), "primary");
  const dialog: HTMLDialogElement = h(
    "dialog",
    { ariaLabel: "Locked" },
    h("h2", {}, `${capital(sentence)}.`),
    aside("If you change it anyway, it stays locked in its new shape."),
    row(
      keep,
      button("Change it anyway", () => dialog.close("agreed")),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  keep.focus();
  const answer = new Promise<boolean>((resolve) => {
    dialog.onclose = () => {
      isAsking = false;
      dialog.remove();
      resolve(dialog.returnValue === "agreed");
    };
  });
  return awaitUser(answer);
}
