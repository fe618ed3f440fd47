// Map tiles from an address that the user has typed.
//
// The page's own policy lets it load nothing from elsewhere. Tiles are loaded as images of an empty
// frame, whose policy allows their one origin, and which exists only from show() to hide(). They
// are drawn but never read, so they need no CORS headers, and their Referer is only our origin.
import { h } from "../dom";
import type { Pen } from "../map/pen";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { boxOf, distance, least, meets, middle } from "../plane";
import { ask, busy } from "../server";
import { Sheet } from "./sheet";
import { drawWarped } from "./warp";

const DEEPEST = 22;
/** Servers stop at different zooms, so this many coarser ones are tried before giving up. */
const RETREATS = 7;
const MOST_KEPT = 400;

interface Place {
  z: number;
  x: number;
  y: number;
  grid: number[];
}
type Tile = Place & { image: HTMLImageElement; ready: boolean; done: Promise<boolean> };

function addressOf(template: string, { z, x, y }: Omit<Place, "grid">) {
  const numbers: Partial<Record<string, number>> = { z, zoom: z, x, y, "-y": 2 ** z - 1 - y };
  // Of several mirrors the first is taken, since only one origin is allowed.
  return template.replace(/\{([^{}]*)\}/g, (all, key: string) => {
    const mirror = key === "s" ? "a" : /^(?:switch:(\w+),.*|(\w)-\w)$/.exec(key)?.slice(1).join("");
    return String(numbers[key.toLowerCase()] ?? mirror ?? (key === "r" ? "" : all));
  });
}

/** Throws, in words for the user, unless it is an address of tiles on one server. */
export function originOf(template: string) {
  const [one = "", other = ""] = [1, 2].map((n) => addressOf(template, { z: n, x: n, y: n }));
  if (!/^https?:\/\//i.test(one))
    throw new Error("The address must start with https:// or http://");
  if (![/\{z(oom)?\}/i, /\{x\}/i, /\{-?y\}/i].every((key) => key.test(template)))
    throw new Error("The address must have {z}, {x} and {y} in it");
  const unknown = /\{[^{}]*\}/.exec(one);
  if (unknown) throw new Error(`Put your own value in the place of ${unknown[0]}`);
  const [url, second] = [one, other].map((text) => Object.assign(h("a"), { href: text }));
  if (!url || url.username || url.password)
    throw new Error("The address may not have a user name or a password in it");
  if (url.origin !== second?.origin || !/^https?:\/\/[a-z\d.-]+(:\d+)?$/.test(url.origin))
    throw new Error("The address must name one server, such as https://tiles.example.org");
  return url.origin;
}

export class TileLayer extends Sheet {
  private source:
    { template: string; frame: HTMLIFrameElement; loaded: Promise<unknown> } | undefined;
  private tiles = new Map<string, Tile>();
  private wanted: Tile[] = [];
  private deepest = DEEPEST;
  /** The deepest zoom of which a tile has come. */
  private proven = -1;
  private complained = false;
  private looks = 0;

  constructor(private mapView: MapView) {
    super(() => mapView.map.render());
  }

  /** The address from which tiles are being fetched. */
  get template() {
    return this.source?.template;
  }

  /** Only for what the user has just asked. */
  show(template: string) {
    this.hide();
    const src = `/tiles.html?origin=${encodeURIComponent(originOf(template))}`;
    const frame = h("iframe", { src, hidden: true });
    frame.setAttribute("sandbox", "allow-same-origin");
    this.source = { template, frame, loaded: new Promise((resolve) => (frame.onload = resolve)) };
    document.body.append(frame);
    this.keepUp();
  }

  hide() {
    this.source?.frame.remove();
    this.source = undefined;
    [this.deepest, this.proven, this.complained] = [DEEPEST, -1, false];
    this.forget();
  }

  /** For when the town's plane may have changed. */
  forget() {
    this.looks++;
    this.tiles.clear();
    this.wanted = [];
    this.touch();
  }

  keepUp() {
    // The page says of itself if the server has gone.
    if (this.source) this.look(++this.looks, RETREATS).catch(() => undefined);
  }

  private async look(turn: number, retreats: number): Promise<void> {
    const { mapView, deepest } = this;
    const request = { window: mapView.extent, pixel: mapView.metres(1), deepest };
    const { tiles } = (await busy(ask<{ tiles: Place[] }>("tiles", request))).json;
    await busy(Promise.resolve(this.source?.loaded));
    const away = ({ grid }: Place) => distance(middle(boxOf(grid)), mapView.centre);
    const first = least(tiles, away, Infinity);
    if (!first || turn !== this.looks) return;
    // One tile is tried first, so that a wrong address costs its server few requests.
    const exists = first.z <= this.proven || (await this.fetch(first).done);
    if (turn !== this.looks) return;
    if (!exists) {
      const goesOn = retreats > 0 && first.z > 0;
      this.deepest = goesOn ? first.z - 1 : DEEPEST;
      return goesOn ? this.look(turn, retreats - 1) : this.complain("No map tiles", "error");
    }
    this.proven = Math.max(this.proven, first.z);
    this.wanted = tiles.sort((a, b) => away(a) - away(b)).map((place) => this.fetch(place));
    this.dropUnwanted();
    this.touch();
    const results = await Promise.all(this.wanted.map(({ done }) => done));
    if (turn === this.looks && results.includes(false)) this.complain("Not all map tiles", "note");
  }

  private complain(which: string, kind: "note" | "error") {
    if (!this.source || this.complained) return;
    this.complained = true;
    const advice = "Check the address and the network, and that the server has tiles of this place";
    say(`${which} came from ${originOf(this.source.template)}. ${advice}.`, kind);
  }

  private fetch(place: Place) {
    const address = addressOf(this.source?.template ?? "", place);
    const known = this.tiles.get(address);
    if (known) return known;
    const image = this.source?.frame.contentDocument?.createElement("img");
    if (!image) throw new Error("the frame for tiles has gone");
    const done = new Promise<boolean>((resolve) => {
      image.onload = () => {
        resolve((tile.ready = true));
        this.touch();
      };
      image.onerror = () => resolve(false);
    });
    const tile: Tile = { ...place, image, ready: false, done };
    image.referrerPolicy = "origin";
    image.src = address;
    this.tiles.set(address, tile);
    return tile;
  }

  private dropUnwanted() {
    for (const [address, tile] of this.tiles) {
      if (this.wanted.includes(tile) || (tile.ready && this.tiles.size <= MOST_KEPT)) continue;
      tile.image.removeAttribute("src");
      this.tiles.delete(address);
    }
  }

  /** Other zooms stand in until the one that is wanted has come. */
  protected paint(pen: Pen) {
    const zoom = this.wanted[0]?.z;
    const isWhole = this.wanted.every(({ ready }) => ready);
    const rank = ({ z }: Tile) => (z === zoom ? Infinity : z);
    const shown = [...this.tiles.values()].filter(
      ({ ready, z, grid }) => ready && (z === zoom || !isWhole) && meets(boxOf(grid), pen.extent),
    );
    for (const { image, grid } of shown.sort((a, b) => rank(a) - rank(b) || 0))
      drawWarped(pen, image, grid);
  }
}
