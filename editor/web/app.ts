// The page as a whole: its three modes, each with its tools and its panel.
import { showCoordinates } from "./coordinates";
import { button, byId, h, setText } from "./dom";
import { History } from "./history";
import { showLotChanges } from "./map/lot-changes";
import { drawNames, drawSelection } from "./map/marks";
import { StreetNames } from "./map/names";
import { MapView } from "./map/view";
import { say } from "./messages";
import { showOutcomes } from "./outcome";
import { showOpen, startFileMenu } from "./panels/file-menu";
import { showExport } from "./panels/files";
import { Form } from "./panels/form";
import { watchLotSettings } from "./panels/inspect/lots";
import { inspector, inspectorKey } from "./panels/inspector";
import { layoutPanel } from "./panels/layout";
import { showLegend } from "./panels/legend";
import { Massing } from "./panels/massing";
import { showUnitSwitch } from "./panels/unit-switch";
import { chooseFile } from "./panels/open";
import { type Mode, MODES, type Parts } from "./parts";
import { planPanel, waySwitch } from "./plan/panel";
import { Planner } from "./plan/planner";
import { chosenStandard, titleOf } from "./plan/standard";
import { chooseWay, wayOf } from "./plan/way";
import { showYield } from "./plan/yield";
import { union } from "./plane";
import type { Program } from "./protocol";
import { startReferences } from "./references/panel";
import { Selection } from "./selection";
import { MergeTool, SplitTool } from "./tools/lots";
import { PlotTool } from "./tools/plots";
import { Ruler } from "./tools/ruler";
import { BoxTool, SelectTool } from "./tools/select";
import { siteTools } from "./tools/site";
import { streetTool } from "./tools/street";
import { Toolbox, type Tool } from "./tools/tool";
import { keepStreetsWhole } from "./tools/whole-street";
import type { Town } from "./town";
import { units } from "./units";

/** The tools of the Edit mode that follow Select, Box and Street. */
// prettier-ignore
const TOWN_TOOLS: ((parts: Parts) => Tool)[] = [
  (parts) => new SplitTool(parts),
  (parts) => new MergeTool(parts),
  startReferences,
];

/** What is started once, and then looks after itself. Later ones draw over earlier ones. */
// prettier-ignore
const FEATURES: ((parts: Parts) => void)[] = [
  showUnitSwitch,
  showCoordinates,
  keepStreetsWhole,
  startFileMenu,
  showOutcomes,
  showYield,
  showLotChanges,
  showLegend,
  watchLotSettings,
];

function icon(path: string) {
  const [svg, line] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  ) as [SVGElement, SVGElement];
  svg.setAttribute("viewBox", "0 0 20 20");
  line.setAttribute("d", path);
  svg.append(line);
  return svg;
}

export class App implements Parts {
  mode: Mode = "town";
  readonly mapView: MapView;
  readonly selection: Selection;
  readonly toolbox: Toolbox;
  readonly history: History;
  readonly massing: Massing;
  private ruler: Ruler;
  private plots: PlotTool;
  private planner: Planner;
  private site: ReturnType<typeof siteTools>;
  private townTools: [select: Tool, box: Tool, street: Tool, ...others: Tool[]];
  private form = new Form();
  private shown = { panel: "", subject: "", tools: "" };
  private welcomed = false;

  constructor(
    readonly town: Town,
    readonly program: Program,
  ) {
    const mapView = (this.mapView = new MapView(town));
    const selection = (this.selection = new Selection(town));
    this.massing = new Massing(town, mapView);
    const select = new SelectTool(town, mapView, selection);
    this.plots = new PlotTool(town, mapView, select);
    this.site = siteTools(town, mapView, () => this.toolbox.take(this.plots));
    this.townTools = [select, new BoxTool(town, mapView, selection), streetTool(this)];
    this.townTools.push(...TOWN_TOOLS.map((make) => make(this)));
    this.ruler = new Ruler(this);
    for (const start of FEATURES) start(this);
    const streetNames = new StreetNames(town);
    this.planner = new Planner(this);
    mapView.drawOver.on((pen) => {
      drawSelection(pen, town, selection);
      drawNames(pen, town, selection);
      streetNames.draw(pen);
    });
    this.toolbox = new Toolbox(mapView, this.townTools[0]);
    this.history = new History(this, this.toolbox);
    this.listen();
  }

  /** Shows the town or, if there is only that, the site. */
  begin(keepView = false) {
    if (!keepView) this.fit();
    this.setMode(this.firstMode());
  }

  private firstMode(): Mode {
    const { site, plan } = this.town.draft;
    return site && !plan?.planned ? "layout" : "town";
  }

  fit() {
    const { bounds } = this.town;
    const site = this.town.siteBounds();
    const town = site && (!bounds || this.mode === "layout") ? site : bounds && union(site, bounds);
    this.mapView.fit(town ?? this.town.backdropBounds());
  }

  setMode(mode: Mode) {
    // The layout's arrow selects only streets.
    if (mode === "layout") this.selection.set({});
    this.mode = document.body.dataset.mode = mode;
    this.toolbox.take(this.tools()[0] ?? this.townTools[0]);
    if (mode === "3d") this.massing.open();
    this.update();
    byId(mode === "3d" ? "buildings" : "map").focus();
  }

  tools(): Tool[] {
    return this.mode === "3d" ? [] : [...this.modeTools(), this.ruler];
  }

  private modeTools(): Tool[] {
    if (this.mode === "town") return this.townTools.filter((tool) => tool.offered?.() ?? true);
    const { site, figures, plan } = this.town.draft;
    if (wayOf(this.town) === "plan")
      return this.planner.offeredTools(plan?.planned ? this.townTools[0] : this.plots);
    const { draw, noStreet, prescribe, addStreet, remove } = this.site;
    if (figures) return [this.plots, addStreet, remove, noStreet, prescribe];
    return site ? [this.plots, draw, noStreet, prescribe, remove] : [this.plots, draw];
  }

