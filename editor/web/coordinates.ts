// The coordinates under the pointer, in the user's own system. The server gives them for nine points
// of the view, and the rest are interpolated, so that no movement of the pointer needs a request.
import { byId, h, setText } from "./dom";
import type { Parts } from "./parts";
import { add, type Box, clamp, type Point, pointAt, times } from "./plane";
import type { Places } from "./protocol";
import { ask, Refusal } from "./server";
import { throttled } from "./signal";
import { units } from "./units";

const SHARES = [0, 0.5, 1];

const gridOf = ([left, bottom, right, top]: Box) =>
  SHARES.flatMap((v) =>
    SHARES.flatMap((u) => [left + u * (right - left), bottom + v * (top - bottom)]),
  );

/** Lagrange's weights for the parabola through the three shares. */
const weights = (t: number) => [(2 * t - 1) * (t - 1), 4 * t * (1 - t), t * (2 * t - 1)];

/** A projection departs from this by far less than a pixel, even in a view of a whole province. */
function interpolate([left, bottom, right, top]: Box, grid: number[], [x, y]: Point) {
  const across = weights((x - left) / (right - left));
  return weights((y - bottom) / (top - bottom))
    .flatMap((v) => across.map((u) => u * v))
    .reduce<Point>((sum, weight, i) => add(sum, times(pointAt(grid, i), weight)), [0, 0]);
}

/** With as many decimals as tell apart points that are `fineness` metres from each other. */
export function coordinateText(value: number, { metres }: Places, fineness: number) {
  const text = value.toFixed(clamp(Math.ceil(Math.log10(metres / fineness) - 0.1), 0, 9));
  return Number(text) ? text : text.replace("-", "");
}

export function showCoordinates({ town, mapView }: Parts) {
  const names = [h("dt"), h("dt")] as const;
  const values = [h("dd"), h("dd")] as const;
  const list = h(
    "dl",
    { id: "coordinates", hidden: true },
    names[0],
    values[0],
    names[1],
    values[1],
  );
  byId("hint").after(list);
  let known: { box: Box; places: Places } | undefined;
  let pixel: number[] | undefined;

  function show() {
    list.hidden = !known;
    if (!known) return;
    const { box, places } = known;
    // Without a mouse, the pointer is the cross in the middle.
    const byKeys = mapView.element.classList.contains("by-keys");
    const at = pixel && !byKeys ? mapView.map.getCoordinateFromPixel(pixel) : mapView.centre;
    interpolate(box, places.points, pointAt(at, 0)).forEach((value, i) => {
      const number = coordinateText(value, places, mapView.metres(1));
      setText(names[i ? 1 : 0], places.axes[i]?.slice(0, 3) ?? "");
      setText(values[i ? 1 : 0], places.unit === "°" ? `${number}°` : `${number} ${places.unit}`);
    });
  }

  const fetchGrid = throttled(async () => {
    const box = mapView.extent;
    try {
      const { places } = (await ask<{ places: Places | null }>("places", { points: gridOf(box) }))
        .json;
      known = places ? { box, places } : undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      known = undefined;
    }
    show();
  }, 100);

  // The first site that is opened may give an empty town its system.
  for (const signal of [mapView.moved, town.opened, units.changed]) signal.on(fetchGrid);
  mapView.element.addEventListener("pointermove", (event) => {
    mapView.element.classList.remove("by-keys");
    pixel = mapView.map.getEventPixel(event);
    show();
  });
}
