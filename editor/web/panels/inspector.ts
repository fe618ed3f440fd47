// The panel for the city, or for the selected streets, blocks or parcel.
import { button, capital, counted, figure, h, swatch } from "../dom";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { lengthOf } from "../plane";
import { type Fields, flagNames, isLimitLine, type Param, type Program } from "../protocol";
import type { Selection, Subject } from "../selection";
import type { Edit, Town } from "../town";
import { fromShown, quantity, toShown, unitWord } from "../units";
import { aside, type Form, row, section } from "./form";
import { explainFlags, keptSection, offerToRecut, type Tally, townTally } from "./kept";
import { type Changes, paramRow, paramRows, type ParamSource } from "./params";

/** A slider that would redo more parcels than this does so only when it is let go. */
const MOST_LIVE = 20000;
const COLORS = {
  Blue: "#5b94c4",
  Teal: "#6fb8ac",
  Green: "#7fa86b",
  Yellow: "#ebc66a",
  Red: "#cf6f5c",
  Purple: "#a58abb",
};
const WIDTH: Param = {
  name: "width",
  like: "street_width",
  type: "number",
  least: 0,
  most: 1000,
  choices: [],
  default: "10",
  unit: "m",
  help: "The whole right of way",
};

export class Inspector {
  constructor(
    private town: Town,
    private mapView: MapView,
    private selection: Selection,
    private program: Program,
  ) {
    town.stepped.on((edit) => {
      const names = Object.keys(edit.values ?? {});
      const ofLots = edit.op === "preset" || program.lots.some(({ name }) => names.includes(name));
      const blocks = edit.blocks as number[] | undefined;
      if (ofLots) offerToRecut(town, blocks ? this.tally() : townTally(town), blocks);
    });
  }

  private tally(): Tally {
    return this.selection.details?.blocks ?? { count: 0, kept: 0 };
  }

  /** The panel must be built again when this changes. */
  key() {
    const { picked, subject, details } = this.selection;
    const fields = details?.parcel?.fields ?? details?.street?.fields ?? [];
    return [picked, subject, this.otherFields(fields).map(([name]) => name)];
  }

  build(form: Form) {
    const { picked, subject } = this.selection;
    const tabs: [Subject, string, unknown][] = [
      ["city", "Town", true],
      [
        "streets",
        picked.streets.length ? "Street" : "Node",
        picked.streets.length + picked.nodes.length,
      ],
      ["blocks", "Block", picked.blocks.length],
      ["parcel", "Parcel", picked.parcel],
    ];
    const buttons = tabs.flatMap(([name, label, count]) => {
      const many = name !== "parcel" && Number(count) > 1;
      const tab = button(many ? `${label}s` : label, () => this.selection.show(name));
      tab.ariaPressed = String(name === subject);
      tab.id = `about-${name}`;
      return count ? tab : [];
    });
    return [
      h("nav", { className: "tabs", ariaLabel: "Inspect" }, ...buttons),
      ...this[subject](form),
    ];
  }

  private source(edit: (changes: Changes) => Edit, parcels: () => number) {
    return {
      set: (changes: Changes) => this.town.edit(edit(changes)),
      slide: () => {
        if (parcels() > MOST_LIVE) return undefined;
        const gesture = this.town.gesture();
        return { move: (changes: Changes) => gesture.move(edit(changes)), end: gesture.end };
      },
    };
  }

  private presets(blocks?: number[]) {
    const select = h(
      "select",
      { ariaLabel: "Preset" },
      h("option", { value: "" }, "Use a preset…"),
      ...this.program.presets.map((name) => h("option", {}, name)),
    );
    select.onchange = () => {
      if (select.value) void this.town.edit({ op: "preset", name: select.value, blocks });
    };
    select.onblur = () => (select.value = "");
    return select;
  }

  private city(form: Form) {
    const { town } = this;
    const source = (scope: "lots" | "streets"): ParamSource => ({
      own: (name) => town.state[scope][name],
      ...this.source(
        (values) => ({ op: "params", values }),
        () => town.state.counts.parcels,
      ),
    });
    const totals = () => {
      const { streets, blocks, parcels } = town.state.counts;
      return [counted(streets, "street"), counted(blocks, "block"), counted(parcels, "parcel")];
    };
    return [
      section(
        "",
        form.text("p", () => totals().join(" · "), "totals"),
      ),
      ...(this.selection.picked.all ? [this.arrange()] : []),
      form.when(() => town.state.retired.length, this.retired(form)),
      keptSection(form, town, () => townTally(town)),
      section("Lots", this.presets(), paramRows(form, this.program.lots, source("lots"))),
      section("Streets", paramRows(form, this.program.streets, source("streets"))),
    ];
  }

