// What is selected, and what the server knows of it.
import { Lots } from "./lots";
import { say } from "./messages";
import { type Box, boxOf, middle, type Point, union } from "./plane";
import type { Details } from "./protocol";
import { endsOf } from "./scene";
import { ask, busy, Refusal } from "./server";
import { Signal, throttled } from "./signal";
import type { Edit, Town } from "./town";

export type Subject = "city" | "streets" | "blocks" | "parcel" | "parcels";

export interface Picked {
  /** The whole town, which may be more than the page holds. */
  all: boolean;
  nodes: number[];
  streets: number[];
  blocks: number[];
  parcels: number[];
  /** Set if there is just one of those. */
  parcel: number | undefined;
  /** If the streets are one whole street: the piece by which it was taken. */
  piece?: number | undefined;
  /** A point of the one street, at which it turns. */
  corner?: Point | undefined;
}

const NOTHING: Picked = {
  all: false,
  nodes: [],
  streets: [],
  blocks: [],
  parcels: [],
  parcel: undefined,
};

export class Selection {
  picked = NOTHING;
  /** What the inspector is about. */
  subject: Subject = "city";
  details: Details | undefined;
  showStrips = false;
  readonly lots: Lots;
  readonly changed = new Signal();
  private readonly refresh = throttled(() => this.inspect(), 60);

  constructor(private town: Town) {
    this.lots = new Lots(town);
    this.lots.changed.on(() => this.changed.send());
    town.opened.on(() => {
      this.showStrips = false;
      this.set({});
    });
    town.changed.on(() => this.refresh());
    town.stepped.on((edit) => {
      const { streets, blocks } = town.scene.made;
      if (edit.op === "copy") this.set({ streets: [...streets], blocks: [...blocks] });
      else this.dropWhatIsGone();
    });
  }

  set(picked: Partial<Picked>) {
    const parcels = picked.parcels ?? (picked.parcel ? [picked.parcel] : []);
    const parcel = parcels.length === 1 ? parcels[0] : undefined;
    const p = (this.picked = { ...NOTHING, ...picked, parcels, parcel });
    this.lots.grip = undefined;
    // Someone who is working on blocks goes on doing so.
    const staysOnBlocks = this.subject === "blocks" && p.blocks.length > 0;
    if (parcels.length && !staysOnBlocks && !p.streets.length)
      this.subject = parcel ? "parcel" : "parcels";
    else if (p.blocks.length) this.subject = "blocks";
    else this.subject = p.streets.length + p.nodes.length ? "streets" : "city";
    this.details = undefined;
    this.touch();
  }

  /** With their blocks, which only come along. */
  setParcels(parcels: number[]) {
    this.subject = "parcel";
    this.set({ parcels, blocks: this.blocksOf(parcels) });
  }

  /** Streets or blocks, with the parcels among them. */
  setAround(picked: Partial<Picked>) {
    this.subject = "blocks";
    this.set(picked);
  }

