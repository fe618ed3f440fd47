// What a tool is, and how the pointer reaches the one in hand.
import PointerInteraction from "ol/interaction/Pointer";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { type Point, pointAt } from "../plane";
import { Signal } from "../signal";

export interface Pointer {
  at: Point;
  shift: boolean;
  alt: boolean;
}

export interface Drag {
  move(p: Pointer): void;
  end(): void;
  abandon(): void;
}

export type Travel = "undo" | "redo";

/** What a tool has made that is not in the town yet. It keeps this while another is in hand. */
export interface Work {
  readonly isUnfinished: boolean;
  /** Whether the user is warned before it is lost. */
  readonly isWorthKeeping: boolean;
  /** What Undo or Redo would do to it, in a few words. */
  step(op: Travel): string | undefined;
  travel(op: Travel): void;
  drop(): void;
}

export interface Tool {
  readonly label: string;
  readonly key: string;
  /** An SVG path, 20 wide. */
  readonly icon: string;
  readonly work?: Work;
  /** Sent when the tool has changed of itself, and not by the pointer or a key on the map. */
  readonly stirred?: Signal;
  hint(): string;
  /** False while the tool is of no use, and so is not shown. */
  offered?(): boolean;
  /** True if it has done its work on the selection at once, and so need not be taken. */
  insteadOfTaking?(): boolean;
  click?(p: Pointer): void;
  doubleClick?(p: Pointer): void;
  /** Gives the cursor to show. */
  hover?(p: Pointer): string;
  /** What a drag from here would be. With none, the map pans. */
  grab?(p: Pointer): (() => Drag) | undefined;
  /** True if the tool had a use for the key. */
  press?(key: string): boolean;
  draw?(pen: Pen): void;
  /** Another tool is taken, or this one again. */
  leave?(): void;
}

/** Pixels within which the pointer takes hold of a point or snaps to it. */
export const REACH = 9;

function pointerOf({ coordinate, originalEvent }: MapBrowserEvent): Pointer {
  return { at: pointAt(coordinate, 0), shift: originalEvent.shiftKey, alt: originalEvent.altKey };
}

export class Toolbox {
  readonly changed = new Signal();
  private start: (() => Drag) | undefined;
  private drag: Drag | undefined;
  private heard = new Set<Tool>();

  constructor(
    private mapView: MapView,
    public tool: Tool,
  ) {
    const { map, element } = mapView;
    map.addInteraction(
      new PointerInteraction({
        handleDownEvent: (event) => {
          element.focus({ preventScroll: true });
          element.classList.remove("by-keys");
          if ((event.originalEvent as PointerEvent).button !== 0) return false;
          this.start = this.tool.grab?.(pointerOf(event));
          return !!this.start;
        },
        // A drag starts only with the first movement, so that a click edits nothing.
        handleDragEvent: (event) => {
          this.drag ??= this.start?.();
          this.drag?.move(pointerOf(event));
          map.render();
        },
        handleUpEvent: () => this.release("end") && false,
        handleMoveEvent: (event) => {
          if (!event.dragging) this.hover(pointerOf(event));
        },
      }),
    );
    map.on("click", (event) => this.click(pointerOf(event)));
    // OpenLayers takes any two quick clicks for a double click, however far apart they are.
    element.addEventListener("dblclick", (event) => {
      const at = pointAt(map.getEventCoordinate(event), 0);
      this.tool.doubleClick?.({ at, shift: event.shiftKey, alt: event.altKey });
    });
    mapView.drawOver.on((pen) => this.tool.draw?.(pen));
    this.changed.on(() => map.render());
  }

  get isDragging() {
    return !!this.drag;
  }

  take(tool: Tool) {
    const last = this.tool;
    this.tool = tool;
    if (!this.heard.has(tool)) tool.stirred?.on(() => this.changed.send());
    this.heard.add(tool);
    this.release("abandon");
    last.leave?.();
    this.mapView.element.style.cursor = "";
    this.changed.send();
  }

  hover(p: Pointer) {
    this.mapView.element.style.cursor = this.tool.hover?.(p) ?? "";
    this.changed.send();
  }

  click(p: Pointer) {
    this.tool.click?.(p);
    this.changed.send();
  }

  press(key: string) {
    const used = (key === "Escape" && this.release("abandon")) || !!this.tool.press?.(key);
    if (used) this.changed.send();
    return used;
  }

  private release(how: "end" | "abandon") {
    const { drag } = this;
    this.start = this.drag = undefined;
    drag?.[how]();
    this.changed.send();
    return !!drag;
  }
}
