// Asking for an address of map tiles, and on an empty map for the place that they should show.
import { button, h, setText } from "../dom";
import { showDialog } from "../panels/dialog";
import { aside, row } from "../panels/form";
import type { Point } from "../plane";
import type { Town } from "../town";
import { originOf } from "./tiles";

export interface TileChoice {
  address: string;
  credit: string;
  /** Longitude and latitude. */
  place?: Point;
}

export const NO_PLACE =
  "This town is in plain metres, with no place on the earth, so map tiles cannot lie under it. Add the tiles to a new town before you draw, or open a file that has a coordinate system.";

/** As maps give it: "60.17, 24.94", or "33.9 S 18.4 E". */
function readPlace(text: string): Point {
  const degrees = String.raw`([-+]?\d+(?:\.\d+)?)\s*°?\s*`;
  const found = new RegExp(String.raw`^${degrees}([NS]?)[\s,;]+${degrees}([EW]?)$`, "i").exec(text);
  const signed = (number = "", side = "") => Number(number) * (/[SW]/i.test(side) ? -1 : 1);
  const [latitude, longitude] = [signed(found?.[1], found?.[2]), signed(found?.[3], found?.[4])];
  if (found && Math.abs(latitude) <= 85 && Math.abs(longitude) <= 180) return [longitude, latitude];
  throw new Error("Type the latitude and then the longitude, in degrees: 60.17, 24.94");
}

export const isBare = (town: Town) => town.isEmpty && !town.draft.site;

export function askForTiles(
  town: Town,
  now: TileChoice | undefined,
  take: (choice: TileChoice) => Promise<unknown>,
) {
  const input = (value: string, placeholder: string) =>
    h("input", { type: "text", value, placeholder, spellcheck: false, autocomplete: "off" });
  const address = input(now?.address ?? "", "https://…/{z}/{x}/{y}.png");
  const credit = input(now?.credit ?? "", "Whom the server asks you to credit");
  const place = input("", "60.17, 24.94");
  const { onEarth, references } = town.state;
  const asksPlace = isBare(town) && (!onEarth || !references.length);
  if (onEarth) place.placeholder = "Leave empty to stay here";
  const problem = h("p", { className: "problem", role: "alert" });
  const form = h(
    "form",
    {},
    h("h2", {}, "Map tiles"),
    aside(
      "Your browser will fetch pictures from this address, so its server learns which place you look at. Mind its terms of use.",
    ),
    h("label", "field", "Address", address),
    h("label", "field", "Attribution", credit),
    asksPlace && h("label", "field", "Latitude, longitude", place),
    problem,
    row(
      h("button", "primary", "Show tiles"),
      button("Cancel", () => dialog.close()),
    ),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    try {
      const choice: TileChoice = { address: address.value.trim(), credit: credit.value.trim() };
      originOf(choice.address);
      if (!onEarth || place.value.trim()) choice.place = readPlace(place.value.trim());
      dialog.close();
      void take(choice);
    } catch (error) {
      setText(problem, error instanceof Error ? error.message : String(error));
    }
  };
  const dialog = showDialog("Map tiles", form);
  dialog.classList.add("asking");
}