  export() {
    const layout = !!this.town.draft.figures && this.mode === "layout";
    if (!layout && this.town.isEmpty) return say("There is nothing to export yet");
    const { theme } = this.mapView.colors;
    const color = theme === "plain" || theme === "aspect" ? undefined : theme;
    const { presets } = this.program;
    const chosen = chosenStandard(this.town);
    const standard = chosen && `As chosen: ${titleOf(chosen)}`;
    showExport(this.town, { layout, color, presets, standard, params: this.massing.params });
  }

  private listen() {
    const { town } = this;
    const start = (mode: Mode, tool: Tool) => () => {
      this.welcomed = true;
      this.setMode(mode);
      this.toolbox.take(tool);
    };
    const clicks: Record<string, () => unknown> = {
      undo: () => this.history.travel("undo"),
      redo: () => this.history.travel("redo"),
      export: () => this.export(),
      fit: () => this.fit(),
      "show-help": () => (byId("help") as HTMLDialogElement).showModal(),
      "close-help": () => (byId("help") as HTMLDialogElement).close(),
      "start-example": () => town.openExample(),
      "start-streets": start("town", this.townTools[2]),
      "start-site": () => {
        chooseWay("plan");
        start("layout", this.planner.tools.boundary)();
      },
      "start-file": () => showOpen(town),
    };
    for (const mode of MODES) clicks[`mode-${mode}`] = () => this.setMode(mode);
    for (const [id, act] of Object.entries(clicks)) byId(id).onclick = () => void act();

    for (const signal of [this.selection.changed, this.plots.changed, this.massing.changed])
      signal.on(() => this.update());
    for (const signal of [this.toolbox.changed, this.mapView.moved])
      signal.on(() => this.showTools());
    town.changed.on(() => this.update());
    town.opened.on(() => {
      this.welcomed = false;
      this.mode = this.firstMode();
      // An empty town has nothing to fit, and must not be drawn at the last one's coordinates.
      this.mapView.reset();
      this.begin();
    });
  }

  update() {
    const { town } = this;
    if (this.mode !== "3d" && !this.tools().includes(this.toolbox.tool))
      this.toolbox.take(this.tools()[0] ?? this.plots);
    if (this.mode === "3d") this.massing.keepUp();
    this.showHeader();
    this.showTools();
    this.showPanel();
    byId("legend").hidden = this.mode !== "town" || !town.state.counts.parcels;
    this.mapView.redraw();
  }

  private showHeader() {
    for (const mode of MODES) byId(`mode-${mode}`).ariaPressed = String(mode === this.mode);
  }

  private showTools() {
    const tools = this.tools();
    const { toolbox, town } = this;
    const isBare = town.isEmpty && !town.draft.site && !town.state.redo;
    const welcome =
      isBare && !town.backdropBounds() && !this.welcomed && toolbox.tool === this.townTools[0];
    byId("welcome").hidden = !welcome || this.mode !== "town";
    const orbit = "Drag to move · right-drag or Shift-drag to turn · scroll to zoom";
    setText(byId("hint"), this.mode === "3d" ? orbit : toolbox.tool.hint());
    const key = [this.mode, ...tools.map((tool) => tool.label)].join();
    if (key !== this.shown.tools)
      byId("tools").replaceChildren(
        ...tools.map((tool) => {
          const element = button("", () => this.takeTool(tool), "plain");
          element.append(icon(tool.icon), h("span", {}, tool.label));
          element.title = `${tool.label} (${tool.key})`;
          return element;
        }),
      );
    this.shown.tools = key;
    [...byId("tools").children].forEach((element, i) => {
      const pressed = String(tools[i] === toolbox.tool);
      if (element.ariaPressed !== pressed) element.ariaPressed = pressed;
    });
  }

  takeTool(tool: Tool) {
    if (!tool.insteadOfTaking?.()) this.toolbox.take(tool);
    this.mapView.element.focus();
  }

  private buildPanel(form: Form) {
    if (this.mode === "town") return inspector(form, this);
    if (this.mode === "3d") return this.massing.panel(form, this.program.massing);
    const ways = waySwitch(form, this, (way) => {
      chooseWay(way);
      this.planner.drop();
      const draw = way === "plan" ? this.planner.tools.boundary : this.site.draw;
      this.toolbox.take(this.town.draft.site ? this.plots : draw);
      this.mapView.redraw("all");
      this.update();
    });
    const openSite = () => chooseFile(this.town, "site");
    if (wayOf(this.town) === "plan")
      return [ways, ...planPanel(form, this, this.planner, openSite)];
    const steps = layoutPanel(form, this.town, this.plots, this.program, {
      drawSite: () => this.takeTool(this.site.draw),
      openSite,
      growing: () => this.toolbox.take(this.plots),
      ended: () => this.setMode("town"),
    });
    return [ways, ...steps];
  }

  private showPanel() {
    const about =
      this.mode === "town" ? inspectorKey(this) : [wayOf(this.town), this.town.draft.hasGround];
    const key = JSON.stringify([this.town.state.town, this.mode, units.feet, about]);
    if (key !== this.shown.panel) {
      this.shown.panel = key;
      const focused = document.activeElement?.id ?? "";
      this.form = new Form();
      byId("panel").replaceChildren(...this.buildPanel(this.form));
      const subject = this.mode + this.selection.subject;
      if (subject !== this.shown.subject) byId("panel").scrollTop = 0;
      this.shown.subject = subject;
      if (focused.startsWith("about-")) document.getElementById(focused)?.focus();
    }
    this.form.update();
  }
}
