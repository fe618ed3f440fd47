// The parts of the page that its tools and panels work with.
import type { MapView } from "./map/view";
import type { Program } from "./protocol";
import type { Selection } from "./selection";
import type { Tool, Toolbox } from "./tools/tool";
import type { Town } from "./town";

export const MODES = ["town", "layout", "3d"] as const;
export type Mode = (typeof MODES)[number];

export interface Parts {
  readonly town: Town;
  readonly mapView: MapView;
  readonly selection: Selection;
  /** It is made last, so it cannot be used while the tools and features are. */
  readonly toolbox: Toolbox;
  readonly program: Program;
  readonly mode: Mode;
  setMode(mode: Mode): void;
  takeTool(tool: Tool): void;
  /** Brings the tool bar and the panel up to date, after a change that is not the town's. */
  update(): void;
}
