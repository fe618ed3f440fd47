// The tools that prepare a site and change the streets of its layout.
import { WARNING } from "../map/colors";
import type { MapView } from "../map/view";
import { say } from "../messages";
import { closed, heading, least, type Line, nearestOn, type Point } from "../plane";
import { pointAt, pointsOf } from "../plane";
import type { Site } from "../protocol";
import { roadAt, within } from "../scene";
import type { Town } from "../town";
import { SketchTool } from "./sketch";
import { lineSource } from "./snap";
import { REACH, type Tool } from "./tool";

export const STREET_ICON = "M7 3 4 17M13 3l3 14M10 4v2M10 9v2M10 14v2";
const CORNER_TURN = (25 * Math.PI) / 180;

export async function changeSite(town: Town, change: (site: Site) => Partial<Site>) {
  const had = town.hasLayout;
  const made = await town.changeSite(change);
  if (made && had) say("The layout starts again from bare land. Undo brings the last one back.");
  return made;
}

const outlines = (town: Town) => town.draft.site?.land.flat() ?? [];

/** The stretch of boundary from corner to corner that passes the point. */
function sideAt(town: Town, at: Point, reach: number) {
  const ring = least(outlines(town), (r) => nearestOn(closed(r), at).away, reach);
  if (!ring) return undefined;
  const count = ring.length / 2;
  const point = (i: number) => pointAt(ring, (i + count) % count);
  const isCorner = (i: number) =>
    Math.cos(heading(point(i - 1), point(i)) - heading(point(i), point(i + 1))) <
    Math.cos(CORNER_TURN);
  let first = nearestOn(closed(ring), at).piece;
  let last = first + 1;
  if (pointsOf(ring).some((_, i) => isCorner(i))) {
    while (!isCorner((first + count) % count)) first--;
    while (!isCorner(last)) last++;
  }
  return Array.from({ length: last - first + 1 }, (_, i) => point(first + i)).flat();
}

/** A tool that lights up a line under the pointer, and does something to it on a click. */
function lineTool(
  about: Pick<Tool, "label" | "key" | "icon" | "hint">,
  find: (at: Point) => Line | undefined,
  act: (line: Line, at: Point) => unknown,
): Tool {
  let lit: Line | undefined;
  return {
    ...about,
    hover: ({ at }) => {
      lit = find(at);
      return lit ? "pointer" : "";
    },
    click: ({ at }) => {
      const line = find(at);
      if (line) act(line, at);
      lit = undefined;
    },
    draw: (pen) => lit && pen.line(lit, { stroke: `${WARNING}80`, width: 9 }),
    leave: () => (lit = undefined),
  };
}

export function siteTools(town: Town, mapView: MapView, finished: () => void) {
  const width = () => Number(town.draft.site?.params.street_width ?? 10) * 1.5;
  const draw = new SketchTool(mapView, {
    label: "Boundary",
    key: "D",
    icon: "M4 7l7-4 6 5-2 8-10 1z",
    prompt: "Click the corners of the site, and end on the first",
    outline: true,
    done: (ring) => {
      finished();
      return changeSite(town, () => ({
        land: [[ring]],
        noStreet: [],
        streets: [],
        parks: [],
        corners: [],
      }));
    },
  });
  const noStreet = lineTool(
    {
      label: "No street",
      key: "N",
      icon: "M3 15h2M8 15h4M15 15h2M7 4l6 6M13 4l-6 6",
      hint: () => "Click a side of the site that is no street; click again to make it one",
    },
    (at) => sideAt(town, at, mapView.metres(2 * REACH)),
    (side) =>
      changeSite(town, (site) => {
        const others = site.noStreet.filter((line) => String(line) !== String(Array.from(side)));
        if (others.length === site.noStreet.length) others.push(Array.from(side));
        return { noStreet: others };
      }),
  );
  const prescribe = new SketchTool(mapView, {
    label: "Prescribe",
    key: "P",
    icon: "M3 16 9 9l8-5M2 13l3 5M15 2l3 5",
    prompt: "Draw a street that the layout must have",
    width,
    snapTo: [
      lineSource(() => [
        ...outlines(town).map(closed),
        ...(town.draft.site?.streets ?? []).map((s) => s.points),
      ]),
    ],
    done: (points) =>
      changeSite(town, (site) => ({ streets: [...site.streets, { points, width: width() }] })),
  });
  const addStreet = new SketchTool(mapView, {
    label: "Add street",
    key: "S",
    icon: STREET_ICON,
    prompt: "Click two corners of parcels: the street follows the sides between them",
    snapTo: [
      {
        points: (box) =>
          within(town.scene.plots, box)
            .flatMap((plot) => plot.rings.flatMap(pointsOf))
            .map((at) => ({ at })),
      },
    ],
    done: (points) => town.edit({ op: "layout", move: { kind: "addStreet", points } }),
  });
  const remove = lineTool(
    {
      label: "Remove",
      key: "X",
      icon: "M4 6h12M8 6V4h4v2M6 6l1 11h6l1-11",
      hint: () => "Click a street to remove it, from junction to junction",
    },
    (at) => {
      const reach = mapView.metres(REACH);
      if (town.draft.figures) return roadAt(town.scene.planStreets, at, reach)?.line;
      const lines = town.draft.site?.streets.map((street) => street.points) ?? [];
      return least(lines, (line) => nearestOn(line, at).away, reach);
    },
    (line, at) =>
      town.draft.figures
        ? town.edit({ op: "layout", move: { kind: "removeStreet", at } })
        : changeSite(town, (site) => ({ streets: site.streets.filter((s) => s.points !== line) })),
  );
  return { draw, noStreet, prescribe, addStreet, remove };
}