  private retired(form: Form) {
    const { town } = this;
    const items = () =>
      town.state.retired.map(({ id, name, place }) =>
        row(
          button(name ?? `Parcel ${id}`, () => this.mapView.goTo(place), "plain link wide"),
          button("Forget", () => town.edit({ op: "forget", id }), "plain link"),
        ),
      );
    return section(
      "Retired parcels",
      aside("They have lost their land, and come back if it does."),
      form.list("retired", () => town.state.retired, items),
    );
  }

  private arrange() {
    const { town, selection } = this;
    const entry = (label: string, value: string) => {
      const input = h("input", { type: "number", step: "any", value, required: true });
      return [input, h("label", {}, label, input)] as const;
    };
    const entries = [
      entry(`East ${unitWord("m")}`, "0"),
      entry(`North ${unitWord("m")}`, "0"),
      entry("Turn °", "0"),
      entry("Scale", "1"),
    ];
    const apply = (op: "transform" | "copy") => {
      if (!entries.every(([input]) => input.reportValidity())) return;
      const [x, y, degrees, scale] = entries.map(([input]) => input.valueAsNumber);
      const shift = [x, y].map((by) => fromShown(by ?? 0, "m"));
      if (x || y || degrees || scale !== 1)
        void town.edit({ ...selection.motion(op), shift, degrees, scale });
      else if (op === "copy") selection.duplicate();
      else say("Say how far to move, turn or scale it, or drag it on the map");
    };
    return section(
      "Arrange",
      h("div", "entries", ...entries.map(([, label]) => label)),
      row(
        button("Move", () => apply("transform")),
        button("Copy", () => apply("copy")),
        !selection.picked.all && button("Delete", () => selection.remove()),
      ),
    );
  }

  private otherFields(fields: Fields) {
    return fields.filter(([name]) => !/^(name|color)$/i.test(name));
  }

  /** The name, and whatever other fields the layer has. */
  private fields(form: Form, layer: string, id: number, get: () => Fields | undefined) {
    const field = (label: string, name: string) =>
      form.field(
        label,
        () => get()?.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? "",
        (value) => this.town.edit({ op: "field", layer, id, field: name, value }),
      );
    return [
      field("Name", "name"),
      ...this.otherFields(get() ?? []).map(([name]) => field(name, name)),
    ];
  }

  private streets(form: Form) {
    const { town, selection } = this;
    const { streets, nodes } = selection.picked;
    const [id] = streets;
    if (!id) return [section("", h("h2", {}, counted(nodes.length, "node"))), this.arrange()];
    const length = () =>
      selection.streets().reduce((sum, street) => sum + lengthOf(street.line), 0);
    const width = paramRow(form, WIDTH, {
      own: () => {
        const widths = new Set(selection.streets().map((street) => street.width));
        return widths.size === 1 ? String([...widths][0]) : null;
      },
      ...this.source(
        (values) => ({
          op: "width",
          streets,
          width: Number(values.width ?? town.state.streets.street_width ?? "10"),
        }),
        () => 40 * streets.length,
      ),
    });
    const straighten = () => town.edit({ op: "bend", street: id, points: [] });
    const isBent = () => selection.streets().some((s) => s.line.length > 4 && s.from !== s.to);
    const single = streets.length === 1;
    return [
      section(
        "",
        h("h2", {}, single ? `Street ${id}` : counted(streets.length, "street")),
        form.when(
          () => single && selection.streets().some(isLimitLine),
          aside("This is a limit line: it has no width, and no lot fronts on it."),
        ),
        form.facts({ Length: () => quantity(length(), "m") }),
        ...(single
          ? this.fields(form, "streets", id, () => selection.details?.street?.fields)
          : []),
        width,
        form.check(
          "Lots may front on it",
          () => selection.streets().every((street) => street.access),
          (access) => town.edit({ op: "access", streets, access }),
        ),
        single && row(form.button("Straighten", straighten, isBent)),
      ),
      this.arrange(),
    ];
  }

