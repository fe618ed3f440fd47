// The 3D mode: the buildings on the parcels that the map has in sight, and their parameters.
import type { Buildings, Extras } from "../buildings";
import { byId, counted } from "../dom";
import type { MapView } from "../map/view";
import { say } from "../messages";
import type { Param, Values } from "../protocol";
import { busy, fetchBytes, Refusal } from "../server";
import { Signal } from "../signal";
import type { Town } from "../town";
import { aside, type Form, section } from "./form";
import { withChanges } from "./layout";
import { paramRows, ranked } from "./params";

/** The table starts with the setbacks; these change the picture more. */
const FIRST = ["storeys", "roof", "coverage", "trees", "setback_front", "setback_side"];

const NO_WEBGL =
  "The 3D view needs WebGL, which is off or missing in this browser. You can still set the buildings here, and export them.";

export class Massing {
  view: Buildings | undefined;
  readonly changed = new Signal();
  private status = "";
  private revision = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private town: Town,
    private mapView: MapView,
  ) {}

  /** They are a setting of the town. */
  get params(): Values {
    return this.town.state.settings.massing ?? {};
  }

  open() {
    this.view?.clear();
    this.status = "Building…";
    void this.build(true);
  }

  /** Follows a change of its settings, an undo, or an edit in another tab. */
  keepUp() {
    if (this.revision !== this.town.state.revision) void this.build(false);
  }

  panel(form: Form, table: Param[]) {
    const rows = paramRows(
      form,
      ranked(table, FIRST),
      {
        own: (name) => this.params[name],
        set: (changes) => this.town.setSetting("massing", () => withChanges(this.params, changes)),
      },
      FIRST.length,
    );
    return [
      section(
        "",
        form.text("p", () => this.status, "totals"),
        aside("This is the area that the map has in sight. Move the map to see another."),
      ),
      section(
        "Buildings",
        rows,
        aside("These are saved with the town. Exports and plan sheets follow them."),
      ),
    ];
  }

  private extras(): Extras {
    const { parcels } = this.town.scene;
    return { colorOf: (id) => parcels.get(id)?.color };
  }

  private build(aim: boolean) {
    this.revision = this.town.state.revision;
    const work = async () => {
      try {
        const window = this.mapView.extent;
        const bytes = await fetchBytes("model", { window, params: this.params });
        this.view ??= new (await import("../buildings")).Buildings(byId("buildings"));
        const count = await this.view.show(bytes, aim, this.extras());
        this.status = `Buildings and trees on ${counted(count, "parcel")}`;
      } catch (error) {
        const why = error instanceof Error ? error.message : String(error);
        if (error instanceof Refusal) say(why, error.stopped ? "note" : "error");
        else if (why.includes("WebGL")) say(NO_WEBGL, "error");
        else say(`The 3D view cannot be shown: ${why}`, "error");
        if (aim) this.status = "Nothing to show";
      }
      this.changed.send();
    };
    return (this.queue = busy(this.queue.then(work)));
  }
}
