// The exact figures of a selected street, corner or node, in boxes that change them.
import { coordinateText } from "../../coordinates";
import { h } from "../../dom";
import type { Parts } from "../../parts";
import { distance, lastPoint, least, nearestOn, type Point, pointAt, sub } from "../../plane";
import type { Street, StreetEnd } from "../../protocol";
import { quantity } from "../../units";
import { aside, type Form, row, section } from "../form";
import { measureField } from "../measure";

/** In metres: a node's position is shown to this. */
const FINENESS = 0.001;

function compass(from: Point, to: Point) {
  const [east, north] = sub(to, from);
  if (Math.abs(east) >= Math.abs(north)) return east > 0 ? "east" : "west";
  return north > 0 ? "north" : "south";
}

/** The end that moves when the length is set. At first it is the one with fewer streets. */
function endChooser(form: Form, ends: () => [StreetEnd, StreetEnd] | undefined) {
  const options = [0, 1].map((i) =>
    form.text("option", () => {
      const [own, other] = i ? [...(ends() ?? [])].reverse() : (ends() ?? []);
      return own && other ? `The ${compass(other.at, own.at)} end` : "";
    }),
  );
  const select = h("select", { title: "The end that moves when you set the length" }, ...options);
  const usual = () => Number((ends()?.[1].streets ?? 0) <= (ends()?.[0].streets ?? 0));
  form.follow(usual, (index) => (select.selectedIndex = index));
  return {
    element: h("label", "field", "Moves", select),
    node: () => ends()?.[select.selectedIndex]?.node,
  };
}

function oneStreet(form: Form, { town, selection }: Parts, street: number) {
  const figures = () => selection.details?.figures.streets;
  const isOpen = () => figures()?.ends[0].node !== figures()?.ends[1].node;
  const isBent = () => selection.streets().some(({ line }) => line.length > 4);
  const radius = () => figures()?.radius ?? 0;
  const setRadius = (to: number) => town.edit({ op: "radius", street, radius: to });
  const end = endChooser(form, () => figures()?.ends);
  const radiusField = measureField(
    form,
    "Radius",
    "m",
    () => Math.abs(radius()) || undefined,
    (to) => setRadius(radius() < 0 ? -to : to),
    () => setRadius(0),
  );
  const box = radiusField.querySelector("input");
  form.watch(() => box && (box.placeholder = isBent() ? "not one arc" : "straight"));
  const straighten = form.button("", () => setRadius(0), isBent);
  straighten.append(
    form.text("span", () => (figures()?.isCorner ? "Make it sharp" : "Straighten")),
  );
  const flip = () => town.edit({ op: "radius", street, radius: -radius() });
  return [
    measureField(
      form,
      "Length",
      "m",
      () => figures()?.length,
      (length) => town.edit({ op: "length", street, node: end.node(), length }),
    ),
    form.when(isOpen, end.element),
    form.when(isOpen, radiusField),
    form.when(
      () => isOpen() && isBent(),
      row(
        straighten,
        form.when(
          () => radius() && !figures()?.isCorner,
          form.button("Bend the other way", flip, radius),
        ),
      ),
    ),
  ];
}

/** The ends of the arc that rounds a corner are equally far from it. */
function arcRound(streets: Iterable<Street>, corner: Point) {
  const skew = ({ line }: Street) =>
    Math.abs(distance(pointAt(line, 0), corner) - distance(lastPoint(line), corner));
  const arcs = [...streets].filter((street) => street.line.length > 4 && skew(street) < 0.05);
  return least(arcs, ({ line }) => nearestOn(line, corner).away, Infinity);
}

/** The arc is then selected, since its own box is where the radius is changed again. */
function cornerField(
  form: Form,
  { town, selection }: Parts,
  corner: () => { street?: number | undefined; at?: Point | undefined },
) {
  const round = async (radius: number) => {
    const { street, at } = corner();
    if (!at || !(await town.edit({ op: "round", street, at, radius }))) return false;
    const arc = arcRound(town.scene.streets.values(), at);
    selection.set({ streets: arc ? [arc.id] : [] });
    return true;
  };
  const field = measureField(form, "Radius", "m", () => undefined, round);
  field.querySelector("input")?.setAttribute("placeholder", "sharp corner");
  return field;
}

function oneNode(form: Form, parts: Parts, node: number) {
  const figures = () => parts.selection.details?.figures.node;
  const place = () => figures()?.place;
  const coordinate = (axis: number) => {
    const shown = () => {
      const now = place();
      return now ? String(Number(coordinateText(now.points[axis] ?? 0, now, FINENESS))) : "";
    };
    const input = form.input(shown, (text) =>
      parts.town.edit({ op: "placeNode", node, axis, text }),
    );
    const label = h(
      "label",
      { htmlFor: input.id },
      form.text("span", () => place()?.axes[axis] ?? ""),
      form.text("span", () => ` ${place()?.unit ?? ""}`, "unit"),
    );
    return form.when(place, h("div", "field measure", label, input));
  };
  return [
    coordinate(0),
    coordinate(1),
    form.when(
      () => place()?.system,
      form.text("p", () => place()?.system ?? "", "aside"),
    ),
    form.when(
      () => figures()?.corner,
      cornerField(form, parts, () => ({ street: figures()?.corner, at: figures()?.at })),
    ),
  ];
}

export function streetFigures(form: Form, parts: Parts) {
  const { selection } = parts;
  const { streets, nodes, corner } = selection.picked;
  const [street] = streets;
  const [node] = nodes;
  if (selection.size !== streets.length + nodes.length) return false;
  if (street && corner)
    return section(
      "Corner",
      cornerField(form, parts, () => ({ street, at: corner })),
      aside("Type a radius to round this corner."),
    );
  if (street && selection.size === 1) return section("Shape", ...oneStreet(form, parts, street));
  if (node && selection.size === 1) return section("Position", ...oneNode(form, parts, node));
  const length = () => quantity(selection.details?.figures.streets?.length ?? 0, "m", 2);
  return !!street && section("", form.facts({ Length: length }));
}
