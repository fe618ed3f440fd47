// The switch between metres and feet. The choice is a setting of the town, which the server heeds too.
import ScaleLine from "ol/control/ScaleLine";
import { button, byId, h } from "../dom";
import { forgetEntries } from "../entries";
import type { Parts } from "../parts";
import { units } from "../units";

const CHOICES = [
  ["m", "Metres"],
  ["ft", "Feet"],
] as const;

export function showUnitSwitch(parts: Parts) {
  const { town, mapView } = parts;
  const scaleBar = new ScaleLine();
  mapView.map.addControl(scaleBar);
  const buttons = CHOICES.map(([word, name]) => {
    const element = button(word, () => town.setSetting("units", word));
    element.ariaLabel = element.title = name;
    return element;
  });
  byId("hint").after(
    h("nav", { id: "units", className: "switch", ariaLabel: "Units" }, ...buttons),
  );

  function show() {
    buttons.forEach((element, i) => (element.ariaPressed = String(units.feet === (i === 1))));
    scaleBar.setUnits(units.feet ? "imperial" : "metric");
  }

  const isFeet = () => town.state.settings.units === "ft";
  units.feet = isFeet();
  show();
  town.changed.on(() => {
    if (units.feet === isFeet()) return;
    units.feet = isFeet();
    // What was typed before would now be read as something else.
    forgetEntries();
    show();
    units.changed.send();
    // The server words the heights of contours, and more that comes with a view.
    void town.reload();
  });
}
