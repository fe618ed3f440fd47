// The layout's arrow: it shapes the site, and then picks plots and the streamlines that split them.
// Streets it leaves to the town's arrow.
import { ACCENT, RAMP, shade } from "../map/colors";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { distance, encloses, least, nearestOn, type Point, pointsOf } from "../plane";
import type { Candidate, Site } from "../protocol";
import { landAt, within } from "../scene";
import { ask, busy, Refusal } from "../server";
import { Signal } from "../signal";
import type { Town } from "../town";
import type { SelectTool } from "./select";
import { type Drag, type Pointer, REACH, type Tool } from "./tool";

/** From the worst score to the best. */
export const SCORE_COLORS = RAMP.slice(2);
const MOST_CORNERS = 60;

function withCornerMoved(site: Site, from: Point, to: Point): Partial<Site> {
  const move = (line: number[]) => pointsOf(line).flatMap((p) => (distance(p, from) ? p : to));
  return { land: site.land.map((rings) => rings.map(move)), noStreet: site.noStreet.map(move) };
}

export class PlotTool implements Tool {
  readonly label = "Select";
  readonly key = "V";
  readonly icon = "M5 3v13l3.5-3.2 2.3 5 2.2-1-2.3-4.8H15z";
  readonly changed = new Signal();
  /** Whether the candidates are for the split that made the plot, rather than for the plot. */
  again = false;
  candidates: Candidate[] | undefined;
  lit: Candidate | undefined;
  private id: number | undefined;
  private revision = 0;
  private reshaped: Partial<Site> | undefined;

  constructor(
    private town: Town,
    private mapView: MapView,
    private streets: SelectTool,
  ) {
    this.changed.on(() => mapView.redraw());
    town.changed.on(() => {
      if (this.revision !== town.state.revision) this.pick(undefined);
    });
  }

  get plot() {
    return this.town.scene.plots.find((plot) => plot.id === this.id);
  }

  /** Those of the town's parcels on the plot. */
  get flags() {
    const { plot } = this;
    const near = plot ? within(this.town.scene.parcels.values(), plot.box) : [];
    return near.reduce(
      (bits, p) => (encloses(plot?.rings ?? [], p.centre) ? bits | p.flags : bits),
      0,
    );
  }

  hint() {
    if (this.lit) return `Click to split along this streamline: score ${this.lit.score.toFixed(3)}`;
    if (this.streets.hasTarget) return this.streets.hint();
    if (this.town.draft.figures)
      return "Click a parcel to see how it could be split · drag a street to move it";
    return this.corners().length ? "Drag a corner of the site to move it" : "";
  }

  /** With `again` left open, a plot that cannot be split shows the split that made it. */
  pick(id: number | undefined, again?: boolean) {
    this.id = id;
    this.again = again ?? false;
    this.candidates = this.lit = undefined;
    this.revision = this.town.state.revision;
    this.changed.send();
    if (id) void busy(this.fetchCandidates(again === undefined));
  }

  colorOf(candidate: Candidate) {
    const best = this.candidates?.[0]?.score ?? 0;
    const worst = this.candidates?.at(-1)?.score ?? 0;
    return shade(SCORE_COLORS, best > worst ? (candidate.score - worst) / (best - worst) : 1);
  }

  choose(candidate: Candidate) {
    void this.move({
      kind: "choose",
      index: this.candidates?.indexOf(candidate),
      again: this.again,
    });
  }

  /** Makes a move on the plot, which stays picked unless it was split. */
  async move(move: { kind: string } & Record<string, unknown>) {
    const plot = this.id;
    const made = await this.town.edit({ op: "layout", move: { ...move, plot } });
    if (made && move.kind !== "choose") this.pick(plot, false);
  }

  hover(p: Pointer) {
    const { at } = p;
    const away = (c: Candidate) => nearestOn(c.points, at).away;
    this.lit = least(this.candidates ?? [], away, this.mapView.metres(REACH / 2));
    this.streets.leave();
    if (this.lit) return "pointer";
    if (this.town.hasLayout) return this.streets.hover(p);
    return this.cornerAt(at) ? "move" : "";
  }

  click(p: Pointer) {
    this.hover(p);
    if (this.lit) return this.choose(this.lit);
    const onStreet = this.streets.hasTarget;
    if (onStreet) this.streets.click(p);
    else this.streets.deselect();
    this.pick(onStreet ? undefined : landAt(this.town.scene.plots, p.at)?.id);
  }

  doubleClick(p: Pointer) {
    if (this.town.hasLayout) this.streets.doubleClick(p);
  }

  grab(p: Pointer) {
    this.hover(p);
    if (this.streets.hasTarget) return this.streets.grab(p);
    const corner = this.cornerAt(p.at);
    const { site } = this.town.draft;
    if (!corner || !site) return undefined;
    const abandon = () => (this.reshaped = undefined);
    return (): Drag => ({
      move: (p) => (this.reshaped = withCornerMoved(site, corner, p.at)),
      end: () => {
        const { reshaped } = this;
        if (reshaped) void this.town.changeSite(() => reshaped);
        abandon();
      },
      abandon,
    });
  }

  press(key: string) {
    if (key !== "Escape" || !this.id) return false;
    this.pick(undefined);
    return true;
  }

  leave() {
    this.streets.leave();
    this.pick(undefined);
  }

  draw(pen: Pen) {
    this.streets.draw(pen);
    for (const at of this.corners()) pen.disc(at, 4.5, { fill: "#fff", stroke: ACCENT, width: 2 });
    for (const rings of this.reshaped?.land ?? []) pen.polygon(rings, { stroke: ACCENT, width: 2 });
    const { plot, lit } = this;
    if (plot && !this.town.dragging)
      pen.polygon(plot.rings, { fill: "#ffffff80", stroke: ACCENT, width: 2.5 });
    for (const candidate of [...(this.candidates ?? [])].reverse())
      pen.line(candidate.points, { stroke: this.colorOf(candidate), width: 2 });
    if (!lit) return;
    pen.line(lit.points, { stroke: "#fff", width: 8 });
    pen.line(lit.points, { stroke: this.colorOf(lit), width: 4.5 });
  }

  private corners() {
    const { site } = this.town.draft;
    const corners = site && !this.town.hasLayout ? site.land.flat().flatMap(pointsOf) : [];
    return corners.length <= MOST_CORNERS ? corners : [];
  }

  private cornerAt(at: Point) {
    return least(this.corners(), (p) => distance(p, at), this.mapView.metres(REACH));
  }

  private async fetchCandidates(mayLookBack: boolean) {
    const { id: plot, again, revision } = this;
    const { json } = await ask<{ candidates: Candidate[] }>("candidates", { plot, again }).catch(
      (error: unknown) => {
        // A plot that came with the site has no split to redo, which the panel says.
        if (!again || !(error instanceof Refusal) || error.status !== 400)
          say(error instanceof Error ? error.message : String(error), "error");
        return { json: { candidates: [] } };
      },
    );
    if (plot !== this.id || again !== this.again || revision !== this.revision) return;
    if (!json.candidates.length && mayLookBack && !this.plot?.park) return this.pick(plot, true);
    this.candidates = json.candidates;
    this.changed.send();
  }
}
