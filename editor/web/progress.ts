// The bar that shows how far a long request has come, and stops it. server/work.h is its other end.
import { button, h, setText } from "./dom";

export interface Progress {
  stage: string;
  done: number;
  /** 0 if it is not known. */
  total: number;
  previews: number;
  preview?: unknown;
}

export interface Watching {
  /** Takes each result so far that the server has to show. */
  preview?: (preview: unknown) => void;
  /** Is called if it was done in spite of a stop. */
  tooLate?: () => void;
  /** In ms, for work that is known to be long. */
  delay?: number;
}

/** Shorter work only flashes a bar. */
const DELAY_MS = 500;
const POLL_MS = 150;

const DOING: Partial<Record<string, string>> = {
  open: "Opening",
  example: "Opening",
  export: "Exporting",
  model: "Building the 3D view",
  plan: "Planning",
  yield: "Checking",
};
/** The library's stages that mean something to a planner. */
const STAGES: Partial<Record<string, string>> = {
  blocks: "finding blocks",
  subdivide: "cutting lots",
  parcels: "cutting lots",
  matching: "matching old and new lots",
  split: "splitting plots",
  optimize: "optimising",
  massing: "placing buildings",
  measure: "measuring lots",
  check: "checking lots",
  profiles: "grading streets",
};

interface Work {
  doing: string;
  stopping: boolean;
  latest?: Progress | undefined;
  stop(): void;
}

/** The oldest is shown. The server takes them in that order too. */
const works: Work[] = [];
const label = h("span", { role: "status" });
const bar = h("progress", { ariaLabel: "Progress" });
const stopper = button("Stop", stop);
stopper.title = "Stop (Esc)";
const card = h("div", { id: "progress", className: "card" }, label, bar, stopper);

function stop() {
  for (const work of works) work.stop();
  show();
}

function show() {
  const [work] = works;
  if (!work) return card.remove();
  // All that is outside a modal dialog is out of reach.
  const home = document.querySelector("dialog[open]") ?? document.querySelector("main");
  if (card.parentElement !== home) home?.append(card);
  const { stage = "", done = 0, total = 0 } = work.latest ?? {};
  const doing = STAGES[stage] ? `${work.doing}: ${STAGES[stage]}` : work.doing;
  setText(label, `${work.stopping ? "Stopping" : doing}…`);
  // A stage that has ended says nothing of the one that has begun in silence.
  if (done < total) bar.value = done / total;
  else bar.removeAttribute("value");
  stopper.disabled = work.stopping;
}

addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Escape" || works.every((work) => work.stopping)) return;
    stop();
    // It must not also close a dialog. On the map it goes on, to give up a drag as well.
    if (card.parentElement instanceof HTMLDialogElement) event.preventDefault();
  },
  { capture: true },
);

/** Shows a request's progress after a delay. Call the result when the request has its answer. */
export function follow(
  { route, preview, tooLate, delay = DELAY_MS }: Watching & { route: string },
  ask: (stop: boolean, seen: number) => Promise<Progress>,
) {
  let seen = 0;
  const work: Work = {
    doing: DOING[route] ?? "Working",
    stopping: false,
    // Each poll says so again, in case this one comes before the request itself.
    stop() {
      work.stopping = true;
      ask(true, seen).catch(() => undefined);
    },
  };
  const poll = async () => {
    // The request itself tells if the server has gone.
    work.latest = await ask(work.stopping, seen).catch(() => undefined);
    if (!works.includes(work)) return;
    if (work.latest?.preview) {
      seen = work.latest.previews;
      preview?.(work.latest.preview);
    }
    show();
    timer = setTimeout(() => void poll(), POLL_MS);
  };
  let timer = setTimeout(() => {
    works.push(work);
    show();
    void poll();
  }, delay);
  return (succeeded: boolean) => {
    clearTimeout(timer);
    if (succeeded && work.stopping) tooLate?.();
    if (!works.includes(work)) return;
    works.splice(works.indexOf(work), 1);
    show();
  };
}
