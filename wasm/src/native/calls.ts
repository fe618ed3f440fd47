// Calling the core. `c` has every function of its headers, with these differences:
//   - the context is left out: it is that of the `run()` in which the call is made;
//   - a status other than ALLOT_OK is thrown as an AllotError;
//   - what C hands back through `**out` is returned, and is freed when the run ends.
import { AllotError, type ErrorCode } from "../errors.js";
import * as C from "../generated/bindings.js";
import { type Address, Machine } from "./machine.js";
import { fromResult, readList, readValue, sizeOf, toArgument } from "./values.js";

export type { Address };

/**
 * Called about twenty times a second while allot works, and at the start of each stage.
 * Return true to stop the work, which then throws an error with the code "cancelled".
 */
export type Progress = (stage: string, done: number, total: number) => unknown;

const MILLISECONDS_BETWEEN_REPORTS = 50;
/** A large input may have the same fault in each feature. */
const MOST_NOTES = 100;

class Run {
  readonly notes: string[] = [];
  readonly made: { type: string; address: Address }[] = [];
  context = 0;
  /** What a callback threw. It must not unwind through C, so it waits here and the work stops. */
  thrown: { error: unknown } | undefined;
  receive: ((index: number, lent: Address) => void) | undefined;
  state: Parameters<Progress> = ["", 0, 0];
  reported = -Infinity;

  constructor(
    readonly machine: Machine,
    readonly progress: Progress | undefined,
  ) {}

  guard(callback: () => void) {
    try {
      if (!this.thrown) callback();
    } catch (error) {
      this.thrown = { error };
    }
    if (this.machine.crashed) throw this.thrown?.error;
    return this.thrown ? C.ALLOT_CANCELLED : C.ALLOT_OK;
  }

  report() {
    if (!this.progress || performance.now() - this.reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reporting = true;
    try {
      if (this.progress(...this.state) === true)
        throw new AllotError("cancelled", "the work was stopped");
    } finally {
      reporting = false;
      this.reported = performance.now();
    }
  }
}

let machine: Machine | undefined;
let latest: Run | undefined;
let reporting = false;

function current() {
  if (!latest) throw new Error("the core was called outside run()");
  return latest;
}

const received = (_: Address, index: bigint, lent: Address) =>
  current().guard(() => current().receive?.(Number(index), lent));

const HOST = {
  progress(_: Address, name: Address, done: bigint, total: bigint) {
    const run = current();
    if (!run.progress) return;
    const stage = run.machine.readText(name);
    if (stage !== run.state[0]) run.reported = -Infinity;
    run.state = [stage, Number(done), Number(total)];
    run.guard(() => run.report());
  },
  cancel: () => current().guard(() => current().report()) !== C.ALLOT_OK,
  notice: (_: Address, message: Address) => note(current().machine.readText(message)),
  parcels: received,
  massing: received,
};

function invoke(name: string, signature: C.Signature, given: unknown[]) {
  const run = current();
  const { machine: m } = run;
  const { params, makes, result } = signature;
  return m.borrowing(() => {
    const args = params.map((type, i) => toArgument(m, type, given[i]));
    const out = makes || C.STRUCTS[result] ? m.borrow(sizeOf(result)) : 0;
    if (makes) args.splice(signature.outAt, 0, out);
    if (signature.context) args.unshift(run.context);
    if (out && !makes) args.unshift(out); // That is where a struct is returned.
    const returned = m.call(name, ...args);
    if (result !== "status")
      return out ? readValue(m, result, out) : fromResult(m, result, returned);
    const address = makes && m.view.getInt32(out, true);
    if (address) run.made.push({ type: makes, address });
    if (returned === C.ALLOT_OK) return address;
    if (run.thrown) throw run.thrown.error;
    const code = c.allot_code_name(c.allot_context_code()) as ErrorCode;
    throw new AllotError(code, c.allot_context_error() ?? "");
  });
}

export const c = Object.fromEntries(
  Object.entries(C.SIGNATURES).map(([name, signature]) => [
    name,
    (...given: unknown[]) => invoke(name, signature, given),
  ]),
) as unknown as C.Calls;

/** Does `work` with a context of its own, and then frees all that it made. Runs may be nested. */
export function run<T>(work: (notes: string[]) => T, progress?: Progress): T {
  if (reporting) throw new AllotError("bad_argument", "allot cannot be called from progress");
  if (progress !== undefined && typeof progress !== "function")
    throw new AllotError("bad_value", "progress must be a function");
  if (!machine || machine.crashed) machine = new Machine(HOST);
  const outer = latest;
  const own = (latest = new Run(machine, progress ?? outer?.progress));
  try {
    own.context = c.allot_wasm_context();
    if (!own.context) throw new AllotError("no_memory", "there is not enough memory");
    own.made.push({ type: "allot_context", address: own.context });
    const result = work(own.notes);
    // A stop that came too late is moot, but an error of the user's own must not be lost.
    const error = own.thrown?.error;
    if (!(error instanceof AllotError && error.code === "cancelled")) heedStop();
    return result;
  } finally {
    latest = outer;
    for (const { type, address } of own.made.reverse())
      if (!own.machine.crashed) own.machine.call(`${type}_free`, address);
  }
}

/** Throws if the work was asked to stop, for a call that then succeeds with what it has so far. */
export function heedStop() {
  const { thrown } = current();
  if (thrown) throw thrown.error;
}

export function note(message: string) {
  const { notes } = current();
  if (notes.length === MOST_NOTES) notes.push(`only the first ${MOST_NOTES} notes are given`);
  if (notes.length < MOST_NOTES && !notes.includes(message)) notes.push(message);
}

/** Something that outlives the run that made it. */
export interface Kept {
  /** 0 once it is freed, or lost in a crash. */
  readonly address: Address;
  free(): void;
}

export function keep(address: Address): Kept {
  const { made, machine: m } = current();
  const index = made.findIndex((item) => item.address === address);
  const { type } = must(made.splice(index, 1)[0]);
  return {
    get address() {
      return m.crashed ? 0 : address;
    },
    free() {
      if (this.address) m.call(`${type}_free`, address);
      address = 0;
    },
  };
}

/** Sets what the receivers of glue.h call. */
export function onReceive(receive: (index: number, lent: Address) => void) {
  current().receive = receive;
}

// ---- Reading

type Type = keyof C.Values;

export const read = <T extends Type>(type: T, address: Address) =>
  readValue(current().machine, type, address) as C.Values[T];

export const list = <T extends Type>(type: T, address: Address, count: number) =>
  readList(current().machine, type, address, count) as C.Values[T][];

export const text = (address: Address) => current().machine.readText(address);

export function withText(value: string, call: (address: Address) => void) {
  const { machine: m } = current();
  m.borrowing(() => call(m.borrowText(value)));
}

/** What `call` writes into room for `count` values. */
export function outputs<T extends Type>(type: T, count: number, call: (room: Address) => unknown) {
  const { machine: m } = current();
  return m.borrowing(() => {
    const room = m.borrow(count * sizeOf(type));
    call(room);
    return list(type, room, count);
  });
}

export const output = <T extends Type>(type: T, call: (room: Address) => unknown) =>
  must(outputs(type, 1, call)[0]);

/** What `get` gives for 0, 1, 2 and so on, until it gives nothing. */
export function each<T>(get: (index: number) => T | null): T[] {
  const all = [];
  for (let item; (item = get(all.length));) all.push(item);
  return all;
}

/** For what the core promises to have. */
export function must<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new AllotError("failed", "a value is missing");
  return value;
}
