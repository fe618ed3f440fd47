// A street as people think of it, which is many pieces from node to node.
import type { Parts } from "../parts";
import type { Selection } from "../selection";
import { ask, busy, Refusal } from "../server";
import type { Drag, Pointer } from "./tool";

/** Only the server knows them all, since the page holds no more than is near the view. */
export function selectWholeStreet(selection: Selection, street: number) {
  const before = selection.picked;
  const work = async () => {
    let streets = [street];
    try {
      ({ streets } = (await ask<{ streets: number[] }>("street", { street })).json);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    // A later click may have selected something else meanwhile.
    if (selection.picked === before) selection.set({ streets, piece: street });
  };
  return busy(work());
}

/** A street that is moved across another gains pieces. */
export function keepStreetsWhole({ town, selection }: Parts) {
  town.stepped.on(() => {
    const { piece } = selection.picked;
    const { made, lost } = town.scene;
    if (piece && made.streets.size && !lost.streets.has(piece))
      void selectWholeStreet(selection, piece);
  });
}

/** A drag that can begin only once `ready` is. Until then it remembers what the pointer does. */
export function dragWhen(ready: Promise<unknown>, begin: () => Drag): Drag {
  let drag: Drag | undefined;
  let latest: Pointer | undefined;
  let over: "end" | "abandon" | undefined;
  void ready.then(() => {
    if (over === "abandon") return;
    drag = begin();
    if (latest) drag.move(latest);
    if (over) drag.end();
  });
  return {
    move: (p) => (drag ? drag.move(p) : (latest = p)),
    end: () => (drag ? drag.end() : (over = "end")),
    abandon: () => (drag ? drag.abandon() : (over = "abandon")),
  };
}