  private stripsSwitch(form: Form) {
    const { selection } = this;
    const show = (on: boolean) => {
      selection.showStrips = on;
      selection.touch();
    };
    const hasNone = () => /^(recursive|none)$/.test(selection.details?.blocks.style ?? "");
    // Kept parcels were not cut from the strips that their block would have now.
    const isCut = () => !this.tally().kept || this.tally().kept < this.tally().count;
    return [
      form.when(
        isCut,
        form.check("Show skeleton and strips", () => selection.showStrips, show),
      ),
      form.when(
        () => selection.showStrips && isCut() && hasNone(),
        aside("Only the skeleton and offset styles have strips."),
      ),
    ];
  }

  private blocks(form: Form) {
    const { town, selection } = this;
    const { blocks } = selection.picked;
    const about = () => selection.details?.blocks;
    const source: ParamSource = {
      own: (name) => about()?.params[name],
      inherited: (name) => town.state.lots[name],
      ...this.source(
        (values) => ({ op: "params", blocks, values }),
        () => about()?.parcels ?? 0,
      ),
    };
    return [
      section(
        "",
        h(
          "h2",
          {},
          blocks.length === 1 ? `Block ${blocks.join()}` : counted(blocks.length, "block"),
        ),
        form.facts({
          Parcels: () => figure(about()?.parcels ?? 0),
          "Style used": () => about()?.style ?? "mixed",
        }),
        ...this.stripsSwitch(form),
        // No setting changes kept parcels anyway.
        form.when(
          () => about()?.locked !== 0 || about()?.kept !== blocks.length,
          form.check(
            "Lock against changes of settings",
            () => about()?.locked === blocks.length,
            (locked) => town.edit({ op: "lock", layer: "blocks", ids: blocks, locked }),
          ),
        ),
      ),
      keptSection(form, town, () => this.tally(), blocks),
      section("Lots", this.presets(blocks), paramRows(form, this.program.lots, source)),
      this.arrange(),
    ];
  }

  private colors(form: Form, id: number) {
    const current = () => this.town.scene.parcels.get(id)?.color ?? "";
    const set = (value: string) =>
      this.town.edit({ op: "field", layer: "parcels", id, field: "color", value });
    const buttons = Object.entries({ "No colour": "", ...COLORS }).map(([name, color]) => {
      const choice = button("", () => set(color), color ? "plain" : "plain none");
      choice.append(swatch(color));
      choice.ariaLabel = choice.title = name;
      form.watch(() => (choice.ariaPressed = String(current() === color)));
      return choice;
    });
    const other = h("input", {
      type: "color",
      ariaLabel: "Another colour",
      title: "Another colour",
    });
    other.onchange = () => void set(other.value);
    form.follow(current, (color) => (other.value = /^#\w{6}$/.test(color) ? color : "#ffffff"));
    return h("div", "field", h("span", {}, "Colour"), h("div", "colors", ...buttons, other));
  }

  private parcel(form: Form) {
    const { town, selection } = this;
    const id = selection.picked.parcel ?? 0;
    const about = () => selection.details?.parcel;
    const length = (key: "frontage" | "depth") => quantity(about()?.[key] ?? 0, "m", 1);
    const problems = () => explainFlags(about()?.flags ?? 0);
    return [
      section(
        "",
        h("h2", {}, `Parcel ${id}`),
        form.when(() => about()?.flags, form.text("p", problems, "problem")),
        ...this.fields(form, "parcels", id, () => about()?.fields),
        this.colors(form, id),
        form.check(
          "Lock: keep this shape",
          () => about()?.locked ?? false,
          (locked) => town.edit({ op: "lock", layer: "parcels", ids: [id], locked }),
        ),
        aside("Its name and colour follow it through edits."),
      ),
      section(
        "Measures",
        form.facts({
          Area: () => quantity(about()?.area ?? 0, "m2"),
          Frontage: () => length("frontage"),
          Size: () => `${figure(toShown(about()?.width ?? 0, "m"), 1)} × ${length("depth")}`,
          Neighbours: () => figure(about()?.neighbors ?? 0),
          Kind: () => capital(about()?.kind ?? ""),
          Flags: () => flagNames(about()?.flags ?? 0).join(", ") || "None",
        }),
        ...["Lot number", "Lot type", "Use", "Height", "Slope", "Walk to a park"].map((label) => {
          const fact = () => about()?.facts.find(([name]) => name === label)?.[1];
          return form.when(fact, h("div", {}, form.facts({ [label]: () => fact() ?? "" })));
        }),
      ),
      section(
        "Its block",
        form.when(
          () => this.tally().kept,
          aside("Its parcels are kept: they stretch with the streets. Recut them under Block."),
        ),
        ...this.stripsSwitch(form),
      ),
    ];
  }
}
