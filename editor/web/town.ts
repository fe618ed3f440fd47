// The page's copy of the town. Every request that changes it waits for the one before.
import { agreeToBreak, LOCKED, wouldBreak } from "./locks";
import { clearMessages, say } from "./messages";
import { type Box, boxOf, clamp, covers, grow, span, union } from "./plane";
import type { Watching } from "./progress";
import type { BrokenLock, Draft, Report, Settings, Shapes, Site, State } from "./protocol";
import { Scene } from "./scene";
import { ask, busy, Refusal } from "./server";
import { Signal } from "./signal";
import { named, type Upload } from "./uploads";

export type Edit = { op: string } & Record<string, unknown>;

interface Asking {
  /** Tells the user why it was not done, in place of a message over the map. */
  refused?: (refusal: Refusal) => void;
  file?: File;
  watching?: Watching;
  /** Gets the reply before anyone hears of its state. */
  answered?: (reply: unknown) => void;
}

const FURTHEST = 1e9;
const EVERYWHERE: Box = [-FURTHEST, -FURTHEST, FURTHEST, FURTHEST];
/** A town of up to this many parcels, or streets, is held whole. */
const SMALL = 6000;
/** In metres: half of what is shown round a place on the earth that has nothing on it yet. */
const FIRST_VIEW = 400;

export class Town {
  readonly scene = new Scene();
  state: State;
  draft: Draft = { site: null, figures: null };
  bounds: Box | null = null;
  keptBlocks = 0;
  /** Why the server cannot be reached, while it cannot. */
  lost = "";
  dragging = false;
  /** The latest movement of the drag, and the locks that it breaks. */
  previewed: Edit | undefined;
  brokenLocks: BrokenLock[] = [];

  /** Anything has changed; with it comes the box in which shapes have. */
  readonly changed = new Signal<Box | "all" | undefined>();
  readonly opened = new Signal();
  /** This page has added a reference. */
  readonly underlaid = new Signal();
  /** A step is complete. */
  readonly stepped = new Signal<Edit>();

  private window = EVERYWHERE;
  private view = EVERYWHERE;
  private loadedSpan = 0;
  private queue: Promise<unknown> = Promise.resolve();
  /** Rises when an edit from another tab comes to light, which ends any drag. */
  private conflicts = 0;

  constructor(report: Report) {
    this.state = report.state;
    this.bounds = report.bounds ?? null;
    this.keptBlocks = report.keptBlocks ?? 0;
  }

  get isEmpty() {
    return this.state.counts.streets + this.state.counts.blocks === 0;
  }

  /** Whether the site has streets and parcels yet. */
  get hasLayout() {
    return !!this.draft.figures || !!this.draft.problem;
  }

  siteBounds() {
    const rings =
      (this.draft.site ?? this.draft.plan)?.land.map((polygon) => polygon[0] ?? []) ?? [];
    return rings.map((ring) => boxOf(ring)).reduce<Box | undefined>(union, undefined);
  }

  /** What there is to see while the town is empty: its references, or its place on the earth. */
  backdropBounds() {
    const { references, onEarth, middle } = this.state;
    const box = references.map(({ box }) => box).reduce<Box | undefined>(union, undefined);
    return box ?? (onEarth ? boxOf(middle, FIRST_VIEW) : undefined);
  }

  /** Fetches what the view needs, unless it is here already. */
  look(view: Box) {
    this.view = view;
    return this.inTurn(async () => {
      if (this.isStale()) await this.load();
    });
  }

  /** Waits for every request that has been made so far. */
  async idle() {
    await this.queue;
  }

  /** Fetches the view anew. */
  reload() {
    return this.inTurn(() => this.load());
  }

  /** Notices edits from other tabs, and that the server has gone or come back. */
  async poll() {
    if (this.dragging || "busy" in document.body.dataset) return;
    try {
      const { json } = await ask<Report>("state");
      for (const notice of json.notices) say(notice);
      const news = json.state.revision > this.state.revision || this.lost;
      if (news || json.state.saved !== this.state.saved) await this.inTurn(() => this.load());
    } catch (error) {
      this.noteLoss(error);
    }
  }

