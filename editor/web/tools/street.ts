// The tool that draws streets.
import type { Parts } from "../parts";
import { streetSource } from "./snap";
import { STREET_ICON } from "./site";
import { SketchTool } from "./sketch";

export function streetTool({ town, mapView, program }: Parts) {
  const usual = program.streets.find((param) => param.name === "street_width")?.default;
  const width = () => Number(town.state.streets.street_width ?? usual);
  return new SketchTool(mapView, {
    label: "Street",
    key: "S",
    icon: STREET_ICON,
    prompt: "Click to start a street. Land that streets enclose is divided into lots",
    width,
    snapTo: [streetSource(() => town.scene.streets.values())],
    done: (points) => town.edit({ op: "addStreet", points, width: width() }),
  });
}
