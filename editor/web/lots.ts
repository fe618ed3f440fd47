// The selected parcels as the server sums them up, and the lines of a single one.
import { say } from "./messages";
import { dot, lastPoint, least, type Point, pointAt, sub } from "./plane";
import { ask, busy, Refusal } from "./server";
import { Signal, throttled } from "./signal";
import type { Town } from "./town";

/** A side that the parcel shares with others. The parcel is on its left. */
export interface LotLine {
  points: number[];
  /** A point by which the server knows it. */
  near: Point;
  rear: boolean;
  /** The parcel that lies along most of it, with its lot number or 0, and its name. */
  neighbor: number;
  number: number;
  name: string | null;
  /** Of the parcel, across this line; 0 if it was not measured. */
  width: number;
}

interface About {
  revision: number;
  /** The name and the use are null unless all share them. */
  sums: Record<"count" | "locked" | "flagged" | "area" | "frontage", number> &
    Record<"name" | "use", string | null>;
  /** Its keys are the ids of their blocks that are kept. */
  kept: Record<string, true>;
  lines: LotLine[];
  /** Why there are none. */
  problem?: string;
}

/** What the arrows move: the chosen line, or one of its ends. */
export type Grip = "line" | "start" | "end";

/** A unit vector square to the line, away from its parcel. */
export function outward({ points }: LotLine): Point {
  const [x, y] = sub(lastPoint(points), pointAt(points, 0));
  const length = Math.hypot(x, y) || 1;
  return [y / length, -x / length];
}

export class Lots {
  about: About | undefined;
  grip: Grip | undefined;
  readonly changed = new Signal();
  private ids: number[] = [];
  private chosen: LotLine | undefined;
  private readonly refresh = throttled(() => this.fetch(), 60);

  constructor(private town: Town) {
    town.changed.on(() => this.refresh());
  }

  follow(ids: number[]) {
    if (String(ids) === String(this.ids)) return;
    this.ids = ids;
    this.about = this.chosen = this.grip = undefined;
    this.refresh();
  }

  /** They lag an edit by a moment, and are not fetched during a drag. */
  get isCurrent() {
    return this.about?.revision === this.town.state.revision;
  }

  /** The line that slides. It stays parallel as it moves, so its direction finds it again. */
  get line() {
    const { chosen } = this;
    const lines = this.about?.lines ?? [];
    if (!chosen) return lines.find((line) => !line.rear) ?? lines[0];
    const unlike = (line: LotLine) =>
      -dot(outward(line), outward(chosen)) - (line.neighbor === chosen.neighbor ? 0.1 : 0);
    return least(lines, unlike, Infinity);
  }

  /** The same, once every edit so far has been made and has moved it. */
  async settled() {
    await this.town.idle();
    if (!this.isCurrent) await this.fetch();
    return this.line;
  }

  choose(line: LotLine | undefined, grip?: Grip) {
    this.chosen = line;
    this.grip = grip;
    this.changed.send();
  }

  private async fetch() {
    const parcels = this.ids;
    if (!parcels.length || this.town.dragging) return;
    try {
      const { json } = await busy(ask<About>("lots", { parcels }));
      if (parcels !== this.ids) return;
      this.about = json;
      // The first line of a parcel may be another after an edit.
      this.chosen = this.line;
      this.changed.send();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!this.town.lost) say(error.message, "error");
    }
  }
}
