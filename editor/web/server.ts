// Talking to the server. The token follows the # of the address, and the view follows the token.
import { follow, type Progress, type Watching } from "./progress";
import { decode, type Shapes } from "./protocol";

export const token = location.hash.slice(1).split("@")[0] ?? "";

const STOPPED = 503;

export class Refusal extends Error {
  /** `status` is 0 if the server could not be reached. */
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }

  /** The user stopped the work, so this is no error. */
  get stopped() {
    return this.status === STOPPED;
  }
}

let waiting = 0;
let asking = 0;

const showBusy = () => document.body.toggleAttribute("data-busy", waiting > 0 && !asking);

/** Marks the page as busy for as long as the work takes. */
export async function busy<T>(work: Promise<T>) {
  waiting++;
  showBusy();
  try {
    return await work;
  } finally {
    waiting--;
    showBusy();
  }
}

/** Work that waits for the user's answer is not busy meanwhile. */
export async function awaitUser<T>(answer: Promise<T>) {
  asking++;
  showBusy();
  try {
    return await answer;
  } finally {
    asking--;
    showBusy();
  }
}

function post(path: string, body: Blob | string, headers: Record<string, string>) {
  const all = { ...headers, Authorization: `Bearer ${token}` };
  return fetch(`/api/${path}`, { method: "POST", headers: all, body }).catch(() => {
    throw new Refusal(0, "allot edit is no longer running");
  });
}

/** If it takes long, its progress is shown, and the user can stop it. */
export async function fetchBytes(route: string, request: object, file?: Blob, how?: Watching) {
  const text = JSON.stringify(request);
  const ticket = { "Allot-Work": String(1 + Math.floor(Math.random() * 2 ** 50)) };
  const done = follow({ route, ...how }, async (stop, seen) => {
    const headers = { ...ticket, "Allot-Seen": String(seen) };
    return (await (await post(stop ? "stop" : "progress", "", headers)).json()) as Progress;
  });
  const path = file ? `${route}?request=${encodeURIComponent(text)}` : route;
  const response = await post(path, file ?? text, ticket).catch((error: unknown) => {
    done(false);
    throw error;
  });
  done(response.ok);
  if (response.status === STOPPED) throw new Refusal(STOPPED, "Stopped. Nothing was changed.");
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response.arrayBuffer();
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the route decides it
export async function ask<T>(route: string, request: object = {}, file?: Blob, how?: Watching) {
  return decode(await fetchBytes(route, request, file, how)) as { json: T; shapes: Shapes };
}
