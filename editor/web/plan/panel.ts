// The panel that leads from a site to a plan, and the choice between that and a layout.
import { button, counted, figure, h } from "../dom";
import { aside, type Form, row, section } from "../panels/form";
import type { Parts } from "../parts";
import type { Tool } from "../tools/tool";
import { largeArea, quantity } from "../units";
import { breachCount, type Planner } from "./planner";
import type { Reserve } from "./protocol";
import { standardChooser, standardRows } from "./standard";
import { canChooseWay, type Way, wayOf } from "./way";

export function waySwitch(form: Form, { town }: Parts, choose: (way: Way) => void) {
  const choice = (way: Way, label: string, title: string) =>
    Object.assign(
      button(label, () => choose(way)),
      { title, id: `about-${way}`, ariaPressed: String(wayOf(town) === way) },
    );
  const element = h(
    "div",
    "switch",
    choice("plan", "Plan to a standard", "As many lots as keep your town's rules"),
    choice("layout", "Lay out", "Streets that follow the shape of the land, a level at a time"),
  );
  return form.when(() => canChooseWay(town), section("", element));
}

function siteSection(form: Form, parts: Parts, planner: Planner, openSite: () => void) {
  const { town } = parts;
  const site = () => town.draft.plan;
  const about = () => {
    const { value, word } = largeArea(site()?.area ?? 0);
    if (site()) return `${figure(value, 2)} ${word}${site()?.planned ? ", with a plan" : ""}`;
    return "allot finds the streets that give the most lots. Start with the boundary of the land.";
  };
  const finish = button("Finish", () => town.edit({ op: "endPlan" }));
  finish.title = "The streets and lots stay as part of the town, and you can start another site";
  const draw = button("Draw a site", () => parts.takeTool(planner.tools.boundary), "primary");
  const discard = button("Discard", () => town.edit({ op: "drawSite" }));
  return section(
    "1. Site",
    h(
      "div",
      "step",
      form.text("p", about),
      form.when(() => site()?.planned, finish),
      form.when(() => site() && !site()?.planned, discard),
    ),
    form.when(() => !site(), row(draw, button("Open a site…", openSite))),
  );
}

function reserveList(form: Form, { town }: Parts) {
  const site = () => town.draft.plan;
  const item = (exclude: boolean) => (land: Reserve) => {
    const text = `${exclude ? "Left out" : "Kept"}: ${quantity(land.area, "m2")}`;
    const release = () => town.edit({ op: "releaseLand", id: land.id, exclude });
    const remove = button("remove", release, "plain link");
    remove.ariaLabel = `Remove ${text}`;
    return h("div", "step", h("p", {}, text), remove);
  };
  return form.list(
    "reserves",
    () => [site()?.parks, site()?.exclusions].map((all) => all?.map(({ id, area }) => [id, area])),
    () => [
      ...(site()?.parks ?? []).map(item(false)),
      ...(site()?.exclusions ?? []).map(item(true)),
    ],
  );
}

function goSection(form: Form, { town }: Parts, planner: Planner) {
  const isPlanned = () => !!town.draft.plan?.planned;
  const best = () => {
    const { shown } = planner;
    if (!shown) return "Sketching streets…";
    return `Best so far: ${counted(shown.lotCount, "lot")}, ${breachCount(shown.breachCount)}`;
  };
  const go = form.button(
    "Plan",
    () => planner.search(),
    () => !planner.searching,
    "primary",
  );
  form.watch(() => {
    go.textContent = isPlanned() ? "Plan again" : "Plan";
    // With plans on show, the next step is to take one.
    go.classList.toggle("primary", planner.searching || !planner.shown);
  });
  const element = section(
    "",
    form.when(() => planner.searching, Object.assign(form.text("p", best), { role: "status" })),
    form.when(
      () => isPlanned() && !planner.searching,
      aside("Streets that you drew or moved stay, and so do kept and locked lots."),
    ),
    go,
  );
  element.className = "go";
  return element;
}

export function planPanel(form: Form, parts: Parts, planner: Planner, openSite: () => void) {
  const { town } = parts;
  const { entrance, keep, leaveOut } = planner.tools;
  const using = (label: string, tool: Tool) =>
    button(label, () => {
      planner.drop();
      parts.takeTool(tool);
    });
  const entrances = () => {
    const count = town.draft.plan?.entrances.length;
    return count ? counted(count, "entrance") : "None, so allot chooses";
  };
  const steps = [
    section("2. Entrances", h("div", "step", form.text("p", entrances), using("Place", entrance))),
    section(
      "3. Land not for lots, if any",
      row(using("Keep as a park", keep), using("Leave land out", leaveOut)),
      reserveList(form, parts),
    ),
    section("4. Standard", standardChooser(form, town), standardRows(form, parts)),
  ];
  const first = siteSection(form, parts, planner, openSite);
  for (const step of [first, ...steps]) form.watch(() => (step.inert = planner.searching));
  const later = [...steps, goSection(form, parts, planner)];
  return [first, ...later.map((step) => form.when(() => town.draft.plan, step))];
}
