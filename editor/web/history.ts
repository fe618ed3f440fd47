// Undo and redo, and the care of unfinished work. Undo takes back the latest thing that the user
// did: a drag under way, a point of the line in hand, a setting just entered, or a step of the town.
import { byId } from "./dom";
import { entriesDone, forgetEntries, hasEntry, travelEntry } from "./entries";
import { say, unsay } from "./messages";
import type { Parts } from "./parts";
import { busy } from "./server";
import type { Tool, Toolbox, Travel } from "./tools/tool";

const reminder = (tool: Tool) => `The unfinished line stays with the ${tool.label} tool.`;

export class History {
  private turn: Promise<unknown> = Promise.resolve();
  /** Tools keep unfinished work while another is in hand. */
  private used = new Set<Tool>();
  private last;

  constructor(
    private parts: Parts,
    private toolbox: Toolbox,
  ) {
    const { town } = parts;
    this.last = { tool: toolbox.tool, mode: parts.mode };
    toolbox.changed.on(() => this.noteTool());
    town.changed.on(() => this.show());
    town.stepped.on(() => {
      forgetEntries();
      for (const { work } of this.used) if (!work?.isUnfinished) work?.drop();
      this.show();
    });
    town.opened.on(() => {
      if (this.hasUnfinished()) say("The unfinished line was not carried over into this town");
      forgetEntries();
      for (const { work } of this.used) work?.drop();
    });
    // An entry is remembered only once it is done, and tells nobody.
    for (const type of ["change", "click"])
      addEventListener(type, () => void entriesDone().then(() => this.show()));
    addEventListener("beforeunload", (event) => {
      if (this.hasUnfinished()) event.preventDefault();
    });
  }

  travel(op: Travel) {
    const { toolbox } = this;
    const { work } = toolbox.tool;
    if (toolbox.isDragging) return void (op === "undo" && toolbox.press("Escape"));
    if (work && (work.step(op) ?? work.isUnfinished)) {
      work.travel(op);
      return toolbox.changed.send();
    }
    this.turn = busy(this.turn.then(() => this.travelSaved(op)));
  }

  private async travelSaved(op: Travel) {
    const { town } = this.parts;
    await entriesDone();
    await town.idle();
    // A slider is still held.
    if (town.dragging) return;
    if (hasEntry(op)) await travelEntry(op);
    else if (town.state[op]) await town.edit({ op });
    this.show();
  }

  private hasUnfinished() {
    return [...this.used].some(({ work }) => work?.isUnfinished && work.isWorthKeeping);
  }

  private noteTool() {
    const { parts, toolbox } = this;
    const { tool, mode } = this.last;
    this.last = { tool: toolbox.tool, mode: parts.mode };
    this.used.add(toolbox.tool);
    this.show();
    if (tool !== toolbox.tool) unsay(reminder(toolbox.tool));
    if (tool === toolbox.tool || !tool.work?.isUnfinished || !tool.work.isWorthKeeping) return;
    say(reminder(tool), "note", {
      label: "Go on drawing",
      act: () => {
        if (parts.mode !== mode) parts.setMode(mode);
        parts.takeTool(tool);
      },
    });
  }

  private step(op: Travel) {
    const { work } = this.toolbox.tool;
    if (work && (work.step(op) ?? work.isUnfinished)) return work.step(op);
    return hasEntry(op) ? "change a setting" : this.parts.town.state[op];
  }

  private show() {
    for (const op of ["undo", "redo"] as const) {
      const element = byId(op) as HTMLButtonElement;
      const step = this.step(op);
      const title = step ? `${element.ariaLabel ?? ""}: ${step}` : "";
      if (element.disabled === !!step) element.disabled = !step;
      if (element.title !== title) element.title = title;
    }
  }
}