  /** Given a function, it makes the edit only when its turn comes. True if it was made. */
  edit(edit: Edit | (() => Edit)) {
    return this.mindingLocks(async (heedLocks) => {
      const made = typeof edit === "function" ? edit() : edit;
      this.beginStep();
      await this.send({ ...made, heedLocks });
      this.stepped.send(made);
    });
  }

  /** If the request is refused because of a lock, the user is asked, and it may be made again. */
  private async mindingLocks(
    request: (heedLocks: boolean) => Promise<void>,
    onRefusal?: Asking["refused"],
  ) {
    const refused: string[] = [];
    const done = await this.inTurn(
      () =>
        request(true).catch((error: unknown) => {
          if (!(error instanceof Refusal) || error.status !== LOCKED) throw error;
          refused.push(error.message);
        }),
      onRefusal,
    );
    if (!refused[0]) return done;
    if (await agreeToBreak(refused[0])) return this.inTurn(() => request(false), onRefusal);
    this.changed.send(undefined);
    return false;
  }

  /** Saves it in the town's file, or with null removes it. It is no step, so Undo leaves it alone. */
  setSetting<K extends keyof Settings>(key: K, value: Settings[K] | null | (() => Settings[K])) {
    return this.ask("setting", () => ({
      key,
      value: typeof value === "function" ? value() : value,
    }));
  }

  /** Any other request that names the revision and is answered with the state. True if it was done. */
  ask(route: string, request: object | (() => object) = {}, how: Asking = {}) {
    return this.mindingLocks(async (heedLocks) => {
      const { revision, town } = this.state;
      const made = typeof request === "function" ? (request() as object) : request;
      const { json, shapes } = await ask<Report>(
        route,
        { ...made, heedLocks, revision },
        how.file,
        how.watching,
      );
      how.answered?.(json);
      this.take(json, shapes);
      if (town !== this.state.town) await this.load();
    }, how.refused);
  }

  changeSite(change: (site: Site) => Partial<Site>) {
    return this.edit(() => {
      const site = this.draft.site ?? { land: [], streets: [], noStreet: [], params: {} };
      return { op: "site", site: { ...site, ...change(site) } };
    });
  }

  /** One step of many movements. A movement that is overtaken before its turn is never sent. */
  gesture() {
    const gesture = 1 + Math.floor(Math.random() * 2 ** 50);
    const conflicts = this.conflicts;
    let latest: Edit | undefined;
    let sent: Edit | undefined;
    const flush = async () => {
      const edit = latest;
      latest = undefined;
      if (!edit || conflicts !== this.conflicts) return;
      if (!sent) this.beginStep();
      await this.send({ ...edit, gesture, preview: true });
      this.previewed = sent = edit;
    };
    const close = async (op: string) => {
      this.dragging = false;
      this.previewed = undefined;
      this.brokenLocks = [];
      if (!sent || conflicts !== this.conflicts) return this.changed.send(undefined);
      if (op === "abandon") clearMessages();
      await this.send({ op, gesture });
      if (op === "save") this.stepped.send(sent);
    };
    const end = async () => {
      let broken: BrokenLock[] = [];
      const done = await this.inTurn(async () => {
        broken = this.brokenLocks;
        if (!broken.length) await close("save");
      });
      if (!broken.length) return done;
      const isAgreed = await agreeToBreak(wouldBreak(broken));
      return (await this.inTurn(() => close(isAgreed ? "save" : "abandon"))) && isAgreed;
    };
    return {
      move: (edit: Edit) => {
        this.dragging = true;
        if (!latest) void this.inTurn(flush);
        latest = edit;
      },
      end,
      abandon: () => {
        latest = undefined;
        return this.inTurn(() => close("abandon"));
      },
    };
  }

  openExample() {
    return this.open("example", {});
  }

  /** True if it was opened. If the file is at fault, `refused` hears of it in place of the user. */
  async open(route: string, request: object, upload?: Upload, refused?: (error: Refusal) => void) {
    let opened = false;
    await this.inTurn(async () => {
      const { revision, town } = this.state;
      const about = { revision, view: this.view, name: upload?.name, format: upload?.format };
      const reply = await ask<Report>(route, { ...request, ...about }, upload?.bytes).catch(
        (error: unknown) => {
          if (!(error instanceof Refusal)) throw error;
          error.message = named(error.message, upload);
          if (!refused || ![400, 422].includes(error.status)) throw error;
          refused(error);
        },
      );
      if (!reply) return;
      opened = true;
      reply.json.notices = reply.json.notices.map((text) => named(text, upload));
      this.take(reply.json, reply.shapes);
      if (route === "underlay") return this.underlaid.send();
      if (town === this.state.town) this.opened.send();
      await this.load();
    });
    return opened;
  }