  toggleParcel(id: number) {
    const ids = this.parcelIds;
    this.setParcels(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  }

  /** None while the inspector is about something else. */
  get parcelIds() {
    return this.subject === "parcel" || this.subject === "parcels" ? this.picked.parcels : [];
  }

  /** The one parcel that the inspector is about. */
  parcel() {
    const [id = 0, other] = this.parcelIds;
    return other ? undefined : this.town.scene.parcels.get(id);
  }

  private blocksOf(parcels: number[]) {
    return [...new Set(parcels.flatMap((id) => this.town.scene.parcels.get(id)?.block ?? []))];
  }

  toggle(layer: "nodes" | "streets" | "blocks", id: number) {
    const ids = this.picked[layer];
    const others = ids.filter((other) => other !== id);
    const next = others.length < ids.length ? others : [...ids, id];
    this.set({
      ...this.picked,
      all: false,
      parcels: [],
      piece: undefined,
      corner: undefined,
      [layer]: next,
    });
  }

  show(subject: Subject) {
    this.subject = subject;
    this.touch();
  }

  touch() {
    this.lots.follow(this.parcelIds);
    this.refresh();
    this.changed.send();
  }

  get size() {
    return this.picked.nodes.length + this.picked.streets.length + this.picked.blocks.length;
  }

  /** A block that only came with a parcel is not there to be moved. */
  get isMovable() {
    const isMeant = !this.picked.parcels.length || ["blocks", "streets"].includes(this.subject);
    return this.picked.all || (this.size > 0 && isMeant);
  }

  get hasFrame() {
    return this.isMovable && (this.picked.all || this.size > 1 || this.picked.blocks.length > 0);
  }

  streets() {
    return this.picked.streets.flatMap((id) => this.town.scene.streets.get(id) ?? []);
  }

  blocks() {
    return this.picked.blocks.flatMap((id) => this.town.scene.blocks.get(id) ?? []);
  }

  nodes() {
    const ids = new Set(this.picked.nodes);
    const ends = ids.size ? [...this.town.scene.streets.values()].flatMap(endsOf) : [];
    return ends.filter((node) => ids.delete(node.id));
  }

  box() {
    if (this.picked.all) return this.town.bounds ?? undefined;
    const boxes = [...this.streets(), ...this.blocks()].map((shape) => shape.box);
    boxes.push(...this.nodes().map((node) => boxOf(node.at)));
    return boxes.reduce<Box | undefined>(union, undefined);
  }

  /** An edit that moves the selection, as it now is, about its middle. */
  motion(op: "transform" | "copy" = "transform"): Edit {
    const { all, nodes, streets, blocks } = this.picked;
    const centre = middle(this.box() ?? [0, 0, 0, 0]);
    return { op, all, nodes, streets, blocks, centre, shift: [0, 0], degrees: 0, scale: 1 };
  }

  /** Puts a copy to the east. */
  duplicate() {
    const box = this.box();
    if (box && this.isMovable)
      void this.town.edit({ ...this.motion("copy"), shift: [box[2] - box[0] + 40, 0] });
  }

  async remove() {
    if (!this.isMovable) return;
    const { nodes, streets } = this.picked;
    const blocks = this.blocks().flatMap((block) => (block.drawn ? block.id : []));
    if (!nodes.length && !streets.length && !blocks.length)
      say("Select the streets to delete: blocks follow from the streets round them");
    else if (
      await this.town.edit({ op: "delete", streets, blocks, nodes: streets.length ? [] : nodes })
    )
      this.set({});
  }

  private dropWhatIsGone() {
    const { scene } = this.town;
    const { nodes, streets, blocks, parcels } = this.picked;
    const left = parcels.filter((id) => !scene.lost.parcels.has(id));
    // A parcel may be in another block now, and its block comes along with it.
    const own =
      streets.length || (this.subject === "blocks" && left.length > 1) ? [] : this.blocksOf(left);
    const kept = {
      nodes: this.nodes().map((node) => node.id),
      streets: streets.filter((id) => !scene.lost.streets.has(id)),
      blocks: own.length ? own : blocks.filter((id) => !scene.lost.blocks.has(id)),
      parcels: left,
    };
    const { piece, corner } = this.picked;
    if (corner ?? JSON.stringify(kept) !== JSON.stringify({ nodes, streets, blocks, parcels }))
      this.set({ ...kept, piece });
  }

  private async inspect() {
    const picked = this.picked;
    if (!this.size) return;
    const request = {
      parcel: picked.parcel,
      street: picked.streets.length === 1 ? picked.streets[0] : undefined,
      streets: picked.streets,
      node: picked.nodes.length === 1 ? picked.nodes[0] : undefined,
      blocks: picked.blocks,
      strips: this.showStrips,
    };
    try {
      const { json } = await busy(ask<Details>("inspect", request));
      if (picked !== this.picked) return;
      this.details = json;
      this.changed.send();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!this.town.lost) say(error.message, "error");
    }
  }
}
