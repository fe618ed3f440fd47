// The tool that draws streets.
import type { Parts } from "../parts";
import { NamingSketch } from "./naming";
import { streetSource } from "./snap";
import { STREET_ICON } from "./site";

export function streetTool({ town, mapView, program }: Parts) {
  const usual = program.streets.find((param) => param.name === "street_width")?.default;
  const width = () => Number(town.state.streets.street_width ?? usual);
  return new NamingSketch(town, mapView, {
    label: "Street",
    key: "S",
    icon: STREET_ICON,
    prompt: "Click to start a street. Land that streets enclose is divided into lots",
    width,
    snapTo: [streetSource(() => town.scene.streets.values())],
    done: (points) => town.edit({ op: "addStreet", points }),
  });
}
