// The keyboard. On the map, the arrows move a cross and Space clicks under it.
import type { App } from "./app";
import { byId } from "./dom";
import { giveUpTyping, watchTyping } from "./entries";
import { say } from "./messages";
import { showOpen, showSaveAs } from "./panels/file-menu";
import { MODES } from "./parts";
import { type Point, times } from "./plane";
import { nudgeLot } from "./tools/lot-handles";
import { fromShown } from "./units";

const BOXES = "textarea, input:is([type=text], [type=number], [type=url], [type=search])";

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** With Ctrl, or Command. */
function command(app: App, event: KeyboardEvent, typing: boolean) {
  const { town, selection } = app;
  const key = event.key.toLowerCase();
  if (key === "z" || key === "y") travel(app, key === "y" || event.shiftKey, event.target);
  // Nothing may cut into a drag, and the browser is not to have these keys either.
  else if (app.toolbox.isDragging) return /^[soead]$/.test(key);
  else if (key === "s" && event.shiftKey) showSaveAs(town);
  else if (key === "s")
    void town.edit({ op: "save" }).then((done) => done && say("Every edit is saved as you go"));
  else if (key === "o") void showOpen(town);
  else if (key === "e") app.export();
  else if (typing || app.mode !== "town") return false;
  else if (key === "a") selection.set({ all: true });
  else if (key === "d") selection.duplicate();
  else return false;
  return true;
}

/** The browser's own undo would put an old value in a box, which would then pass for a new one. */
function travel(app: App, forward: boolean, focused: EventTarget | null) {
  if (forward || !giveUpTyping(focused)) app.history.travel(forward ? "redo" : "undo");
}

function onMap(app: App, event: KeyboardEvent) {
  const { mapView, selection, toolbox, town } = app;
  const { key, shiftKey: shift } = event;
  const arrow = ARROWS[key];
  const nudge = (motion: object) => void town.edit(() => ({ ...selection.motion(), ...motion }));
  const movable = selection.isMovable && toolbox.tool === app.tools()[0];
  const isSelecting = toolbox.tool === app.tools()[0];
  if (arrow && isSelecting && nudgeLot(town, selection, times(arrow, shift ? 10 : 1))) return true;
  if (arrow && movable) nudge({ shift: times(arrow, fromShown(shift ? 10 : 1, "m")) });
  else if (movable && (key === "[" || key === "]")) nudge({ degrees: key === "[" ? 5 : -5 });
  else if (arrow || key === " ") {
    mapView.element.classList.add("by-keys");
    if (arrow) mapView.pan(times(arrow, shift ? 100 : 10));
    toolbox.hover({ at: mapView.centre, shift: false, alt: false });
    if (!arrow) toolbox.click({ at: mapView.centre, shift, alt: false });
  } else return false;
  return true;
}

function anywhere(app: App, key: string) {
  const { toolbox, selection } = app;
  const [first] = app.tools();
  const tool = app.tools().find((one) => one.key === key.toUpperCase());
  const mode = MODES[Number(key) - 1];
  const zoomed = app.mode === "3d" ? app.massing.view : app.mapView;
  if (tool) app.takeTool(tool);
  else if (mode) app.setMode(mode);
  else if (key === "Escape" && first && toolbox.tool !== first) toolbox.take(first);
  else if (key === "Escape") selection.set({});
  else if ((key === "Delete" || key === "Backspace") && app.mode !== "3d") void selection.remove();
  else if (key === "+" || key === "=" || key === "-") zoomed?.zoom(key === "-" ? -0.5 : 0.5);
  else if (key === "f") app.fit();
  else if (key === "?") byId("show-help").click();
  else return false;
  return true;
}

function handle(app: App, event: KeyboardEvent) {
  const target = event.target as Element;
  const typing = target.matches(BOXES);
  if (document.querySelector("dialog[open]")) return false;
  if (event.ctrlKey || event.metaKey) return command(app, event, typing);
  if (typing && event.key === "Escape") byId(app.mode === "3d" ? "buildings" : "map").focus();
  if (typing || target.matches("select") || (event.altKey && event.key !== "Escape")) return false;
  const isOnMap = target === app.mapView.element || target === document.body;
  // Enter and Tab have their own use on other controls, and Shift+Tab always leads away.
  const isForTool =
    event.key === "Tab" ? isOnMap && !event.shiftKey : isOnMap || event.key !== "Enter";
  if (isForTool && app.toolbox.press(event.key)) return true;
  if (app.toolbox.isDragging) return false;
  return (isOnMap && onMap(app, event)) || anywhere(app, event.key);
}

export function listenToKeys(app: App) {
  // Undo from the browser's menu. In a dialog it is the browser's own.
  addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history") || (event.target as Element).closest("dialog"))
      return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]"))
      travel(app, event.inputType === "historyRedo", event.target);
  });
  watchTyping();
  addEventListener("keydown", (event) => {
    if (handle(app, event)) event.preventDefault();
  });
}
