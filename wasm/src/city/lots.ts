// Editing a city's parcels by hand.
import { AllotError } from "../errors.js";
import * as C from "../generated/bindings.js";
import type { Quantity } from "../generated/tables.js";
import type { Place } from "../geojson.js";
import { c, each, list, must, output } from "../native/calls.js";
import {
  chosen,
  type Chosen,
  type Line,
  readLine,
  readMeasure,
  refuseOthers,
} from "./arguments.js";
import { CityView } from "./view.js";

/** One thing that a parcel is to measure. */
export type Measure = { area: Quantity } | { width: Quantity } | { frontage: Quantity };

const SLIDES = {
  area: C.ALLOT_SLIDE_AREA,
  width: C.ALLOT_SLIDE_WIDTH,
  frontage: C.ALLOT_SLIDE_FRONTAGE,
};

/**
 * After any of these edits, the block's parcels are kept: they stretch with its streets, until
 * `recut`. An edit that would change a locked parcel fails with the code "locked".
 */
export abstract class CityLots extends CityView {
  /** Cuts a parcel along a line that goes right across it. The largest piece comes first, and keeps the id. */
  splitParcel(parcel: number, line: Line): number[] {
    return this.edit((city) => {
      const points = must(readLine(line).rings[0]);
      let count = 0;
      const pieces = output("void*", (out) => {
        count = output("int64_t", (n) =>
          c.allot_city_split_parcel(city, parcel, points, points.length, out, n),
        );
      });
      return list("int64_t", pieces, count);
    });
  }

  /** Makes one parcel of neighbours in a block, and returns its id. */
  mergeParcels(parcels: readonly number[]): number {
    return this.edit((city) =>
      output("int64_t", (id) => c.allot_city_merge_parcels(city, parcels, parcels.length, id)),
    );
  }

  /** Moves the parcel's corner that is nearest to `near`. One on the block's outline slides along it. */
  moveCorner(parcel: number, near: Place, to: Place): void {
    this.edit((city) => c.allot_city_move_corner(city, parcel, near, to));
  }

  /** Moves the parcel's side or rear line that is nearest to `near`, until it passes through `to`. */
  moveLine(parcel: number, near: Place, to: Place): void {
    this.edit((city) => c.allot_city_move_line(city, parcel, near, to));
  }

  /** Moves that line until the parcel has a measure, such as `{ area: 600 }`. */
  slideLine(parcel: number, near: Place, measure: Measure): void {
    this.edit((city) => {
      refuseOthers("slideLine", measure, Object.keys(SLIDES));
      const [first, ...more] = Object.entries(measure) as [keyof typeof SLIDES, Quantity][];
      if (!first || more.length)
        throw new AllotError("bad_value", "give one of area, width and frontage");
      const [name, value] = first;
      c.allot_city_slide_line(
        city,
        parcel,
        near,
        SLIDES[name],
        readMeasure(name, value, name === "area" ? "m2" : "m"),
      );
    });
  }

  /** Numbers the lots of these blocks, or of all, in order along their streets, except locked ones. */
  renumber(...blocks: Chosen): void {
    this.edit((city) => c.allot_city_renumber(city, ...chosen(blocks)));
  }

  /** Makes a parcel open land of that use, or a lot again. */
  setUse(parcel: number, use: "lot" | "park" | "steep" | "remainder"): void {
    this.edit((city) => {
      const uses = ["lot", ...each((i) => c.allot_use_name(i + 1))];
      if (!uses.includes(use))
        throw new AllotError("bad_value", `"${use}" is none of ${uses.join(", ")}`);
      c.allot_city_set_parcel_use(city, parcel, uses.indexOf(use));
    });
  }
}
