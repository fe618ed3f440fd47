// The panel for the town, or for the selected streets, blocks or parcel: its tabs, and their sections.
import { button, h } from "../dom";
import type { Parts } from "../parts";
import type { Subject } from "../selection";
import type { Form } from "./form";
import { arrange } from "./inspect/arrange";
import { aboutBlocks, blockLots, blocksKept } from "./inspect/block";
import { lotSize, severalLots } from "./inspect/by-hand";
import { otherNames } from "./inspect/fields";
import { streetFigures } from "./inspect/figures";
import { aboutParcel, parcelBlock, parcelFields, parcelMeasures } from "./inspect/parcel";
import { aboutStreets, streetFields } from "./inspect/street";
import { retiredParcels, townKept, townLots, townStreets, townTotals } from "./inspect/town";

/** It is made anew for each selection, and false leaves it out. */
type Section = (form: Form, parts: Parts) => Node | Node[] | false;

// prettier-ignore
const SECTIONS: Record<Subject, Section[]> = {
  city: [
    townTotals,
    arrange,
    retiredParcels,
    townLots,
    townStreets,
    townKept,
  ],
  streets: [
    aboutStreets,
    streetFigures,
    arrange,
    streetFields,
  ],
  blocks: [
    aboutBlocks,
    blockLots,
    blocksKept,
    arrange,
  ],
  parcel: [
    aboutParcel,
    lotSize,
    parcelMeasures,
    parcelBlock,
    parcelFields,
  ],
  parcels: [
    severalLots,
  ],
};

/** The panel must be built again when this changes. */
export function inspectorKey({ selection }: Parts) {
  const { picked, subject, details } = selection;
  return [picked, subject, otherNames(details?.parcel?.fields ?? details?.street?.fields)];
}

export function inspector(form: Form, parts: Parts) {
  const { selection } = parts;
  const { picked, subject } = selection;
  const tabs: [Subject, string, unknown][] = [
    ["city", "Town", true],
    [
      "streets",
      picked.streets.length ? "Street" : "Node",
      picked.streets.length + picked.nodes.length,
    ],
    ["blocks", "Block", picked.blocks.length],
    [picked.parcel ? "parcel" : "parcels", "Parcel", picked.parcels.length],
  ];
  const buttons = tabs.flatMap(([name, label, count]) => {
    const many = Number(count) > 1;
    const tab = button(many ? `${label}s` : label, () => selection.show(name));
    tab.ariaPressed = String(name === subject);
    tab.id = `about-${name}`;
    return count ? tab : [];
  });
  return [
    h("nav", { className: "tabs", ariaLabel: "Inspect" }, ...buttons),
    ...SECTIONS[subject].flatMap((make) => make(form, parts) || []),
  ];
}