  /** What was said of the last step no longer holds. */
  private beginStep() {
    clearMessages();
    this.scene.beginStep();
  }

  private inTurn(work: () => Promise<void>, refused?: Asking["refused"]): Promise<boolean> {
    const done = busy(
      this.queue.then(work).then(
        () => true,
        (error: unknown) => this.recover(error, refused),
      ),
    );
    this.queue = done;
    return done;
  }

  private noteLoss(error: unknown) {
    if (!(error instanceof Refusal) || (error.status !== 0 && error.status !== 403)) return false;
    this.lost = error.message;
    this.changed.send(undefined);
    return true;
  }

  private async recover(error: unknown, refused: Asking["refused"]) {
    if (this.noteLoss(error)) return false;
    if (error instanceof Refusal && error.stopped) {
      say(error.message);
      // Controls that show what was asked for go back to what is.
      this.changed.send(undefined);
      return false;
    }
    if (refused && error instanceof Refusal) refused(error);
    else say(error instanceof Error ? error.message : String(error), "error");
    if (!(error instanceof Refusal)) reportError(error);
    // After a plain refusal nothing has changed. After any other, something may have.
    else if (error.status !== 400) await this.load().catch((e: unknown) => this.noteLoss(e));
    return false;
  }

  private isSmall() {
    return Math.max(this.state.counts.parcels, this.state.counts.streets) <= SMALL;
  }

  private isStale() {
    if (!this.loadedSpan) return true;
    if (this.isSmall()) return this.window !== EVERYWHERE || !!this.scene.omitted.parcels;
    const closer = this.loadedSpan / span(this.view);
    if (this.window === EVERYWHERE || !covers(this.window, this.view)) return true;
    return closer > (this.scene.omitted.parcels ? 1.1 : 2);
  }

  private async load() {
    const [a = 0, b = 0, c = 0, d = 0] = grow(this.view, span(this.view) / 8).map((x) =>
      clamp(x, -FURTHEST, FURTHEST),
    );
    const window: Box = this.isSmall() ? EVERYWHERE : [a, b, c, d];
    const loadedSpan = span(this.view);
    const { json, shapes } = await ask<Report>("view", { window });
    if (json.state.revision !== this.state.revision) {
      this.conflicts++;
      this.scene.beginStep();
    }
    this.window = window;
    this.loadedSpan = loadedSpan;
    this.scene.replace(shapes, json.omitted ?? {});
    this.scene.ground = json.ground ?? null;
    this.take(json, shapes, "all");
  }

  private async send(edit: Edit) {
    const { window, scene } = this;
    const request = { ...edit, revision: this.state.revision, window, omitted: scene.omitted };
    const tooLate = () => void (edit.gesture ?? say("It was too late to stop: the edit is made."));
    const { json, shapes } = await ask<Report>("edit", request, undefined, { tooLate });
    // Each movement of a drag takes the place of the last, and so do its notices.
    if (edit.preview) clearMessages();
    this.brokenLocks = json.brokenLocks ?? [];
    const dirty = json.changes && this.scene.change(shapes, json.changes);
    this.take(json, shapes, json.draft ? "all" : dirty);
    if (json.reload || (!edit.preview && this.isStale())) await this.load();
  }

  private take(report: Report, shapes: Shapes, dirty?: Box | "all") {
    const another = report.state.town !== this.state.town;
    this.state = report.state;
    this.lost = "";
    if (report.bounds !== undefined) this.bounds = report.bounds;
    this.keptBlocks = report.keptBlocks ?? this.keptBlocks;
    if (report.draft) {
      this.draft = report.draft;
      this.scene.plots = shapes.plots;
      this.scene.planStreets = shapes.planStreets;
    }
    if (another) clearMessages();
    for (const notice of report.notices) say(notice);
    if (another) {
      this.scene.beginStep();
      this.opened.send();
    }
    this.changed.send(dirty);
  }
}

export type Gesture = ReturnType<Town["gesture"]>;
