// The panel that leads from a site to house lots.
import { button, counted, figure, h, swatch } from "../dom";
import { say } from "../messages";
import type { Program, Values } from "../protocol";
import { type PlotTool, SCORE_COLORS } from "../tools/plots";
import { changeSite } from "../tools/site";
import type { Town } from "../town";
import { quantity } from "../units";
import { plainly } from "../wording";
import { aside, type Form, row, section } from "./form";
import { explainFlags } from "./kept";
import { type Changes, paramRows } from "./params";

export interface LayoutActions {
  drawSite: () => void;
  openSite: () => void;
  /** Once the layout grows, a click should pick a parcel rather than go on drawing. */
  growing: () => void;
  ended: () => void;
}

/** The buttons do what these two parameters do for the command line. */
const BY_BUTTON = ["levels", "optimize"];

export function withChanges(values: Values, changes: Changes): Values {
  const entries = Object.entries({ ...values, ...changes });
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => !!entry[1]));
}

function candidateList(form: Form, plots: PlotTool) {
  const items = () =>
    (plots.candidates ?? []).map((candidate, i) => {
      const item = button("", () => plots.choose(candidate), "plain candidate");
      const { score, balance, regularity, access } = candidate;
      const cells = [score, balance, regularity, access].map((x) => h("span", {}, x.toFixed(2)));
      item.append(swatch(plots.colorOf(candidate)), ...cells);
      item.ariaLabel = `Streamline ${i + 1}, score ${score.toFixed(2)}`;
      const light = (on: boolean) => () => {
        plots.lit = on ? candidate : undefined;
        plots.changed.send();
      };
      item.onpointerenter = item.onfocus = light(true);
      item.onpointerleave = item.onblur = light(false);
      return item;
    });
  const heads = ["", "Score", "Even", "Regular", "Access"].map((text) => h("span", {}, text));
  return h(
    "div",
    {},
    h("p", "aside ramp", "worse ", ...SCORE_COLORS.map(swatch), " better"),
    h("div", "candidate aside", ...heads),
    form.list("candidates", () => plots.candidates, items),
  );
}

function plotSection(form: Form, plots: PlotTool) {
  const way = (label: string, again: boolean) => {
    const choice = button(label, () => plots.pick(plots.plot?.id, again));
    form.watch(() => (choice.ariaPressed = String(plots.again === again)));
    return choice;
  };
  const whyNone = () => {
    if (plots.again) return "It came with the site, so there is no split to redo.";
    return plots.plot?.park ? "A park is not split." : "It is too small to split.";
  };
  return section(
    "Selected parcel",
    form.when(
      () => plots.flags,
      form.text("p", () => explainFlags(plots.flags), "problem"),
    ),
    row(
      button("Unsplit", () => plots.move({ kind: "unsplit" })),
      form.check(
        "Park",
        () => plots.plot?.park ?? false,
        (park) => plots.move({ kind: "park", park }),
      ),
    ),
    h("div", "switch", way("Split it", false), way("Redo its split", true)),
    form.when(() => plots.candidates?.length === 0, form.text("p", whyNone, "aside")),
    form.when(() => plots.candidates?.length, candidateList(form, plots)),
  );
}

function growSection(form: Form, town: Town, actions: LayoutActions) {
  const figures = () => town.draft.figures;
  const move = (kind: string) => () => {
    actions.growing();
    return town.edit({ op: "layout", move: { kind } });
  };
  const unfinished = () => !figures()?.finished;
  const progress = () => {
    const f = figures();
    if (town.draft.problem)
      return `It cannot go on: ${plainly(town.draft.problem)}. Undo may help.`;
    if (!f) return "Generate does it all. Next level goes a step at a time, for you to steer.";
    const stage = f.optimized ? " · optimised" : f.finished ? " · finished" : "";
    return `Level ${f.level} · ${counted(f.plots, "parcel")}${stage}`;
  };
  return section(
    "2. Streets and parcels",
    form.text("p", progress, "totals"),
    row(
      form.button(
        "Generate",
        move("generate"),
        () => unfinished() || !figures()?.optimized,
        "primary",
      ),
      form.button("Next level", move("step"), unfinished),
    ),
    row(
      form.button("All levels", move("finish"), unfinished),
      form.button("Optimise", move("optimize"), () => figures() && !figures()?.optimized),
    ),
    form.when(
      figures,
      form.facts({
        "Four-sided": () => `${figure((100 * (figures()?.quads ?? 0)) / (figures()?.plots ?? 1))}%`,
        Irregularity: () => figure(figures()?.irregularity ?? 0, 3),
        "Inner streets": () => quantity(figures()?.streetLength ?? 0, "m"),
        "Junctions off square": () => `${figure(figures()?.angleError ?? 0, 1)}°`,
      }),
    ),
  );
}

export function layoutPanel(
  form: Form,
  town: Town,
  plots: PlotTool,
  program: Program,
  actions: LayoutActions,
) {
  const site = () => town.draft.site;
  const end = (op: "divide" | "endLayout") => async () => {
    if (await town.edit({ op })) actions.ended();
  };
  const discard = async () => {
    const had = town.hasLayout;
    if ((await town.edit({ op: "site", site: null })) && had)
      say("The layout is gone, with its streets and parcels. Undo brings it back.");
  };
  const table = program.layout.filter((param) => !BY_BUTTON.includes(param.name));
  const settings = paramRows(
    form,
    table,
    {
      own: (name) => site()?.params[name],
      set: (changes) =>
        changeSite(town, ({ params }) => ({ params: withChanges(params, changes) })),
    },
    5,
  );
  const advice = () =>
    site()
      ? "If you like, mark sides as no street and prescribe streets, with the tools on the left."
      : "A layout turns bare land into streets and parcels. Start with the land's outline.";
  return [
    section(
      "1. Site",
      form.when(() => !town.hasLayout, form.text("p", advice, "aside")),
      row(
        form.when(() => !site(), button("Draw a site", actions.drawSite, "primary")),
        form.when(() => !town.hasLayout, button("Open a site…", actions.openSite)),
        form.when(
          () => town.hasLayout,
          button("Back to bare land", () => changeSite(town, () => ({}))),
        ),
        form.when(site, button("Discard", discard)),
      ),
    ),
    form.when(site, growSection(form, town, actions)),
    form.when(() => plots.plot, plotSection(form, plots)),
    form.when(
      site,
      section(
        "3. Finish",
        row(form.button("Divide into house lots", end("divide"), () => town.hasLayout)),
        aside("The layout's blocks are recut with the town's lot settings. Parks stay whole."),
        row(form.button("Keep these parcels", end("endLayout"), () => town.hasLayout)),
        aside("The parcels stay as they are, and the layout is closed."),
      ),
    ),
    form.when(site, section("Settings", settings)),
  ];
}
