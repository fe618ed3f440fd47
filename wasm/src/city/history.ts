// A city's life, and its steps.
import { AllotError } from "../errors.js";
import * as C from "../generated/bindings.js";
import {
  type Address,
  c,
  keep,
  type Kept,
  list,
  output,
  type Progress,
  run,
} from "../native/calls.js";
import { type Layer, layerOf } from "./features.js";

/** Ids, in ascending order. */
export interface Changes {
  /** Also parcels that came back. */
  made: number[];
  /** In shape, parameters, fields or anything else. */
  changed: number[];
  /** Gone from the layer. */
  retired: number[];
}

const forgotten = new FinalizationRegistry<Kept>((city) => city.free());

export abstract class CityHistory {
  /** What allot guessed or had to change, in opening the city or in the latest edit. */
  notes: string[] = [];
  /** Told of long work on this city, and may stop it. The city then stays as it was. */
  progress: Progress | undefined;
  readonly #city: Kept;
  readonly #units: number;
  #inBatch = false;

  /** @internal */
  constructor(open: () => Address, progress: Progress | undefined) {
    this.progress = progress;
    [this.#city, this.#units] = run((notes) => {
      this.notes = notes;
      return [keep(open()), c.allot_context_units()] as const;
    }, progress);
    forgotten.register(this, this.#city, this);
  }

  /** Gives its memory back now, which otherwise happens some time after it is last used. */
  free(): void {
    if (this.#inBatch) throw new AllotError("bad_argument", "a city cannot be freed in a batch");
    run(() => this.#city.free());
    forgotten.unregister(this);
  }

  /** @internal */
  protected read<T>(work: (city: Address, notes: string[]) => T, progress = this.progress): T {
    return run((notes) => {
      if (!this.#city.address)
        throw new AllotError("bad_argument", "the city has been freed, or was lost in a crash");
      c.allot_context_set_units(this.#units);
      return work(this.#city.address, notes);
    }, progress);
  }

  /** @internal */
  protected edit<T>(work: (city: Address) => T, progress = this.progress): T {
    return this.read((city, notes) => {
      if (!this.#inBatch) this.notes = [];
      const result = work(city);
      this.notes = [...new Set([...this.notes, ...notes])];
      return result;
    }, progress);
  }

  /** @internal Within an edit, makes several calls of the core one step, or part of the open batch. */
  protected together<T>(city: Address, work: () => T, kind = C.ALLOT_STEP_NEW): T {
    if (this.#inBatch) return work();
    c.allot_city_begin(city, kind);
    this.#inBatch = true;
    try {
      const result = work();
      if (result instanceof Promise)
        throw new AllotError("bad_argument", "a batch cannot be async");
      c.allot_city_commit(city);
      return result;
    } finally {
      this.#inBatch = false;
      if (this.#city.address) c.allot_city_cancel(city);
    }
  }

  /** @internal */
  protected step<T>(work: (city: Address) => T, kind = C.ALLOT_STEP_NEW): T {
    return this.edit((city) => this.together(city, () => work(city), kind));
  }

  /** @internal */
  protected refuseBatch(what: string) {
    if (this.#inBatch) throw new AllotError("bad_argument", `${what} cannot be part of a batch`);
  }

  /** Makes all the edits of `work` one step. Parcels follow at its end. If it throws, none is made. */
  batch<T>(work: () => T): T {
    return this.step(() => work());
  }

  /**
   * Starts a drag. Call the result for each movement, with a function that makes the whole edit from
   * where the drag began. Parcels are matched with those before the drag, and one undo takes it back.
   */
  drag(): (work: () => void) => void {
    let revision: number | undefined; // After this drag's step, if it has one.
    return (work) => {
      this.refuseBatch("a drag");
      this.step(() => work(), revision === this.revision ? C.ALLOT_STEP_AMEND : C.ALLOT_STEP_NEW);
      // Only a step that was kept can be named.
      revision = this.read((city) => c.allot_city_label_step(city, "drag"))
        ? this.revision
        : undefined;
    };
  }

  undo(): void {
    this.edit((city) => c.allot_city_undo(city));
  }

  redo(): void {
    this.edit((city) => c.allot_city_redo(city));
  }

  /** How many steps can be undone. The latest thousand are kept. */
  get undoCount(): number {
    return this.read((city) => c.allot_city_undo_count(city));
  }

  get redoCount(): number {
    return this.read((city) => c.allot_city_redo_count(city));
  }

  /** Rises with each step, undo and redo. */
  get revision(): number {
    return this.read((city) => c.allot_city_revision(city));
  }

  /** What the latest step, undo or redo did to a layer. Redraw only these. */
  changes(layer: Layer): Changes {
    return this.read((city) => {
      const ids = (change: number) => {
        let first = 0;
        const count = output(
          "int64_t",
          (out) => (first = c.allot_city_changes(city, layerOf(layer), change, out)),
        );
        return list("int64_t", first, count).sort((a, b) => a - b);
      };
      return {
        made: ids(C.ALLOT_CHANGE_MADE),
        changed: ids(C.ALLOT_CHANGE_CHANGED),
        retired: ids(C.ALLOT_CHANGE_RETIRED),
      };
    });
  }
}
