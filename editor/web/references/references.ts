// What the town is drawn over. Pictures and tiles lie under it, and it is see-through while they
// show. Lines lie over it, where no lot hides them.
import Layer from "ol/layer/Layer";
import { byId, h, setText } from "../dom";
import { clearMessages, say } from "../messages";
import type { Mode, Parts } from "../parts";
import { clamp, covers, meets, span } from "../plane";
import { Signal } from "../signal";
import { addSnapSource, lineSource } from "../tools/snap";
import { ReferenceLayer } from "./layer";
import { PlaceTool } from "./place";
import type { Sheet } from "./sheet";
import { askForTiles, isBare, NO_PLACE, type TileChoice } from "./tile-dialog";
import { originOf, TileLayer } from "./tiles";

const USUAL_TOWN_OPACITY = 0.55;

const share = (value: unknown, usual: number) =>
  typeof value === "number" ? clamp(value, 0, 1) : usual;

export class References {
  readonly changed = new Signal();
  /** Something needs the panel. */
  readonly called = new Signal();
  readonly tiles: TileLayer;
  readonly tool: PlaceTool;
  layers: ReferenceLayer[] = [];
  private under = h("div", "references");
  private over = h("div", "references");
  private credit = h("p", { id: "attribution" });
  private shown = { town: 0, key: "" };
  private modeBefore: Mode = "town";

  constructor(private parts: Parts) {
    const { town, mapView } = parts;
    this.tiles = new TileLayer(mapView);
    this.tool = new PlaceTool(parts, () => this.layers, {
      changed: () => {
        this.changed.send();
        mapView.map.render();
      },
      done: () => this.endPlacing(),
    });
    const layerOf = (element: HTMLElement, isUnder: boolean) =>
      new Layer({
        render: (frame) => {
          for (const sheet of this.sheets(isUnder)) sheet.render(frame);
          return element;
        },
      });
    mapView.addLayers(layerOf(this.under, true), layerOf(this.over, false));
    byId("map").after(this.credit);
    const still = () => this.layers.filter((layer) => layer !== this.placed);
    addSnapSource({
      ...lineSource((box) => still().flatMap((layer) => layer.linesNear(box))),
      lines: (box) =>
        still().flatMap((layer) =>
          layer.rough ? [] : layer.linesNear(box).map((line) => ({ line })),
        ),
    });
    town.changed.on(() => this.follow());
    town.underlaid.on(() => this.welcome());
    town.opened.on(() => this.tiles.forget());
    mapView.moved.on(() => {
      for (const sheet of [...this.layers, this.tiles]) sheet.keepUp();
    });
    this.follow();
  }

  /** The one that is being placed. */
  get placed() {
    return this.parts.toolbox.tool === this.tool ? this.tool.layer : undefined;
  }

  /** As the town's file has it, if that is sound. */
  get tileSetting() {
    const saved: Partial<Record<string, unknown>> = { ...this.parts.town.state.settings.tiles };
    const { address, credit, opacity } = saved;
    try {
      if (typeof address !== "string") return undefined;
      const text = typeof credit === "string" ? credit : "";
      return { address, credit: text, opacity: share(opacity, 1), origin: originOf(address) };
    } catch {
      return undefined;
    }
  }

  get townOpacity() {
    return share(this.parts.town.state.settings.townOpacity, USUAL_TOWN_OPACITY);
  }

  get hasPictureShown() {
    return this.sheets(true).length > 0;
  }

  place(layer: ReferenceLayer) {
    const { parts } = this;
    if (!this.placed) this.modeBefore = parts.mode;
    this.tool.chosen = layer;
    if (parts.mode !== "town") parts.setMode("town");
    parts.takeTool(this.tool);
    parts.update();
    this.called.send();
  }

  endPlacing() {
    this.parts.setMode(this.modeBefore);
    this.modeBefore = "town";
  }

  askForTiles() {
    const { town } = this.parts;
    if (!town.state.onEarth && !isBare(town)) return say(NO_PLACE, "error");
    askForTiles(town, this.tileSetting, (choice) => this.takeTiles(choice));
  }

  /** Only ever at the user's word. */
  showTiles(on: boolean) {
    const { tileSetting } = this;
    clearMessages();
    if (on && !this.parts.town.state.onEarth) this.askForTiles();
    else if (on && tileSetting) this.tiles.show(tileSetting.address);
    else this.tiles.hide();
    this.arrange();
  }

  saveTiles(change: { opacity: number } | Omit<TileChoice, "place">) {
    const { address = "", credit = "", opacity = 1 } = this.tileSetting ?? {};
    return this.parts.town.setSetting("tiles", { address, credit, opacity, ...change });
  }

  private async takeTiles({ place, ...choice }: TileChoice) {
    const { town, mapView } = this.parts;
    this.tiles.hide();
    if (place) {
      if (!(await town.ask("locate", { longitude: place[0], latitude: place[1] }))) return;
      mapView.fit(town.backdropBounds());
    }
    if (await this.saveTiles(choice)) this.showTiles(true);
  }

  /** Those that show, from the bottom up. */
  private sheets(isUnder: boolean): Sheet[] {
    const layers = this.layers.filter(({ about }) => about.shown && about.isPicture === isUnder);
    return isUnder && this.tiles.template ? [this.tiles, ...layers] : layers;
  }

  private follow() {
    const { state } = this.parts.town;
    const { tiles, townOpacity } = state.settings;
    const key = JSON.stringify([state.town, state.references, tiles, townOpacity]);
    if (key === this.shown.key) return;
    const isAnother = state.town !== this.shown.town;
    this.shown = { town: state.town, key };
    // The user's word was for one address in one town.
    if (isAnother || this.tileSetting?.address !== this.tiles.template) this.tiles.hide();
    const old = isAnother ? [] : this.layers;
    this.layers = state.references.map((about) => {
      const layer = old.find((one) => one.about.id === about.id);
      return Object.assign(layer ?? new ReferenceLayer(this.parts.mapView, about, this.changed), {
        about,
      });
    });
    for (const layer of this.layers) layer.keepUp();
    this.arrange();
  }

  private arrange() {
    const { mapView } = this.parts;
    const canvases = (isUnder: boolean) => this.sheets(isUnder).map(({ pen }) => pen.canvas);
    this.under.replaceChildren(...canvases(true));
    this.over.replaceChildren(...canvases(false));
    for (const { pen, about } of this.layers) pen.canvas.style.opacity = String(about.opacity);
    this.tiles.pen.canvas.style.opacity = String(this.tileSetting?.opacity ?? 1);
    mapView.fade(this.hasPictureShown ? this.townOpacity : 1);
    setText(this.credit, this.tiles.template ? (this.tileSetting?.credit ?? "") : "");
    mapView.map.render();
    this.changed.send();
  }

  /** Brings the newest into sight, and in hand if it is a picture that has no place. */
  private welcome() {
    const { mapView, town } = this.parts;
    const layer = this.layers.at(-1);
    if (!layer) return;
    const { box, byHand, isPicture } = layer.about;
    const fillsView = covers(mapView.extent, box) && span(box) > span(mapView.extent) / 4;
    const isFirst = isBare(town) && this.layers.length === 1;
    if (isFirst ? !fillsView : !meets(box, mapView.extent)) mapView.fit(box);
    this.tiles.forget();
    this.tiles.keepUp();
    if (byHand && isPicture) this.place(layer);
    this.called.send();
  }
}
