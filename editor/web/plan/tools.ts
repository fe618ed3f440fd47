// The tools that make a site ready to plan: its boundary, its entrances, and the land to spare.
import { ACCENT, WARNING } from "../map/colors";
import type { Pen } from "../map/pen";
import { say } from "../messages";
import type { Parts } from "../parts";
import { closed, distance, least, nearestOn, type Point } from "../plane";
import { SketchTool } from "../tools/sketch";
import { lineSource, outlineSource, streetSource } from "../tools/snap";
import { type Drag, type Pointer, REACH, type Tool } from "../tools/tool";
import { drawEntrance } from "./picture";

const edgesOf = ({ town }: Parts) => (town.draft.plan?.land.flat() ?? []).map(closed);

class EntranceTool implements Tool {
  readonly label = "Entrance";
  readonly key = "E";
  readonly icon = "M12 3v4M12 13v4M3 10h12M12 7l3 3-3 3";
  /** The entrance under the pointer, or else where a new one would be. */
  private aim: { at: Point; index: number } | undefined;
  private moved: Point | undefined;

  constructor(private parts: Parts) {}

  hint() {
    if (this.aim && this.aim.index >= 0) return "Drag the entrance to move it · click to remove it";
    return "Click the boundary where a street is to come in";
  }

  hover({ at }: Pointer) {
    this.aim = this.find(at);
    return this.aim ? "pointer" : "";
  }

  click({ at }: Pointer) {
    const aim = this.find(at);
    this.aim = undefined;
    if (!aim) return say("An entrance must be on the boundary of the site");
    void this.change(aim.index, aim.index < 0 ? aim.at : undefined);
  }

  grab({ at }: Pointer) {
    const index = this.find(at)?.index ?? -1;
    if (index < 0) return undefined;
    return (): Drag => ({
      move: (p) => (this.moved = this.onBoundary(p.at, Infinity)),
      end: () => void this.change(index, this.moved).then(() => this.leave()),
      abandon: () => this.leave(),
    });
  }

  draw(pen: Pen) {
    const { aim, moved } = this;
    const land = this.parts.town.draft.plan?.land ?? [];
    if (moved) drawEntrance(pen, land, moved);
    else if (aim) drawEntrance(pen, land, aim.at, aim.index < 0 ? `${ACCENT}80` : WARNING);
  }

  leave() {
    this.aim = this.moved = undefined;
    this.parts.mapView.redraw();
  }

  private get entrances() {
    return this.parts.town.draft.plan?.entrances ?? [];
  }

  private onBoundary(p: Point, reach: number) {
    const feet = edgesOf(this.parts).map((ring) => nearestOn(ring, p));
    return least(feet, ({ away }) => away, reach)?.at;
  }

  private find(p: Point) {
    const reach = this.parts.mapView.metres(REACH);
    const foot = this.onBoundary(p, 3 * reach);
    const old = least(this.entrances, (at) => distance(at, foot ?? p), 1.3 * reach);
    const at = old ?? foot;
    return at && { at, index: old ? this.entrances.indexOf(old) : -1 };
  }

  /** Takes away the entrance with that index, if there is one, and adds another. */
  private change(index: number, added: Point | undefined) {
    const old = String(this.entrances[index]);
    return this.parts.town.edit(() => {
      const others = this.entrances.filter((at) => String(at) !== old);
      return { op: "entrances", points: [...others.flat(), ...(added ?? [])] };
    });
  }
}

/** `finished` is called when the site has its boundary. */
export function planTools(parts: Parts, finished: () => void) {
  const { town, mapView } = parts;
  const { scene } = town;
  const boundary = new SketchTool(mapView, {
    label: "Boundary",
    key: "D",
    icon: "M4 7l7-4 6 5-2 8-10 1z",
    prompt: "Click the corners of the site, and end on the first",
    outline: true,
    snapTo: [
      streetSource(() => scene.streets.values()),
      outlineSource(() => scene.blocks.values()),
    ],
    done: async (ring) => {
      const made = await town.edit({ op: "drawSite", rings: [ring] });
      if (made) finished();
      return made;
    },
  });
  const reserve = (exclude: boolean, about: Pick<Tool, "label" | "key" | "icon">, what: string) =>
    new SketchTool(mapView, {
      ...about,
      prompt: `Click the corners of ${what}, and end on the first`,
      outline: true,
      snapTo: [lineSource(() => edgesOf(parts))],
      done: (ring) => town.edit({ op: "reserveLand", rings: [ring], exclude }),
    });
  const tree = "M10 17v-4M10 13a5 5 0 1 1 .1 0M6 17h8";
  const crossed = "M4 5h12v10H4zM4 5l12 10M16 5 4 15";
  return {
    boundary,
    entrance: new EntranceTool(parts),
    keep: reserve(false, { label: "Keep", key: "K", icon: tree }, "a park or a wood to keep"),
    leaveOut: reserve(
      true,
      { label: "Leave out", key: "X", icon: crossed },
      "a pond or an easement",
    ),
  };
}
