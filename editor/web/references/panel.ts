// The part of the side panel that lists the references, and has the controls for placing one.
import { button, byId, h, swatch } from "../dom";
import { enter } from "../entries";
import { clearMessages, say } from "../messages";
import { aside, Form, row } from "../panels/form";
import { measureField } from "../panels/measure";
import { chooseFile } from "../panels/open";
import type { Parts } from "../parts";
import type { ReferenceLayer } from "./layer";
import type { PlaceTool } from "./place";
import { References } from "./references";

/** The map follows it as it moves, and it is saved when it is let go. */
function opacitySlider(
  form: Form,
  label: string,
  get: () => number,
  show: (value: number) => void,
  save: (value: number) => unknown,
) {
  const input = h("input", { type: "range", min: "0.1", max: "1", step: "0.05", title: "Opacity" });
  input.ariaLabel = `Opacity of ${label}`;
  const send = form.follow(get, (value) => (input.value = String(value)));
  const put = (value: number) => async () => {
    show(value);
    return await save(value);
  };
  let before: number | undefined;
  input.oninput = () => {
    before ??= get();
    show(input.valueAsNumber);
  };
  input.onchange = () => {
    send(enter(put(input.valueAsNumber), put(before ?? get())));
    before = undefined;
  };
  return input;
}

function action(label: string, of: string, act: () => unknown) {
  const element = button(label, act, "link plain");
  element.ariaLabel = `${label} ${of}`;
  return element;
}

function placing(form: Form, tool: PlaceTool, parts: Parts, done: () => void) {
  const { mapView } = parts;
  const begin = (way: PlaceTool["way"]) => () => {
    tool.begin(way);
    parts.update();
    mapView.element.focus();
  };
  const known = measureField(
    form,
    "True length",
    "m",
    () => tool.measured,
    (length) => {
      mapView.element.focus();
      return tool.setMeasured(length);
    },
  );
  form.when(() => tool.measured, known);
  form.follow(
    () => tool.measured,
    (length) => length && known.querySelector("input")?.select(),
  );
  return h(
    "div",
    "placing",
    row(button("Known length", begin("length")), button("Two points", begin("match"))),
    known,
    measureField(
      form,
      "Its width",
      "m",
      () => tool.top.length,
      (length) => tool.setWidth(length),
    ),
    measureField(
      form,
      "Its angle",
      "degrees",
      () => tool.top.degrees,
      (angle) => tool.setTurn(angle),
    ),
    row(button("Done", done, "primary")),
  );
}

function layerEntry(form: Form, parts: Parts, references: References, layer: ReferenceLayer) {
  const { id, name, isPicture, byHand } = layer.about;
  const change = (how: object) => parts.town.ask("reference", { id, ...how });
  const check = form.check(
    name,
    () => layer.about.shown,
    (shown) => change({ shown }),
  );
  if (!isPicture) check.append(swatch(layer.color));
  const fade = (opacity: number) => (layer.pen.canvas.style.opacity = String(opacity));
  const remove = async () => {
    const act = () => {
      clearMessages();
      return change({ putBack: true });
    };
    clearMessages();
    if (await change({ remove: true }))
      say(`${name} was removed.`, "note", { label: "Put it back", act });
  };
  const place = async () => {
    if (layer.about.shown || (await change({ shown: true }))) references.place(layer);
  };
  return h(
    "li",
    {},
    check,
    row(
      opacitySlider(
        form,
        name,
        () => layer.about.opacity,
        fade,
        (opacity) => change({ opacity }),
      ),
      action("Zoom to", name, () => parts.mapView.fit(layer.about.box)),
      byHand && action("Place", name, place),
      action("Remove", name, remove),
    ),
    references.placed === layer &&
      placing(form, references.tool, parts, () => references.endPlacing()),
  );
}

function tileEntry(form: Form, { town }: Parts, references: References, origin: string) {
  const { tiles } = references;
  const fade = (opacity: number) => (tiles.pen.canvas.style.opacity = String(opacity));
  const opacity = () => references.tileSetting?.opacity ?? 1;
  const show = (on: boolean) => {
    references.showTiles(on);
    return on === !!tiles.template;
  };
  return h(
    "li",
    {},
    form.check(`Tiles from ${new URL(origin).host}`, () => !!tiles.template, show),
    form.when(() => !tiles.template, aside("Nothing is fetched until you tick this.")),
    row(
      opacitySlider(form, "the tiles", opacity, fade, (value) =>
        references.saveTiles({ opacity: value }),
      ),
      action("Change", "the tiles", () => references.askForTiles()),
      action("Remove", "the tiles", () => town.setSetting("tiles", null)),
    ),
  );
}

function build(form: Form, parts: Parts, references: References) {
  const { town, mapView } = parts;
  const { layers, tileSetting } = references;
  const entries = layers.map((layer) => layerEntry(form, parts, references, layer)).reverse();
  if (tileSetting) entries.push(tileEntry(form, parts, references, tileSetting.origin));
  const townSlider = opacitySlider(
    form,
    "the town",
    () => references.townOpacity,
    (value) => mapView.fade(value),
    (value) => town.setSetting("townOpacity", value),
  );
  const toggle = byId("show-references");
  const close = button(
    "×",
    () => {
      toggle.click();
      toggle.focus();
    },
    "plain",
  );
  close.ariaLabel = "Close the list of references";
  return [
    h("div", "heading", h("h3", {}, "References"), close),
    entries.length
      ? h("ul", {}, ...entries)
      : aside(
          "A survey, a drawing, an aerial picture or a map to draw over. None becomes part of the town.",
        ),
    form.when(() => references.hasPictureShown, h("div", "row", "Opacity of the town", townSlider)),
    row(
      button("Add a file…", () => chooseFile(town, "reference")),
      !tileSetting && button("Add map tiles…", () => references.askForTiles()),
    ),
  ];
}

/** Starts the references and their list, and gives the tool that places them. */
export function startReferences(parts: Parts) {
  const references = new References(parts);
  const [card, toggle] = [byId("references"), byId("show-references")];
  let form = new Form();
  let shown: unknown[] = [];
  const update = () => {
    toggle.ariaExpanded = String(!card.hidden);
    const now = [references.placed, references.tileSetting?.origin, ...references.layers];
    if (now.length !== shown.length || now.some((x, i) => x !== shown[i])) {
      const hadFocus = card.contains(document.activeElement);
      card.replaceChildren(...build((form = new Form()), parts, references));
      if (hadFocus) card.focus();
    }
    shown = now;
    form.update();
  };
  const open = (on: boolean) => {
    card.hidden = !on;
    update();
  };
  toggle.onclick = () => {
    if (references.placed) references.endPlacing();
    open(card.hidden);
    if (!card.hidden) card.focus();
  };
  byId("start-references").onclick = () => {
    open(true);
    card.focus();
  };
  references.called.on(() => open(true));
  for (const signal of [references.changed, parts.town.changed]) signal.on(update);
  // Tiles that were saved with the town wait here to be asked for.
  const offerTiles = () => references.tileSetting && !references.tiles.template && open(true);
  parts.town.opened.on(() => {
    // An empty list would only hide the next town's legend, or its welcome.
    if (!parts.town.state.references.length) open(false);
    offerTiles();
  });
  queueMicrotask(() => {
    parts.toolbox.changed.on(() =>
      references.placed && references.placed !== shown[0] ? open(true) : update(),
    );
    offerTiles();
  });
  return references.tool;
}
